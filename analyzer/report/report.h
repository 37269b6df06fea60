/* The reports on the network model, each as text and as JSON. docs/json.md lists the keys. */
#pragma once

#include "analyzer/base/json.h"
#include "analyzer/base/table.h"
#include "analyzer/pipeline/analysis.h"
#include "analyzer/view/health.h"
#include "analyzer/view/what_if.h"

typedef enum {
    NOTES_BRIEF, /* a line for each rule */
    NOTES_BUT_HABITS,
    NOTES_ALL
} NoteDetail;

typedef struct {
    const Output *output;
    const Analysis *analysis;
    View *view;
    GPtrArray *routers; /* the ViewRouter of each to show */
    bool chosen;        /* the user picked those routers */

    GPtrArray *findings; /* those to show, if there was an audit */
    NoteDetail notes;
    uint32_t baud;

    /* Only if `view` is a what-if. */
    View *actual;
    GArray *losses; /* Loss */
} Report;

static inline const Protocol *report_protocol(const Report *report)
{
    return network_main_protocol(report->analysis->network);
}

typedef void ReportPrinter(const Report *report);

/* What the printer would print, for the caller to free. */
char *report_to_text(Report report, ReportPrinter *print, bool colour);

void summary_print(const Report *report);
void summary_print_json(const Report *report);

/* "12 frames read, 9 of them RSPF; skipped: 2 ARP, 1 ICMP". The caller frees it. */
char *summary_of_frames(const Analysis *analysis);

void neighbours_print(const Report *report);
void neighbours_print_json(const Report *report);

void lsdb_print(const Report *report);
void lsdb_print_json(const Report *report);

void routes_print(const Report *report);
void routes_print_json(const Report *report);

/* Parts that several reports share. */
guint report_count_findings(const Report *report, Severity severity);
/* With the keys that every answer about a capture has. */
JsonDocument report_start_json(const Report *report);

void report_print_section(const Report *report, const char *title);
void router_print_heading(const Report *report, const char *subject, const Router *router);
json_t *router_json(const Report *report, const Router *router);
guint adjacencies_print(const Report *report, const Router *router); /* returns how many */
json_t *adjacencies_json(const Report *report, const Router *router);
void routes_put_json(const ViewRouter *view_router, json_t *router);
json_t *route_json(const ViewRouter *router, const RouteTable *routes, const Route *route,
                   RouteStatus status);
void json_put_health(json_t *object, const View *view, Health health);
void text_append_route_remarks(GString *text, const RouteTable *routes, const Route *route);
void text_append_route_status(GString *text, const View *view, RouteStatus status);
void table_add_with_health(Table *table, Health health, const char *text);       /* in its colour */
void table_add_destination(Table *table, const Network *network, Prefix prefix); /* two cells */
void table_add_period(Table *table, Time period);

void table_add_loss(Table *table, const Port *port);
void text_append_hello(GString *text, const Port *port);
void table_add_hello_text(Table *table, const Port *port);
void table_add_neighbours(Table *table, const Network *network, const Router *router);
void json_put_loss(json_t *object, const Port *port);

/* A Station for each callsign on each channel, and for each router without one. */
GArray *all_stations(const View *view);
