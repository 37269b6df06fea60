/* The reference router's parameters (2.1 Appendix I). docs/router.md describes the file. */
#pragma once

#include "analyzer/base/common.h"
#include "dissector/rspf/dialect.h"

enum {
    REF_NAME_SIZE = 16,
    REF_MINIMUM_MTU = 68,
    REF_LIMIT_NEIGHBOURS = 1024,
    REF_LIMIT_END_NODES = 1024,
    REF_LIMIT_RESTARTS = 8, /* jumps of the sequence number in one update interval */

    /* With these, the router's own bulletin never needs more than 255 link headers. */
    REF_LIMIT_INTERFACES = 16,
    REF_LIMIT_GROUPS = 1024
};

#define REF_AMPRNET ((Prefix){UINT32_C(0x2C000000), 8})
#define REF_AMPRNET_BROADCAST UINT32_C(0x2CFFFFFF)

typedef struct {
    char name[REF_NAME_SIZE];
    uint8_t cost;
    uint16_t mtu;       /* 0 until the host has filled it in, unless the file gives it */
    uint32_t broadcast; /* likewise */
    Prefix subnet;      /* from the host: the interface's own address, and its prefix length */
} RefInterface;

typedef struct {
    Prefix prefix; /* host bits are kept */
    uint8_t cost;
} RefGroup;

typedef struct {
    Prefix prefix;
    uint32_t via;
} RefManualRoute;

typedef struct {
    uint8_t link;
    uint8_t group;
    uint8_t local;
    uint8_t portable;
} RefHorizons;

typedef struct {
    Time hello;
    Time update;
    Time suspect;
    Time ping;
    Time hold;
    Time fragment;
    Time end_node;
} RefTimers;

typedef struct {
    uint8_t version;
    RspfChecksum checksum_form;
    bool last_flag;
    uint32_t address; /* 0 until the host has filled it in, unless the file gives it */
    char *text;
    GArray *interfaces;    /* RefInterface */
    GArray *groups;        /* RefGroup */
    GArray *manual_routes; /* RefManualRoute */
    RefHorizons horizons;
    RefTimers timers;
    uint8_t maxping;
    uint32_t maximum_cost;    /* 0: no limit */
    double quality_threshold; /* in percent; 0: quality is not judged */
    double cost_factor;
    bool set_forwarding;
    const Dialect
        *dialect; /* of the routers that it must work with; it copies none of their faults */
    bool address_per_interface; /* hellos and bulletins give the interface's, and not `address` */
} RefConfig;

/* The defaults, without any interface. */
RefConfig *ref_config_new(void);

RefConfig *ref_config_load(const char *path, GError **error);
RefConfig *ref_config_parse(const char *name, const char *text, GError **error);
void ref_config_free(RefConfig *config);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RefConfig, ref_config_free)

static inline RefInterface *ref_config_interface(const RefConfig *config, guint index)
{
    return &g_array_index(config->interfaces, RefInterface, index);
}

/* 2.2 II.3.1: from version 22, a new neighbour must answer a ping. */
static inline bool ref_config_tests_neighbours(const RefConfig *config)
{
    return config->version >= 22;
}

/* False for 0/8, loopback, multicast and beyond, and AMPRNet's broadcast address. */
static inline bool ref_is_station_address(uint32_t address)
{
    const uint32_t first = address >> 24;
    return first != 0 && first != 127 && first < 224 && address != REF_AMPRNET_BROADCAST;
}
