/* The rules that need only the view. Both review `audit->view`. */
#pragma once

#include "analyzer/audit/fault.h"

void review_partitions(Audit *audit);

/* Loops and black holes. */
void review_paths(Audit *audit);

/* We hear it, and know what it advertises. */
bool router_is_running(const ViewRouter *router);
