#include "analyzer/protocols/rspf/decode/describe.h"

/* The problems of the packet, and of the bulletins shown. */
static void problems_shown(const RspfMessage *message, RspfProblems *problems)
{
    rspf_problems_clear(problems);
    rspf_problems_add_all(problems, &message->problems);
    if (message->envelope) {
        rspf_problems_add_all(problems, &message->envelope->problems);
    } else if (message->first_missing > 0) {
        rspf_check_after_gap(&message->packet.fragment, message->first_missing, problems);
    }
}

static void append_envelope(GString *line, const Packet *packet)
{
    const RspfMessage *message = packet->message;
    const RspfFragment *fragment = &message->packet.fragment;
    text_append_labelled(line, " envelope ", fragment->envelope_id);
    if (fragment->total != 1 || fragment->number != 1) {
        text_append_labelled(line, " fragment ", fragment->number);
        text_append_labelled(line, "/", fragment->total);
    }
    const char *separator =
        message->first_missing > 0 && !message->envelope ? ", after a gap: " : ": ";
    RspfBulletin bulletin;
    for (RspfBulletinWalk walk = rspf_bulletins(rspf_message(packet)->shown);
         rspf_next_bulletin(&walk, &bulletin); separator = ", ") {
        g_string_append(line, separator);
        g_string_append(line, rspf_bulletin_text(&bulletin).text);
    }
}

void rspf_describe(GString *line, const Packet *packet)
{
    const RspfPacket *rspf = &rspf_message(packet)->packet;
    text_append_labelled(line, " RSPFv", rspf->version);
    if (rspf->kind == RSPF_HELLO) {
        g_string_append(line, " hello from ");
        g_string_append(line, address_text(rspf->hello.router).text);
        text_append_labelled(line, ", counter ", rspf->hello.counter);
        g_string_append(
            line, (rspf->hello.flags & RSPF_HELLO_CONNECTIONLESS) ? "" : ", prefers connections");
        text_append_quoted(line, rspf->hello.text);
    } else if (rspf->kind == RSPF_FRAGMENT) {
        append_envelope(line, packet);
    }
}

/* Notes are left to -v: every packet of some routers has one. */
void rspf_describe_problems(GString *line, const Output *output, const Packet *packet)
{
    RspfProblems problems;
    problems_shown(packet->message, &problems);
    for (uint8_t i = 0; i < problems.count; i++) {
        const RspfCheckInfo *info = rspf_check_info(problems.items[i].check);
        if (info->severity > SEVERITY_NOTE) {
            g_autofree char *text = g_strdup_printf(" [%s: %s]", info->name,
                                                    rspf_problem_text(&problems.items[i]).text);
            text_append_styled(line, output, info->fatal ? STYLE_BAD : STYLE_WARNING, text);
        }
    }
}

static json_t *link_json(const RspfLink *link)
{
    json_t *adjacencies = json_array();
    for (uint8_t i = 0; i < link->present; i++) {
        const RspfAdjacency adjacency = rspf_adjacency(link, i);
        json_push(adjacencies, json_pack("{so sb}", "prefix", json_of_prefix(adjacency.prefix),
                                         "last", adjacency.last));
    }
    return json_pack("{si si si si so}", "horizon", link->horizon, "erp", link->erp, "cost",
                     link->cost, "adjacency_count", link->adjacency_count, "adjacencies",
                     adjacencies);
}

static json_t *bulletins_json(const Packet *packet)
{
    json_t *bulletins = json_array();
    RspfBulletin bulletin;
    for (RspfBulletinWalk walk = rspf_bulletins(rspf_message(packet)->shown);
         rspf_next_bulletin(&walk, &bulletin);) {
        json_t *links = json_array();
        RspfLink link;
        for (RspfLinkWalk inner = rspf_links(&bulletin); rspf_next_link(&inner, &link);) {
            json_push(links, link_json(&link));
        }
        json_push(bulletins,
                  json_pack("{so si si ss si sb so}", "origin", json_of_address(bulletin.router),
                            "sequence", bulletin.sequence, "subsequence", bulletin.subsequence,
                            "kind", rspf_bulletin_kind_name(rspf_bulletin_kind(&bulletin)),
                            "link_count", bulletin.link_count, "whole", bulletin.whole, "links",
                            links));
    }
    return bulletins;
}

static json_t *envelope_json(const Packet *packet)
{
    const RspfMessage *message = packet->message;
    const RspfFragment *fragment = &message->packet.fragment;
    json_t *frames = json_array();
    for (size_t i = 0; message->envelope && i < message->envelope->content.piece_count; i++) {
        json_push(frames, json_integer(message->envelope->frames[i]));
    }
    return json_pack("{si si si si si so so}", "id", fragment->envelope_id, "fragment",
                     fragment->number, "fragment_total", fragment->total, "sync", fragment->sync,
                     "node_count", fragment->node_count, "frames", frames, "bulletins",
                     bulletins_json(packet));
}

static json_t *hello_json(const RspfHello *hello)
{
    json_t *object =
        json_pack("{so si si sb so}", "router", json_of_address(hello->router), "counter",
                  hello->counter, "flags", hello->flags, "connectionless",
                  hello->flags & RSPF_HELLO_CONNECTIONLESS, "text", json_of_text(hello->text));
    if (hello->text.length > 0 &&
        !g_utf8_validate_len((const char *)hello->text.data, hello->text.length, NULL)) {
        json_put(object, "text_hex", json_of_hex(hello->text));
    }
    return object;
}

static json_t *problems_json(const RspfProblems *problems)
{
    json_t *list = json_array();
    for (uint8_t i = 0; i < problems->count; i++) {
        const RspfCheckInfo *info = rspf_check_info(problems->items[i].check);
        json_push(list, json_pack("{ss ss ss}", "rule", info->name, "severity",
                                  severity_name(info->severity), "message",
                                  rspf_problem_text(&problems->items[i]).text));
    }
    return list;
}

json_t *rspf_json(const Packet *packet)
{
    const RspfPacket *rspf = &rspf_message(packet)->packet;
    json_t *object = json_pack("{si si}", "version", rspf->version, "type", rspf->type);
    if (rspf->kind != RSPF_UNREADABLE && !packet->frame->rebuilt) {
        json_put_number(object, "checksum", rspf->checksum);
    }
    json_put(object, "checksum_form", json_string(rspf_checksum_name(rspf->checksum_form)));
    if (rspf->kind == RSPF_HELLO) {
        json_put(object, "hello", hello_json(&rspf->hello));
    } else if (rspf->kind == RSPF_FRAGMENT) {
        json_put(object, "envelope", envelope_json(packet));
    }
    RspfProblems problems;
    problems_shown(packet->message, &problems);
    json_put(object, "problems", problems_json(&problems));
    return object;
}

void rspf_list_updates(const Packet *packet, GArray *updates)
{
    RspfBulletin bulletin;
    for (RspfBulletinWalk walk = rspf_bulletins(rspf_message(packet)->shown);
         rspf_next_bulletin(&walk, &bulletin);) {
        const CarriedUpdate update = {bulletin.router, bulletin.sequence,
                                      !bulletin.poll && bulletin.subsequence == 0};
        g_array_append_val(updates, update);
    }
}
