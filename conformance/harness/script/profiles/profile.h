/* The description of a device under test. */
#pragma once

#include "conformance/harness/script/profiles/scope.h"
#include "dissector/rspf/packet.h"

#define ATTACHMENT_KINDS "tap pty serial tcp axudp"
#define OPTION_NAMES "suspect-timer cost-adjustment poll-after-loss restart-catch-up"
#define AVOIDABLE_NAMES "last-flag"

enum {
    PROFILE_FORMAT = 1,
    AVOID_LAST_FLAG = 1 << 0,
    TEXT_PREFIX_BITS = 5, /* 2.1 IV.6; a host is then written as 0 */
    USUAL_PREFIX_BITS = 6
};

typedef enum {
    ATTACH_TAP,
    ATTACH_PTY,
    ATTACH_SERIAL,
    ATTACH_TCP,
    ATTACH_AXUDP
} AttachmentKind;

/* The device's second port uses the next port number. */
typedef struct {
    uint32_t address;
    uint16_t port; /* 0: not given */
} SocketAddress;

typedef struct {
    AttachmentKind kind;
    bool device_owns_tap;
    bool bpq;
    const char *interface;  /* NULL: tap0 and tap1 */
    const YamlNode *device; /* a serial port's path, with placeholders */
    uint32_t baud;
    SocketAddress local;
    SocketAddress remote;
} AttachmentSettings;

/* How a device was seen to write RSPF. */
typedef struct {
    bool heard; /* the next two are of its first packet */
    uint8_t version;
    RspfChecksum checksum;
    uint8_t prefix_bits; /* 0 until it lists a station */
    uint32_t host_frame; /* the frame that showed that */
} WireForm;

/* Something that the probe found, and that every report states. */
typedef struct {
    const char *key;
    char *value;        /* that the key was given; NULL if nothing could be adapted */
    const char *ruling; /* or NULL */
    char *message;
} ProbeNote;

/* Text and nodes live as long as the profile does. */
typedef struct {
    GPtrArray *documents; /* the profile's own, and then those that it is based on */
    char *folder;
    const char *name;
    const char *description;

    bool running;
    bool probes;
    const YamlNode *files;
    const YamlNode *setup;
    const YamlNode *start;
    const YamlNode *stop;
    const YamlNode *reset;
    GHashTable *placeholders; /* the names that those use */
    double speed;
    uint32_t jobs; /* 0: no limit of its own */

    AttachmentSettings attachment;
    uint8_t ports;
    AddressPlan plan;
    RspfChecksum checksum;
    uint8_t prefix_bits;
    GHashTable *values;                 /* timers, settings and "version" */
    const char *mode_words[MODE_COUNT]; /* NULL for a mode that it lacks */
    bool tests_by_arp;                  /* in place of pings (2.2 II.3.1) */
    uint32_t options;
    uint32_t avoided;
    const YamlNode *known_failures;
    const YamlNode *skipped;
    GPtrArray *notes; /* ProbeNote */
} Profile;

/* Every key has its default. */
Profile *profile_new(void);

/* For checking vectors without a device: it has every timer and setting. */
Profile *profile_new_blank(void);

/* The copy has values of its own, and no notes. */
Profile *profile_copy(const Profile *profile);

void profile_free(Profile *profile);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Profile, profile_free)

/* The value of one of SETTING_NAMES, within its range. */
double setting_read(const char *name, const YamlNode *node);

/* True if the file, or one that it is based on, has this key. */
bool profile_gives(const Profile *profile, const char *key);

/* The message ends with the name of the ruling, if there is one. */
void profile_add_note(Profile *profile, const char *key, const char *value, const char *ruling,
                      const char *format, ...) G_GNUC_PRINTF(5, 6);

/* The reason given for a vector that is known to fail, or NULL. */
const char *profile_known_failure(const Profile *profile, const char *vector);

/* "KISS on a pty", and the like. */
const char *profile_attachment_text(const Profile *profile);

static inline bool profile_speaks_ax25(const Profile *profile)
{
    return profile->attachment.kind != ATTACH_TAP || profile->attachment.bpq;
}

static inline uint8_t profile_version(const Profile *profile)
{
    return (uint8_t)values_get(profile->values, "version", 0);
}
