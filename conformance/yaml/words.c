#include "conformance/yaml/words.h"

int word_position(const char *words, const char *word)
{
    const size_t length = strlen(word);
    for (int position = 0; *words; position++) {
        const size_t size = strcspn(words, " ");
        if (size == length && memcmp(words, word, size) == 0) {
            return position;
        }
        words += size + (words[size] == ' ');
    }
    return -1;
}

const char *word_at(const char *words, int position)
{
    g_auto(GStrv) split = g_strsplit(words, " ", -1);
    return g_intern_string(split[position]);
}

void add_phrase(GString *text, const char *separator, const char *format, ...)
{
    if (text) {
        g_string_append(text, text->len > 0 ? separator : "");
        va_list arguments;
        va_start(arguments, format);
        g_string_append_vprintf(text, format, arguments);
        va_end(arguments);
    }
}
