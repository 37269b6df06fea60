#include "analyzer/report/page/words.h"

#include "analyzer/base/index.h"

typedef struct {
    uint32_t number;
    char text[];
} Word;

struct Words {
    GPtrArray *all; /* Word, by number */
    GHashTable *by_text;
    /* Caches, so that the same text is not formatted again for each row. */
    Index by_address;
    Index by_prefix;
    Index by_links_hash;
    GString *scratch;
};

Words *words_new(void)
{
    Words *words = g_new(Words, 1);
    *words = (Words){.all = g_ptr_array_new_with_free_func(g_free),
                     .by_text = g_hash_table_new(g_str_hash, g_str_equal),
                     .scratch = g_string_new(NULL)};
    return words;
}

static void clear_indexes(Words *words)
{
    index_clear(&words->by_address);
    index_clear(&words->by_prefix);
    index_clear(&words->by_links_hash);
}

void words_free(Words *words)
{
    clear_indexes(words);
    g_hash_table_unref(words->by_text);
    g_ptr_array_unref(words->all);
    g_string_free(words->scratch, true);
    g_free(words);
}

static Word *word_for(Words *words, const char *text)
{
    Word *word = g_hash_table_lookup(words->by_text, text);
    if (!word) {
        const size_t size = strlen(text) + 1;
        word = g_malloc(sizeof *word + size);
        word->number = words->all->len;
        memcpy(word->text, text, size);
        g_ptr_array_add(words->all, word);
        g_hash_table_insert(words->by_text, word->text, word);
    }
    return word;
}

static uint32_t add_under(Words *words, Index *index, uint64_t key, const char *text)
{
    Word *word = word_for(words, text);
    index_add(index, key, word);
    return word->number;
}

uint32_t word_of_text(Words *words, const char *text)
{
    return word_for(words, text)->number;
}

uint32_t word_of_address(Words *words, uint32_t address)
{
    const Word *word = index_find(&words->by_address, address);
    return word ? word->number
                : add_under(words, &words->by_address, address, address_text(address).text);
}

uint32_t word_of_prefix(Words *words, Prefix prefix)
{
    const uint64_t key = prefix_key(prefix);
    const Word *word = index_find(&words->by_prefix, key);
    return word ? word->number : add_under(words, &words->by_prefix, key, prefix_text(prefix).text);
}

uint32_t word_of_addresses(Words *words, const GArray *addresses, guint first, guint count)
{
    if (count == 1) {
        return word_of_address(words, g_array_index(addresses, uint32_t, first));
    }
    GString *text = g_string_truncate(words->scratch, 0);
    for (guint i = 0; i < count; i++) {
        g_string_append(text, i > 0 ? " " : "");
        g_string_append(text, address_text(g_array_index(addresses, uint32_t, first + i)).text);
    }
    return word_of_text(words, text->str);
}

uint32_t word_of_links(Words *words, const Advertisement *advertisement)
{
    const Word *word = index_find(&words->by_links_hash, advertisement->links_hash);
    if (word) {
        return word->number;
    }
    GString *text = g_string_truncate(words->scratch, 0);
    FOR_EACH_VALUE (const AdvertisedLink, link, advertisement->links) {
        g_string_append(text, text->len > 0 ? "," : "");
        g_string_append(text, prefix_text(link->prefix).text);
        text_append_number(g_string_append_c(text, ' '), link->cost);
    }
    return add_under(words, &words->by_links_hash, advertisement->links_hash, text->str);
}

guint words_count(const Words *words)
{
    return words->all->len;
}

void words_keep(Words *words, uint32_t *numbers)
{
    guint count = 0;
    clear_indexes(words);
    for (guint i = 0; i < words->all->len; i++) {
        Word *word = g_steal_pointer(&words->all->pdata[i]);
        if (numbers[i] == 0) {
            g_hash_table_remove(words->by_text, word->text);
            g_free(word);
        } else {
            numbers[i] = word->number = count;
            words->all->pdata[count++] = word;
        }
    }
    g_ptr_array_set_size(words->all, (gint)count);
}

json_t *words_json(const Words *words)
{
    json_t *texts = json_array();
    FOR_EACH (const Word, word, words->all) {
        json_push(texts, json_of_text(bytes_of_string(word->text)));
    }
    return texts;
}
