/* The three jobs, from what `cmake --install` and the Debian packages hold. */
#include <unistd.h>

#include "packaging/tests/scratch.h"

#define EXAMPLES "\"$P\"/share/doc/rspfscope/examples"

/* Root's tshark would ignore the variables that name its folders. */
static Run *run_tshark(const char *prefix, const char *options)
{
    return run_from(prefix,
                    "W=$(find \"$P\"/lib* -type d -name wireshark) && "
                    "HOME=$(mktemp -d -p \"$PWD\") && chmod 777 \"$HOME\" && "
                    "WIRESHARK_PLUGIN_DIR=$W/plugins WIRESHARK_EXTCAP_DIR=$W/extcap "
                    "WIRESHARK_DATA_DIR=$P/share/wireshark %s tshark %s",
                    geteuid() == 0 ? "setpriv --reuid=65534 --regid=65534 --clear-groups" : "",
                    options);
}

static void check_wireshark(const char *prefix)
{
    g_autoptr(Run) plugins = run_tshark(prefix, "-G plugins | grep -F \"$P/\"");
    CHECK_CONTAINS(plugins->out, "/epan/rspf.so\n");
    CHECK_CONTAINS(plugins->out, "/extcap/rspfscope\n");

    /* tshark fails if it cannot find the profile. */
    g_autoptr(Run) opened =
        run_tshark(prefix, "-C RSPF -n -r " EXAMPLES "/diamond.pcap -Y rspf -T tabs");
    CHECK_NUMBER(opened->status, 0);
    CHECK_CONTAINS(opened->out, "RSPF");
    CHECK_CONTAINS(opened->out, "N0AAA-1");
}

static void check_audit(const char *prefix)
{
    g_autoptr(Run) audit = run_from(prefix, "\"$P\"/bin/rspfscope audit " EXAMPLES "/horizon-*");
    CHECK_NUMBER(audit->status, 1);
    CHECK_CONTAINS(audit->out, "error horizon-grew");
}

static void check_certification(const char *prefix)
{
    g_autoptr(Run) listed = run_from(prefix, "\"$P\"/bin/rspfcert list --json");
    g_autoptr(Run) built = run("rspfcert list --json | sed 's|" SOURCE_FOLDER
                               "/conformance|'\"$(realpath '%s')\"'/share/rspfscope|'",
                               prefix);
    CHECK_CONTAINS(listed->out, "/share/rspfscope/vectors/hellos.yaml");
    CHECK(g_str_equal(listed->out, built->out));

    g_autoptr(Run) certified =
        run_from(prefix, "\"$P\"/bin/rspfcert run --profile reference --json "
                         "hello-sent horizon-lowered longest-match");
    CHECK_NUMBER(certified->status, 0);
    json_auto_t *report = json_loads(certified->out, 0, NULL);
    const json_t *results = json_object_get(report, "results");
    CHECK_NUMBER(json_array_size(results), 3);
    for (size_t i = 0; i < json_array_size(results); i++) {
        CHECK_TEXT(text_at(json_array_get(results, i), "verdict"), "pass");
    }
}

/* A heading's anchor is its words in lower case, joined by dashes. */
static bool has_heading(const char *page, const char *anchor)
{
    g_autofree char *text = NULL;
    if (!g_file_get_contents(page, &text, NULL, NULL)) {
        return false;
    }
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++) {
        const size_t level = strspn(*line, "#");
        if (level == 0 || (*line)[level] != ' ') {
            continue;
        }
        g_autoptr(GString) name = g_string_new("");
        for (const char *letter = *line + level + 1; *letter; letter++) {
            if (g_ascii_isalnum(*letter) || strchr(" -_", *letter)) {
                g_string_append_c(name, *letter == ' ' ? '-' : g_ascii_tolower(*letter));
            }
        }
        if (g_str_equal(name->str, anchor)) {
            return true;
        }
    }
    return false;
}

static bool link_resolves(const char *prefix, const char *page, const char *target)
{
    g_auto(GStrv) parts = g_strsplit(target, "#", 2);
    g_autofree char *folder = g_path_get_dirname(page);
    g_autofree char *path = g_canonicalize_filename(*parts[0] ? parts[0] : page, folder);
    return g_str_has_prefix(path, prefix) && g_file_test(path, G_FILE_TEST_EXISTS) &&
           (!parts[1] || has_heading(path, parts[1]));
}

