#include "conformance/harness/explore/conversation.h"

#include "dissector/rspf/bulletin.h"

#define PICK(random, values) (values)[g_rand_int_range(random, 0, COUNT_OF(values))]

enum {
    COST_OF_DEVICE = 5
};

/* Few values, so that sums often come close; and some at the edges of their ranges. */
static const uint8_t costs[] = {1, 2, 3, 3, 5, 5, 8, 20, 100, 127};
static const uint8_t horizons[] = {1, 2, 2, 3, 5, 5, 8, 8, 8, 200};
static const uint16_t first_sequences[] = {0, 1, 7, 20, 254, 32766, 65533};

typedef struct {
    GRand *random;
    Conversation conversation;
    SentBulletin latest[PLACE_COUNT]; /* of each origin: its number, and all its links */
} Generator;

static bool one_in(const Generator *generator, gint32 chances)
{
    return g_rand_int_range(generator->random, 0, chances) == 0;
}

static Place any_place(const Generator *generator, Place first, Place last)
{
    return (Place)g_rand_int_range(generator->random, (gint32)first, (gint32)last + 1);
}

static void add_links(const Generator *generator, SentBulletin *bulletin, gint32 most)
{
    for (gint32 left = g_rand_int_range(generator->random, 1, most + 1); left > 0;) {
        const Place place =
            any_place(generator, one_in(generator, 4) ? PLACE_A : PLACE_W, PLACE_LARGE_GROUP);
        if (place != bulletin->origin) {
            bulletin->links[place] =
                (ListedLink){PICK(generator->random, costs), PICK(generator->random, horizons)};
            left--;
        }
    }
}

static SentBulletin new_full(Generator *generator, Place origin)
{
    SentBulletin *latest = &generator->latest[origin];
    SentBulletin full = {.origin = origin,
                         .sequence = latest->origin == origin
                                         ? (uint16_t)(latest->sequence + 1 + one_in(generator, 4))
                                         : PICK(generator->random, first_sequences)};
    add_links(generator, &full, 4);
    if (place_is_neighbour(origin)) {
        full.links[PLACE_DEVICE] = (ListedLink){COST_OF_DEVICE, PICK(generator->random, horizons)};
    }
    /* Most routers should have a path to them. */
    const Place next = any_place(generator, PLACE_W, PLACE_Z);
    if (next != origin) {
        full.links[next] =
            (ListedLink){PICK(generator->random, costs), PICK(generator->random, horizons)};
    }
    return *latest = full;
}

static SentBulletin new_news(Generator *generator, Place origin)
{
    SentBulletin *latest = &generator->latest[origin];
    latest->subsequence = (uint8_t)(latest->subsequence + 1 + one_in(generator, 4));
    SentBulletin news = {origin, latest->sequence, latest->subsequence, {{0}}};
    add_links(generator, &news, 2);
    for (Place place = PLACE_A; place < PLACE_COUNT; place++) {
        if (latest->links[place].cost != 0 && one_in(generator, 3)) {
            news.links[place] = (ListedLink){RSPF_COST_LOST, latest->links[place].horizon};
        }
        if (news.links[place].cost != 0) {
            latest->links[place] =
                news.links[place].cost == RSPF_COST_LOST ? (ListedLink){0} : news.links[place];
        }
    }
    return news;
}

/* It has come by a shorter way, by a longer one, or by one as long. */
static SentBulletin new_copy(const Generator *generator)
{
    const Conversation *conversation = &generator->conversation;
    gint32 back = g_rand_int_range(generator->random, 1, MIN(conversation->count, 6) + 1);
    while (conversation->turns[conversation->count - back].kind == TURN_NEWCOMER) {
        back++; /* the first turns are all bulletins */
    }
    SentBulletin copy = conversation->turns[conversation->count - back].bulletin;
    int shift = g_rand_int_range(generator->random, -1, 2);
    for (Place place = 0; place < PLACE_COUNT; place++) {
        shift = copy.links[place].horizon == 1 ? MAX(shift, 0) : shift;
    }
    for (Place place = 0; place < PLACE_COUNT; place++) {
        copy.links[place].horizon =
            (uint8_t)(copy.links[place].horizon + shift * (copy.links[place].cost != 0));
    }
    return copy;
}

static SentBulletin new_bulletin(Generator *generator)
{
    const bool is_early = generator->conversation.count < PLACE_THIRD;
    const Place origin = is_early ? (Place)(PLACE_A + generator->conversation.count)
                                  : any_place(generator, PLACE_A, PLACE_Z);
    const SentBulletin *latest = &generator->latest[origin];
    if (is_early || latest->origin != origin || one_in(generator, 5)) {
        return new_full(generator, origin);
    }
    if (one_in(generator, 6)) {
        return (SentBulletin){.origin = origin, .sequence = (uint16_t)(latest->sequence - 1)};
    }
    return one_in(generator, 2) ? new_news(generator, origin) : new_copy(generator);
}

Conversation conversation_random(uint32_t seed)
{
    static const TurnKind kinds[] = {TURN_WHOLE,      TURN_WHOLE,      TURN_WHOLE,    TURN_WHOLE,
                                     TURN_WHOLE,      TURN_WHOLE,      TURN_WHOLE,    TURN_WHOLE,
                                     TURN_FRAGMENTED, TURN_FRAGMENTED, TURN_CUT_SHORT};
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    Generator generator = {.random = random, .conversation.seed = seed};
    for (Place place = PLACE_A; place <= PLACE_THIRD; place++) {
        generator.latest[place] =
            (SentBulletin){.origin = place, .sequence = 1}; /* the preamble's */
    }
    for (Conversation *made = &generator.conversation; made->count < TURN_LIMIT; made->count++) {
        Turn *turn = &made->turns[made->count];
        turn->sender = any_place(&generator, PLACE_A, PLACE_THIRD);
        turn->kind = made->count > TURN_LIMIT / 3 && one_in(&generator, 10) ? TURN_NEWCOMER
                                                                            : PICK(random, kinds);
        if (turn->kind != TURN_NEWCOMER) {
            turn->bulletin = new_bulletin(&generator);
        }
    }
    return generator.conversation;
}

void conversation_remove_turn(Conversation *conversation, uint8_t position)
{
    conversation->count--;
    memmove(&conversation->turns[position], &conversation->turns[position + 1],
            (size_t)(conversation->count - position) * sizeof(Turn));
}

void conversation_remove_link(Conversation *conversation, uint8_t position, Place place)
{
    const SentBulletin changed = conversation->turns[position].bulletin;
    for (Turn *turn = conversation->turns; turn < conversation->turns + conversation->count;
         turn++) {
        if (sent_same_number(&turn->bulletin, &changed)) {
            turn->bulletin.links[place] = (ListedLink){0};
        }
    }
}

uint8_t sent_link_count(const SentBulletin *bulletin)
{
    uint8_t count = 0;
    for (Place place = 0; place < PLACE_COUNT; place++) {
        count = (uint8_t)(count + (bulletin->links[place].cost != 0));
    }
    return count;
}

uint8_t sent_horizon(const SentBulletin *bulletin)
{
    uint8_t longest = 0;
    for (Place place = 0; place < PLACE_COUNT; place++) {
        longest = MAX(longest, bulletin->links[place].horizon);
    }
    return longest;
}
