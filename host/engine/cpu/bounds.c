#include "engine/cpu/bounds.h"

enum { TRIAL_POINTS = 96, PLATEAU_TIES = 8, MOST_REFINEMENT = 5, MOST_WAITING = 1 << 20 };

/* Costs, in chord ends of the row sweep, as measured on an AVX-512 core. They affect speed alone. */
#define GRID_POINT_COST 0.3
#define CANDIDATE_COST 25.0
#define LEAST_SWEEP_COST_PER_POINT 1.8

typedef struct {
    bounds_memory *memory;
    const inner_loops *loops;
    raster shape;
    i32 column_bits, row_bits; /* the raster is this many halvings finer than the grid */
    i32 phase_length;
    u64 phases_gathered;
    double count_cost, budget;
    bool out_of_memory;
} search;

static bool goes_on(const search *s)
{
    return s->budget > 0 && !s->out_of_memory;
}

static void note_count(search *s, extreme_search *side, candidate at, i32 count)
{
    if (side->sign * (count - side->best) < 0)
        return;
    if (count != side->best)
        side->found.count = 0;
    side->best = count;
    s->out_of_memory |= !array_push(&side->found, ((run){at.row, at.column, at.column}));
}

static void settle(search *s, extreme_search *side, candidate at)
{
    const tiling *t = &s->memory->tile;
    const tile_copy *copy = &t->copies.items[at.copy];
    i32 correction = tiling_correction(t, s->loops, copy, at.column, at.row);
    s->budget -= 2 * CANDIDATE_COST;
    if (side->sign * (at.tile_bound + correction - side->best) < 0)
        return;
    s->budget -= s->count_cost;
    note_count(s, side, at, tiling_tile_count(t, s->loops, copy, at.column, at.row) + correction);
}

/* Counts at scattered points give both searches a start. False if they reveal a plateau. */
static bool try_points(search *s)
{
    const tiling *t = &s->memory->tile;
    extreme_search *sides = s->memory->sides;
    for (u32 i = 0; i < TRIAL_POINTS; i++) {
        u32 scrambled = (i + 1) * 0x9E3779B9U;
        const tile_copy *c = &t->copies.items[i * t->copies.count / TRIAL_POINTS];
        i32 column = c->block.left + (i32)(scrambled >> 20) % (c->block.right - c->block.left + 1);
        i32 row = c->block.bottom + (i32)(scrambled >> 8 & 0xFFF) % (c->block.top - c->block.bottom + 1);
        i32 count =
            tiling_tile_count(t, s->loops, c, column, row) + tiling_correction(t, s->loops, c, column, row);
        for (int k = 0; k < 2; k++) {
            if (i == 0) {
                sides[k].best = count;
                sides[k].found.count = sides[k].waiting.count = 0;
            }
            note_count(s, &sides[k], (candidate){.column = (uint16_t)column, .row = (uint16_t)row}, count);
        }
    }
    return sides[1].best > 0 || sides[1].found.count < PLATEAU_TIES;
}

static i32 nearest(i32 units, i32 shift)
{
    return (units + (1 << (shift - 1))) >> shift;
}

static void queue_copy(search *s, i32 copy, i32 raster_row)
{
    s->memory->next_copy.items[copy] = s->memory->first_copy.items[raster_row];
    s->memory->first_copy.items[raster_row] = copy;
}

/* Drops the candidates that the best count has overtaken. False if too many remain. */
static bool thin_out(extreme_search *side)
{
    size_t kept = 0;
    for (size_t i = 0; i < side->waiting.count; i++)
        if (side->sign * (side->waiting.items[i].bound - side->best) >= 0)
            side->waiting.items[kept++] = side->waiting.items[i];
    side->waiting.count = kept;
    return kept < MOST_WAITING / 2;
}

static void settle_waiting(search *s, extreme_search *side)
{
    for (size_t i = 0; i < side->waiting.count && goes_on(s); i++)
        if (side->sign * (side->waiting.items[i].bound - side->best) >= 0)
            settle(s, side, side->waiting.items[i]);
    side->waiting.count = 0;
}

/* A copy's grid points fall on every 2^column_bits-th cell. Gathers those cells, once a row for each phase, and
 * returns the place of the copy's first point in by_phase. */
static i32 gather_phase(search *s, const tile_copy *c)
{
    i32 cell = nearest((c->block.left << s->memory->tile.posed.nodes.shift) + c->x, s->shape.column_shift);
    i32 phases = 1 << s->column_bits, phase = cell % phases, start = phase * s->phase_length;
    if (!(s->phases_gathered >> phase & 1)) {
        const extreme_search *sides = s->memory->sides;
        const i32 *upper = sides[0].row.counts, *lower = sides[1].row.counts;
        i32 *uppers = sides[0].by_phase.items + start, *lowers = sides[1].by_phase.items + start;
        for (i32 i = phase, columns = s->shape.columns; i < columns; i += phases) {
            *uppers++ = upper[i];
            *lowers++ = lower[i];
        }
        s->phases_gathered |= (u64)1 << phase;
    }
    return start + (cell >> s->column_bits);
}

