#include "specs/tests/catalogue.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "dissector/tests/test.h"

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static const char *const SECTIONS_21[] = {"I.1",  "I.2",  "I.3",  "I.4",  "I.5",  "II",   "II.1",
                                          "II.2", "II.3", "II.4", "III",  "IV",   "IV.1", "IV.2",
                                          "IV.3", "IV.4", "IV.5", "IV.6", "IV.7", "IV.8", "V",
                                          "V.1",  "V.2",  "V.3",  "A.I",  NULL};
static const char *const SECTIONS_22[] = {"II",     "II.1", "II.2",   "II.3", "II.3.1", "II.3.2",
                                          "II.3.3", "II.4", "II.4.1", "II.5", NULL};

static bool is_among(const char *word, const char *const *words)
{
    while (*words && strcmp(*words, word) != 0) {
        words++;
    }
    return *words != NULL;
}

static const char *field(const yaml_node_t *map, const char *key)
{
    return catalogue_text(catalogue_value(map, key));
}

static void check_each(void (*check)(const yaml_node_t *entry))
{
    const yaml_node_t *requirements = catalogue_requirements();
    REQUIRE(catalogue_count(requirements) > 0);
    for (size_t i = 0; i < catalogue_count(requirements); i++) {
        const yaml_node_t *entry = catalogue_item(requirements, i);
        REQUIRE(entry);
        test_context("%s, line %zu", field(entry, "id"), entry->start_mark.line + 1);
        check(entry);
    }
}

TEST(the_format_is_1)
{
    CHECK_TEXT(field(catalogue_root(), "format"), "1");
    CHECK(catalogue_requirements() != NULL);
    CHECK_NUMBER(catalogue_count(catalogue_root()), 2);
}

static void check_unique(const yaml_node_t *entry)
{
    const yaml_node_t *requirements = catalogue_requirements();
    size_t uses = 0;
    for (size_t i = 0; i < catalogue_count(requirements); i++) {
        uses += strcmp(field(catalogue_item(requirements, i), "id"), field(entry, "id")) == 0;
    }
    CHECK_NUMBER(uses, 1);
}

TEST(ids_are_unique)
{
    check_each(check_unique);
}

static void check_keys(const yaml_node_t *entry)
{
    const char *const *required = WORDS("id", "section", "level", "versions", "seen", "text");
    size_t expected = catalogue_value(entry, "ruling") ? 1 : 0;
    for (; *required; required++, expected++) {
        CHECK_TEXT(catalogue_value(entry, *required) ? *required : "absent", *required);
    }
    CHECK_NUMBER(catalogue_count(entry), expected);
    CHECK_TEXT(catalogue_key(entry, 0), "id");
}

TEST(entries_have_the_required_keys_and_no_unknown_ones)
{
    check_each(check_keys);
}

static void check_values(const yaml_node_t *entry)
{
    CHECK(is_among(field(entry, "level"), WORDS("MUST", "SHOULD", "MAY")));

    const char *text = field(entry, "text");
    CHECK(text[0] && text[strlen(text) - 1] == '.');

    const yaml_node_t *seen = catalogue_value(entry, "seen");
    const char *first = catalogue_text(catalogue_item(seen, 0));
    if (catalogue_count(seen) == 2) {
        CHECK_TEXT(first, "passive");
        CHECK_TEXT(catalogue_text(catalogue_item(seen, 1)), "active");
    } else {
        CHECK_NUMBER(catalogue_count(seen), 1);
        CHECK(is_among(first, WORDS("passive", "active", "never")));
    }
}

TEST(values_are_the_allowed_ones)
{
    check_each(check_values);
}

static void check_sections(const yaml_node_t *entry)
{
    const yaml_node_t *sections = catalogue_value(entry, "section");
    const yaml_node_t *versions = catalogue_value(entry, "versions");
    CHECK(catalogue_count(versions) > 0);
    CHECK_NUMBER(catalogue_count(sections), catalogue_count(versions));
    const char *previous = "";
    for (size_t i = 0; i < catalogue_count(versions); i++) {
        const char *version = catalogue_text(catalogue_item(versions, i));
        CHECK(is_among(version, WORDS("2.1", "2.2")));
        CHECK(strcmp(previous, version) < 0);
        CHECK_TEXT(catalogue_key(sections, i), version);
        CHECK(is_among(field(sections, version),
                       strcmp(version, "2.1") == 0 ? SECTIONS_21 : SECTIONS_22));
        previous = version;
    }
}

TEST(sections_exist_and_agree_with_versions)
{
    check_each(check_sections);
}

static void check_id(const yaml_node_t *entry)
{
    const yaml_node_t *sections = catalogue_value(entry, "section");
    const bool in_21 = catalogue_value(sections, "2.1") != NULL;
    char prefix[32];
    (void)snprintf(prefix, sizeof prefix, "%s%s-", in_21 ? "" : "v22-",
                   field(sections, in_21 ? "2.1" : "2.2"));
    const char *id = field(entry, "id");
    if (CHECK(strncmp(id, prefix, strlen(prefix)) == 0)) {
        const char *slug = id + strlen(prefix);
        CHECK(slug[0] && strspn(slug, "abcdefghijklmnopqrstuvwxyz0123456789-") == strlen(slug));
    }
}

TEST(an_id_is_its_section_and_a_slug)
{
    check_each(check_id);
}

static bool ruling_exists(const char *anchor)
{
    FILE *rulings = fopen("specs/rulings.md", "r");
    REQUIRE(rulings);
    bool found = false;
    char line[256];
    while (!found && fgets(line, sizeof line, rulings)) {
        line[strcspn(line, "\r\n")] = '\0';
        for (char *letter = line; *letter; letter++) {
            *letter = (char)(*letter == ' ' ? '-' : tolower((unsigned char)*letter));
        }
        const size_t depth = strspn(line, "#");
        found = depth > 0 && line[depth] == '-' && strcmp(line + depth + 1, anchor) == 0;
    }
    (void)fclose(rulings);
    return found;
}

static void check_ruling(const yaml_node_t *entry)
{
    if (catalogue_value(entry, "ruling")) {
        CHECK(ruling_exists(field(entry, "ruling")));
    }
}

TEST(a_ruling_names_a_heading)
{
    CHECK(!ruling_exists("no-such-ruling"));
    check_each(check_ruling);
}

TEST(only_whole_ids_are_found)
{
    CHECK(catalogue_has("I.4-ttl-one"));
    CHECK(catalogue_has("v22-II.4-accept-versions-2x"));
    CHECK(!catalogue_has("I.4-ttl"));
    CHECK(!catalogue_has(""));
    CHECK(!catalogue_has(NULL));
}

TEST(an_id_tells_how_it_is_seen)
{
    CHECK(catalogue_is_seen("I.4-ttl-one", "passive"));
    CHECK(catalogue_is_seen("I.4-ttl-one", "active"));
    CHECK(!catalogue_is_seen("I.4-ttl-one", "never"));
    CHECK(!catalogue_is_seen("IV.8-update-load", "active"));
    CHECK(catalogue_is_seen("II-adjacency-table", "never"));
    CHECK(!catalogue_is_seen("I.4-ttl", "passive"));
}
