/* Our values as JSON. Each json_of_ function returns a new reference. */
#pragma once

#include <jansson.h>

#include "analyzer/base/text.h"
#include "dissector/link/ipv4.h"

enum {
    JSON_SCHEMA = 1
};

json_t *json_of_address(uint32_t address);
json_t *json_of_known_address(uint32_t address); /* null for 0 */
json_t *json_of_addresses(const GArray *addresses, guint first, guint count);
json_t *json_of_prefix(Prefix prefix);
json_t *json_of_callsign(Callsign callsign); /* null for none */
json_t *json_of_share(double share);         /* from 0 to 1, to four places */
json_t *json_of_time(Time time);             /* ISO 8601 in UTC, to the microsecond */
json_t *json_of_period(Time period);         /* seconds; null for 0, which is "not known" */
json_t *json_of_cost(uint32_t cost);         /* null for 0, which is "not listed" */
json_t *json_of_hex(Bytes bytes);

/* Always valid UTF-8: stray octets and NUL become U+FFFD. */
json_t *json_of_text(Bytes bytes);

/* These take over the value's reference. */
void json_put(json_t *object, const char *key, json_t *value);
void json_push(json_t *array, json_t *value);
void json_put_number(json_t *object, const char *key, uint64_t number);

/* Writes the value on one line, in ASCII only, and releases it. */
void json_print_line(const Output *output, json_t *value);

/* A document is written a piece at a time, so that a large network needs no large tree. Each
 * member and each element of a list gets a line of its own. The next member, or the end of the
 * document, ends a list. */
typedef struct {
    const Output *output;
    bool in_list;
    bool list_is_empty;
} JsonDocument;

JsonDocument json_document_start(const Output *output);
void json_document_put(JsonDocument *document, const char *key, json_t *value);
void json_document_start_list(JsonDocument *document, const char *key);
void json_document_push(JsonDocument *document, json_t *value);
void json_document_end(JsonDocument *document);
