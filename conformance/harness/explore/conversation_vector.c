#include "conformance/harness/explore/conversation_vector.h"

#include "conformance/harness/explore/model.h"
#include "dissector/rspf/bulletin.h"

enum {
    /* A redundant copy is sent so often that a periodic update cannot pass for its relays. */
    REDUNDANT_COPIES = 4,
    ROUTE_CHECKS_PER_TURN = 3,
    /* The least that a profile's maximum_cost may be. */
    CERTAIN_COST = 255
};

typedef struct {
    Model model;
    bool two_ports;
    uint8_t newcomers;
    GString *steps;
    GString *requirements;
} Script;

static const char *name_of(const Script *script, Place place)
{
    static const char *const names[] = {"dut",   "A",        "B",       "C",     "W",
                                        "X",     "Y",        "Z",       "net.1", "net.2",
                                        "net.3", "net.0/25", "net.0/24"};
    return place == PLACE_THIRD && script->two_ports ? "K" : names[place];
}

static const char *address_in(const Script *script, Place place)
{
    return place == PLACE_SMALL_GROUP   ? "net.100"
           : place == PLACE_LARGE_GROUP ? "net.200"
                                        : name_of(script, place);
}

/* `requirement` is NULL for a step that judges nothing. */
G_GNUC_PRINTF(3, 4)
static void add_step(Script *script, const char *requirement, const char *format, ...)
{
    g_autofree char *step = FORMATTED(format);
    g_string_append_printf(script->steps, "      - %s\n", step);
    if (requirement) {
        g_string_append_printf(script->steps, "        requirement: %s\n", requirement);
    }
    if (requirement && !strstr(script->requirements->str, requirement)) {
        add_phrase(script->requirements, ", ", "%s", requirement);
    }
}

/* The links that have a hop left after `hops`, and if asked the horizon that they then have. */
static char *links_after(const Script *script, const SentBulletin *bulletin, uint8_t hops,
                         bool with_horizons)
{
    GString *text = g_string_new(NULL);
    for (Place place = 0; place < PLACE_COUNT; place++) {
        const ListedLink link = bulletin->links[place];
        if (link.horizon > hops) {
            add_phrase(text, ", ", "{lists: %s, cost: %u", name_of(script, place), link.cost);
            g_string_append_printf(text, with_horizons ? ", horizon: %d}" : "}",
                                   link.horizon - hops);
        }
    }
    return g_string_free(text, false);
}

static char *number_of(const Script *script, const SentBulletin *bulletin)
{
    return g_strdup_printf("origin: %s, sequence: %u, subsequence: %u",
                           name_of(script, bulletin->origin), bulletin->sequence,
                           bulletin->subsequence);
}

static void add_send(Script *script, const Turn *turn, Effect effect)
{
    g_autofree char *number = number_of(script, &turn->bulletin);
    g_autofree char *links = links_after(script, &turn->bulletin, 0, true);
    g_autoptr(GString) keys = g_string_new(NULL);
    const int count = sent_link_count(&turn->bulletin);
    if (turn->kind != TURN_WHOLE && count > 1) {
        g_string_printf(keys, ", cuts: %d%s",
                        RSPF_NODE_SIZE + (count - 1) * (RSPF_LINK_SIZE + RSPF_ADJACENCY_SIZE),
                        effect == EFFECT_PART ? ", only: 1" : "");
    }
    if (effect == EFFECT_REDUNDANT) {
        g_string_append_printf(keys, ", repeat: %d", REDUNDANT_COPIES);
    }
    add_step(script, NULL, "send: {from: %s%s, bulletins: {%s, links: [%s]}}",
             name_of(script, turn->sender), keys->str, number, links);
}

/* A neighbour that is neither the sender nor the origin, since those two may be left out. */
static const char *bystander_of(const Script *script, const Turn *turn)
{
    Place place = PLACE_THIRD;
    while (place == turn->sender || place == turn->bulletin.origin) {
        place--;
    }
    return name_of(script, place);
}

/* 2.1 IV.2. `number` picks the bulletins that are judged, and `wait` is for those yet to come. */
static void check_ended_links(Script *script, const SentBulletin *bulletin, const char *number,
                              const char *wait)
{
    for (Place place = 0; place < PLACE_COUNT; place++) {
        if (bulletin->links[place].horizon == 1) {
            add_step(
                script, "IV.2-horizon-ends-at-zero",
                "expect_nothing: {bulletin: {%s, lists: %s, cost: %u}, since: stimulus, for: %s}",
                number, name_of(script, place), bulletin->links[place].cost, wait);
            wait = "0";
        }
    }
}

