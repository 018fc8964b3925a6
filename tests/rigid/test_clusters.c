#include "models/rigid/clusters.h"
#include "support/cases.h"
#include "support/check.h"

enum { SIDE = 60 };

static bool linked(int a, int b, double eta)
{
    int dx = a % SIDE - b % SIDE, dy = a / SIDE - b / SIDE;
    return abs(dx) + abs(dy) == 1 || dx * dx + dy * dy < eta * eta;
}

/* The definition itself: a flood over pairs of points. It clears `set`. */
static int clusters_by_pairs(bool set[SIDE * SIDE], double eta)
{
    int clusters = 0, waiting[SIDE * SIDE];
    for (int start = 0; start < SIDE * SIDE; start++) {
        int count = set[start];
        clusters += set[start];
        set[waiting[0] = start] = false;
        while (count) {
            int from = waiting[--count];
            for (int to = 0; to < SIDE * SIDE; to++)
                if (set[to] && linked(from, to, eta))
                    set[waiting[count++] = to] = false;
        }
    }
    return clusters;
}

static bool cluster_as_marks(const run_array *runs, const grid *g, count_extreme *found)
{
    marked_rows marks = {0};
    bool ok = marked_rows_start(&marks, g->points, g->points);
    for (const run *r = runs->items; r < array_end(runs); r++)
        for (i32 column = r->first; column <= r->last; column++)
            ok = ok && marked_rows_set(&marks, column, r->row);
    ok = ok && cluster(&marks, g, found);
    marked_rows_free(&marks);
    return ok;
}

static grid grid_with(double eta)
{
    return problem_of(&(scene){0.1 * (SIDE - 1), 0.1, 0.1 * eta}, &(query){1, 1}).nodes;
}

TEST(clusters, both_methods_follow_the_definition)
{
    static const double etas[] = {0, 1, 1.5, 2, 5, 7.5, 8, 10, 13, 25, 500};
    u64 state = 3;
    for (size_t trial = 0; trial < 20 * COUNT_OF(etas); trial++) {
        double eta = etas[trial % COUNT_OF(etas)],
               fill = fmin(0.4, 2 * next_random(&state) / (1 + eta * eta) + 5e-4);
        double slope = next_random(&state) / 2, gap_at = SIDE * SIDE * (0.4 + 0.4 * next_random(&state));
        double half_gap = eta * (0.3 + 0.3 * next_random(&state));
        bool set[SIDE * SIDE];
        run_array runs = {0};
        for (int i = 0; i < SIDE * SIDE; i++) {
            bool continues = i % SIDE && set[i - 1];
            /* Every third is a plateau, cut by a slanting gap about as wide as a link. */
            double from_gap = fabs(i % SIDE + (slope * (i - i % SIDE) - gap_at) / SIDE);
            set[i] = trial % 3 ? next_random(&state) < (continues ? 0.5 : fill)
                               : next_random(&state) < 0.5 && from_gap > half_gap;
            if (set[i] && continues)
                runs.items[runs.count - 1].last++;
            else if (set[i])
                REQUIRE(array_push(&runs, ((run){i / SIDE, i % SIDE, i % SIDE})));
        }
        grid g = grid_with(eta);
        count_extreme fast = {0}, plain = {0};
        REQUIRE(cluster_as_marks(&runs, &g, &fast) && cluster_by_rows(&runs, &g, &plain));
        CHECK_EQUAL(plain.clusters, clusters_by_pairs(set, eta));
        CHECK_EQUAL(fast.clusters, plain.clusters);
        CHECK_EQUAL(fast.points, plain.points);
        CHECK_EQUAL(fast.chained, plain.chained);
        free(runs.items);
    }
}

TEST(clusters, a_link_is_strictly_shorter_than_eta)
{
    grid g = problem_of(&(scene){16, 0.005, 0.5}, &(query){1, 1}).nodes;
    run apart[] = {{500, 500, 500}, {560, 580, 580}}, near[] = {{500, 500, 500}, {560, 579, 579}};
    count_extreme found = {0};
    REQUIRE(cluster_as_marks(&(run_array){apart, 2, 2}, &g, &found));
    CHECK_EQUAL(found.clusters, 2);
    REQUIRE(cluster_as_marks(&(run_array){near, 2, 2}, &g, &found));
    CHECK_EQUAL(found.clusters, 1);
}

TEST(clusters, a_chain_must_join_opposite_edges)
{
    grid g = grid_with(10);
    run across[] = {{30, 5, 25}, {31, 30, 55}}, broken[] = {{30, 5, 25}, {31, 40, 55}};
    count_extreme found = {0};
    REQUIRE(cluster_as_marks(&(run_array){across, 2, 2}, &g, &found));
    CHECK_EQUAL(found.chained, 1);
    REQUIRE(cluster_as_marks(&(run_array){broken, 2, 2}, &g, &found));
    CHECK_EQUAL(found.chained, 0);
}

TEST(clusters, half_of_a_symmetric_set_stands_for_the_whole)
{
    u64 state = 8;
    for (int trial = 0; trial < 200; trial++) {
        grid g = problem_of(&(scene){1.5 + 0.01 * (trial % 2), 0.01, 0.02 + 0.3 * next_random(&state)},
                            &(query){1, 1})
                     .nodes;
        marked_rows half = {0}, whole = {0};
        REQUIRE(marked_rows_start(&half, g.points, (g.points + 1) / 2) &&
                marked_rows_start(&whole, g.points, g.points));
        for (i64 i = 0; i <= 8000 / g.link_square; i++) {
            i32 x = (i32)(g.points * next_random(&state)),
                y = i ? (i32)(g.points * next_random(&state)) : g.points / 2;
            REQUIRE(marked_rows_set(&half, x, y) && marked_rows_set(&whole, x, y) &&
                    marked_rows_set(&whole, g.points - 1 - x, g.points - 1 - y));
        }
        count_extreme a = {0}, b = {0};
        REQUIRE(cluster(&half, &g, &a) && cluster(&whole, &g, &b));
        CU_ASSERT(a.points > 0 && a.points == b.points && a.clusters == b.clusters && a.chained == b.chained);
        marked_rows_free(&half);
        marked_rows_free(&whole);
    }
}
