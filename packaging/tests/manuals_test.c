/* The installed man pages and bash completion, held against each program's --help. */
#include "packaging/tests/scratch.h"

static const char *const programs[] = {"rspfscope", "rspfcert", "rspfref"};

#define COMMANDS_IN_HELP "sed -n '/^Commands:/,/^$/s/^  \\([a-z]\\+\\).*/\\1/p'"
#define OPTIONS_IN_TEXT "grep -oP '(?<![\\w-])--?[a-z][a-z-]*'"

static GStrv words_of_help(const char *program, const char *filter)
{
    g_autoptr(Run) help = run_from(installed_prefix(), "%s --help | %s", program, filter);
    return g_strsplit(g_strchomp(help->out), "\n", -1);
}

/* What Tab offers after these words, which are split as bash would: sorted, between spaces. */
static char *offered(const char *program, const char *words)
{
    g_autoptr(Run) result =
        run_from(installed_prefix(),
                 "N=%s; . \"$P/share/bash-completion/completions/$N\"; COMP_WORDS=($N %s); "
                 "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); $(complete -p $N | cut -d ' ' -f 3); "
                 "printf '%%s\\n' '' \"${COMPREPLY[@]}\" | sort | tr '\\n' ' '",
                 program, words);
    CHECK_TEXT(result->err, "");
    return g_steal_pointer(&result->out);
}

static void check_each_is_in(const char *list, GStrv words)
{
    for (; *words; words++) {
        g_autofree char *spaced = g_strconcat(" ", *words, " ", NULL);
        CHECK_CONTAINS(list, spaced);
    }
}

TEST(each_command_and_option_has_an_entry_in_the_man_page)
{
    for (size_t i = 0; i < COUNT_OF(programs); i++) {
        g_auto(GStrv) commands = words_of_help(programs[i], COMMANDS_IN_HELP);
        g_auto(GStrv) options = words_of_help(programs[i], OPTIONS_IN_TEXT);
        CHECK(g_strv_length(options) >= 3);
        CHECK((commands[0] == NULL) == g_str_equal(programs[i], "rspfref"));
        /* Only the line after .TP heads an entry; a mention in passing does not count. */
        g_autoptr(Run) heads = run_from(installed_prefix(),
                                        "sed -n '/^\\.TP/{n;s/\\\\-/-/g;p}' "
                                        "\"$P\"/share/man/man1/%s.1 | tr '\\n' ' '",
                                        programs[i]);
        check_each_is_in(heads->out, commands);
        check_each_is_in(heads->out, options);
    }
}

TEST(the_man_pages_format_without_warnings)
{
    for (size_t i = 0; i < COUNT_OF(programs); i++) {
        g_autoptr(Run) page =
            run_from(installed_prefix(),
                     "groff -man -ww -Tascii -P-cbou \"$P\"/share/man/man1/%s.1", programs[i]);
        CHECK_TEXT(page->err, "");
        CHECK_CONTAINS(page->out, "SYNOPSIS");
        CHECK(!strchr(page->out, '@'));
    }
}

TEST(each_command_and_option_is_completed)
{
    for (size_t i = 0; i < COUNT_OF(programs); i++) {
        g_auto(GStrv) commands = words_of_help(programs[i], COMMANDS_IN_HELP);
        g_auto(GStrv) options = words_of_help(programs[i], OPTIONS_IN_TEXT);
        g_autofree char *first = offered(programs[i], "''");
        check_each_is_in(first, commands);

        g_autofree char *general = offered(programs[i], "-");
        g_autoptr(GString) all = g_string_new(general);
        for (char **command = commands; *command; command++) {
            g_autofree char *words = g_strconcat(*command, " -", NULL);
            g_autofree char *own = offered(programs[i], words);
            g_string_append(all, own);
        }
        check_each_is_in(all->str, options);
    }
}

TEST(values_are_completed)
{
    static const struct {
        const char *program, *words, *expected;
    } cases[] = {
        {"rspfscope", "audit --explain bad-check", " bad-checksum "},
        {"rspfscope", "--ignore bad-checksum,horizon-gre", " bad-checksum,horizon-grew "},
        {"rspfscope", "--fail-on =", " error never note warning "},
        {"rspfscope", "--fail-on = w", " warning "},
        {"rspfscope", "--dialect N0AAA = r", " rspfd "},
        {"rspfscope", "--router ''", " "},
        {"rspfscope", "monitor --das", " --dashboard "},
        {"rspfscope", "audit --das", " "},
        {"rspfscope", "monitor kiss", " kiss:// "},
        {"rspfscope", "audit opt/share/doc/rspfscope/examples/d",
         " opt/share/doc/rspfscope/examples/diamond.pcap "},
        {"rspfcert", "run -p ref", " reference reference-21 "},
        {"rspfcert", "run --profile op", " opt "},
        {"rspfcert", "run -p reference default-r", " default-route "},
        {"rspfref", "--check op", " opt "},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        g_autofree char *seen = offered(cases[i].program, cases[i].words);
        CHECK_TEXT(seen, cases[i].expected);
    }
}