/* 2.1 IV.3. An earlier copy may still be on its way, so a relay with the wrong horizon is told from
 * a missing one only for a new number. */
static void check_relay(Script *script, const Turn *turn, Effect effect)
{
    g_autofree char *number = number_of(script, &turn->bulletin);
    g_autofree char *links = links_after(script, &turn->bulletin, 1, false);
    g_autofree char *lowered = links_after(script, &turn->bulletin, 1, true);
    const char *bystander = bystander_of(script, turn);
    if (*links && effect == EFFECT_NEWER) {
        add_step(script, "IV.3-flood-newer",
                 "expect: {bulletin: {%s, lists: [%s], to: %s}, within: update}", number, links,
                 bystander);
    }
    if (*links) {
        add_step(script,
                 effect == EFFECT_NEWER ? "IV.2-horizon-lowered" : "IV.3-flood-longer-horizon",
                 "expect: {bulletin: {%s, %s: [%s], to: %s}, since: stimulus, within: update}",
                 number, turn->bulletin.subsequence == 0 ? "only" : "lists", lowered, bystander);
    }
    check_ended_links(script, &turn->bulletin, number, *links ? "0" : "reaction");
}

/* 2.1 IV.3. After news, the links may come merged or one bulletin after another. */
static void check_stored_is_sent(Script *script, Place origin, const char *receiver,
                                 const char *requirement)
{
    const HeldOrigin *held = &script->model.origins[origin];
    for (Place place = 0; held->complete && held->horizon > 1 && place < PLACE_COUNT; place++) {
        const ListedLink link = held->list.links[place];
        g_autofree char *fields = g_strdup_printf(
            "origin: %s, sequence: %u, lists: %s, cost: %u, to: %s", name_of(script, origin),
            held->list.sequence, name_of(script, place), link.cost, receiver);
        if (link.horizon > 1) {
            add_step(script, requirement,
                     "expect: {bulletin: {%s}, since: stimulus, within: reaction}", fields);
            add_step(script, "IV.2-horizon-lowered",
                     "expect: {bulletin: {%s, horizon: %d}, since: stimulus, within: reaction}",
                     fields, link.horizon - 1);
        }
    }
}

static void add_route_check(Script *script, Place place, const char *requirement,
                            const char *timing)
{
    const ModelRoute route = model_route(&script->model, place);
    g_autoptr(GString) via = g_string_new(NULL);
    for (Place hop = PLACE_A; hop <= PLACE_THIRD; hop++) {
        if (route.first_hops >> hop & 1) {
            add_phrase(via, ", ", "%s", name_of(script, hop));
        }
    }
    add_step(script, requirement,
             via->len > 0 ? "route: {to: %s, via: [%s]%s}" : "route: {to: %s, via: %snone%s}",
             address_in(script, place), via->str, timing);
    if (route.by_cost_direction) {
        g_string_append(script->steps, "        ruling: cost-direction\n");
    }
}

static void check_all_routes(Script *script)
{
    for (Place place = PLACE_LARGE_GROUP; place >= PLACE_W; place--) {
        if (model_route(&script->model, place).certain) {
            add_route_check(script, place, "V.2-least-cost", "");
        }
    }
}

/* Checks the first few routes that are not as they are in `other`. */
static void check_routes(Script *script, const Model *other, const char *requirement,
                         const char *timing)
{
    unsigned checks = 0;
    for (Place place = PLACE_LARGE_GROUP; place >= PLACE_W && checks < ROUTE_CHECKS_PER_TURN;
         place--) {
        const ModelRoute route = model_route(&script->model, place);
        if (route.certain && route.first_hops != model_route(other, place).first_hops) {
            add_route_check(script, place, requirement, timing);
            checks++;
        }
    }
}

/* Checks the routes that a router would change if it mistook the bulletin for the newest. */
static void check_ignored(Script *script, const SentBulletin *bulletin, const char *requirement)
{
    Model misled = script->model;
    misled.origins[bulletin->origin] = (HeldOrigin){.list = misled.origins[bulletin->origin].list};
    if (sent_link_count(bulletin) == 0) {
        misled.origins[bulletin->origin] = (HeldOrigin){0};
    } else {
        (void)model_receive(&misled, bulletin, true);
    }
    check_routes(script, &misled, requirement, ", for: reaction");
}

