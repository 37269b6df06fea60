#include "conformance/harness/script/profiles/profile_file.h"

#include <math.h>
#include <net/if.h>

#include "analyzer/live/serial.h"
#include "conformance/harness/script/profiles/bundle.h"
#include "conformance/harness/script/profiles/placeholders.h"

#define PROFILE_KEYS                                                                               \
    "format base name description running files setup start stop reset speed jobs attachment "     \
    "ports addresses version checksum modes options avoid timers settings known_failures skip "    \
    "tests_with prefix_bits probe"

enum {
    BASE_DEPTH_LIMIT = 8,
    HIGHEST_PATH_COST = 255
};

static SocketAddress read_socket_address(const YamlNode *node)
{
    SocketAddress name = {0};
    g_auto(GStrv) parts = g_strsplit(node_text(node, ""), ":", 2);
    guint64 port = 0;
    if (node && (g_strv_length(parts) != 2 || !address_from_text(parts[0], &name.address) ||
                 !g_ascii_string_to_unsigned(parts[1], 10, 1, UINT16_MAX - 1, &port, NULL))) {
        node_fail(node, "expected ADDRESS:PORT, such as 127.0.0.1:8001");
    }
    name.port = (uint16_t)port;
    return name;
}

static AttachmentSettings read_attachment(const YamlNode *node)
{
    static const char *const keys[] = {"kind owner carries interface", "kind", "kind device baud",
                                       "kind listen connect", "kind local remote"};
    node_check_keys(node, "kind owner carries interface device baud listen connect local remote");
    AttachmentSettings settings = {
        .kind = (AttachmentKind)node_choice(node_need(node, "kind"), ATTACHMENT_KINDS, 0),
        .device_owns_tap = node_choice(node_get(node, "owner"), "harness device", 0),
        .bpq = node_choice(node_get(node, "carries"), "ethernet bpq", 0),
        .interface = node_text(node_get(node, "interface"), NULL),
        .baud = (uint32_t)node_integer(node_get(node, "baud"), 1, INT32_MAX, 9600),
    };
    node_check_keys(node, keys[settings.kind]);
    if (settings.interface && (!*settings.interface || strlen(settings.interface) >= IFNAMSIZ)) {
        node_fail(node_get(node, "interface"), "an interface's name has 1 to %d characters",
                  IFNAMSIZ - 1);
    } else if (settings.interface && strchr(settings.interface, '%')) {
        node_fail(node_get(node, "interface"), "with a %% in it, the kernel would choose the name");
    } else if (!serial_has_speed(settings.baud)) {
        node_fail(node_get(node, "baud"), "a serial port cannot run at %u baud", settings.baud);
    } else if (settings.kind == ATTACH_SERIAL) {
        settings.device = node_need(node, "device");
    } else if (settings.kind == ATTACH_AXUDP) {
        settings.local = read_socket_address(node_need(node, "local"));
        settings.remote = read_socket_address(node_need(node, "remote"));
    } else if (settings.kind == ATTACH_TCP) {
        settings.local = read_socket_address(node_get(node, "listen"));
        settings.remote = read_socket_address(node_get(node, "connect"));
        if ((settings.local.port == 0) == (settings.remote.port == 0)) {
            node_fail(node, "KISS over TCP needs either 'listen' or 'connect'");
        }
    }
    return settings;
}

static void read_callsign(const YamlNode *node, Callsign *callsign)
{
    if (node && !callsign_from_text(node_text(node, ""), callsign)) {
        node_fail(node, "expected a callsign, such as N0CALL-1");
    }
}

static void read_addresses(AddressPlan *plan, const YamlNode *node)
{
    node_check_keys(node, "device second remote broadcast second_broadcast callsign stations");
    plan->ports[0] = node_prefix(node_get(node, "device"), plan->ports[0]);
    plan->ports[1] = node_prefix(node_get(node, "second"), plan->ports[1]);
    plan->remote = node_prefix(node_get(node, "remote"), plan->remote);
    plan->broadcasts[0] = node_address(node_get(node, "broadcast"), plan->broadcasts[0]);
    plan->broadcasts[1] = node_address(node_get(node, "second_broadcast"), plan->broadcasts[1]);
    read_callsign(node_get(node, "callsign"), &plan->device_callsign);
    read_callsign(node_get(node, "stations"), &plan->station_callsign);
    if (node && plan_block_count(plan, PORT_LIMIT) == 0) {
        node_fail(node, "the stations need room: give 'device' and 'second' with the length of "
                        "their networks, /27 or shorter, and 'remote' as /23 or shorter");
    }
}