/* A point that probably beats the best count is counted at once, which sharpens the test for the rest. The
 * others wait, and most are overtaken. */
static void screen_copy(search *s, int which, i32 index, i32 row, i32 start)
{
    extreme_search *side = &s->memory->sides[which];
    const tile_copy *c = &s->memory->tile.copies.items[index];
    i32 patch_row = (row - c->block.bottom) / PATCH, reaching[BLOCK_PATCHES * PATCH + 1];
    const i32 *most = c->correction.most[patch_row], *least = c->correction.least[patch_row];
    const i32 *own = side->by_phase.items + start, *other = s->memory->sides[1 - which].by_phase.items + start;
    const i32 *patches = side->sign > 0 ? most : least;
    i32 count = s->loops->find_reaching(own, patches, c->block.right - c->block.left + 1,
                                        side->best - c->balance, side->sign, reaching);
    s->budget -= count * CANDIDATE_COST;
    for (i32 k = 0; k < count; k++) {
        i32 i = reaching[k], twice_likely = own[i] + other[i] + most[i / PATCH] + least[i / PATCH];
        candidate at = {index, own[i], own[i] + patches[i / PATCH] + c->balance, (uint16_t)(c->block.left + i),
                        (uint16_t)row};
        if (side->sign * (twice_likely + 2 * (c->balance - side->best)) > 0)
            settle(s, side, at);
        else
            s->out_of_memory |= !array_push(&side->waiting, at);
    }
    if (side->waiting.count >= MOST_WAITING && !thin_out(side))
        settle_waiting(s, side);
}

static bool bound_row(const search *s, extreme_search *side, i32 row)
{
    row_buffer_clear(&side->row, s->shape.columns);
    if (!disc_tracker_add_row(&side->tracker, s->loops, row, side->row.differences))
        return false;
    s->loops->scan(side->row.differences, s->shape.columns, side->row.counts);
    return true;
}

static bool prepare_rows(search *s, i32 reach, double density)
{
    bounds_memory *m = s->memory;
    raster grown = s->shape;
    grown.radius += reach;
    s->phase_length = (s->shape.columns >> s->column_bits) + 1 + PATCH;
    if (!raster_sort_sites(&grown, &m->tile.sites, 1, density, &m->for_rows) ||
        !array_reserve(&m->next_copy, m->tile.copies.count) || !array_reserve(&m->first_copy, s->shape.rows))
        return false;
    for (extreme_search *side = m->sides; side < m->sides + 2; side++) {
        raster own = s->shape;
        own.radius += side->sign * reach;
        disc_tracker_start(&side->tracker, &own, &m->for_rows);
        if (!row_buffer_prepare(&side->row, own.columns) ||
            !array_reserve(&side->by_phase, (size_t)s->phase_length << s->column_bits))
            return false;
    }
    for (i32 row = 0; row < s->shape.rows; row++)
        m->first_copy.items[row] = -1;
    for (i32 i = 0; i < (i32)m->tile.copies.count; i++) {
        const tile_copy *c = &m->tile.copies.items[i];
        queue_copy(s, i, nearest((c->block.bottom << m->tile.posed.nodes.shift) + c->y, s->shape.row_shift));
    }
    return true;
}

static void screen_tile(search *s)
{
    bounds_memory *m = s->memory;
    for (i32 row = 0; row < s->shape.rows && goes_on(s); row++) {
        if (m->first_copy.items[row] < 0)
            continue;
        if (!bound_row(s, &m->sides[0], row) || !bound_row(s, &m->sides[1], row)) {
            s->out_of_memory = true;
            return;
        }
        s->phases_gathered = 0;
        for (i32 index = m->first_copy.items[row], next = 0; index >= 0; index = next) {
            const tile_copy *c = &m->tile.copies.items[index];
            i32 grid_row = (row - nearest(c->y, s->shape.row_shift)) >> s->row_bits;
            i32 start = gather_phase(s, c);
            screen_copy(s, 0, index, grid_row, start);
            screen_copy(s, 1, index, grid_row, start);
            next = m->next_copy.items[index];
            if (grid_row < c->block.top)
                queue_copy(s, index, row + (1 << s->row_bits));
        }
    }
}

static int by_row_then_column(const void *a, const void *b)
{
    const run *p = a, *q = b;
    return p->row != q->row ? p->row - q->row : p->first - q->first;
}

