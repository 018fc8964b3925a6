#include "models/rigid/cpu/bounds.h"

#include <string.h>

enum { TRIAL_POINTS = 96, PLATEAU_TIES = 8, MOST_WAITING = 1 << 20, MOST_BLOCKS_ACROSS = 128 };

/* In halvings of the step. Cells are higher than wide, until a row of them outgrows the cache. */
enum { MOST_REFINEMENT = 8, SQUARE_CELLS_FROM = 6 };

/* Costs, in chord ends of the row sweep, as measured with AVX-512 and AVX2. They affect speed alone. */
#define GRID_POINT_COST 0.3
#define PATCH_COST 25.0
#define CANDIDATE_COST 15.0
#define CORRECTION_COST 40.0

/* The least that the search costs for each extreme: a fixed part, the end discs (for each R_ws of radius and
 * R_ws^2 of window), and ties, which cost one chord end a grid point where the mean count is TIED_COUNT. */
#define SEARCH_COST 2e6
#define END_DISC_COST 250.0
#define TIED_COUNT 46

/* An exact count costs a fixed part, and a part for each strip of the site grid that its circle crosses. */
#define COUNT_COST 100.0
#define STRIP_COST 25.0

/* In R_ws. A smaller window has too few copies of the tile, and a coarser grid too few points, to pay. */
#define LEAST_WINDOW 6
#define COARSEST_STEP 0.03

typedef struct {
    bounds_memory *memory;
    const inner_loops *loops;
    raster shape;
    i32 column_bits, row_bits; /* the raster is this many halvings finer than the grid */
    i32 reach;                 /* the most by which discs grow or shrink, in units */
    i32 twice_slack;           /* twice what that adds to a count, on average */
    i32 sign, best;            /* 1 for the maximum and -1 for the minimum */
    double count_cost, budget;
    bool out_of_memory;
    i32 live_from[(1 << MOST_REFINEMENT) + 1], live_count[1 << MOST_REFINEMENT];
} search;

static bool goes_on(const search *s)
{
    return s->budget > 0 && !s->out_of_memory;
}

static bool reaches_best(const search *s, i32 count)
{
    return s->sign * (count - s->best) >= 0;
}

static void note_count(search *s, i32 column, i32 row, i32 count)
{
    if (!reaches_best(s, count))
        return;
    if (count != s->best)
        marked_rows_clear(&s->memory->found);
    s->best = count;
    s->out_of_memory |= !marked_rows_set(&s->memory->found, column, row);
}

static void settle(search *s, candidate at)
{
    const tiling *t = &s->memory->tile;
    const tile_copy *copy = &t->copies.items[at.copy];
    i32 correction = tiling_correction(t, s->loops, copy, at.column, at.row);
    s->budget -= CORRECTION_COST;
    if (!reaches_best(s, at.tile_bound + correction))
        return;
    s->budget -= s->count_cost;
    s->out_of_memory |= work_is_stopped();
    note_count(s, at.column, at.row, tiling_tile_count(t, s->loops, copy, at.column, at.row) + correction);
}

/* Counts at scattered points give the search a start. False if they reveal a plateau. */
static bool try_points(search *s)
{
    const tiling *t = &s->memory->tile;
    s->best = s->sign > 0 ? -1 : INT32_MAX;
    for (u32 i = 0; i < TRIAL_POINTS; i++) {
        u32 scrambled = (i + 1) * 0x9E3779B9U;
        const tile_copy *c = &t->copies.items[i * t->copies.count / TRIAL_POINTS];
        i32 column = c->block.left + (i32)(scrambled >> 20) % (c->block.right - c->block.left + 1);
        i32 row = c->block.bottom + (i32)(scrambled >> 8 & 0xFFF) % (c->block.top - c->block.bottom + 1);
        note_count(s, column, row,
                   tiling_tile_count(t, s->loops, c, column, row) +
                       tiling_correction(t, s->loops, c, column, row));
    }
    return s->best > 0 || s->memory->found.used.count < PLATEAU_TIES;
}

/* Drops the candidates that the best count has overtaken. False if too many remain. */
static bool thin_out(const search *s)
{
    bounds_memory *m = s->memory;
    size_t kept = 0;
    for (size_t i = 0; i < m->waiting.count; i++)
        if (reaches_best(s, m->waiting.items[i].bound))
            m->waiting.items[kept++] = m->waiting.items[i];
    m->waiting.count = kept;
    return kept < MOST_WAITING / 2;
}

static void settle_waiting(search *s)
{
    bounds_memory *m = s->memory;
    for (size_t i = 0; i < m->waiting.count && goes_on(s); i++)
        if (reaches_best(s, m->waiting.items[i].bound))
            settle(s, m->waiting.items[i]);
    m->waiting.count = 0;
}

