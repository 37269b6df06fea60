/* One test: what it shows, when it applies, how the device is set up, and its steps. */
#pragma once

#include "conformance/harness/script/vectors/requirement.h"
#include "conformance/harness/script/vectors/step.h"

typedef struct {
    const YamlNode *node;
    const char *id;
    const char *title;
    GPtrArray *requirements; /* Requirement */
    GPtrArray *given;        /* YamlNode: the set-up steps, with the preambles expanded */
    GPtrArray *steps;        /* YamlNode */
} Vector;

/* `preambles` maps a name to the list that it stands for. A mistake is recorded in the document. */
Vector *vector_read(const YamlNode *node, const Catalogue *catalogue, GHashTable *preambles);
void vector_free(Vector *vector);

/* The scope in which it starts: the profile's, changed by the vector's `device`. */
Scope *vector_scope(const Vector *vector, const Profile *profile, uint32_t block);

typedef struct {
    char *skip_reason; /* why it does not apply, or NULL; the caller frees it */
    Time longest;      /* on the device's clock */
    uint8_t ports;
} DryRun;

/* Reads every step without running any. A mistake is recorded in its document. */
DryRun vector_dry_run(const Vector *vector, const Profile *profile);

/* The ids of the requirements whose bits are set, for the caller to free. */
char *vector_requirement_ids(const Vector *vector, uint32_t chosen, const char *separator);

/* A bit for each of the vector's requirements that the step's failure would break. */
uint32_t vector_cited_by(const Vector *vector, const YamlNode *step);

/* The same for an expect, expect_nothing or route step, and 0 for any other. */
uint32_t vector_tested_by(const Vector *vector, const YamlNode *step);

/* The ruling on which the step's failure would rest: its own, or else the vector's, or NULL. */
const char *vector_ruling(const Vector *vector, const YamlNode *step);
