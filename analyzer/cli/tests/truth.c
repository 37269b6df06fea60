#include "analyzer/cli/tests/truth.h"

json_t *truth_for(const char *capture)
{
    g_autofree char *folder = g_path_get_dirname(capture);
    g_autofree char *path = g_build_filename(folder, "truth.json", NULL);
    json_t *truth = json_load_file(path, 0, NULL);
    REQUIRE(truth);
    return truth;
}

static void count(Fraction *fraction, bool right)
{
    fraction->right += right;
    fraction->all++;
}

static const json_t *router_with_address(const json_t *document, const char *address)
{
    size_t i;
    json_t *router;
    json_array_foreach (json_object_get(document, "routers"), i, router) {
        if (has_text(json_object_get(router, "addresses"), address)) {
            return router;
        }
    }
    return NULL;
}

static void count_route(Score *score, const json_t *ours, bool right)
{
    count(&score->routes, right);
    if (g_str_equal(text_at(ours, "evidence"), "proven")) {
        count(&score->proven_routes, right);
    }
}

static void score_routes(Score *score, const json_t *predicted, const json_t *real,
                         bool real_router)
{
    size_t i;
    json_t *route;
    json_array_foreach (real, i, route) {
        const json_t *ours = find_by(predicted, "prefix", text_at(route, "prefix"));
        const char *hop = text_at(route, "next_hop");
        const bool hop_fits = real_router ? has_text(json_object_get(ours, "next_hops"), hop)
                                          : g_str_equal(text_at(ours, "next_hop"), hop);
        count_route(score, ours,
                    ours && hop_fits && number_at(ours, "cost") == number_at(route, "cost"));
    }
    json_array_foreach (predicted, i, route) {
        if (!find_by(real, "prefix", text_at(route, "prefix")) &&
            (!real_router || *text_at(route, "next_hop"))) {
            count_route(score, route, false);
        }
    }
}

static bool same_bulletin(const json_t *ours, const json_t *real)
{
    const json_t *listed = json_object_get(ours, "adjacencies");
    const json_t *expected = json_object_get(real, "adjacencies");
    bool same = ours && real && number_at(ours, "sequence") == number_at(real, "sequence") &&
                json_array_size(listed) == json_array_size(expected);
    size_t i;
    json_t *entry;
    json_array_foreach (expected, i, entry) {
        same &= number_at(find_by(listed, "prefix", text_at(entry, "prefix")), "cost") ==
                number_at(entry, "cost");
    }
    return same;
}

static Evidence evidence_of(const json_t *bulletin)
{
    Evidence evidence = EVIDENCE_ASSUMED;
    while (!g_str_equal(evidence_name(evidence), text_at(bulletin, "evidence"))) {
        REQUIRE(evidence != EVIDENCE_PROVEN);
        evidence++;
    }
    return evidence;
}

/* NOS's boot number, 0x8001, comes just before 0. */
static json_int_t rank_of(const json_t *sequence, bool is_nos)
{
    const json_int_t number = json_integer_value(sequence);
    return is_nos && number > INT16_MAX ? -1 : number;
}

static void score_range(Score *score, const json_t *ours, const json_t *real, bool is_nos)
{
    const json_t *range = json_object_get(ours, "sequence_range");
    const json_t *oldest = json_array_get(range, 0);
    const json_t *newest = json_array_get(range, 1);
    REQUIRE(oldest && newest);
    const json_int_t truth = rank_of(json_object_get(real, "sequence"), is_nos);
    count(&score->inside_range, (json_is_null(oldest) || rank_of(oldest, is_nos) <= truth) &&
                                    (json_is_null(newest) || truth <= rank_of(newest, is_nos)));
    count(&score->narrow_range, !json_is_null(oldest) && !json_is_null(newest) &&
                                    rank_of(newest, is_nos) - rank_of(oldest, is_nos) < 2);
}

static void score_bulletins(Score *score, const json_t *our_router, const json_t *real_router,
                            bool is_nos)
{
    const json_t *predicted = json_object_get(our_router, "bulletins");
    const json_t *real = json_object_get(real_router, "bulletins");
    size_t i;
    json_t *bulletin;
    json_array_foreach (real, i, bulletin) {
        count(&score->bulletins,
              same_bulletin(find_by(predicted, "origin", text_at(bulletin, "origin")), bulletin));
    }
    json_array_foreach (predicted, i, bulletin) {
        const json_t *counterpart = find_by(real, "origin", text_at(bulletin, "origin"));
        /* JNOS prints its own bulletin once, though it sends it under each of its addresses. */
        if (!counterpart &&
            has_text(json_object_get(real_router, "addresses"), text_at(bulletin, "origin"))) {
            continue;
        }
        count(&score->by_evidence[evidence_of(bulletin)], same_bulletin(bulletin, counterpart));
        if (counterpart) {
            score_range(score, bulletin, counterpart, is_nos);
        } else {
            count(&score->bulletins, false);
        }
    }
}

void score_state(Score *score, const char *capture, json_int_t frame, const json_t *state,
                 bool real_router)
{
    g_autofree char *at = frame >= 0 ? g_strdup_printf("--at frame:%d", (int)frame) : g_strdup("");
    json_auto_t *routes = run_json("rspfscope routes --json %s %s", at, capture);
    json_auto_t *lsdb = run_json("rspfscope lsdb --json %s %s", at, capture);
    size_t i;
    json_t *router;
    json_array_foreach (json_object_get(state, "routers"), i, router) {
        const char *address = text_at(router, "address");
        score_routes(score, json_object_get(router_with_address(routes, address), "routes"),
                     json_object_get(router, "routes"), real_router);
        if (json_object_get(router, "bulletins")) {
            score_bulletins(score, router_with_address(lsdb, address), router, real_router);
        }
    }
    if (!real_router) {
        CHECK_NUMBER(json_array_size(json_object_get(routes, "routers")),
                     json_array_size(json_object_get(state, "routers")));
    }
}

double percent_of(Fraction fraction)
{
    return fraction.all > 0 ? 100.0 * fraction.right / fraction.all : 0;
}

static void print_fraction(const char *name, Fraction fraction)
{
    if (fraction.all > 0) {
        printf("      %-14s %5u of %5u  %5.1f%%\n", name, fraction.right, fraction.all,
               percent_of(fraction));
    }
}

void score_print(const char *title, const Score *score)
{
    printf("\n    %s\n", title);
    print_fraction("routes", score->routes);
    print_fraction("proven routes", score->proven_routes);
    print_fraction("inside range", score->inside_range);
    print_fraction("narrow range", score->narrow_range);
    print_fraction("bulletins", score->bulletins);
    for (int evidence = EVIDENCE_PROVEN; evidence >= EVIDENCE_ASSUMED; evidence--) {
        print_fraction(evidence_name((Evidence)evidence), score->by_evidence[evidence]);
    }
}
