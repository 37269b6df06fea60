#include "analyzer/tests/program.h"
#include "conformance/router/logic/config.h"

#define START "format: 1\ninterfaces: [{name: tap0, cost: 5}]\n"

TEST(the_defaults_are_the_suggested_values)
{
    g_autoptr(RefConfig) config =
        ref_config_parse("file", START "groups:\nmanual_routes: []\ntext:\n", NULL);
    REQUIRE(config);
    CHECK_NUMBER(config->version, 22);
    CHECK_NUMBER(config->checksum_form, RSPF_CHECKSUM_PSEUDO_HEADER);
    CHECK_NUMBER(config->timers.hello, 900 * SECOND);
    CHECK_NUMBER(config->timers.update, 1800 * SECOND);
    CHECK_NUMBER(config->timers.suspect, 1900 * SECOND);
    CHECK_NUMBER(config->timers.hold, 60 * SECOND);
    CHECK(config->last_flag && config->set_forwarding && config->groups->len == 0);
}

TEST(some_defaults_follow_other_values)
{
    g_autoptr(RefConfig) config = ref_config_parse(
        "file", START "groups: [{prefix: 44.56.0.1/25}]\ntimers: {hello: 0.9}\nlast_flag: no",
        NULL);
    REQUIRE(config);
    const RefGroup *group = &g_array_index(config->groups, RefGroup, 0);
    CHECK_TEXT(prefix_text(group->prefix).text, "44.56.0.1/25");
    CHECK_NUMBER(group->cost, 5);
    CHECK_NUMBER(config->timers.suspect, 1900 * MILLISECOND);
    CHECK(!config->last_flag);
}

TEST(a_dialect_sets_defaults_that_other_keys_override)
{
    static const struct {
        const char *text;
        const Dialect *dialect;
        uint8_t version;
        bool last_flag;
    } cases[] = {
        {START, &dialect_spec, 22, true},
        {START "dialect: spec", &dialect_spec, 22, true},
        {START "version: 21\nlast_flag: false", &dialect_spec, 21, false},
        {START "dialect: nos", &dialect_nos, 21, false},
        {START "version: 22\ndialect: nos", &dialect_nos, 22, false},
        {START "dialect: nos\nlast_flag: true", &dialect_nos, 21, true},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        test_context("%s", cases[i].text);
        g_autoptr(RefConfig) config = ref_config_parse("file", cases[i].text, NULL);
        REQUIRE(config);
        CHECK(config->dialect == cases[i].dialect && config->last_flag == cases[i].last_flag);
        CHECK_NUMBER(config->version, cases[i].version);
        CHECK_NUMBER(config->checksum_form, RSPF_CHECKSUM_PSEUDO_HEADER);
    }
}

TEST(the_example_in_the_manual_is_valid)
{
    g_autoptr(Run) result =
        run("sed -n '/^```yaml/,/^```$/{/```/!p}' docs/router.md | rspfref --check /dev/stdin");
    CHECK_TEXT(result->err, "");
    CHECK_NUMBER(result->status, 0);
}

TEST(a_mistake_is_named_with_its_place)
{
    static const char *const cases[][2] = {
        {"interfaces: [{name: a}]", "file:1:1: the key 'format' is missing"},
        {"format: 1", "file:1:1: the key 'interfaces' is missing"},
        {"format: 1\ninterfaces: []", "file:2:13: the router needs at least one interface"},
        {"format: 1\ninterfaces: [{cost: 1}]", "file:2:14: the key 'name' is missing"},
        {"format: 1\ninterfaces: [{name: a, cost: 128}]", "file:2:30: expected a whole number"},
        {"format: 1\ninterfaces: [{name: a, mtu: 67}]", "file:2:29: expected a whole number"},
        {"format: 1\ninterfaces: [{name: a}, {name: a}]", "file:2:32: the interface a is listed"},
        {"format: 1\ninterfaces: [{name: abcdefghijklmnop}]", "file:2:21: an interface's name"},
        {START "version: 23", "file:3:10: expected a whole number from 21 to 22"},
        {START "dialect: jnos", "file:3:10: unknown value 'jnos'; did you mean 'nos'?"},
        {START "checksum: plane", "file:3:11: unknown value 'plane'; did you mean 'plain'?"},
        {START "address: 224.0.0.5", "file:3:10: 224.0.0.5 cannot be a station's address"},
        {START "timers: {helo: 1}", "file:3:10: unknown key 'helo'; did you mean 'hello'?"},
        {START "timers: {ping: 0}", "file:3:16: expected a number"},
        {START "horizons: {link: 0}", "file:3:18: expected a whole number from 1 to 255"},
        {START "groups: [{prefix: 44.0.0.0/33}]", "file:3:19: expected an IPv4 prefix"},
        {START "groups: [{prefix: 44.0.0.0/8}, {prefix: 44.0.0.1/8}]", "file:3:32: the group"},
        {START "manual_routes: [{prefix: 44.0.0.0/8}]", "file:3:17: the key 'via' is missing"},
        {START "quality: {threshold: 101}", "file:3:22: expected a number from 0 to 100"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(RefConfig) config = ref_config_parse("file", cases[i][0], &error);
        CHECK(!config);
        CHECK_CONTAINS(error ? error->message : "", cases[i][1]);
    }
}

TEST(bad_usage_ends_with_status_2)
{
    static const char *const cases[][2] = {
        {"rspfref", "expected one configuration file"},
        {"rspfref --fast file", "--fast"},
        {"rspfref no-such-file.yaml", "no-such-file.yaml"},
        {"echo 'format: 2' | rspfref --check /dev/stdin", "/dev/stdin:1:9: format 2 is newer"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autoptr(Run) result = run("%s", cases[i][0]);
        CHECK_NUMBER(result->status, 2);
        CHECK_CONTAINS(result->err, cases[i][1]);
    }
    g_autoptr(Run) help = run("rspfref --help && rspfref --version");
    CHECK_NUMBER(help->status, 0);
    CHECK_CONTAINS(help->out, "--check");
}
