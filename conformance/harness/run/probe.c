#include "conformance/harness/run/probe.h"

#include <glib/gstdio.h>

#define PROBE_FOLDER "probe"

/* The wait, half a second on our clock, shows what the device costs once it has started. */
#define PROBE_VECTOR                                                                               \
    "id: probe\n"                                                                                  \
    "title: The device lists a neighbour\n"                                                        \
    "requirements: II.3-hello-makes-adjacency\n"                                                   \
    "device: {mode: %s}\n"                                                                         \
    "steps:\n"                                                                                     \
    "  - expect: {packet: {}, within: startup + hello}\n"                                          \
    "  - station: {name: G, hellos: true}\n"                                                       \
    "  - expect: {bulletin: {lists: G}, within: %s}\n"                                             \
    "  - wait: %u / 2\n"

/* A way in which the device differs from its profile. */
typedef struct {
    const char *key;
    const char *ruling;
    const char *behaviour; /* "the device ..." */
    const char *value;     /* of the key, that would suit it */
    bool fatal;            /* no vector can work until that is so */
} Difference;

static Result *run_vector(ScheduleSettings *settings, const Profile *profile, const Vector *vector)
{
    g_autofree char *folder = g_build_filename(settings->folder, PROBE_FOLDER, NULL);
    (void)g_mkdir(folder, 0777);

    /* With five bits, a host is recognised in either form. */
    g_autoptr(Profile) lenient = profile_copy(profile);
    lenient->prefix_bits = TEXT_PREFIX_BITS;
    lenient->skipped = NULL;
    const ScheduleSettings own = {.profile = lenient,
                                  .folder = folder,
                                  .no_second_runs = true,
                                  .first_block =
                                      plan_block_count(&profile->plan, profile->ports) - 1,
                                  .interrupted = settings->interrupted};
    g_autoptr(GPtrArray) vectors = g_ptr_array_new();
    g_ptr_array_add(vectors, without_const(vector));
    g_autoptr(GPtrArray) results = schedule_run(&own, vectors, &settings->interrupted);
    return g_ptr_array_steal_index(results, 0);
}

static bool is_answered(const Result *result)
{
    return result->observed.form.prefix_bits != 0;
}

/* Returns true if the key may be changed. One that the profile gives is the user's decision. */
static bool settle(Profile *profile, const Difference *difference, GError **error)
{
    const char *key = difference->key;
    if (!profile_gives(profile, key)) {
        profile_add_note(profile, key, difference->value, difference->ruling,
                         "The device %s, so it was tested with '%s: %s'", difference->behaviour,
                         key, difference->value);
        return true;
    }
    if (difference->fatal && !(error && *error)) {
        SET_ERROR(error,
                  "the device %s, and does not work with the profile's '%s'. Write '%s: %s'; see "
                  "our ruling '%s', and " PROBE_FOLDER "/probe.pcapng among the results",
                  difference->behaviour, key, key, difference->value, difference->ruling);
    }
    return false;
}

static void settle_checksum(Profile *profile, RspfChecksum form, bool fatal, GError **error)
{
    const Difference difference = {"checksum", "checksum",
                                   form == RSPF_CHECKSUM_PLAIN
                                       ? "sends a plain checksum, without the pseudo-header that "
                                         "real routers expect"
                                       : "sends a checksum with the pseudo-header",
                                   rspf_checksum_name(form), fatal};
    if (form == RSPF_CHECKSUM_BAD) {
        profile_add_note(profile, "checksum", NULL, "checksum",
                         "The checksum of the device's first packet holds in neither form");
    } else if (form != RSPF_CHECKSUM_UNVERIFIED && form != profile->checksum &&
               settle(profile, &difference, error)) {
        profile->checksum = form;
    }
}

static void settle_version(Profile *profile, uint8_t version, bool fatal, GError **error)
{
    g_autofree char *value = g_strdup_printf("%u", version);
    g_autofree char *behaviour = g_strdup_printf("sends version %u", version);
    const Difference difference = {"version", "version", behaviour, value, fatal};
    if (!rspf_version_is_known(version)) {
        profile_add_note(profile, "version", NULL, "version",
                         "The device %s, which is neither 1 nor from 20 to 29", behaviour);
    } else if (version != profile_version(profile) && settle(profile, &difference, error)) {
        values_set(profile->values, "version", version);
    }
}

static void settle_prefix_bits(Profile *profile, uint8_t bits, GError **error)
{
    const bool five = bits == TEXT_PREFIX_BITS;
    const Difference difference = {
        "prefix_bits", "significant-bits",
        five ? "keeps a prefix length in five bits, and lists a host as 0 where real routers say 32"
             : "lists a host with 32 significant bits",
        five ? "5" : "6", true};
    if (bits != 0 && bits != profile->prefix_bits && settle(profile, &difference, error)) {
        profile->prefix_bits = bits;
    }
}

static void settle_header(Profile *profile, const WireForm *form, bool fatal, GError **error)
{
    if (form->heard) {
        settle_checksum(profile, form->checksum, fatal, error);
        settle_version(profile, form->version, fatal, error);
    }
}

static bool suits_header(const Profile *profile, const WireForm *form)
{
    return !form->heard ||
           (form->checksum == profile->checksum && form->version == profile_version(profile));
}

/* Nearly every preamble needs what the probe did, so this is the cause of what follows. */
static void note_failure(Profile *profile, const WireForm *form)
{
    if (form->heard) {
        profile_add_note(profile, "timers", NULL, NULL,
                         "The device did not list a station that sent hellos and answered pings, "
                         "within 'update'. Most vectors need that; see " PROBE_FOLDER
                         "/probe.pcapng");
    } else {
        profile_add_note(profile, "start", NULL, NULL,
                         "The device sent no RSPF within 'startup' and 'hello'; see " PROBE_FOLDER
                         "/probe.device/device.log");
    }
}

static void adapt(Profile *profile, ScheduleSettings *settings, const Vector *vector,
                  GError **error)
{
    g_autoptr(Result) result = run_vector(settings, profile, vector);
    const WireForm form = result->observed.form;
    const bool suited = suits_header(profile, &form);
    settle_header(profile, &form, false, error);
    if (!suited && !is_answered(result)) {
        result_free(result);
        result = run_vector(settings, profile, vector);
    }
    if (!is_answered(result) && result->verdict >= VERDICT_WARN) {
        /* Only the error is wanted, since the profile has its notes already. */
        g_autoptr(Profile) scratch = profile_copy(profile);
        settle_header(scratch, &form, true, error);
        note_failure(profile, &form);
    }
    settle_prefix_bits(profile, result->observed.form.prefix_bits, error);
    settings->cost = result->observed.cost;
}

static Document *write_vector(const Profile *profile, GError **error)
{
    const bool calls = !profile->mode_words[MODE_DATAGRAM];
    g_autofree char *text =
        g_strdup_printf(PROBE_VECTOR, calls ? "connected" : "datagram",
                        calls ? "connect + update" : "update", (unsigned)profile->speed);
    return document_parse("the probe", text, error);
}

Profile *probe_device(ScheduleSettings *settings, const Catalogue *catalogue, GError **error)
{
    g_autoptr(Profile) profile = profile_copy(settings->profile);
    g_autoptr(GError) failure = NULL;
    g_autoptr(Document) document = profile->probes ? write_vector(profile, &failure) : NULL;
    if (document) {
        Vector *vector = vector_read(document->root, catalogue, NULL);
        adapt(profile, settings, vector, &failure);
        vector_free(vector);
    }
    if (failure) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return NULL;
    }
    settings->profile = profile;
    return g_steal_pointer(&profile);
}
