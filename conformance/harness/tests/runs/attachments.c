/* The reference router behind each kind of attachment. */
#include "conformance/harness/tests/workdir.h"

#define VECTORS "broadcast-frame fragments-joined first-exchange end-node-listed hello-counter"
#define ROUTER_FILE                                                                                \
    "format: 1\n"                                                                                  \
    "interfaces: [{name: gw0, cost: 5}]\n"                                                         \
    "timers: {hello: 1.5, update: 5, suspect: 3.5, ping: 1, hold: 2.5, fragment: 1.5}\n"

/* The harness cannot see when a running device is held up, so this one gets more time. */
#define RUNNING_PROFILE(startup)                                                                   \
    "format: 1\nname: running\nrunning: true\nversion: 22\n"                                       \
    "attachment: {kind: tap, owner: device, interface: wire}\n"                                    \
    "timers: {startup: " startup ", reaction: 2, hello: 3, update: 10}\n"

static void queue_gateway(Workdir *workdir, const char *name, const char *attachment,
                          const char *radio, const char *everyone)
{
    g_autofree char *profile =
        g_strdup_printf("base: reference\nports: 1\nfiles:\nsetup:\nattachment: {%s}\n"
                        "start: ax25_gateway %s $address/24 %s rspfref $profile_folder/router.yaml",
                        attachment, radio, everyone);
    workdir_queue(workdir, name, profile, VECTORS);
}

TEST(each_attachment_carries_the_vectors)
{
    static const char *const ways[][3] = {
        {"pty", "kind: pty", "tty $device"},
        {"serial", "kind: serial, device: $folder/tnc, baud: 19200", "pty $device"},
        {"tcp-listen", "kind: tcp, listen: '127.0.0.1:8001'", "connect $local_port"},
        {"tcp-connect", "kind: tcp, connect: '127.0.0.1:8001'", "listen $remote_port"},
        {"axudp", "kind: axudp, local: '127.0.0.1:10103', remote: '127.0.0.1:10093'",
         "udp $remote_port"},
        {"bpq", "kind: tap, carries: bpq", "bpq $interface"},
        {"bpq-owned", "kind: tap, carries: bpq, owner: device", "bpq-tap $interface"},
    };
    g_autoptr(Workdir) workdir = workdir_new();
    workdir_write(workdir, "router.yaml", ROUTER_FILE);
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        queue_gateway(workdir, ways[i][0], ways[i][1], ways[i][2], "QST");
    }
    queue_gateway(workdir, "wire-fault", "kind: pty", "tty $device", "QST-1");
    workdir_queue(
        workdir, "ethernet-owned",
        "base: reference\nports: 1\nfiles:\nsetup:\nattachment: {kind: tap, owner: device}\n"
        "start: ax25_gateway ethernet $interface $address/24 QST rspfref "
        "$profile_folder/router.yaml",
        VECTORS);
    workdir_run_queue(workdir);
    g_auto(GStrv) vectors = g_strsplit(VECTORS, " ", -1);
    json_auto_t *ethernet = workdir_report(workdir, "ethernet-owned");
    for (char **vector = vectors; *vector; vector++) {
        for (size_t i = 0; i < COUNT_OF(ways); i++) {
            json_auto_t *report = workdir_report(workdir, ways[i][0]);
            CHECK_TEXT(text_at(result_of(report, *vector), "verdict"), "pass");
        }
        CHECK_TEXT(text_at(result_of(ethernet, *vector), "verdict"),
                   vector == vectors ? "not-applicable" : "pass");
    }
    json_auto_t *fault = workdir_report(workdir, "wire-fault");
    CHECK_TEXT(text_at(result_of(fault, "broadcast-frame"), "verdict"), "fail");

    /* Wireshark, which knows nothing of our code, finds IP inside both kinds of framing. */
    g_autoptr(Run) layers =
        workdir_run(workdir, "for way in bpq pty; do tshark -r $way/hello-counter.pcapng -T "
                             "fields -e frame.protocols; done");
    CHECK_CONTAINS(layers->out, "eth:ethertype:bpq:ax25:ip:icmp");
    CHECK_CONTAINS(layers->out, "ax25_kiss:ax25:ip:icmp");
}

TEST(a_running_device_is_tested_in_place_with_fresh_addresses_for_each_vector)
{
    g_autoptr(Workdir) workdir = workdir_new();
    workdir_write(workdir, "router.yaml", ROUTER_FILE);
    workdir_write(workdir, "running.yaml", RUNNING_PROFILE("10"));
    /* Both vectors give X the number 21, so the second would fail on the first one's addresses. */
    g_autoptr(Run) result = workdir_run(
        workdir,
        "unshare --map-root-user --net --pid --fork --kill-child --mount-proc sh -c '"
        "ip link add wire type veth peer name gw0 && ip address add 44.128.0.1/24 dev gw0 &&"
        "ip link set wire up && ip link set gw0 up && { rspfref router.yaml 2> log & "
        "rspfcert run -p running.yaml full-bulletin-replaces short-packets maximum-cost; }'");
    CHECK_TEXT(result->err, "");
    CHECK_CONTAINS(result->out, "2 pass, 1 not-applicable");
    CHECK_CONTAINS(result->out, "the profile cannot set maximum_cost");
    CHECK_NUMBER(result->status, 0);
}

TEST(a_running_device_needs_enough_addresses_and_an_interface_that_is_up)
{
    g_autoptr(Workdir) workdir = workdir_new();
    workdir_write(workdir, "running.yaml", RUNNING_PROFILE("1"));
    g_autoptr(Run) crowded =
        workdir_run(workdir, "unshare --map-root-user --net rspfcert run -p running.yaml");
    CHECK_CONTAINS(crowded->err, "have room for 29");
    CHECK_NUMBER(crowded->status, 2);
    g_autoptr(Run) absent = workdir_run(
        workdir, "unshare --map-root-user --net rspfcert run -p running.yaml hello-sent");
    CHECK_CONTAINS(absent->out, "there is no interface wire");
    CHECK_NUMBER(absent->status, 1);
    g_autoptr(Run) down = workdir_run(
        workdir, "unshare --map-root-user --net sh -c 'ip link add wire type veth peer name gw0 &&"
                 "rspfcert run -p running.yaml hello-sent'");
    CHECK_CONTAINS(down->out, "the attachment's interface is down");
    CHECK_CONTAINS(down->out, "1 error");
}

TEST(an_attachment_that_never_comes_up_is_an_error_and_no_failure)
{
    g_autoptr(Workdir) workdir = workdir_new();
    workdir_queue(workdir, "tcp",
                  "base: silent\nattachment: {kind: tcp, connect: '127.0.0.1:8001'}", "hello-sent");
    workdir_queue(workdir, "serial",
                  "base: silent\nattachment: {kind: serial, device: $folder/none}", "hello-sent");
    workdir_run_queue(workdir);
    json_auto_t *tcp = workdir_report(workdir, "tcp");
    json_auto_t *serial = workdir_report(workdir, "serial");
    CHECK_TEXT(text_at(result_of(tcp, "hello-sent"), "verdict"), "error");
    CHECK_CONTAINS(text_at(result_of(tcp, "hello-sent"), "reason"),
                   "cannot connect to 127.0.0.1:8001");
    CHECK_CONTAINS(text_at(result_of(serial, "hello-sent"), "reason"),
                   "none as a serial port: No such file");
}
