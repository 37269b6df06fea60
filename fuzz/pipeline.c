/* A capture through the model, the audit, the history and the reports. */
#include "analyzer/report/answers.h"
#include "analyzer/report/events.h"
#include "analyzer/view/history/timeline.h"
#include "analyzer/view/what_if.h"
#include "dissector/link/checksum.h"
#include "dissector/rspf/packet.h"
#include "fuzz/support.h"

enum {
    IP_IN_KISS_UI = 17,
    IP_AT_CHECKSUM = 10
};

/* Mutations would otherwise stop at the checksums, and never reach the model. */
static void fix_checksums(uint8_t *octets, size_t length)
{
    Ipv4 datagram;
    if (ipv4_parse((Bytes){octets, length}, &datagram) != IPV4_PARSED) {
        return;
    }
    const size_t header = IPV4_HEADER_SIZE + datagram.options.length;
    Writer writer = writer_on(octets, length);
    writer.length = header + datagram.payload.length;
    patch_be16(&writer, IP_AT_CHECKSUM, 0);
    patch_be16(&writer, IP_AT_CHECKSUM, checksum_internet((Bytes){octets, header}, 0));
    RspfPacket packet;
    rspf_parse(&datagram, &packet);
    if (datagram.protocol == IP_PROTOCOL_RSPF && packet.checksum_form == RSPF_CHECKSUM_BAD) {
        patch_be16(&writer, header + rspf_checksum_offset(packet.kind), packet.expected_checksum);
    }
}

static void add_frame(void *analysis, const Frame *frame, uint8_t *octets)
{
    if (frame->bytes.length > IP_IN_KISS_UI) {
        fix_checksums(octets + IP_IN_KISS_UI, frame->bytes.length - IP_IN_KISS_UI);
    }
    analysis_add_frame(analysis, frame);
}

static void follow_packet(void *timeline, const Network *network, const Packet *packet)
{
    (void)network;
    timeline_follow(*(Timeline **)timeline, packet);
}

static void print_change(void *context, const Network *network, const Change *change)
{
    GString *line = g_string_truncate(context, 0);
    change_append(line, fuzz_output(), network, change);
    fuzz_check_printable(line->str);
}

static void ask_questions(const Report *report)
{
    const ViewRouter *first = report->routers->pdata[0];
    const ViewRouter *last = report->routers->pdata[report->routers->len - 1];
    g_autoptr(GArray) changes = g_array_new(false, false, sizeof(WhatIf));
    g_array_append_vals(changes, &(WhatIf){WHAT_IF_WITHOUT, last->address, last->address, 0}, 1);
    g_autoptr(View) changed = what_if(report->view, changes, NULL);
    g_array_unref(what_if_losses(changed));
    g_auto(Path) path = path_trace(first, last->address);
    path_print(report, &path);
}

static void print_reports(const Analysis *analysis)
{
    g_autoptr(View) view = view_new(analysis->network, (SpfOptions){0});
    g_autoptr(GPtrArray) routers = g_ptr_array_new();
    g_autoptr(GPtrArray) findings = findings_sorted(analysis->audit->findings);
    FOR_EACH_VALUE (ViewRouter, router, view->routers) {
        g_ptr_array_add(routers, router);
    }
    const Report report = {.output = fuzz_output(),
                           .analysis = analysis,
                           .view = view,
                           .routers = routers,
                           .findings = findings,
                           .baud = 1200};
    summary_print(&report);
    lsdb_print(&report);
    stats_print_json(&report);
    if (routers->len > 0) {
        ask_questions(&report);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Timeline *timeline = NULL;
    g_autoptr(GString) line = g_string_new(NULL);
    g_autoptr(Analysis) analysis = analysis_new(
        (AnalysisOptions){.audit = true, .on_packet = follow_packet, .context = &timeline});
    timeline = timeline_new(analysis->network, (SpfOptions){0}, print_change, line);
    fuzz_frames((Bytes){data, size}, add_frame, analysis);
    analysis_finish(analysis);
    timeline_finish(timeline);
    print_reports(analysis);
    /* As a monitor does after days of silence. */
    analysis_forget(analysis, analysis->network->now);
    timeline_finish(timeline);
    timeline_free(timeline);
    return 0;
}
