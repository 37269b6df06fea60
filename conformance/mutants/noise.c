#include "conformance/mutants/noise.h"

enum {
    STEPS = 250
};

/* Each (a|b|c) is replaced by one of its choices. */
#define STATION "(A|A|B|B|C|K|K|L)"
#define PLACE "(dut|A|B|C|K|W|X|X|Y|Y|Z|net.1|net.2|net.3|net.0/25|net.9/25|net.0/24|0.0.0.0/0)"
#define TARGET "(A|B|E|K|W|X|Y|Z|net.1|net.2|net.3|net.100|net.200)"
#define LINK                                                                                       \
    "{lists: [" PLACE ", " PLACE "], cost: (1|2|3|5|5|60|127|255), horizon: (1|2|3|8|8|255)}"
#define NUMBER                                                                                     \
    "origin: (dut|A|B|K|X|X|Y|Y|Z), sequence: (0|1|2|3|3|4|4|5|6|7|8|9|12|99|100|65400|65535), "   \
    "subsequence: (0|0|0|0|1|1|2|3|255)"
#define BULLETIN "{" NUMBER ", links: [" LINK ", " LINK "]}"

static const char device[] =
    "{ports: 2, cost: (1|5|70), cost2: (2|5|20), mtu: (68|256|256), maxping: (1|3), "
    "horizon_link: (2|16), horizon_group: (1|9), horizon_portable: (3|16), "
    "maximum_cost: (0|0|70), quality_threshold: (0|0|70), cost_factor: (1|1.5|2), "
    "groups: [(E/31|net.128/26), {prefix: net.64/27, cost: 9}], "
    "manual_routes: [{prefix: (net.0/25|net.0/24), via: (B|D|K)}, {prefix: net.3, via: (A|L)}]}";

static const char *const steps[] = {
    "station: {name: " STATION ", hellos: true, ping: true, arp: true}",
    "station: {name: " STATION ", hellos: true, ping: true, loss: (0|0|10|60)}",
    "station: {name: " STATION ", hellos: false, ping: (true|false), chatter: (true|false|false)}",
    "silence: " STATION,
    "send: {from: " STATION ", hello: {counter: (0|7|65535)}, checksum: (pseudo-header|bad)}",
    "send: {from: " STATION ", to: (dut|all), bulletins: " BULLETIN "}",
    "send: {from: " STATION ", bulletins: [" BULLETIN ", " BULLETIN "], last: (true|false)}",
    "send: {from: " STATION ", bulletins: {sequence: (1|2|3|4|5|9|20), lists: [dut, X, " PLACE
    "]}}",
    "send: {from: " STATION ", to: (dut|all), bulletins: {" NUMBER "}}",
    "send: {from: " STATION ", bulletins: [" BULLETIN ", " BULLETIN "], cuts: [(17|22), (36|53)], "
    "only: [(1|1, 2|1, 3|2, 3|3|1, 2, 3)]}",
    "send: {from: (E|F|A|L), arp: (dut|dut|dut.2|B)}",
    "send: {from: (E|A|K), ping: dut}",
    "send: {from: H, datagram: " TARGET "}",
    "send: {from: H, datagram: " TARGET "}",
    "send: {from: L, datagram: " TARGET "}",
    "wait: (0.1|0.1|0.5|1|3)",
};

static void append_chosen(GString *text, const char *pattern, GRand *random)
{
    for (const char *at = pattern; *at; at++) {
        if (*at != '(') {
            g_string_append_c(text, *at);
            continue;
        }
        g_autofree char *list = g_strndup(at + 1, strcspn(at + 1, ")"));
        g_auto(GStrv) choices = g_strsplit(list, "|", -1);
        g_string_append(text, choices[g_rand_int_range(random, 0, (gint32)g_strv_length(choices))]);
        at += strlen(list) + 1;
    }
}

char *noise_vector(uint32_t seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    GString *text = g_string_new(NULL);
    g_string_printf(text,
                    "format: 1\nvectors:\n- id: noise-%u\n  title: Noise\n"
                    "  requirements: II.1-periodic-hello\n  device: ",
                    seed);
    append_chosen(text, device, random);
    g_string_append(text, "\n  steps:\n  - started");
    for (unsigned i = 0; i < STEPS; i++) {
        g_string_append(text, "\n  - ");
        append_chosen(text, steps[g_rand_int_range(random, 0, COUNT_OF(steps))], random);
    }
    return g_string_free(text, false);
}
