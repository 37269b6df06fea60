#include "conformance/mutants/mutations.h"

#define PARENTHESES "(\\((?:[^()]++|(?-1))*\\))"

enum {
    LONGEST_QUOTATION = 48
};

/* What the pattern matches is replaced; \1 stands for its first group. */
static const struct {
    const char *pattern;
    const char *replacement;
} operators[] = {
    /* Conditions */
    {"(?<=\\bif )" PARENTHESES, "(0)"},
    {"(?<=\\bif )" PARENTHESES, "(1)"},
    {"&&", "||"},
    {"\\|\\|", "&&"},
    {"\\|\\|", "|| 0 &&"},
    {"!(?!=)", ""},
    {"\\|=", "="},
    /* Comparisons */
    {"==", "!="},
    {"!=", "=="},
    {"(?<= )([<>])(?=\\s)", "\\1="},
    {"(?<= )([<>])=", "\\1"},
    {"(?<= )<=?(?=\\s)", ">"},
    {"(?<= )>=?(?=\\s)", "<"},
    {"\\bMIN\\b", "MAX"},
    {"\\bMAX\\b", "MIN"},
    /* Constants and arithmetic */
    {"\\btrue\\b", "false"},
    {"\\bfalse\\b", "true"},
    {"(?<![\\w.])(\\d+)(?![\\w.])", "(\\1 + 1)"},
    {"(?<![\\w.])([1-9]\\d*)(?![\\w.])", "(\\1 - 1)"},
    {"(?<= )\\+(?=\\s)", "-"},
    {"(?<= )-(?=\\s)", "+"},
    /* Numbers that wrap too soon */
    {"(?<=const )uint(16|32)_t(?= \\w+ =)", "uint8_t"},
    /* Dropped statements, and rows of a table */
    {"(?<=[;{}])\\s+\\K(?!return|const|static|g_auto|[A-Z])(\\(void\\))?[\\w*.>\\[\\]-]+"
     "( [-+|&]?= |\\(|\\+\\+|--)[^;{}]*;",
     ";"},
    {"^ +\\K(return|continue|break);", ";"},
    {"^ +\\K\\{REF_[^{}]*\\},", ""},
};

/* These are overwritten with spaces before the search: comments, strings, directives, the log. */
static const char unchanged[] = "(?s:/\\*.*?\\*/)|\"([^\"\\\\]|\\\\.)*\"|^#.*|"
                                "(?<=\\s\\s)ref_log\\w*" PARENTHESES ";";

static char *code_of(const char *source)
{
    char *code = g_strdup(source);
    g_autoptr(GRegex) regex = g_regex_new(unchanged, G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(regex, source, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        int start;
        int end;
        g_match_info_fetch_pos(match, 0, &start, &end);
        for (char *at = code + start; at < code + end; at++) {
            *at = *at == '\n' ? '\n' : ' ';
        }
    }
    return code;
}

/* The name before the first ( or [ of the latest line that starts at the margin and has one. */
static char *function_at(const char *code, size_t offset)
{
    g_autofree char *before = g_strndup(code, offset);
    g_autoptr(GRegex) regex = g_regex_new("(?s:.*)^[\\w}][^(\\[\\n]*\\b(\\w+)[(\\[]",
                                          G_REGEX_MULTILINE | G_REGEX_ANCHORED, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(regex, before, 0, &match) ? g_match_info_fetch(match, 1) : g_strdup("top");
}

static char *describe(const Mutation *mutation, const char *code)
{
    size_t margin = mutation->start;
    while (margin > 0 && code[margin - 1] != '\n') {
        margin--;
    }
    const size_t length = mutation->end - mutation->start;
    g_autofree char *text =
        g_strdup_printf("%.*s[%.*s%s => %s]%.*s", (int)(mutation->start - margin), code + margin,
                        (int)MIN(length, (size_t)LONGEST_QUOTATION), code + mutation->start,
                        length > LONGEST_QUOTATION ? "..." : "", mutation->replacement,
                        (int)strcspn(code + mutation->end, "\n"), code + mutation->end);
    g_autoptr(GRegex) spaces = g_regex_new("\\s+", 0, 0, NULL);
    return g_strstrip(g_regex_replace_literal(spaces, text, -1, 0, " ", 0, NULL));
}

static Mutation mutation_at(const GMatchInfo *match, const char *replacement)
{
    const char *code = g_match_info_get_string(match);
    int start;
    int end;
    g_match_info_fetch_pos(match, 0, &start, &end);
    Mutation mutation = {.start = (size_t)start,
                         .end = (size_t)end,
                         .replacement = g_match_info_expand_references(match, replacement, NULL),
                         .function = function_at(code, (size_t)start),
                         .line = 1};
    for (int i = 0; i < start; i++) {
        mutation.line += code[i] == '\n';
    }
    mutation.description = describe(&mutation, code);
    return mutation;
}

static gint compare_places(const void *a, const void *b)
{
    return COMPARE(((const Mutation *)a)->start, ((const Mutation *)b)->start);
}

void mutations_find(const char *path, const char *source, GArray *mutations)
{
    g_autofree char *code = code_of(source);
    g_autoptr(GArray) found = g_array_new(false, false, sizeof(Mutation));
    for (size_t i = 0; i < COUNT_OF(operators); i++) {
        g_autoptr(GRegex) regex =
            g_regex_new(operators[i].pattern, G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
        g_autoptr(GMatchInfo) match = NULL;
        for (g_regex_match(regex, code, 0, &match); g_match_info_matches(match);
             g_match_info_next(match, NULL)) {
            Mutation mutation = mutation_at(match, operators[i].replacement);
            mutation.path = path;
            mutation.source = source;
            g_array_append_val(found, mutation);
        }
    }
    g_array_sort(found, compare_places);
    g_array_append_vals(mutations, found->data, found->len);
}

void mutation_clear(void *data)
{
    Mutation *mutation = data;
    g_free(mutation->replacement);
    g_free(mutation->function);
    g_free(mutation->description);
}

char *mutation_apply(const Mutation *mutation)
{
    return g_strdup_printf("%.*s%s%s", (int)mutation->start, mutation->source,
                           mutation->replacement, mutation->source + mutation->end);
}
