#include "analyzer/base/text_file.h"
#include "conformance/yaml/node.h"
#include "dissector/tests/test.h"

static void check_refused(const char *text, const char *message)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Document) document = document_parse("f", text, &error);
    test_context("%.60s", text);
    CHECK(!document);
    CHECK_CONTAINS(error ? error->message : "", message);
}

TEST(a_syntax_error_gets_line_column_and_cause)
{
    check_refused("a: 1\nb: [2\nc: 3", "f:3:2: did not find expected ',' or ']', while parsing a "
                                       "flow sequence that starts at line 2");
    check_refused("a:\n\tb: 1", "f:2:1: this line is indented with a tab");
    check_refused("a: 1\nb: 2\na: 3", "f:3:1: 'a' is given twice; the first is at line 1");
    check_refused("a: 1\nb: \x01", "f:2:4: control characters are not allowed");
    check_refused("a: \"x\\0y\"", "f:1:4: text may not hold a NUL");
    check_refused("```yaml\na: 1", "f:1:1: this line is a Markdown fence");
    check_refused("a:\xC2\xA0x\nb: 2", "a no-break space");
    check_refused("[a]: 1", "f:1:1: a key must be a word");
    check_refused("a: 1\n---\nb: 2", "f:3:1: a second document");
    check_refused("# nothing\n", "f:1:1: the file is empty");
    check_refused("a: &x [*x]", "f:1:8: no anchor 'x' ends before this alias");
}

TEST(alias_bombs_and_absurd_nesting_are_refused)
{
    g_autoptr(GString) wide = g_string_new("a0: &a0 [x]\n");
    g_autoptr(GString) deep = g_string_new(wide->str);
    for (int i = 1; i < 60; i++) {
        g_string_append_printf(wide, "a%d: &a%d [*a%d, *a%d, *a%d]\n", i, i, i - 1, i - 1, i - 1);
        g_string_append_printf(deep, "a%d: &a%d [*a%d]\n", i, i, i - 1);
    }
    check_refused(wide->str, "more than 100000 values once its aliases are expanded");
    check_refused(deep->str, "nested more than 32 deep once its aliases are expanded");
    g_autofree char *brackets = g_strnfill(LIMIT_YAML_OCTETS, '[');
    check_refused(brackets, "f:1:33: this is nested more than 32 deep");
    g_autoptr(GError) error = NULL;
    CHECK(!document_load("/dev/zero", &error));
    CHECK_CONTAINS(error ? error->message : "", "larger than the limit of 1024 KiB");
}

TEST(many_tag_directives_or_a_long_one_are_refused)
{
    static const char *const line_ends[] = {"\n", "\r", "\xC2\x85", "\xE2\x80\xA8", "\xE2\x80\xA9"};
    for (size_t i = 0; i < COUNT_OF(line_ends); i++) {
        g_autoptr(GString) many = g_string_new("# tags");
        for (int tag = 0; tag < 1000; tag++) {
            g_string_append_printf(many, "%s%%TAG !t%d! x", line_ends[i], tag);
        }
        check_refused(g_string_append(many, "\n---\na: 1")->str, "the %TAG lines come to more");
    }
    g_autofree char *prefix = g_strnfill(LIMIT_YAML_TAG_OCTETS, 'x');
    g_autofree char *lengthy = g_strdup_printf("%%YAML 1.1\n%%TAG ! %s\n---\na: !b 1", prefix);
    check_refused(lengthy, "f:2:1: the %TAG lines come to more than 1024 octets");
    g_autofree char *modest = g_strdup_printf("%%TAG ! x\n---\na: !b |\n  %%TAG %s", prefix);
    g_autoptr(Document) document = document_parse("f", modest, NULL);
    CHECK(document);
}

TEST(values_are_typed_and_the_first_error_is_kept)
{
    g_autoptr(Document) document = document_parse(
        "f", "---\nn: &n 0x10\nagain: *n\non: Yes\nnet: 10.0.0.1/8\nnone: ~\nword: ten\n...\n",
        NULL);
    REQUIRE(document);
    const YamlNode *root = document->root;
    CHECK_NUMBER(node_integer(node_get(root, "again"), 0, 99, 0), 16);
    CHECK_NUMBER(node_integer(node_get(root, "absent"), 0, 99, 7), 7);
    CHECK(node_flag(node_get(root, "on"), false));
    CHECK_TEXT(prefix_text(node_prefix(node_get(root, "net"), (Prefix){0})).text, "10.0.0.1/8");
    CHECK_NUMBER(node_count(node_get(root, "none")), 0);
    CHECK_NUMBER(node_count(node_get(root, "word")), 1);
    CHECK(document_check(document, NULL));
    CHECK_NUMBER(node_seconds(node_get(root, "word"), SECOND), SECOND);
    (void)node_flag(node_get(root, "n"), false);
    REQUIRE(document->error);
    CHECK_TEXT(document->error->message,
               "f:7:7: expected a number from 0.001 to 31536000, found 'ten'");
}

TEST(text_that_is_not_unicode_is_refused_at_its_place)
{
    g_autoptr(GError) error = NULL;
    CHECK(!text_decode("f", bytes_of_string("a: 1\r\nb: caf\xE9\r\n"), STRAY_REFUSED, &error));
    CHECK_CONTAINS(error ? error->message : "", "f:2:7: the octet 0xE9 is not UTF-8");
    g_autofree char *wide = text_decode("f", hex("fffe 6100 e900"), STRAY_REFUSED, NULL);
    CHECK_TEXT(wide ? wide : "", "a\xC3\xA9");
}