static void read_values(Profile *profile, const YamlNode *root)
{
    const YamlNode *timers = node_get(root, "timers");
    const YamlNode *settings = node_get(root, "settings");
    const YamlNode *version = node_get(root, "version");
    node_check_keys(timers, TIMER_NAMES);
    node_check_keys(settings, SETTING_NAMES);
    for (guint i = 0; i < node_pair_count(timers); i++) {
        values_set(profile->values, node_key_at(timers, i)->text,
                   time_seconds(node_seconds(node_value_at(timers, i), SECOND)));
    }
    for (guint i = 0; i < node_pair_count(settings); i++) {
        const char *name = node_key_at(settings, i)->text;
        values_set(profile->values, name, setting_read(name, node_value_at(settings, i)));
    }
    const uint8_t number = (uint8_t)node_integer(version, 1, 29, profile_version(profile));
    if (version && !rspf_version_is_known(number)) { /* 2.1 IV.6, 2.2 II.4 */
        node_fail(version, "the version is 1, or from 20 to 29");
    }
    values_set(profile->values, "version", number);
}

static void read_behaviour(Profile *profile, const YamlNode *root)
{
    const YamlNode *node = node_get(root, "checksum");
    if (node) {
        profile->checksum = node_choice(node, "pseudo-header plain", 0) == 0
                                ? RSPF_CHECKSUM_PSEUDO_HEADER
                                : RSPF_CHECKSUM_PLAIN;
    }
    profile->prefix_bits = (uint8_t)node_integer(node_get(root, "prefix_bits"), TEXT_PREFIX_BITS,
                                                 USUAL_PREFIX_BITS, profile->prefix_bits);
    profile->probes = node_flag(node_get(root, "probe"), profile->probes);
    if ((node = node_get(root, "modes"))) {
        node_check_keys(node, MODE_NAMES);
        profile->mode_words[MODE_DATAGRAM] = node_text(node_get(node, "datagram"), NULL);
        profile->mode_words[MODE_CONNECTED] = node_text(node_get(node, "connected"), NULL);
    }
    profile->tests_by_arp =
        node_choice(node_get(root, "tests_with"), "ping arp", profile->tests_by_arp);
    if ((node = node_get(root, "options"))) {
        profile->options = node_choices(node, OPTION_NAMES);
    }
    if ((node = node_get(root, "avoid"))) {
        profile->avoided = node_choices(node, AVOIDABLE_NAMES);
    }
}

static const YamlNode *inherit(const YamlNode *root, const char *key, const YamlNode *inherited)
{
    const YamlNode *node = node_get(root, key);
    return !node ? inherited : node->kind == NODE_EMPTY ? NULL : node;
}

/* A key replaces what the base gave. Only timers, settings and addresses merge, name by name. */
static void read_over_base(Profile *profile, const YamlNode *root)
{
    profile->name = node_text(node_need(root, "name"), "");
    profile->description = node_text(node_get(root, "description"), profile->description);
    profile->running = node_flag(node_get(root, "running"), profile->running);
    profile->files = inherit(root, "files", profile->files);
    profile->setup = inherit(root, "setup", profile->setup);
    profile->start = inherit(root, "start", profile->start);
    profile->stop = inherit(root, "stop", profile->stop);
    profile->reset = inherit(root, "reset", profile->reset);
    profile->known_failures = inherit(root, "known_failures", profile->known_failures);
    profile->skipped = inherit(root, "skip", profile->skipped);
    profile->speed = node_number(node_get(root, "speed"), 1, 1000, profile->speed);
    profile->jobs = (uint32_t)node_integer(node_get(root, "jobs"), 1, 256, profile->jobs);
    profile->ports = (uint8_t)node_integer(node_get(root, "ports"), 1, PORT_LIMIT, profile->ports);
    if (node_get(root, "attachment")) {
        profile->attachment = read_attachment(node_get(root, "attachment"));
    }
    read_addresses(&profile->plan, node_get(root, "addresses"));
    read_values(profile, root);
    read_behaviour(profile, root);
}