/* Of a point and its mirror image, one or both have been found, in no order. */
static bool describe(extreme_search *side, const grid *g, mesopin_extreme *extreme)
{
    run_array *runs = &side->found;
    i32 rows = (g->points + 1) / 2;
    if (!array_reserve(runs, 2 * runs->count))
        return false;
    for (size_t i = runs->count; i-- > 0;) {
        run image = mirrored(runs->items[i], g->points);
        if (runs->items[i].row >= rows)
            runs->items[i] = image;
        else if (image.row < rows)
            runs->items[runs->count++] = image;
    }
    qsort(runs->items, runs->count, sizeof *runs->items, by_row_then_column);
    size_t last = 0;
    for (size_t i = 1; i < runs->count; i++) {
        if (runs->items[i].row == runs->items[last].row && runs->items[i].first <= runs->items[last].last + 1)
            runs->items[last].last = runs->items[i].last;
        else
            runs->items[++last] = runs->items[i];
    }
    runs->count = last + 1;
    extreme->count = side->best;
    return runs_add_mirror(runs, rows, g->points) && cluster(runs, g, extreme);
}

/* A finer raster costs chord ends and a coarser one leaves more points to count; this is the measured balance.
 * A line crosses `crossings` disc edges per R_ws. Returns half a cell's diagonal, with its errors. */
static i32 choose_raster(search *s, const grid *g, double crossings)
{
    double step = ldexp(1, g->shift) / g->scale;
    s->row_bits = clamped((i32)lround(log2(18 * step * sqrt(crossings))), 0, MOST_REFINEMENT);
    s->column_bits = s->row_bits + 1;
    s->shape = (raster){
        .column_shift = g->shift - s->column_bits, .row_shift = g->shift - s->row_bits, .radius = g->radius};
    double reach = hypot(1 << s->shape.column_shift, 1 << s->shape.row_shift) / 2;
    return (i32)reach + chord_doubt(g->radius + (i32)reach) + 4;
}

bounds_outcome bounds_search(bounds_memory *memory, const inner_loops *loops, const problem *posed, bool insist,
                             mesopin_record *record)
{
    const grid *g = &posed->nodes;
    double length = (double)(posed->slab.high.z - posed->slab.low.z) / AXIAL_SCALE,
           radius = g->radius / g->scale;
    double step = ldexp(1, g->shift) / g->scale, crossings = 4 * SITE_DENSITY * length * radius;
    double points = 0.5 * g->points * g->points, cost_per_point = crossings * step + GRID_POINT_COST;
    bool promising = cost_per_point >= LEAST_SWEEP_COST_PER_POINT && step * g->points >= 6 && step < 0.03;
    search s = {memory, loops, .budget = insist ? INFINITY : 0.7 * points * cost_per_point};
    s.count_cost = 100 + 15 * radius * sqrt(SITE_DENSITY * length);
    i32 reach = choose_raster(&s, g, crossings);
    if (!(promising || insist) || reach >= g->radius || step > 1 || problem_rows(posed) == g->points)
        return BOUNDS_DECLINED;

    tiling *t = &memory->tile;
    /* Small blocks and deep shifts give a small tile, which pays when the tile's sweep is the main cost. */
    double block = crossings > 1000 ? 0.48 : 0.96, depth = fmin(fmax(0.3 * sqrt(length), 4), 20);
    if (!tiling_arrange(t, posed, PATCH * clamped((i32)lround(block / step / PATCH), 1, BLOCK_PATCHES), depth))
        return BOUNDS_NO_MEMORY;
    if (!t->copies.count)
        return BOUNDS_DECLINED;
    s.shape.columns = nearest(t->width, s.shape.column_shift) + 1;
    s.shape.rows = nearest(t->height, s.shape.row_shift) + 1;
    memory->sides[0].sign = 1;
    memory->sides[1].sign = -1;
    if (!tiling_project(t, 2 * reach) || !tiling_find_end_discs(t, loops))
        return BOUNDS_NO_MEMORY;
    if (!try_points(&s) && !insist)
        return BOUNDS_DECLINED;
    if (!prepare_rows(&s, reach, SITE_DENSITY * length / (g->scale * g->scale)))
        return BOUNDS_NO_MEMORY;
    screen_tile(&s);
    settle_waiting(&s, &memory->sides[0]);
    settle_waiting(&s, &memory->sides[1]);
    if (!goes_on(&s))
        return s.out_of_memory ? BOUNDS_NO_MEMORY : BOUNDS_DECLINED;
    *record = (mesopin_record){0};
    bool ok = describe(&memory->sides[0], g, &record->max) && describe(&memory->sides[1], g, &record->min);
    return ok ? BOUNDS_FOUND : BOUNDS_NO_MEMORY;
}

void bounds_memory_free(bounds_memory *memory)
{
    tiling_free(&memory->tile);
    site_grid_free(&memory->for_rows);
    free(memory->next_copy.items);
    free(memory->first_copy.items);
    for (extreme_search *side = memory->sides; side < memory->sides + 2; side++) {
        disc_tracker_free(&side->tracker);
        free(side->row.memory.items);
        free(side->by_phase.items);
        free(side->waiting.items);
        free(side->found.items);
    }
}
