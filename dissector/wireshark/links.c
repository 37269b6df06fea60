/* Links between frames: a bulletin to its first sighting, and a poll to its answer. */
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
} Number;

typedef struct {
    BulletinLinks *links; /* NULL once it is answered */
    uint32_t frame;
    int64_t time;
    uint32_t asker;
    uint16_t sequence;
} Poll;

typedef struct {
    Number numbers[NUMBERS_KEPT];
    size_t next_number;
    Poll polls[POLLS_KEPT];
    size_t next_poll;
} Origin;

static wmem_map_t *origins;
static RspfHistory history;

static void clear_history(void)
{
    memset(&history, 0, sizeof history);
}

void links_register(void)
{
    origins = file_map_new();
    register_init_routine(clear_history);
}

static Origin *origin_at(uint32_t address)
{
    return file_map_entry(origins, address, sizeof(Origin));
}

/* A router that has just started will count from the beginning again. */
void links_note_hello(const Dissection *dissection)
{
    const RspfHello *hello = &dissection->packet.hello;
    Origin *origin = origin_at(hello->router);
    if (rspf_history_add_hello(&history, &dissection->source, hello)) {
        memset(origin->numbers, 0, sizeof origin->numbers);
    }
}

void links_note_numbers(const RspfSource *source, RspfEnvelope *envelope)
{
    RspfProblems problems;
    rspf_problems_clear(&problems);
    const bool has_last_flag = rspf_check_envelope(envelope, &problems);
    if (!problems.fatal) {
        rspf_history_add_envelope(&history, source, envelope, has_last_flag);
    }
}

void links_preview(const RspfSource *source, RspfEnvelope *envelope)
{
    rspf_history_preview(&history, source, envelope);
}

static void note_sighting(const Dissection *dissection, Origin *origin,
                          const RspfBulletin *bulletin, BulletinLinks *links)
{
    const int64_t now = time_of_frame(dissection->pinfo);
    for (size_t i = 0; i < NUMBERS_KEPT; i++) {
        const Number *number = &origin->numbers[i];
        if (number->frame != 0 && number->sequence == bulletin->sequence &&
            number->subsequence == bulletin->subsequence) {
            links->first_frame = number->frame == dissection->pinfo->num ? 0 : number->frame;
            links->delay = now - number->time;
            return;
        }
    }
    origin->numbers[origin->next_number++ % NUMBERS_KEPT] =
        (Number){bulletin->sequence, bulletin->subsequence, dissection->pinfo->num, now};
}

/* 2.1 IV.3: the answer is a newer bulletin of the same router, to the asker or to everyone. */
static bool answers(const Dissection *dissection, const RspfBulletin *bulletin, const Poll *poll)
{
    const uint64_t destination = dissection->ip.destination;
    const Origin *addressee = wmem_map_lookup(origins, &destination);
    const bool reaches_asker = destination == poll->asker || !addressee;
    const bool newer = dialect_is_newer(&dialect_spec, bulletin->sequence, poll->sequence) ||
                       dialect_is_newer(&dialect_nos, bulletin->sequence, poll->sequence);
    const int64_t wait = rspf_answer_wait_seconds(dissection->connected) * SECOND;
    return dissection->ip.source != poll->asker && reaches_asker && newer &&
           ABS(time_of_frame(dissection->pinfo) - poll->time) <= wait;
}

static void note_answer(const Dissection *dissection, Origin *origin, const RspfBulletin *bulletin,
                        BulletinLinks *links)
{
    for (size_t i = 0; i < POLLS_KEPT; i++) {
        Poll *poll = &origin->polls[i];
        if (poll->links && answers(dissection, bulletin, poll)) {
            poll->links->answer_frame = dissection->pinfo->num;
            poll->links = NULL;
            links->poll_frame = MAX(links->poll_frame, poll->frame);
        }
    }
}

void links_note_content(Dissection *dissection)
{
    Record *record = dissection->record;
    RspfBulletin bulletin;
    for (RspfBulletinWalk walk = rspf_bulletins(&dissection->content);
         rspf_next_bulletin(&walk, &bulletin);) {
        record->link_count++;
    }
    BulletinLinks *links = record->links =
        wmem_alloc0(wmem_file_scope(), record->link_count * sizeof *links);
    for (RspfBulletinWalk walk = rspf_bulletins(&dissection->content);
         rspf_next_bulletin(&walk, &bulletin); links++) {
        Origin *origin = origin_at(bulletin.router);
        if (bulletin.poll) {
            origin->polls[origin->next_poll++ % POLLS_KEPT] =
                (Poll){links, dissection->pinfo->num, time_of_frame(dissection->pinfo),
                       dissection->ip.source, bulletin.sequence};
        } else {
            note_sighting(dissection, origin, &bulletin, links);
            note_answer(dissection, origin, &bulletin, links);
        }
    }
}
