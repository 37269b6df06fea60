#include "analyzer/protocols/rspf/routing/spf.h"

#include "dissector/hash.h"

enum {
    WORD_BITS = 64,
    NO_HOP = 0 /* first hop 0 stands for the router itself, which wins any tie */
};

/* A destination. A host may also be a router, with links of its own. */
typedef struct {
    Prefix prefix;
    uint32_t cost;
    uint32_t hop;         /* the lowest of its first hops */
    const LsdbEntry *via; /* the parent's bulletin */
    Evidence evidence;
    bool is_own;
    bool queued;
    bool last_resort;
} Vertex;

typedef struct {
    uint32_t cost;
    uint32_t vertex;
} Trial;

typedef struct {
    const SpfInput *input;
    uint32_t maximum_cost;
    Vertex *vertices; /* first the origins, in the database's order */
    uint32_t vertex_count;
    uint64_t
        *hop_sets; /* for each vertex, `words` words with a bit for each equal-cost first hop */
    size_t words;
    GArray *first_hops; /* addresses in rising order, after NO_HOP */
    GArray *trials;     /* V.1's trial table, as a binary heap: GLib has none */
    guint trial_count;
    guint hop_count; /* in the table so far */

    /* From prefix to vertex + 1, by open addressing. A GHashTable would need a key allocated for
     * each prefix, in every run, wherever a pointer has only 32 bits. */
    uint32_t *index;
    size_t index_mask;
} Spf;

static Vertex *vertex_at(const Spf *spf, uint32_t index)
{
    return &spf->vertices[index];
}

static uint64_t *hop_set(const Spf *spf, uint32_t vertex)
{
    return &spf->hop_sets[vertex * spf->words];
}

/* Arrays grow in large steps, and have counts of their own: GLib takes long over each step. */
static void grow_to(GArray *array, size_t length)
{
    if (length > array->len) {
        g_array_set_size(array, (guint)(2 * length));
    }
}

static inline uint32_t vertex_for(Spf *spf, Prefix prefix)
{
    const uint64_t key = prefix_key(prefix);
    size_t slot = (size_t)(hash_number(0, key) >> 32) & spf->index_mask;
    for (; spf->index[slot] != 0; slot = (slot + 1) & spf->index_mask) {
        if (prefix_key(vertex_at(spf, spf->index[slot] - 1)->prefix) == key) {
            return spf->index[slot] - 1;
        }
    }
    const uint32_t added = spf->vertex_count++;
    for (size_t i = 0; i < spf->words; i++) {
        hop_set(spf, added)[i] = 0;
    }
    *vertex_at(spf, added) = (Vertex){.prefix = prefix, .cost = UINT32_MAX};
    spf->index[slot] = added + 1;
    return added;
}

static void push_trial(Spf *spf, Trial trial)
{
    guint place = spf->trial_count++;
    grow_to(spf->trials, spf->trial_count);
    Trial *heap = (Trial *)(void *)spf->trials->data;
    for (; place > 0 && heap[(place - 1) / 2].cost > trial.cost; place = (place - 1) / 2) {
        heap[place] = heap[(place - 1) / 2];
    }
    heap[place] = trial;
}

static Trial pop_trial(Spf *spf)
{
    Trial *heap = (Trial *)(void *)spf->trials->data;
    const guint count = --spf->trial_count;
    const Trial cheapest = heap[0];
    const Trial moved = heap[count];
    guint place = 0;
    for (guint child = 1; child < count; place = child, child = 2 * child + 1) {
        child += child + 1 < count && heap[child + 1].cost < heap[child].cost;
        if (heap[child].cost >= moved.cost) {
            break;
        }
        heap[place] = heap[child];
    }
    heap[place] = moved;
    return cheapest;
}

/* V.2's "lower IP address" can only mean the first hop: the trial table holds no other. */
static bool is_preferred(const Vertex *offer, const Vertex *vertex)
{
    if (offer->cost != vertex->cost || offer->hop != vertex->hop) {
        return offer->cost < vertex->cost || offer->hop < vertex->hop;
    }
    return offer->via->bulletin->origin < vertex->via->bulletin->origin;
}

/* The vertex for which a path of this cost is as good as any so far; otherwise UINT32_MAX. */
static inline uint32_t vertex_open_to(Spf *spf, Prefix prefix, uint32_t cost)
{
    if (cost > spf->maximum_cost) {
        return UINT32_MAX;
    }
    const uint32_t index = vertex_for(spf, prefix);
    const Vertex *vertex = vertex_at(spf, index);
    return vertex->is_own || cost > vertex->cost ? UINT32_MAX : index;
}