/* A point that probably beats the best count is counted at once, which sharpens the test for the rest. The
 * others wait, and most are overtaken. */
static void screen_patch(search *s, const live_copy *live, i32 row, i32 patch)
{
    bounds_memory *m = s->memory;
    const tile_copy *c = &m->tile.copies.items[live->copy];
    const i32 *bounds = m->row.counts + live->cell + (patch * PATCH << s->column_bits);
    i32 patch_row = (row - c->block.bottom) / PATCH, left = c->block.left + patch * PATCH,
        correction = live->corrections[patch];
    u32 reaching = s->loops->spaced_reaching(bounds, s->column_bits, lesser(PATCH, c->block.right - left + 1),
                                             s->best - correction, s->sign);
    s->budget -= PATCH_COST;
    for (; reaching; reaching &= reaching - 1) {
        i32 i = __builtin_ctz(reaching), bound = bounds[i << s->column_bits];
        i32 doubt = c->correction.most[patch_row][patch] - c->correction.least[patch_row][patch];
        candidate at = {live->copy, bound, bound + correction, (uint16_t)(left + i), (uint16_t)row};
        s->budget -= CANDIDATE_COST;
        if (2 * s->sign * (at.bound - s->best) > s->twice_slack + doubt)
            settle(s, at);
        else
            s->out_of_memory |= !array_push(&m->waiting, at);
    }
    if (m->waiting.count >= MOST_WAITING && !thin_out(s))
        settle_waiting(s);
}

static i32 raster_row_of(const search *s, const tile_copy *c, i32 grid_row)
{
    return nearest(c->y, s->shape.row_shift) + (grid_row << s->row_bits);
}

/* Takes the corrections of the row of patches that begins at this row of the grid. */
static void enter_patches(const search *s, live_copy *live, i32 grid_row)
{
    const tile_copy *c = &s->memory->tile.copies.items[live->copy];
    i32 patch_row = (grid_row - c->block.bottom) / PATCH, last = (c->block.right - c->block.left) / PATCH;
    const i32 *patches = s->sign > 0 ? c->correction.most[patch_row] : c->correction.least[patch_row];
    for (i32 i = 0; i < BLOCK_PATCHES; i++)
        live->corrections[i] = i <= last ? c->balance + patches[i] : -s->sign * (INT32_MAX / 2);
    live->until = raster_row_of(s, c, lesser(grid_row + PATCH - 1, c->block.top));
}

/* A patch is as wide as a group of the raster's columns, so one comparison rules out most of a copy's row. The
 * list is taken from its end, since the last live copy fills the place of one that is done. */
static void screen_row(search *s, i32 row, live_copy *live, i32 *count)
{
    const bounds_memory *m = s->memory;
    size_t listed =
        s->loops->screen_copies(live, (size_t)*count, m->by_group.items, row, s->best, s->sign, m->open.items);
    while (listed-- > 0) {
        live_copy *own = &live[m->open.items[listed].index];
        const tile_copy *c = &m->tile.copies.items[own->copy];
        i32 grid_row = (row - raster_row_of(s, c, 0)) >> s->row_bits;
        for (u32 patches = m->open.items[listed].patches; patches; patches &= patches - 1)
            screen_patch(s, own, grid_row, __builtin_ctz(patches));
        if (row == own->until && grid_row < c->block.top)
            enter_patches(s, own, grid_row + 1);
        else if (row == own->until)
            *own = live[--*count];
    }
}

static bool bound_row(const search *s, i32 row)
{
    bounds_memory *m = s->memory;
    if (!disc_tracker_add_row(&m->tracker, s->loops, row, m->row.differences))
        return false;
    s->loops->scan_groups(m->row.differences, s->shape.columns, PATCH << s->column_bits, s->sign, m->row.counts,
                          m->by_group.items);
    return true;
}

static bool prepare_rows(search *s, double density)
{
    bounds_memory *m = s->memory;
    const raster grown = raster_bounding(s->shape, 1);
    size_t groups = (size_t)(s->shape.columns >> s->column_bits) / PATCH + 1 + BLOCK_PATCHES;
    if (!raster_sort_sites(&grown, &m->tile.sites, 1, density, &m->for_rows) ||
        !array_reserve(&m->next_copy, m->tile.copies.count) || !array_reserve(&m->live, m->tile.copies.count) ||
        !array_reserve(&m->open, m->tile.copies.count) || !array_reserve(&m->first_copy, s->shape.rows) ||
        !row_buffer_prepare(&m->row, s->shape.columns) || !array_reserve(&m->by_group, groups))
        return false;
    memset(m->by_group.items, 0, groups * sizeof(i32));
    return true;
}

