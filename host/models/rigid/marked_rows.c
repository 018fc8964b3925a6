#include "models/rigid/marked_rows.h"

#include "base/processor.h"

#include <string.h>

/* With this many runs in a row, the marks are first tried on one row in THINNING. */
enum { PLATEAU_RUNS_PER_ROW = 8, THINNING = 16 };

void marked_rows_clear(marked_rows *marks)
{
    marks->rows.count = marks->words.count = 0;
}

u64 *marked_rows_add(marked_rows *marks, i32 row, i32 points)
{
    size_t first = marks->words.count, end = first + (size_t)words_in_row(points);
    if (!array_reserve(&marks->words, end) || !array_push(&marks->rows, row))
        return NULL;
    marks->words.count = end;
    return marks->words.items + first;
}

static void cover(u64 *words, i32 first, i32 end)
{
    for (i32 word = first / WORD; word * WORD < end; word++)
        words[word] |=
            ~(u64)0 << greater(first - word * WORD, 0) & ~(u64)0 >> greater((word + 1) * WORD - end, 0);
}

/* Leaves out the points that are `hidden`. Bit 0 of the word past the last closes a run that is open. */
static bool add_runs(run_array *runs, const u64 *words, const u64 *hidden, i32 row, i32 points)
{
    if (!array_reserve(runs, runs->count + (size_t)points / 2 + 1))
        return false;
    run *opening = runs->items + runs->count, *closing = opening;
    u64 carry = 0;
    for (i32 word = 0, count = words_in_row(points); word <= count; word++) {
        u64 bits = word < count ? words[word] & ~hidden[word] : 0, before = bits << 1 | carry;
        if (!(bits | carry))
            continue;
        for (u64 starts = bits & ~before; starts; starts &= starts - 1)
            *opening++ = (run){row, word * WORD + __builtin_ctzll(starts)};
        for (u64 ends = before & ~bits; ends; ends &= ends - 1)
            closing++->last = word * WORD + __builtin_ctzll(ends) - 1;
        carry = bits >> (WORD - 1);
    }
    runs->count = (size_t)(opening - runs->items);
    return true;
}

/* With a side, a point off the thinned rows is left out if its square of that side has a point already. */
static bool cluster_runs(marked_rows *marks, const grid *g, i32 rows, i32 side, count_extreme *found)
{
    static const u64 none[MAX_POINTS / WORD + 1];
    u64 occupied[MAX_POINTS / WORD + 1];
    size_t words = (size_t)words_in_row(g->points);
    marks->runs.count = 0;
    for (size_t i = 0; i < marks->rows.count; i++) {
        i32 row = marks->rows.items[i];
        size_t first = marks->runs.count;
        if (side && (i == 0 || row / side != marks->rows.items[i - 1] / side))
            memset(occupied, 0, words * sizeof *occupied);
        if (!add_runs(&marks->runs, marks->words.items + i * words, side && row % THINNING ? occupied : none,
                      row, g->points))
            return false;
        for (const run *r = marks->runs.items + first; side && r < array_end(&marks->runs); r++)
            cover(occupied, r->first / side * side, lesser((r->last / side + 1) * side, g->points));
    }
    return runs_add_mirror(&marks->runs, rows, g->points) && cluster(&marks->runs, g, found);
}

typedef struct {
    i64 points, runs;
} mark_tally;

__attribute__((always_inline)) static inline mark_tally tally_of(const marked_rows *marks, i32 points, i32 rows)
{
    mark_tally t = {0};
    const u64 *word = marks->words.items;
    for (size_t i = 0; i < marks->rows.count; i++) {
        i64 in_row = 0;
        for (const u64 *end = word + words_in_row(points); word < end; word++) {
            in_row += __builtin_popcountll(*word);
            t.runs += __builtin_popcountll(*word & ~(*word << 1));
        }
        t.points += in_row * (points - 1 - marks->rows.items[i] >= rows ? 2 : 1);
    }
    return t;
}

TARGET_AVX2 static mark_tally tally_with_avx2(const marked_rows *marks, i32 points, i32 rows)
{
    return tally_of(marks, points, rows);
}

bool marked_rows_cluster(marked_rows *marks, const grid *g, i32 rows, count_extreme *found)
{
    mark_tally t = has_avx2() ? tally_with_avx2(marks, g->points, rows) : tally_of(marks, g->points, rows);
    i32 side = linked_side(g->link_square);
    /* Each point left out of a thinned plateau is linked to one that is kept. So if those are one chain, all
     * are. */
    if (t.runs > (i64)PLATEAU_RUNS_PER_ROW * rows && side > THINNING) {
        if (!cluster_runs(marks, g, rows, side, found))
            return false;
        found->points = t.points;
        if (found->clusters == 1 && found->chained)
            return true;
    }
    return cluster_runs(marks, g, rows, 0, found);
}

void marked_rows_free(marked_rows *marks)
{
    free(marks->rows.items);
    free(marks->words.items);
    free(marks->runs.items);
}
