#include "conformance/harness/script/profiles/profile.h"

#include "dissector/rspf/bulletin.h"

enum {
    SMALLEST_MTU = 68 /* RFC 791 3.2 */
};

static void note_free(void *data)
{
    ProbeNote *note = data;
    g_free(note->value);
    g_free(note->message);
    g_free(note);
}

Profile *profile_new(void)
{
    Profile *profile = g_new(Profile, 1);
    *profile = (Profile){
        .documents = g_ptr_array_new_with_free_func((GDestroyNotify)document_free),
        .placeholders = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .description = "",
        .speed = 1,
        .ports = 1,
        .plan = {.ports = {{0x2C800001, 24}, {0x2C800101, 24}}, /* 44.128.0.1 and 44.128.1.1 */
                 .remote = {0x2C810000, 16},
                 .broadcasts = {0x2CFFFFFF, 0x2C8001FF}}, /* the first is from 2.1 I.4 */
        .checksum = RSPF_CHECKSUM_PSEUDO_HEADER,
        .prefix_bits = USUAL_PREFIX_BITS,
        .probes = true,
        .notes = g_ptr_array_new_with_free_func(note_free),
        .values = values_new(),
        .mode_words = {"datagram"},
    };
    (void)callsign_from_text("N0DUT-1", &profile->plan.device_callsign);
    (void)callsign_from_text("N0TST", &profile->plan.station_callsign);
    values_set(profile->values, "version", 21);
    values_set(profile->values, "cost", 5);
    values_set(profile->values, "cost2", 5);
    values_set(profile->values, "mtu", 256);
    values_set(profile->values, "startup", 10);
    return profile;
}

Profile *profile_new_blank(void)
{
    Profile *profile = profile_new();
    g_auto(GStrv) names = g_strsplit(TIMER_NAMES " " SETTING_NAMES, " ", -1);
    for (char **name = names; *name; name++) {
        values_set(profile->values, *name, values_get(profile->values, *name, 10));
    }
    return profile;
}

Profile *profile_copy(const Profile *profile)
{
    Profile *copy = g_memdup2(profile, sizeof *profile);
    g_ptr_array_ref(copy->documents);
    g_hash_table_ref(copy->placeholders);
    copy->folder = g_strdup(profile->folder);
    copy->values = values_copy(profile->values);
    copy->notes = g_ptr_array_new_with_free_func(note_free);
    return copy;
}

void profile_free(Profile *profile)
{
    g_ptr_array_unref(profile->notes);
    g_ptr_array_unref(profile->documents);
    g_hash_table_unref(profile->placeholders);
    g_hash_table_unref(profile->values);
    g_free(profile->folder);
    g_free(profile);
}

double setting_read(const char *name, const YamlNode *node)
{
    if (strcmp(name, "cost_factor") == 0) {
        return node_number(node, 1, RSPF_MAXIMUM_COST, 1);
    }
    if (strcmp(name, "mtu") == 0) {
        return (double)node_integer(node, SMALLEST_MTU, 1500, 256);
    }
    if (g_str_has_prefix(name, "cost")) {
        return (double)node_integer(node, RSPF_MINIMUM_COST, RSPF_MAXIMUM_COST, 1);
    }
    const bool may_be_off = word_position("maximum_cost quality_threshold", name) >= 0;
    return (double)node_integer(node, !may_be_off, may_be_off ? UINT16_MAX : UINT8_MAX, 1);
}

bool profile_gives(const Profile *profile, const char *key)
{
    FOR_EACH (const Document, document, profile->documents) {
        if (node_get(document->root, key)) {
            return true;
        }
    }
    return false;
}

void profile_add_note(Profile *profile, const char *key, const char *value, const char *ruling,
                      const char *format, ...)
{
    g_autofree char *text = FORMATTED(format);
    const ProbeNote note = {key, g_strdup(value), ruling,
                            ruling ? g_strdup_printf("%s. See our ruling '%s'.", text, ruling)
                                   : g_strconcat(text, ".", NULL)};
    g_ptr_array_add(profile->notes, g_memdup2(&note, sizeof note));
}

const char *profile_known_failure(const Profile *profile, const char *vector)
{
    return node_text(node_get(profile->known_failures, vector), NULL);
}

const char *profile_attachment_text(const Profile *profile)
{
    static const char *const texts[] = {"IP over Ethernet on a tap", "KISS on a pty",
                                        "KISS on a serial port", "KISS over TCP", "AXUDP"};
    return profile->attachment.bpq ? "AX.25 over BPQ on a tap" : texts[profile->attachment.kind];
}
