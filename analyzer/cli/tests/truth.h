/* Scores the program's databases and routes against a trace's truth.json. */
#pragma once

#include "analyzer/protocols/rspf/routing/lsdb.h"
#include "analyzer/tests/program.h"

/* An item counts if either side has it, so both a missing and an extra one are wrong. */
typedef struct {
    unsigned right;
    unsigned all;
} Fraction;

typedef struct {
    Fraction routes;
    Fraction bulletins;
    Fraction by_evidence[EVIDENCE_PROVEN + 1]; /* of the bulletins that we predict */
    Fraction proven_routes;
    Fraction inside_range; /* of the bulletins that both sides have */
    Fraction narrow_range; /* one or two numbers wide */
} Score;

/* The truth.json that lies beside this capture. */
json_t *truth_for(const char *capture);

/* Adds one recorded state, which the capture reaches after this frame; -1 is its end. The tables
 * of a real router leave out its own node groups, and may hold any one of a tie. */
void score_state(Score *score, const char *capture, json_int_t frame, const json_t *state,
                 bool real_router);

double percent_of(Fraction fraction);
void score_print(const char *title, const Score *score);
