/* The size of every table that traffic can grow. Anyone with a transmitter can send anything, so
 * each has a limit far above real use. docs/input.md lists them. */
#pragma once

enum {
    LIMIT_EXPANSION = 300,
    LIMIT_FREE_EXPANSION = 32 * 1024 * 1024, /* the ratio is checked only beyond this size */
    LIMIT_NESTING = 8,                       /* of compression and archives, and of folders */
    LIMIT_CAPTURES = 10000,
    LIMIT_OPEN_CAPTURES = 64, /* of those that have not begun */
    LIMIT_REMARKS = 20,       /* about one file */
    LIMIT_LINE = 1024 * 1024,
    LIMIT_TRACE_LINES = 16384, /* of one frame */
    LIMIT_DUMP_OCTETS = 32 * 1024 * 1024,
    LIMIT_FRAME_OCTETS = 256 * 1024, /* as in libpcap */
    LIMIT_PCAPNG_BLOCK = 16 * 1024 * 1024,
    LIMIT_READ_AHEAD_OCTETS = 1024 * 1024,
    LIMIT_SURVEY_SAMPLES = 32768, /* of all files together */
    LIMIT_CLOCK_EVENTS = 1024,
    LIMIT_INTERFACES = 1024,
    LIMIT_CHANNELS = 4096,
    LIMIT_TUNNEL_DEPTH = 8,
    LIMIT_TCP_STREAMS = 256,
    LIMIT_TRACE_PARTS = 32, /* in one file */
    LIMIT_CONNECTIONS = 1024,
    LIMIT_IP_REASSEMBLIES = 64,
    LIMIT_STATIONS = 16384,
    LIMIT_HELLO_TEXT = 256,
    LIMIT_ROUTERS = 2048,
    LIMIT_ROUTERS_AT_ONE_ADDRESS = 4,
    LIMIT_ADDRESSES = 65536,
    LIMIT_ADJACENCIES = 4096,
    LIMIT_ALL_ADJACENCIES = 256 * 1024,
    LIMIT_SIGHTINGS = 256,    /* of one router */
    LIMIT_TRACES = 256,       /* datagrams that are followed at a time */
    LIMIT_DELIVERIES = 16384, /* pairs of a station and a destination */
    LIMIT_LOGGED_COPIES = 64, /* of one origin's bulletin, for each port */
    LIMIT_LOG_OCTETS = 128 * 1024 * 1024,
    LIMIT_BULLETIN_OCTETS = 32 * 1024 * 1024,
    LIMIT_PREFIXES = 65536,
    LIMIT_ROUTERS_TIMES_PREFIXES = 4 * 1024 * 1024, /* the size of all routing tables */
    LIMIT_ROUTERS_TIMES_LINKS = 32 * 1024 * 1024,   /* the work of computing them */
    LIMIT_FINDINGS = 10000,
    LIMIT_PERIODS = 32, /* of one finding */
    LIMIT_PENDING_FAULTS = 1024,
    LIMIT_RULE_RECORDS = 65536
};