static void queue_copies(search *s)
{
    bounds_memory *m = s->memory;
    i32 places = 1 << s->row_bits;
    for (i32 row = 0; row < s->shape.rows; row++)
        m->first_copy.items[row] = -1;
    memset(s->live_from, 0, sizeof s->live_from);
    memset(s->live_count, 0, sizeof s->live_count);
    for (i32 i = 0; i < (i32)m->tile.copies.count; i++) {
        const tile_copy *c = &m->tile.copies.items[i];
        i32 row = raster_row_of(s, c, c->block.bottom);
        m->next_copy.items[i] = m->first_copy.items[row];
        m->first_copy.items[row] = i;
        s->live_from[row % places + 1]++;
    }
    for (i32 place = 0; place < places; place++)
        s->live_from[place + 1] += s->live_from[place];
}

static void screen_tile(search *s)
{
    bounds_memory *m = s->memory;
    const raster own = raster_bounding(s->shape, s->sign);
    disc_tracker_start(&m->tracker, &own, &m->for_rows);
    m->waiting.count = 0;
    queue_copies(s);
    for (i32 row = 0; row < s->shape.rows && goes_on(s); row++) {
        i32 place = row % (1 << s->row_bits), *count = &s->live_count[place];
        live_copy *live = m->live.items + s->live_from[place];
        for (i32 index = m->first_copy.items[row]; index >= 0; index = m->next_copy.items[index]) {
            const tile_copy *c = &m->tile.copies.items[index];
            i32 cell = nearest((c->block.left << m->tile.posed.nodes.shift) + c->x, s->shape.column_shift);
            live[*count] = (live_copy){.group = (cell >> s->column_bits) / PATCH, .copy = index, .cell = cell};
            enter_patches(s, &live[(*count)++], c->block.bottom);
        }
        if (*count && !(s->out_of_memory = !bound_row(s, row)))
            screen_row(s, row, live, count);
    }
    settle_waiting(s);
}

static bounds_outcome find_extreme(search *s, extreme_kind which, count_extreme *extreme)
{
    const problem *posed = &s->memory->tile.posed;
    s->sign = which == MAXIMUM ? 1 : -1;
    if (!marked_rows_start(&s->memory->found, posed->nodes.points, problem_rows(posed)))
        return BOUNDS_NO_MEMORY;
    if (!try_points(s) && isfinite(s->budget))
        return BOUNDS_DECLINED;
    screen_tile(s);
    if (!goes_on(s))
        return s->out_of_memory ? BOUNDS_NO_MEMORY : BOUNDS_DECLINED;
    extreme->count = s->best;
    return cluster(&s->memory->found, &posed->nodes, extreme) ? BOUNDS_FOUND : BOUNDS_NO_MEMORY;
}

/* The sizes that the costs depend on, in R_ws. A line crosses `crossings` disc edges in each R_ws. */
typedef struct {
    double length, radius, step, window, crossings;
} sizes;

static sizes sizes_of(const problem *posed)
{
    const grid *g = &posed->nodes;
    double length = (double)(posed->slab.high.z - posed->slab.low.z) / AXIAL_SCALE,
           radius = g->radius / g->scale;
    double step = ldexp(1, g->shift) / g->scale;
    return (sizes){length, radius, step, step * g->points, 4 * SITE_DENSITY * length * radius};
}

static double least_search_cost(sizes z, double points)
{
    double mean_count = SITE_DENSITY * M_PI * z.radius * z.radius * z.length;
    return SEARCH_COST + END_DISC_COST * z.radius * z.window * z.window +
           points * pow(TIED_COUNT / mean_count, 3);
}

/* A finer raster costs chord ends, and a coarser one leaves more points to count. The balance is a power law,
 * in cells for each R_ws, fitted to timings with AVX2 over the paper's lengths and radii. The second law keeps
 * the bounds' slack below the spread of the count, which grows more slowly. */
