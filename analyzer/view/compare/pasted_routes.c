#include "analyzer/view/compare/pasted_routes.h"

#include "analyzer/base/pasted_lines.h"

enum {
    WORD_LIMIT = 64,
    NET_TOOLS_COLUMNS = 8,
    NEXTHOP_SIZE = 256
};

typedef struct {
    char *words[WORD_LIMIT + 1];
    guint count;
} Line;

static char *cleaned(const char *text)
{
    GString *clean = g_string_new(NULL);
    Bytes rest = bytes_of_string(text);
    g_auto(PastedLines) lines = pasted_lines_start(rest);
    for (PastedLine line; pasted_lines_next(&lines, &rest, true, &line);) {
        g_string_append_printf(clean, "%s\n", line.text);
    }
    return g_string_free(clean, false);
}

static Line split(char *text)
{
    Line line = {{NULL}, 0};
    char *rest = NULL;
    for (char *word = strtok_r(text, " ", &rest); word && line.count < WORD_LIMIT;
         word = strtok_r(NULL, " ", &rest)) {
        line.words[line.count++] = word;
    }
    return line;
}

static bool is(const char *word, const char *wanted)
{
    return word && g_ascii_strcasecmp(word, wanted) == 0;
}

static const char *word_after(const Line *line, const char *key)
{
    for (guint i = 0; i + 1 < line->count; i++) {
        if (is(line->words[i], key)) {
            return line->words[i + 1];
        }
    }
    return NULL;
}

static bool read_number(const char *word, uint32_t highest, uint32_t *number)
{
    guint64 value = 0;
    const bool read = word && g_ascii_string_to_unsigned(word, 10, 0, highest, &value, NULL);
    *number = (uint32_t)value;
    return read;
}

static bool read_destination(const char *word, Prefix *prefix)
{
    *prefix = (Prefix){0, 0};
    return is(word, "default") || prefix_from_text(word, prefix);
}

/* Destination, length, interface, [gateway], metric, [flags], timer, use. */
static bool read_jnos(const Line *line, PastedRoute *route)
{
    uint32_t bits;
    if (line->count < 5 || !read_number(line->words[1], IPV4_HOST_BITS, &bits)) {
        return false;
    }
    route->prefix.bits = (uint8_t)bits;
    uint32_t gateway;
    const bool has_gateway = address_from_text(line->words[3], &gateway);
    route->gateway = has_gateway ? gateway : 0;
    route->has_cost = true;
    route->source = word_after(line, "rspf") || is(line->words[line->count - 1], "rspf")
                        ? PASTED_RSPF
                        : PASTED_OTHER;
    return line->count >= 6U + has_gateway &&
           read_number(line->words[3 + has_gateway], UINT32_MAX, &route->cost);
}

static bool read_linux(const Line *line, PastedRoute *route)
{
    const char *via = word_after(line, "via");
    const char *protocol = word_after(line, "proto");
    route->source = !protocol || is(protocol, "boot")            ? PASTED_UNMARKED
                    : is(protocol, "73") || is(protocol, "rspf") ? PASTED_RSPF
                                                                 : PASTED_OTHER;
    return via ? address_from_text(via, &route->gateway) : word_after(line, "dev") != NULL;
}

/* Destination, gateway, mask and flags, as `route -n` and `netstat -rn` have them. Neither shows
 * who installed a route. */
static bool read_net_tools(const Line *line, uint32_t mask, PastedRoute *route)
{
    route->prefix.bits = (uint8_t)__builtin_popcount(mask);
    route->source = PASTED_UNMARKED;
    return line->count >= NET_TOOLS_COLUMNS &&
           prefix_masked((Prefix){UINT32_MAX, route->prefix.bits}).address == mask &&
           (is(line->words[1], "*") || address_from_text(line->words[1], &route->gateway));
}

static bool has_mask(const Line *line, uint32_t *mask)
{
    return line->count > 2 && !g_ascii_isalpha(line->words[1][0]) &&
           address_from_text(line->words[2], mask);
}

/* The flag ! marks a route that only refuses datagrams. */
static bool is_rejecting(const Line *line)
{
    uint32_t mask;
    return has_mask(line, &mask) && line->count > 3 && strchr(line->words[3], '!');
}

/* Digits and dots in the first word. A prompt such as "44.128.0.1>" or a date is neither. */
static bool starts_like_route(const Line *line)
{
    const char *word = line->words[0];
    const char *dot = strchr(word, '.');
    const bool dotted = dot && (dot = strchr(dot + 1, '.')) && strchr(dot + 1, '.') &&
                        !word[strspn(word, "0123456789./")];
    return is(word, "default") ? line->count > 2 : dotted;
}

static bool read_line(const Line *line, PastedRoute *route)
{
    if (!read_destination(line->words[0], &route->prefix)) {
        return false;
    }
    uint32_t mask;
    const bool read = has_mask(line, &mask) ? read_net_tools(line, mask, route)
                      : line->words[1] && g_ascii_isdigit(line->words[1][0])
                          ? read_jnos(line, route)
                          : read_linux(line, route);
    route->prefix = prefix_masked(route->prefix);
    return read;
}

/* Linux gives each next hop of a multipath route a line of its own. `space` holds the words. */
static void add_first_nexthop(Line *line, const char *rest, char space[NEXTHOP_SIZE])
{
    rest = rest ? rest + strspn(rest, "\n") : "";
    g_snprintf(space, NEXTHOP_SIZE, "%.*s", (int)MIN(strcspn(rest, "\n"), NEXTHOP_SIZE), rest);
    const Line next = split(space);
    for (guint i = 0; is(next.words[0], "nexthop") && i < next.count && line->count < WORD_LIMIT;
         i++) {
        line->words[line->count++] = next.words[i];
    }
}

GArray *pasted_routes_parse(const char *name, const char *text, GError **error)
{
    g_autofree char *clean = cleaned(text);
    g_autoptr(GArray) routes = g_array_new(false, false, sizeof(PastedRoute));
    bool has_heading = false;
    char *rest = clean;
    for (uint32_t number = 1; rest; number++) {
        char following[NEXTHOP_SIZE];
        Line line = split(strsep(&rest, "\n"));
        PastedRoute route = {.line = number};
        const char *second_column = word_after(&line, "Destination");
        has_heading |= is(second_column, "Len") || is(second_column, "Gateway");
        /* An address alone, above the table, says whose it is. */
        const bool is_title = line.count == 1 && routes->len == 0 && !has_heading;
        if (line.count == 0 || is_title || !starts_like_route(&line) || is_rejecting(&line)) {
            continue;
        }
        add_first_nexthop(&line, rest, following);
        if (!read_line(&line, &route)) {
            SET_ERROR(error,
                      "%s:%u: this line is cut short, or is from neither JNOS's `route` nor "
                      "Linux's `ip route` or `route -n`",
                      name, number);
            return NULL;
        }
        g_array_append_val(routes, route);
    }
    if (routes->len == 0 && !has_heading) {
        SET_ERROR(error,
                  "%s: there is no route table here; paste the output of JNOS's `route` or Linux's "
                  "`ip route` or `route -n`",
                  name);
        return NULL;
    }
    return g_steal_pointer(&routes);
}
