/* Sources that are given by name. The only name server is a socket of the test's. */
#include <arpa/inet.h>
#include <poll.h>
#include <unistd.h>

#include "analyzer/monitor/tests/testbed.h"

static int open_silent_name_server(void)
{
    const struct sockaddr_in address = {
        .sin_family = AF_INET, .sin_port = htons(53), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    const int server = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    REQUIRE(bind(server, (const struct sockaddr *)&address, sizeof address) == 0);
    return server;
}

static void start_with_own_resolver(Testbed *testbed, const char *arguments)
{
    testbed_start(testbed,
                  "printf 'nameserver 127.0.0.1\\noptions timeout:30 attempts:5\\n' > resolv.conf;"
                  "echo 'hosts: dns' > nsswitch.conf; exec unshare --mount sh -c 'for f in *.conf;"
                  "do mount --bind $f /etc/$f || exit; done; exec rspfscope monitor %s'",
                  arguments);
}

TEST(a_name_server_that_does_not_answer_holds_up_nothing_else)
{
    g_autoptr(Testbed) testbed = testbed_new();
    g_autoptr(GPtrArray) frames = radio_frames_of(RECORDING);
    const int server = open_silent_name_server();
    const int listener = listen_on(8001);
    start_with_own_resolver(testbed,
                            "--wait -w r --rotate-size 4k kiss://tnc.test kiss://127.0.0.1");
    REQUIRE(poll(&(struct pollfd){server, POLLIN, 0}, 1, 60000) == 1);
    const int tnc = accept_soon(listener);
    write_kiss(tnc, frames, 0, frames->len, &(Random){1});
    testbed_await_frames(testbed, "r-*.pcapng", frames->len);
    CHECK_NUMBER(testbed_stop(testbed, SIGTERM), 0);
    CHECK(!strstr(testbed_read(testbed, "err"), "cannot find the host"));
    close(tnc);
    close(listener);
    close(server);
}

TEST(a_name_that_is_not_found_ends_the_start)
{
    g_autoptr(Testbed) testbed = testbed_new();
    start_with_own_resolver(testbed, "kiss://tnc.test");
    CHECK_NUMBER(testbed_stop(testbed, 0), 2);
    CHECK_CONTAINS(testbed_read(testbed, "err"), "cannot find the host tnc.test: ");
}

TEST(a_low_port_is_bound_by_name_before_root_is_given_up)
{
    g_autoptr(Testbed) testbed = testbed_new();
    testbed_start(testbed, "exec rspfscope monitor --wait axudp://localhost:93");
    testbed_await_text(testbed, "err", "axudp://localhost:93: listening");
    CHECK_NUMBER(testbed_stop(testbed, SIGTERM), 0);
}
