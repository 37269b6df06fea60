/* The monitor's full-screen view. */
#pragma once

#include "analyzer/monitor/state.h"

bool dashboard_check_terminal(GError **error);
Dashboard *dashboard_open(GError **error);

/* Puts the terminal back as it was. */
void dashboard_close(Dashboard *dashboard);

/* The line may hold our own colour codes. */
void dashboard_add_event(Dashboard *dashboard, const char *line);
void dashboard_add_frame(Dashboard *dashboard, const Packet *packet, Time clock_offset);

void dashboard_resize(Dashboard *dashboard);

/* Handles the keys, and draws if that is due. Returns false once the user has quit. */
bool dashboard_serve(Dashboard *dashboard, const Monitor *monitor);

/* dashboard_panes.c: each prints a table for 80 columns, under a line of headings. Routes, database
 * and links are those of the report's one router. */
ReportPrinter pane_routers;
ReportPrinter pane_routes;
ReportPrinter pane_database;
ReportPrinter pane_links;
ReportPrinter pane_stations;
ReportPrinter pane_findings;

/* The causes that hold now, as at most so many lines. The caller frees them. */
GStrv causes_in_rows(const Report *report, int columns, int rows);
