#include "conformance/harness/explore/model.h"

#include "dissector/rspf/bulletin.h"

enum {
    BELOW_WRAP = 65400,
    ABOVE_WRAP = 100,
    PREAMBLE_COST = 5,
    PREAMBLE_HORIZON = 8
};

/* 2.1 IV.6 */
static bool is_newer(uint16_t sequence, uint16_t than)
{
    const bool across_wrap = MIN(sequence, than) < ABOVE_WRAP && MAX(sequence, than) > BELOW_WRAP;
    return across_wrap ? sequence < than : sequence > than;
}

/* 2.1 IV.3 */
static Effect effect_under_same_sequence(const HeldOrigin *held, const SentBulletin *bulletin)
{
    const uint8_t horizon = sent_horizon(bulletin);
    if (bulletin->subsequence > held->list.subsequence) {
        return EFFECT_NEWER;
    }
    if (bulletin->subsequence < held->list.subsequence) {
        return horizon <= held->horizon_seen[bulletin->subsequence] ? EFFECT_OVERTAKEN
                                                                    : EFFECT_OPEN;
    }
    return horizon > held->horizon ? EFFECT_LONGER_HORIZON : EFFECT_REDUNDANT;
}

static Effect effect_of(const HeldOrigin *held, const SentBulletin *bulletin, bool whole)
{
    if (held->numbered && is_newer(held->list.sequence, bulletin->sequence)) {
        return whole ? EFFECT_OUTDATED : EFFECT_OPEN;
    }
    /* Only a full bulletin is sure to put an end to the mixture that a part leaves (2.1 IV.5). */
    if (sent_link_count(bulletin) == 0 ||
        (held->has_part &&
         (bulletin->subsequence > 0 || is_newer(held->part_sequence, bulletin->sequence)))) {
        return EFFECT_OPEN;
    }
    if (held->numbered && bulletin->sequence == held->list.sequence) {
        return whole ? effect_under_same_sequence(held, bulletin) : EFFECT_OPEN;
    }
    return whole ? EFFECT_NEWER : bulletin->subsequence == 0 ? EFFECT_PART : EFFECT_OPEN;
}

/* 2.1 IV.6 */
static void merge_links(SentBulletin *list, const SentBulletin *changes)
{
    for (Place place = 0; place < PLACE_COUNT; place++) {
        const ListedLink link = changes->links[place];
        if (link.cost != 0) {
            list->links[place] = link.cost == RSPF_COST_LOST ? (ListedLink){0} : link;
        }
    }
}

/* 2.1 IV.5 */
static void store(HeldOrigin *held, const SentBulletin *bulletin)
{
    if (bulletin->subsequence == 0) {
        *held = (HeldOrigin){.complete = true};
    } else if (!held->numbered || held->list.sequence != bulletin->sequence) {
        *held = (HeldOrigin){.list = held->list};
    }
    merge_links(&held->list, bulletin);
    held->numbered = true;
    held->list.origin = bulletin->origin;
    held->list.sequence = bulletin->sequence;
    held->list.subsequence = bulletin->subsequence;
    held->horizon = held->horizon_seen[bulletin->subsequence] = sent_horizon(bulletin);
}

Effect model_receive(Model *model, const SentBulletin *bulletin, bool whole)
{
    HeldOrigin *held = &model->origins[bulletin->origin];
    const Effect effect = effect_of(held, bulletin, whole);
    if (effect == EFFECT_NEWER || effect == EFFECT_LONGER_HORIZON) {
        store(held, bulletin);
    } else if (effect == EFFECT_PART) {
        merge_links(&held->list, bulletin);
        held->complete = false;
        held->has_part = true;
        held->part_sequence = bulletin->sequence;
    }
    return effect;
}

void model_start(Model *model, uint8_t first_cost, uint8_t third_cost, uint32_t maximum_cost)
{
    *model = (Model){.maximum_cost = maximum_cost};
    for (Place place = PLACE_A; place <= PLACE_THIRD; place++) {
        model->origins[PLACE_DEVICE].list.links[place].cost =
            place == PLACE_THIRD ? third_cost : first_cost;
        store(&model->origins[place],
              &(SentBulletin){place, 1, 0, {{PREAMBLE_COST, PREAMBLE_HORIZON}}});
    }
}

typedef struct {
    uint32_t cost;
    uint32_t first_hops;
} BestPath;

static uint8_t link_cost(const Model *model, Place from, Place to, bool by_receiver)
{
    const uint8_t own = model->origins[from].list.links[to].cost;
    const uint8_t back = model->origins[to].list.links[from].cost;
    return by_receiver && own != 0 && back != 0 ? back : own;
}

/* Bellman and Ford's method gives the paths of 2.1 V.2 in a few lines. */
static void find_paths(const Model *model, bool by_receiver, BestPath paths[PLACE_COUNT])
{
    for (Place place = 0; place < PLACE_COUNT; place++) {
        paths[place] = (BestPath){place == PLACE_DEVICE ? 0 : UINT16_MAX, 0};
    }
    for (unsigned step = 0; step < PLACE_COUNT * PLACE_COUNT * PLACE_COUNT; step++) {
        const Place from = step / PLACE_COUNT % PLACE_COUNT;
        const Place to = step % PLACE_COUNT;
        const uint8_t cost = link_cost(model, from, to, by_receiver);
        const BestPath offer = {paths[from].cost + cost,
                                from == PLACE_DEVICE ? 1U << to : paths[from].first_hops};
        if (cost != 0 && offer.cost < paths[to].cost) {
            paths[to] = offer;
        } else if (cost != 0 && offer.cost == paths[to].cost) {
            paths[to].first_hops |= offer.first_hops;
        }
    }
}

/* 2.1 I.2: the longest prefix that has a path. */
static BestPath best_match(const Model *model, Place destination, bool by_receiver)
{
    BestPath paths[PLACE_COUNT];
    find_paths(model, by_receiver, paths);
    Place place = destination;
    while (paths[place].first_hops == 0 && place >= PLACE_HOST_1 && place < PLACE_LARGE_GROUP) {
        place = place < PLACE_SMALL_GROUP ? PLACE_SMALL_GROUP : PLACE_LARGE_GROUP;
    }
    return paths[place];
}

ModelRoute model_route(const Model *model, Place destination)
{
    const BestPath path = best_match(model, destination, false);
    return (ModelRoute){path.first_hops == 0 || path.cost <= model->maximum_cost, path.first_hops,
                        best_match(model, destination, true).first_hops != path.first_hops};
}
