#include "analyzer/wireshark/tests/tshark.h"

/* Each Wireshark field, and the path to the same values in the analyzer's JSON. */
static const struct {
    const char *field;
    const char *path;
} pairs[] = {
    {"frame.number", "frame"},
    {"rspf.version", "rspf.version"},
    {"rspf.type", "rspf.type"},
    {"rspf.checksum", "rspf.checksum"},
    {"rspf.checksum.status", "rspf.checksum_form"},
    {"rspf.checksum.form", "rspf.checksum_form"},
    {"rspf.callsign", "ax25.source"},
    {"rspf.duplicate_of", "copy_of"},
    {"rspf.rule", "rspf.problems.rule"},
    {"rspf.hello.router", "rspf.hello.router"},
    {"rspf.hello.counter", "rspf.hello.counter"},
    {"rspf.hello.flags.connectionless", "rspf.hello.connectionless"},
    {"rspf.envelope.id", "rspf.envelope.id"},
    {"rspf.envelope.sync", "rspf.envelope.sync"},
    {"rspf.envelope.node_count", "rspf.envelope.node_count"},
    {"rspf.fragment.number", "rspf.envelope.fragment"},
    {"rspf.fragment.total", "rspf.envelope.fragment_total"},
    {"rspf.fragment", "rspf.envelope.frames"},
    {"rspf.bulletin.router", "rspf.envelope.bulletins.origin"},
    {"rspf.bulletin.sequence", "rspf.envelope.bulletins.sequence"},
    {"rspf.bulletin.subsequence", "rspf.envelope.bulletins.subsequence"},
    {"rspf.bulletin.link_count", "rspf.envelope.bulletins.link_count"},
    {"rspf.bulletin.kind", "rspf.envelope.bulletins.kind"},
    {"rspf.link.horizon", "rspf.envelope.bulletins.links.horizon"},
    {"rspf.link.erp", "rspf.envelope.bulletins.links.erp"},
    {"rspf.link.cost", "rspf.envelope.bulletins.links.cost"},
    {"rspf.link.adjacency_count", "rspf.envelope.bulletins.links.adjacency_count"},
    {"rspf.adjacency.address", "rspf.envelope.bulletins.links.adjacencies.prefix"},
    {"rspf.adjacency.bits", "rspf.envelope.bulletins.links.adjacencies.prefix"},
    {"rspf.adjacency.last", "rspf.envelope.bulletins.links.adjacencies.last"},
};

static char *checksum_as_shown(const char *field, const char *form)
{
    const bool bad = g_str_equal(form, "bad");
    const bool unverified = g_str_equal(form, "unverified");
    if (g_str_has_suffix(field, "form")) {
        return g_strdup(bad || unverified ? "" : form);
    }
    return g_strdup_printf("%d", unverified ? 2 : !bad);
}

static char *as_shown(const char *field, const json_t *value)
{
    const char *text = json_string_value(value);
    if (g_str_has_prefix(field, "rspf.checksum.")) {
        return checksum_as_shown(field, text);
    }
    if (g_str_equal(field, "rspf.adjacency.address")) {
        return g_strndup(text, strcspn(text, "/"));
    }
    if (text) {
        return g_strdup(g_str_equal(field, "rspf.adjacency.bits") ? text + strcspn(text, "/") + 1
                                                                  : text);
    }
    const int number =
        json_is_boolean(value) ? json_is_true(value) : (int)json_integer_value(value);
    return g_strdup_printf(g_str_equal(field, "rspf.checksum") ? "0x%04x" : "%d", number);
}

static void collect(GPtrArray *values, const char *field, const json_t *value, char **path)
{
    if (json_is_array(value)) {
        for (size_t i = 0; i < json_array_size(value); i++) {
            collect(values, field, json_array_get(value, i), path);
        }
    } else if (value && *path) {
        collect(values, field, json_object_get(value, *path), path + 1);
    } else if (value) {
        g_ptr_array_add(values, as_shown(field, value));
    }
}

static char *expected_value(const json_t *packet, size_t pair)
{
    const char *field = pairs[pair].field;
    const json_t *rspf = json_object_get(packet, "rspf");
    g_auto(GStrv) path = g_strsplit(pairs[pair].path, ".", -1);
    g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func(g_free);
    const bool absent =
        (g_str_has_prefix(field, "rspf.checksum.") && !json_object_get(rspf, "checksum")) ||
        (g_str_equal(field, "rspf.fragment") &&
         number_at(json_object_get(rspf, "envelope"), "fragment_total") == 1) ||
        (g_str_equal(field, "rspf.version") && number_at(packet, "captured") > 0 &&
         number_at(rspf, "version") == 0) ||
        (g_str_equal(field, "rspf.type") && number_at(rspf, "type") == 0);
    if (!absent) {
        collect(values, field, packet, path);
    }
    g_ptr_array_add(values, NULL);
    return g_strjoinv(",", (char **)values->pdata);
}

static void check_packet(const char *capture, const json_t *packet, const char *line)
{
    g_auto(GStrv) seen = g_strsplit(line, "\t", -1);
    REQUIRE(g_strv_length(seen) > COUNT_OF(pairs));
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        g_autofree char *expected = expected_value(packet, i);
        test_context("%s frame %d %s", capture, (int)number_at(packet, "frame"), pairs[i].field);
        CHECK_TEXT(seen[i], expected);
    }
}

size_t check_agreement(const char *capture)
{
    /* Wireshark also opens the packet that an ICMP error quotes. */
    g_autoptr(GString) options = g_string_new("-Y 'rspf && !icmp' -T fields");
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        g_string_append_printf(options, " -e %s", pairs[i].field);
    }
    g_string_append(options, " -e rspf.bulletin.first_seen -e rspf.poll.answer_to -e "
                             "rspf.preview.adjacency -e _ws.col.Info");
    g_autofree char *one_pass = tshark(capture, "%s", options->str);
    g_autofree char *two_passes = tshark(capture, "-2 %s", options->str);
    CHECK_TEXT(two_passes, one_pass);

    g_autoptr(Run) decoded = run("rspfscope decode --json '%s' | grep '\"rspf\": {'", capture);
    g_auto(GStrv) ours = g_strsplit(g_strchomp(decoded->out), "\n", -1);
    g_auto(GStrv) theirs = g_strsplit(g_strchomp(one_pass), "\n", -1);
    CHECK_NUMBER(g_strv_length(theirs), g_strv_length(ours));
    size_t count = 0;
    for (; ours[count] && theirs[count]; count++) {
        json_auto_t *packet = json_loads(ours[count], 0, NULL);
        check_packet(capture, packet, theirs[count]);
    }
    return count;
}

/* docs/wireshark.md says why these cannot reach a plugin. */
static bool is_out_of_reach(const char *capture)
{
    return strstr(capture, "connected-mod-128") || strstr(capture, "ui-poll-bit") ||
           strstr(capture, "pair-kisstcp");
}

void check_traces(const char *pattern)
{
    g_auto(GStrv) captures = files_matching(pattern);
    for (char **capture = captures; *capture; capture++) {
        if (!is_out_of_reach(*capture)) {
            CHECK(check_agreement(*capture) > 0);
        }
    }
}