/* `parent` is the vertex that the path comes from, or UINT32_MAX for the root. */
static inline void take_path(Spf *spf, uint32_t parent, uint32_t index, Vertex offer)
{
    Vertex *vertex = vertex_at(spf, index);
    const bool cheaper = offer.cost < vertex->cost;
    bool grew = false;
    uint64_t *set = hop_set(spf, index);
    for (size_t i = 0; i < spf->words; i++) {
        const uint64_t direct =
            offer.hop / WORD_BITS == i ? UINT64_C(1) << offer.hop % WORD_BITS : 0;
        const uint64_t added = parent == UINT32_MAX ? direct : hop_set(spf, parent)[i];
        grew |= (added & ~set[i]) != 0;
        set[i] = cheaper ? added : set[i] | added;
    }
    const bool was_queued = vertex->queued;
    /* Over a link of cost 0, only a lower first hop may change the parent, or it could loop. */
    const bool free_link = parent != UINT32_MAX && vertex_at(spf, parent)->cost == offer.cost;
    if (is_preferred(&offer, vertex) && (cheaper || !free_link || offer.hop < vertex->hop)) {
        *vertex = offer;
    }
    vertex->queued = was_queued;
    /* Such a link can also bring new first hops to a vertex that has been scanned already. */
    if (offer.prefix.bits == IPV4_HOST_BITS && (cheaper || (grew && !was_queued))) {
        vertex->queued = true;
        push_trial(spf, (Trial){offer.cost, index});
    }
}

static void offer_path(Spf *spf, uint32_t parent, Vertex offer)
{
    const uint32_t index = vertex_open_to(spf, offer.prefix, offer.cost);
    if (index != UINT32_MAX) {
        take_path(spf, parent, index, offer);
    }
}

static bool is_usable(const RspfEntry *entry)
{
    return entry->cost != RSPF_COST_LOST;
}

/* The cost that X reports for Y is used from X to Y, with no look at the reverse link (V.2). */
static void scan_links(Spf *spf, uint32_t index)
{
    const Vertex parent = *vertex_at(spf, index);
    const GArray *database = spf->input->database;
    const LsdbEntry *held =
        index < database->len ? &g_array_index(database, LsdbEntry, index) : NULL;
    for (uint32_t i = 0; held && i < held->bulletin->count; i++) {
        const RspfEntry *entry = &held->bulletin->entries[i];
        const Prefix prefix = prefix_masked(rspf_entry_prefix(entry));
        const uint32_t cost = parent.cost + entry->cost;
        const uint32_t target = is_usable(entry) ? vertex_open_to(spf, prefix, cost) : UINT32_MAX;
        if (target != UINT32_MAX) {
            take_path(spf, index, target,
                      (Vertex){
                          .prefix = prefix,
                          .cost = cost,
                          .hop = parent.hop,
                          .via = held,
                          .evidence = MIN(parent.evidence, (Evidence)held->evidence),
                      });
        }
    }
}

static void scan_own_links(Spf *spf)
{
    const LsdbEntry *own = spf->input->own;
    for (uint32_t i = 0; i < own->bulletin->count; i++) {
        const RspfEntry *entry = &own->bulletin->entries[i];
        const bool host = entry->bits == IPV4_HOST_BITS;
        const guint hops = spf->first_hops->len;
        if (host &&
            (hops == 1 || g_array_index(spf->first_hops, uint32_t, hops - 1) != entry->address)) {
            g_array_append_val(spf->first_hops, entry->address);
        }
        if (is_usable(entry)) {
            offer_path(spf, UINT32_MAX,
                       (Vertex){
                           .prefix = prefix_masked(rspf_entry_prefix(entry)),
                           .cost = entry->cost,
                           .hop = host ? spf->first_hops->len - 1 : NO_HOP,
                           .via = own,
                           .evidence = (Evidence)own->evidence,
                       });
        }
    }
}

/* IV.6: a router will try any address that shares this many bits with its own. */
static void offer_last_resorts(Spf *spf)
{
    FOR_EACH_VALUE (const LsdbEntry, held, spf->input->database) {
        const Bulletin *bulletin = held->bulletin;
        const uint32_t router = vertex_for(spf, prefix_of_host(bulletin->origin));
        Vertex offer = *vertex_at(spf, router);
        for (uint32_t i = 0; i < bulletin->count && offer.cost != UINT32_MAX; i++) {
            const uint8_t erp = bulletin->entries[i].erp;
            if (erp == 0 || erp >= IPV4_HOST_BITS) {
                continue;
            }
            offer.prefix = prefix_masked((Prefix){bulletin->origin, erp});
            offer.via = held;
            offer.evidence = MIN(offer.evidence, (Evidence)held->evidence);
            offer.last_resort = true;
            const uint32_t target = vertex_for(spf, offer.prefix);
            const Vertex *rival = vertex_at(spf, target);
            if (rival->cost == UINT32_MAX || rival->last_resort) {
                offer_path(spf, router, offer);
            }
        }
    }
}

static RouteKind kind_of(const Spf *spf, const Vertex *vertex)
{
    if (vertex->hop == NO_HOP) {
        return ROUTE_OWN_GROUP;
    }
    if (vertex->prefix.bits == 0 && !spf->input->dialect->installs_default_route) {
        return ROUTE_NOT_INSTALLED;
    }
    return vertex->last_resort ? ROUTE_LAST_RESORT : ROUTE_LEARNED;
}