/* The pages are written in the source tree, most of which is not installed. */
static void check_links(const char *prefix)
{
    g_autoptr(Run) found =
        run_from(prefix, "grep -roP --include='*.md' '\\]\\(\\K(?![a-z]+:)[^) ]+' \"$P\"");
    CHECK_CONTAINS(found->out, "/README.md:docs/install.md\n");
    g_auto(GStrv) lines = g_strsplit(g_strchomp(found->out), "\n", -1);
    g_autoptr(GString) dead = g_string_new("");
    for (char **line = lines; *line; line++) {
        g_auto(GStrv) link = g_strsplit(*line, ":", 2);
        if (!link_resolves(prefix, link[0], link[1])) {
            g_string_append_printf(dead, "%s\n", *line);
        }
    }
    CHECK_TEXT(dead->str, "");
}

static void check_tree(const char *prefix)
{
    g_autoptr(Run) programs = run_from(prefix, "ls \"$P\"/bin");
    CHECK_TEXT(programs->out, "rspfcert\nrspfref\nrspfscope\n");
    g_autoptr(Run) rest =
        run_from(prefix, "cd \"$P\"/share && ls man/man1/rspf{scope,cert,ref}.1* "
                         "bash-completion/completions/rspf{scope,cert,ref} "
                         "doc/rspfscope/{docs/install.md,examples/rspfscope-monitor.service}");
    CHECK_TEXT(rest->err, "");
    g_autoptr(Run) links_out = run_from(prefix, "find \"$P\" -lname '/*' -o -xtype l");
    CHECK_TEXT(links_out->out, "");

    check_links(prefix);
    check_wireshark(prefix);
    check_audit(prefix);
    check_certification(prefix);
}

/* Builds both packages, and returns the prefix into which they are unpacked. */
static const char *unpacked_prefix(void)
{
    static char *prefix;
    if (!prefix) {
        g_autoptr(Run) built =
            run("S='%s' && packaging/build-deb --from '" BUILD_FOLDER "' --output \"$S\" && "
                "for deb in \"$S\"/*.deb; do dpkg-deb --extract \"$deb\" \"$S/root\"; done",
                scratch_folder());
        if (!CHECK_NUMBER(built->status, 0)) {
            CHECK_TEXT(built->err, "");
        }
        REQUIRE(built->status == 0);
        prefix = g_build_filename(scratch_folder(), "root", "usr", NULL);
    }
    return prefix;
}

TEST(an_installation_does_the_three_jobs)
{
    check_tree(installed_prefix());
}

TEST(the_packages_do_the_three_jobs)
{
    check_tree(unpacked_prefix());
}

TEST(the_packages_use_the_folders_that_wireshark_searches)
{
    g_autoptr(Run) found = run_from(
        unpacked_prefix(), "F=$(tshark -G folders 2>/dev/null); "
                           "folder() { sed -n \"s/^$1:[[:space:]]*/root/p\" <<<\"$F\"; }; "
                           "ls \"$(folder 'Global Plugins')/epan/rspf.so\" "
                           "\"$(folder '\\(Global \\)\\?Extcap path')/rspfscope\" "
                           "\"$(folder 'Global configuration')/profiles/RSPF/colorfilters\"");
    CHECK_TEXT(found->err, "");
    CHECK_NUMBER(found->status, 0);
}

TEST(only_the_plugin_needs_wireshark_and_nothing_needs_graphviz)
{
    const char *prefix = unpacked_prefix();
    g_autoptr(Run) programs = run_from(prefix, "dpkg-deb -f rspfscope_*.deb Depends Recommends");
    static const char *const libraries[] = {"libc6",   "libglib2.0", "libjansson",
                                            "libpcap", "zlib1g",     "libncurses",
                                            "libyaml", "libmnl",     "libarchive"};
    for (size_t i = 0; i < COUNT_OF(libraries); i++) {
        CHECK_CONTAINS(programs->out, libraries[i]);
    }
    CHECK(!strstr(programs->out, "shark") && !strstr(programs->out, "graphviz"));

    g_autoptr(Run) plugin = run_from(prefix, "dpkg-deb -f rspfscope-wireshark_*.deb Depends");
    CHECK_CONTAINS(plugin->out, "libwireshark");
    CHECK_CONTAINS(plugin->out, "rspfscope (= ");
}