static void choose_raster(search *s, const grid *g, sizes z)
{
    static const struct {
        double rows, columns, power;
    } balance = {78, 203, 0.3}, slack = {0.74, 1.48, 0.8};
    const double thin_radius = 0.06;
    double balanced = pow(z.crossings, balance.power) * (1 + thin_radius / z.radius),
           tight = pow(z.crossings, slack.power);
    i32 rows = (i32)lround(log2(z.step * fmax(balance.rows * balanced, slack.rows * tight)));
    i32 columns = (i32)lround(log2(z.step * fmax(balance.columns * balanced, slack.columns * tight)));
    s->row_bits = clamped(rows, 0, MOST_REFINEMENT);
    s->column_bits = s->row_bits < SQUARE_CELLS_FROM ? greater(columns, s->row_bits + 1) : s->row_bits;
    s->shape = (raster){
        .column_shift = g->shift - s->column_bits, .row_shift = g->shift - s->row_bits, .radius = g->radius};
    s->shape.growth = (1 << s->shape.row_shift) / 2 + 2;
    s->shape.widening = (1 << s->shape.column_shift) / 2 + 2;
    s->reach = raster_bounding(s->shape, 1).radius - g->radius + s->shape.growth + s->shape.widening;
    s->twice_slack = (i32)(2 * z.crossings * s->reach / g->scale);
}

/* Small blocks and deep shifts give a small tile, which pays when the tile's sweep is the main cost. */
static bool arrange_tile(tiling *t, const problem *posed, sizes z)
{
    /* The fastest in timings. Sizes are in R_ws, and the depth is in units of sqrt(L). */
    static const struct {
        double above_crossings, block, depth, least_depth, most_depth;
    } choices[] = {{60000, 0.16, 0.5, 0, INFINITY},
                   {15000, 0.32, 0.3, 4, 20},
                   {1000, 0.48, 0.3, 4, 20},
                   {-1, 0.96, 0.3, 4, 20}};
    size_t i = 0;
    while (z.crossings <= choices[i].above_crossings)
        i++;
    double block = choices[i].block;
    double depth = fmin(fmax(choices[i].depth * sqrt(z.length), choices[i].least_depth), choices[i].most_depth);
    i32 patches = (i32)lround(fmax(block, z.window / MOST_BLOCKS_ACROSS) / z.step / PATCH);
    return tiling_arrange(t, posed, PATCH * clamped(patches, 1, BLOCK_PATCHES), depth);
}

bounds_outcome bounds_search(bounds_memory *memory, const inner_loops *loops, const problem *posed, bool insist,
                             count_record *record)
{
    const grid *g = &posed->nodes;
    sizes z = sizes_of(posed);
    int extremes = posed->wants[MAXIMUM] + posed->wants[MINIMUM];
    double points = 0.5 * g->points * g->points, cost_per_point = z.crossings * z.step + GRID_POINT_COST;
    bool promising = points * cost_per_point >= extremes * least_search_cost(z, points) &&
                     z.window >= LEAST_WINDOW && z.step < COARSEST_STEP;
    search s = {memory, loops, .budget = insist ? INFINITY : points * cost_per_point};
    s.count_cost = COUNT_COST + STRIP_COST * z.radius * sqrt(SITE_DENSITY * z.length);
    choose_raster(&s, g, z);
    if (!(promising || insist) || s.reach >= g->radius || z.step > 1 || problem_rows(posed) == g->points)
        return BOUNDS_DECLINED;

    tiling *t = &memory->tile;
    if (!arrange_tile(t, posed, z))
        return BOUNDS_NO_MEMORY;
    if (!t->copies.count)
        return BOUNDS_DECLINED;
    s.shape.columns = nearest(t->width, s.shape.column_shift) + 1;
    s.shape.rows = nearest(t->height, s.shape.row_shift) + 1;
    /* Near a lattice plane the tile can be too large to pay. */
    s.budget -= (double)extremes * s.shape.rows *
                (z.crossings * t->width / g->scale + GRID_POINT_COST * s.shape.columns);
    if (!goes_on(&s))
        return BOUNDS_DECLINED;
    if (!tiling_project(t, 2 * s.reach) || !tiling_find_end_discs(t, loops) ||
        !prepare_rows(&s, SITE_DENSITY * z.length / (g->scale * g->scale)))
        return BOUNDS_NO_MEMORY;
    *record = (count_record){0};
    /* The minimum goes first, as the likelier to be a plateau. */
    bounds_outcome outcome = posed->wants[MINIMUM] ? find_extreme(&s, MINIMUM, &record->min) : BOUNDS_FOUND;
    return outcome == BOUNDS_FOUND && posed->wants[MAXIMUM] ? find_extreme(&s, MAXIMUM, &record->max) : outcome;
}

void bounds_memory_free(bounds_memory *memory)
{
    tiling_free(&memory->tile);
    site_grid_free(&memory->for_rows);
    free(memory->next_copy.items);
    free(memory->first_copy.items);
    free(memory->live.items);
    free(memory->open.items);
    disc_tracker_free(&memory->tracker);
    free(memory->row.memory.items);
    free(memory->by_group.items);
    free(memory->waiting.items);
    marked_rows_free(&memory->found);
}