static const RspfEntry *forced_direct_link(const SpfInput *input, Prefix prefix)
{
    if (!input->dialect->neighbours_always_direct || prefix.bits != IPV4_HOST_BITS) {
        return NULL;
    }
    const RspfEntry *entry = bulletin_find(input->own->bulletin, prefix);
    return entry && is_usable(entry) ? entry : NULL;
}

static void add_hop(Spf *spf, RouteTable *table, uint32_t address)
{
    grow_to(table->hops, spf->hop_count + 1);
    g_array_index(table->hops, uint32_t, spf->hop_count++) = address;
}

/* Adds its next hops to the table. */
static Route route_to(Spf *spf, uint32_t index, RouteTable *table)
{
    Vertex vertex = *vertex_at(spf, index);
    Route route = {.prefix = vertex.prefix,
                   .kind = kind_of(spf, &vertex),
                   .shortest_cost = vertex.cost,
                   .first_hop = spf->hop_count};
    const RspfEntry *direct = forced_direct_link(spf->input, vertex.prefix);
    if (direct) {
        vertex.cost = direct->cost;
        vertex.via = spf->input->own;
        vertex.evidence = (Evidence)vertex.via->evidence;
        add_hop(spf, table, direct->address);
    } else if (vertex.hop != NO_HOP) {
        const uint64_t *set = hop_set(spf, index);
        for (uint32_t hop = vertex.hop; hop < spf->first_hops->len; hop++) {
            if (set[hop / WORD_BITS] >> hop % WORD_BITS & 1) {
                add_hop(spf, table, g_array_index(spf->first_hops, uint32_t, hop));
            }
        }
    }
    route.cost = vertex.cost;
    route.parent = vertex.via->bulletin->origin;
    route.frame = vertex.via->frame;
    route.evidence = vertex.evidence;
    route.hop_count = spf->hop_count - route.first_hop;
    route.next_hop = route.hop_count > 0 ? route_next_hop(table, &route, 0) : 0;
    return route;
}

static void fill_table(Spf *spf, RouteTable *table)
{
    guint count = 0;
    g_array_set_size(table->routes, spf->vertex_count);
    g_array_set_size(table->hops, spf->vertex_count);
    for (uint32_t i = 0; i < spf->vertex_count; i++) {
        if (vertex_at(spf, i)->cost != UINT32_MAX) {
            g_array_index(table->routes, Route, count++) = route_to(spf, i, table);
        }
    }
    g_array_set_size(table->routes, count);
    g_array_set_size(table->hops, spf->hop_count);
}

static Spf spf_start(const SpfInput *input)
{
    size_t prefixes = (size_t)input->own->bulletin->count + input->own_addresses->len;
    FOR_EACH_VALUE (const LsdbEntry, held, input->database) {
        prefixes += (size_t)held->bulletin->count * (input->options.use_erp ? 2 : 1) + 1;
    }
    const size_t slots = (size_t)1 << g_bit_storage(prefixes + prefixes / 2 + 1);
    const uint32_t limit = input->options.maximum_cost;
    const size_t words = input->own->bulletin->count / WORD_BITS + 1;
    Spf spf = {
        .input = input,
        .maximum_cost = MIN(limit > 0 ? limit : UINT32_MAX, input->dialect->maximum_cost),
        .vertices = g_new(Vertex, prefixes),
        .hop_sets = g_malloc_n(prefixes, words * sizeof(uint64_t)),
        .words = words,
        .first_hops = g_array_set_size(g_array_new(false, true, sizeof(uint32_t)), 1),
        .trials = g_array_set_size(g_array_new(false, false, sizeof(Trial)), input->database->len),
        .index = g_new0(uint32_t, slots),
        .index_mask = slots - 1,
    };
    FOR_EACH_VALUE (const LsdbEntry, held, input->database) {
        (void)vertex_for(&spf, prefix_of_host(held->bulletin->origin));
    }
    FOR_EACH_VALUE (const uint32_t, address, input->own_addresses) {
        const uint32_t index = vertex_for(&spf, prefix_of_host(*address));
        vertex_at(&spf, index)->is_own = true;
    }
    return spf;
}

static void spf_end(Spf *spf)
{
    g_free(spf->vertices);
    g_free(spf->hop_sets);
    g_array_unref(spf->first_hops);
    g_array_unref(spf->trials);
    g_free(spf->index);
}

RouteTable *spf_run(const SpfInput *input)
{
    RouteTable *table = route_table_new();
    table->first_hop_wins = input->dialect->lower_first_hop_wins;
    if (!input->own || !input->own->bulletin) {
        return table;
    }
    Spf spf = spf_start(input);
    scan_own_links(&spf);
    while (spf.trial_count > 0) {
        const Trial trial = pop_trial(&spf);
        Vertex *vertex = vertex_at(&spf, trial.vertex);
        if (trial.cost == vertex->cost) {
            vertex->queued = false;
            scan_links(&spf, trial.vertex);
        }
    }
    if (input->options.use_erp) {
        offer_last_resorts(&spf);
    }
    fill_table(&spf, table);
    spf_end(&spf);
    route_table_finish(table);
    return table;
}
