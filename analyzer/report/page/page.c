#include "analyzer/report/page/page.h"

#include <stdlib.h>
#include <zlib.h>

#include "analyzer/base/auto_new.h"
#include "analyzer/base/markup.h"
#include "analyzer/report/causes.h"
#include "analyzer/report/page/axis.h"
#include "analyzer/report/page/verdict.h"

/* The files in web/. */
extern const char page_html[];
extern const char page_css[];
extern const char page_data_js[];
extern const char page_viewport_js[];
extern const char page_map_js[];
extern const char page_tables_js[];
extern const char page_path_js[];
extern const char page_axis_js[];
extern const char page_main_js[];

enum {
    SHA256_OCTETS = 32,
    BASE64_LINE = 76 /* some mail servers break longer lines */
};

/* What takes the place of {{name}} in page.html. */
typedef struct {
    const char *name;
    const char *html;
} Slot;

/* In one pass, so that nothing that is put in can be taken for a slot. */
static GString *fill_template(const Slot *slots, size_t count)
{
    GString *html = g_string_new(NULL);
    const char *rest = page_html;
    for (const char *open; (open = strstr(rest, "{{")); rest = strstr(open, "}}") + 2) {
        g_string_append_len(html, rest, open - rest);
        g_autofree char *name = g_strndup(open + 2, strcspn(open + 2, "}"));
        for (size_t i = 0; i < count; i++) {
            g_string_append(html, g_str_equal(slots[i].name, name) ? slots[i].html : "");
        }
    }
    return g_string_append(html, rest);
}

/* The page's policy lets only the script and the style with these hashes take effect. */
static char *hash_of(const char *text)
{
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    uint8_t digest[SHA256_OCTETS];
    gsize length = sizeof digest;
    g_checksum_update(checksum, (const guchar *)text, -1);
    g_checksum_get_digest(checksum, digest, &length);
    return g_base64_encode(digest, length);
}

/* Deflated, for size, and in base 64, which no text in it can break out of. */
static GString *pack(const json_t *data)
{
    const int level = 3; /* the default takes far longer, for a page that is little smaller */
    char *text = json_dumps(data, JSON_COMPACT | JSON_SORT_KEYS);
    uLongf length = text ? compressBound(strlen(text)) : 0;
    g_autofree Bytef *deflated = AUTO_NEW(uint8_t, length);
    if (!text || compress2(deflated, &length, (const Bytef *)text, strlen(text), level) != Z_OK) {
        g_error("out of memory");
    }
    free(text);
    g_autofree char *encoded = g_base64_encode(deflated, length);
    GString *lines = g_string_new(NULL);
    for (size_t at = 0, end = strlen(encoded); at < end; at += BASE64_LINE) {
        g_string_append_len(g_string_append_c(lines, '\n'), encoded + at,
                            (gssize)MIN(end - at, BASE64_LINE));
    }
    return lines;
}

static GString *notice_of_limit(const PageSteps *steps)
{
    GString *html = g_string_new(NULL);
    if (page_steps_count(steps) < page_steps_moments(steps)) {
        markup_add(html,
                   "<p id=\"limit\" class=\"faint\">To keep this page small, %u moments of change "
                   "are folded into %u steps. <code>rspfscope events</code> lists every change, "
                   "and <code>--at</code> shows any moment.</p>",
                   page_steps_moments(steps), page_steps_count(steps));
    }
    return html;
}

GString *page_of(const Report *report, const PageSteps *steps, const char *title,
                 GError **layout_error)
{
    json_auto_t *data = page_steps_json(steps, layout_error);
    g_autoptr(GArray) causes = report_causes(report);
    json_put(data, "axis", axis_json(report));
    json_put(data, "causes", axis_causes_json(report, causes));
    g_autoptr(GString) packed = pack(data);
    g_autoptr(GString) limit = notice_of_limit(steps);
    g_autoptr(GString) heading = g_string_new(NULL);
    g_autoptr(GString) verdict = g_string_new(NULL);
    g_autoptr(GString) findings = g_string_new(NULL);
    markup_add(heading, "%s", title);
    verdict_append(verdict, report, causes);
    verdict_append_findings(findings, report);
    g_autofree char *script =
        g_strjoin("\n", page_data_js, page_viewport_js, page_map_js, page_path_js, page_tables_js,
                  page_axis_js, page_main_js, NULL);
    g_autofree char *script_hash = hash_of(script);
    g_autofree char *style_hash = hash_of(page_css);
    const Slot slots[] = {
        {"title", heading->str},      {"verdict", verdict->str}, {"findings", findings->str},
        {"limit", limit->str},        {"data", packed->str},     {"script", script},
        {"script-hash", script_hash}, {"style", page_css},       {"style-hash", style_hash},
    };
    return fill_template(slots, G_N_ELEMENTS(slots));
}