static void check_effect(Script *script, const Turn *turn, Effect effect, const Model *before)
{
    const SentBulletin *bulletin = &turn->bulletin;
    g_autofree char *number = number_of(script, bulletin);
    switch (effect) {
    case EFFECT_NEWER:
    case EFFECT_LONGER_HORIZON:
        check_relay(script, turn, effect);
        check_routes(script, before, "V.2-least-cost", "");
        break;
    case EFFECT_PART:
        add_step(script, NULL, "wait: fragment + reaction");
        check_routes(script, before, "IV.5-partial-reception", "");
        break;
    case EFFECT_REDUNDANT:
        add_step(script, "IV.3-flood-once",
                 "expect_nothing: {bulletin: {%s, link_count: 1.., to: %s}, beyond: %d}", number,
                 bystander_of(script, turn), REDUNDANT_COPIES - 1);
        break;
    case EFFECT_OVERTAKEN:
        check_ignored(script, bulletin, "IV.6-news-order");
        break;
    case EFFECT_OUTDATED:
        check_stored_is_sent(script, bulletin->origin, name_of(script, turn->sender),
                             sent_link_count(bulletin) > 0 ? "IV.3-answer-stale"
                                                           : "IV.3-answer-poll");
        check_ignored(script, bulletin, "IV.3-poll-is-not-stored");
        break;
    case EFFECT_OPEN:
        break;
    }
}

static void add_newcomer(Script *script)
{
    const char *names[NEWCOMER_LIMIT] = {"D", script->two_ports ? "L" : "E", "F"};
    const char *name = names[script->newcomers++];
    add_step(script, NULL, "station: {name: %s, hellos: true}", name);
    for (Place origin = PLACE_A; origin <= PLACE_Z; origin++) {
        check_stored_is_sent(script, origin, name, "IV.3-first-exchange");
    }
}

static void add_turn(Script *script, const Turn *turn)
{
    if (turn->kind == TURN_NEWCOMER) {
        if (script->newcomers < NEWCOMER_LIMIT) {
            add_newcomer(script);
        }
        return;
    }
    SentBulletin arriving = turn->bulletin;
    const bool whole = turn->kind != TURN_CUT_SHORT || sent_link_count(&arriving) < 2;
    for (Place last = PLACE_LARGE_GROUP;
         !whole && sent_link_count(&arriving) == sent_link_count(&turn->bulletin); last--) {
        arriving.links[last] = (ListedLink){0};
    }
    const Model before = script->model;
    const Effect effect = model_receive(&script->model, &arriving, whole);
    if (effect != EFFECT_OPEN) {
        add_send(script, turn, effect);
        check_effect(script, turn, effect, &before);
    }
}

static uint32_t lines_in(const char *text)
{
    uint32_t lines = 0;
    for (; *text; text++) {
        lines += *text == '\n';
    }
    return lines;
}

static char *head_of(const Script *script, uint32_t seed, const char *id)
{
    const char *third = name_of(script, PLACE_THIRD);
    return g_strdup_printf(
        "format: 1\nvectors:\n"
        "  - id: %s\n"
        "    title: Generated by rspfcert explore from seed %u\n"
        "    requirements: [%s]\n"
        "    given:\n"
        "      - two-neighbours\n"
        "      - station: {name: %s, hellos: true}\n"
        "      - expect: {bulletin: {origin: [dut, dut.2], lists: %s}, within: update}\n"
        "      - send: {from: %s, bulletins: {lists: dut}}\n"
        "      - wait: reaction\n"
        "    steps:\n",
        id, seed, script->requirements->str, third, third, third);
}

ConversationVector conversation_vector(const Conversation *conversation, const Profile *profile,
                                       const char *id)
{
    g_autoptr(GString) steps = g_string_new(NULL);
    g_autoptr(GString) requirements = g_string_new(NULL);
    Script script = {.two_ports = profile->ports > 1, .steps = steps, .requirements = requirements};
    model_start(&script.model, (uint8_t)values_get(profile->values, "cost", 0),
                (uint8_t)values_get(profile->values, script.two_ports ? "cost2" : "cost", 0),
                CERTAIN_COST);
    ConversationVector vector = {0};
    for (uint8_t i = 0; i < conversation->count; i++) {
        add_turn(&script, &conversation->turns[i]);
        vector.last_lines[i] = lines_in(steps->str);
    }
    check_all_routes(&script);
    add_step(&script, "II.1-periodic-hello", "expect: {hello: {}, within: hello}");
    g_autofree char *head = head_of(&script, conversation->seed, id);
    for (uint8_t i = 0; i < conversation->count; i++) {
        vector.last_lines[i] += lines_in(head);
    }
    vector.text = g_strconcat(head, steps->str, NULL);
    return vector;
}