static bool load_with_bases(Profile *profile, const char *path, GError **error)
{
    Document *document = document_load(path, error);
    if (!document) {
        return false;
    }
    g_ptr_array_add(profile->documents, document);
    node_check_format(document->root, PROFILE_FORMAT);
    node_check_keys(document->root, PROFILE_KEYS);
    const YamlNode *base = node_get(document->root, "base");
    if (node_text(base, NULL) && !document->error) {
        g_autofree char *folder = g_path_get_dirname(path);
        g_autoptr(GError) missing = NULL;
        g_autofree char *base_path = bundle_find_profile(base->text, folder, &missing);
        if (!base_path) {
            node_fail(base, "%s", missing->message);
        } else if (profile->documents->len > BASE_DEPTH_LIMIT) {
            node_fail(base, "the profiles are based on one another in a circle");
        } else if (!load_with_bases(profile, base_path, error)) {
            return false;
        }
    }
    read_over_base(profile, document->root);
    return document_check(document, error);
}

/* Steps must be able to tell a prompt answer from the next periodic packet. The stations send at
 * the hello interval too, and must not become suspect (2.1 II.3). */
static void check_timers(const Profile *profile, const YamlNode *root)
{
    const YamlNode *timers = inherit(root, "timers", root);
    const double hello = values_get(profile->values, "hello", 0);
    const double update = values_get(profile->values, "update", 0);
    const double reaction = values_get(profile->values, "reaction", 0);
    timers = timers ? timers : root;
    if (hello == 0 || update == 0 || reaction == 0) {
        node_fail(timers, "'timers' must give at least hello, update and reaction");
    } else if (update < 5 * reaction || hello < 1.5 * reaction) {
        node_fail(timers, "update must be at least 5 times reaction, and hello 1.5 times");
    } else if (values_get(profile->values, "suspect", 2 * hello) < 2 * hello) {
        node_fail(timers, "suspect must be at least twice hello, or the stations would be lost");
    } else if (values_get(profile->values, "end_node", HUGE_VAL) <
               values_get(profile->values, "arp", 0) + values_get(profile->values, "hold", 0) +
                   2 * reaction) {
        node_fail(timers, "end_node must outlast arp, hold and twice reaction together");
    }
}

static void check_whole(Profile *profile, const YamlNode *root)
{
    const AttachmentSettings *attachment = &profile->attachment;
    if (!profile->running && (!profile->start || profile->reset)) {
        node_fail(root, "a profile needs 'start', or else 'running: true'; 'reset' goes with that");
    } else if (profile->running && (profile->start || profile->stop || profile->setup ||
                                    profile->files || profile->speed > 1)) {
        node_fail(root, "a running device takes no start, stop, setup, files or speed");
    } else if (profile->running && (attachment->kind == ATTACH_PTY ||
                                    (attachment->kind == ATTACH_TAP && !attachment->interface))) {
        node_fail(root, "a running device needs an attachment that is there already: a tap with "
                        "its 'interface', serial, tcp or axudp");
    } else if (attachment->interface && profile->ports > 1) {
        node_fail(root, "an attachment that names its interface has one port");
    } else if (profile->mode_words[MODE_CONNECTED] && !profile_speaks_ax25(profile)) {
        node_fail(root, "connected mode needs an attachment that carries AX.25");
    }
    const double maximum_cost = values_get(profile->values, "maximum_cost", 0);
    if (maximum_cost != 0 && maximum_cost < HIGHEST_PATH_COST) {
        node_fail(root, "maximum_cost must be 0, or at least %d, for the vectors' paths to be used",
                  HIGHEST_PATH_COST);
    }
    check_timers(profile, root);
    placeholders_check(profile);
}

Profile *profile_load(const char *name, GError **error)
{
    g_autofree char *path = bundle_find_profile(name, NULL, error);
    g_autoptr(Profile) profile = profile_new();
    if (!path || !load_with_bases(profile, path, error)) {
        return NULL;
    }
    g_autofree char *folder = g_path_get_dirname(path);
    profile->folder = g_canonicalize_filename(folder, NULL);
    check_whole(profile, ((const Document *)profile->documents->pdata[0])->root);
    return documents_check(profile->documents, error) ? g_steal_pointer(&profile) : NULL;
}
