/* What earlier frames tell of a bulletin: whether it is a poll, the first frame with its number,
 * and which poll it answers. */
#include "dissector/wireshark/dissection.h"

/* Only the latest numbers of each router are remembered, because numbers are used again. */
enum {
    NUMBERS_KEPT = 16,
    POLLS_KEPT = 4
};

typedef struct {
    uint16_t sequence;
    uint8_t subsequence;
    uint32_t frame; /* 0 in an unused slot */
    int64_t time;
} SeenNumber;

typedef struct {
    RelatedFrames *related; /* NULL once it is answered */
    uint32_t frame;
    int64_t time;
    uint32_t asker;
    uint16_t sequence;
} PendingPoll;

typedef struct {
    SeenNumber numbers[NUMBERS_KEPT];
    size_t next_number;
    PendingPoll polls[POLLS_KEPT];
    size_t next_poll;
} OriginHistory;

static wmem_map_t *origins;
static RspfHistory history;

static void clear_history(void)
{
    memset(&history, 0, sizeof history);
}

void bulletins_register(void)
{
    origins = file_map_new();
    register_init_routine(clear_history);
}

static OriginHistory *origin_at(uint32_t address)
{
    return file_map_entry(origins, address, sizeof(OriginHistory));
}

/* A router that has restarted uses its sequence numbers again. */
void bulletins_add_hello(const Dissection *dissection)
{
    const RspfHello *hello = &dissection->packet.hello;
    OriginHistory *origin = origin_at(hello->router);
    if (rspf_history_add_hello(&history, &dissection->source, hello)) {
        memset(origin->numbers, 0, sizeof origin->numbers);
    }
}

void bulletins_add_envelope(const RspfSource *source, RspfEnvelope *envelope)
{
    RspfProblems problems;
    rspf_problems_clear(&problems);
    const bool has_last_flag = rspf_check_envelope(envelope, &problems);
    if (!problems.fatal) {
        rspf_history_add_envelope(&history, source, envelope, has_last_flag);
    }
}

void bulletins_preview(const RspfSource *source, RspfEnvelope *envelope)
{
    rspf_history_preview(&history, source, envelope);
}

static void relate_to_first_frame(const Dissection *dissection, OriginHistory *origin,
                                  const RspfBulletin *bulletin, RelatedFrames *related)
{
    const int64_t now = time_of_frame(dissection->pinfo);
    for (size_t i = 0; i < NUMBERS_KEPT; i++) {
        const SeenNumber *number = &origin->numbers[i];
        if (number->frame != 0 && number->sequence == bulletin->sequence &&
            number->subsequence == bulletin->subsequence) {
            related->first_frame = number->frame == dissection->pinfo->num ? 0 : number->frame;
            related->delay = now - number->time;
            return;
        }
    }
    origin->numbers[origin->next_number++ % NUMBERS_KEPT] =
        (SeenNumber){bulletin->sequence, bulletin->subsequence, dissection->pinfo->num, now};
}

/* 2.1 IV.3: the answer is a newer bulletin of the same router, to the asker or to everyone. */
static bool answers(const Dissection *dissection, const RspfBulletin *bulletin,
                    const PendingPoll *poll)
{
    const uint64_t destination = dissection->ip.destination;
    const OriginHistory *addressee = wmem_map_lookup(origins, &destination);
    const bool reaches_asker = destination == poll->asker || !addressee;
    const bool newer = dialect_is_newer(&dialect_spec, bulletin->sequence, poll->sequence) ||
                       dialect_is_newer(&dialect_nos, bulletin->sequence, poll->sequence);
    const int64_t wait = rspf_answer_wait_seconds(dissection->connected) * SECOND;
    return dissection->ip.source != poll->asker && reaches_asker && newer &&
           ABS(time_of_frame(dissection->pinfo) - poll->time) <= wait;
}

static void relate_to_polls(const Dissection *dissection, OriginHistory *origin,
                            const RspfBulletin *bulletin, RelatedFrames *related)
{
    for (size_t i = 0; i < POLLS_KEPT; i++) {
        PendingPoll *poll = &origin->polls[i];
        if (poll->related && answers(dissection, bulletin, poll)) {
            poll->related->answer_frame = dissection->pinfo->num;
            poll->related = NULL;
            related->poll_frame = MAX(related->poll_frame, poll->frame);
        }
    }
}

void bulletins_relate_frames(Dissection *dissection)
{
    PacketState *state = dissection->state;
    RspfBulletin bulletin;
    for (RspfBulletinWalk walk = rspf_bulletins(&dissection->content);
         rspf_next_bulletin(&walk, &bulletin);) {
        state->bulletin_count++;
    }
    RelatedFrames *related = state->related =
        wmem_alloc0(wmem_file_scope(), state->bulletin_count * sizeof *related);
    for (RspfBulletinWalk walk = rspf_bulletins(&dissection->content);
         rspf_next_bulletin(&walk, &bulletin); related++) {
        OriginHistory *origin = origin_at(bulletin.router);
        if (bulletin.poll) {
            origin->polls[origin->next_poll++ % POLLS_KEPT] =
                (PendingPoll){related, dissection->pinfo->num, time_of_frame(dissection->pinfo),
                              dissection->ip.source, bulletin.sequence};
        } else {
            relate_to_first_frame(dissection, origin, &bulletin, related);
            relate_to_polls(dissection, origin, &bulletin, related);
        }
    }
}
