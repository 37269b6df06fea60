/* The texts of the page, each once. A cell of a table holds the number of its text. */
#pragma once

#include <jansson.h>

#include "analyzer/view/advertisement.h"

typedef struct Words Words;

Words *words_new(void);
void words_free(Words *words);

uint32_t word_of_text(Words *words, const char *text);
uint32_t word_of_address(Words *words, uint32_t address);
uint32_t word_of_prefix(Words *words, Prefix prefix);

/* With spaces between. */
uint32_t word_of_addresses(Words *words, const GArray *addresses, guint first, guint count);

/* "PREFIX COST" for each link, with commas between. Horizons differ at every hop, so they would
 * keep the databases from sharing this text. */
uint32_t word_of_links(Words *words, const Advertisement *advertisement);

guint words_count(const Words *words);

/* Drops each word whose element of `numbers` is 0, and puts the new number of each other there. */
void words_keep(Words *words, uint32_t *numbers);

/* An array of the texts, by number. */
json_t *words_json(const Words *words);
