/* The hot loops, in the compiler's vector extensions. The including file defines LANES, TARGET, LOOPS,
 * LOOPS_NAME and BYTE_LOOPS, includes this, and then defines the primitives declared below. */
#include "models/rigid/cpu/inner_loops.h"

typedef i32 ints __attribute__((vector_size(4 * LANES), aligned(4), may_alias));
typedef u32 naturals __attribute__((vector_size(4 * LANES)));
typedef float floats __attribute__((vector_size(4 * LANES)));

#define PRIMITIVE static inline __attribute__((always_inline)) TARGET

PRIMITIVE ints lanes_min(ints a, ints b);
PRIMITIVE ints lanes_max(ints a, ints b);
PRIMITIVE floats lanes_root(floats square);           /* correctly rounded, and 0 for a negative square */
PRIMITIVE u32 lanes_below(ints a, ints b);            /* one bit a lane */
PRIMITIVE ints lanes_prefix_sum(ints a, ints *total); /* which gets the whole sum, in every lane */
PRIMITIVE ints lanes_gather(const i32 *from, ints places);

static const i32 lane_numbers[MAX_LANES] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

PRIMITIVE ints load(const i32 *from)
{
    return *(const ints *)from;
}

PRIMITIVE ints all(i32 value)
{
    return (ints){0} + value;
}

PRIMITIVE floats to_floats(ints a)
{
    return __builtin_convertvector(a, floats);
}

PRIMITIVE ints to_ints(floats a)
{
    return __builtin_convertvector(a, ints);
}

PRIMITIVE i32 lanes_greatest(ints a)
{
    i32 lanes[LANES], most = INT32_MIN;
    *(ints *)lanes = a;
#pragma GCC unroll 1
    for (int lane = 0; lane < LANES; lane++) /* left rolled, it becomes a few shuffles */
        most = greater(most, lanes[lane]);
    return most;
}

PRIMITIVE u32 first_lanes(i32 count)
{
    return (1U << lesser(count, LANES)) - 1;
}

/* ---- The row sweep ---- */

typedef struct {
    ints y, radius, growth, widening, lowest, highest, doubt, fraction, doubtful, shift;
} line_constants;

PRIMITIVE floats half_chord_square(const line_constants *c, const i32 *y, bool exact)
{
    ints dy = load(y) - c->y;
    if (!exact)
        dy = lanes_max(lanes_max(dy, -dy) - c->growth, all(0));
    return to_floats(c->radius + dy) * to_floats(c->radius - dy);
}

/* A disc that the line misses must stay empty, however it is widened. */
PRIMITIVE ints half_chords(const line_constants *c, floats root, bool exact)
{
    ints half = to_ints(root);
    if (exact)
        return half;
    return lanes_max(half + c->widening, all(0)) & (half > 0);
}

/* One less than the column of each end, which saves an addition. Every lane has its own cells in the margins,
 * so that ends outside the row do not wait for one another. */
PRIMITIVE void place_ends(const scan_line *line, const line_constants *c, const i32 *x, const i32 *y, ints half,
                          i32 side, bool exact, i32 *columns)
{
    ints centre = load(x) + c->doubt;
    ints end = side < 0 ? centre - half : centre + half;
    *(ints *)columns = lanes_min(lanes_max(end >> c->shift, c->lowest), c->highest);
    for (u32 unsure = exact ? lanes_below(end & c->fraction, c->doubtful) : 0; __builtin_expect(unsure != 0, 0);
         unsure &= unsure - 1) {
        int lane = __builtin_ctz(unsure);
        i32 dy = line->y - y[lane];
        i32 column =
            chord_end(x[lane], dy, rough_half_chord(dy, line->radius), side, line->radius, line->shift);
        columns[lane] = clamped(column, 0, line->columns) - 1;
    }
}

PRIMITIVE void scatter(i32 (*columns)[LANES], chord_ends ends, i32 *differences)
{
#pragma GCC unroll 16
    for (int lane = 0; lane < LANES; lane++) {
        if (ends & CHORD_OPENS)
            differences[columns[0][lane] + 1L]++;
        if (ends & CHORD_CLOSES)
            differences[columns[1][lane] + 1L]--;
    }
}

PRIMITIVE line_constants constants_of(const scan_line *line)
{
    /* A correctly rounded root allows a tighter bound than chord_doubt. */
    i32 doubt = line->exact ? (i32)((i64)line->radius * 3 >> 24) + 2 : 0;
    return (line_constants){all(line->y),
                            all(line->radius),
                            all(line->growth),
                            all(line->widening),
                            .lowest = -2 - load(lane_numbers),
                            .highest = line->columns - 1 + load(lane_numbers),
                            .doubt = all(doubt),
                            .fraction = all((1 << line->shift) - 1),
                            .doubtful = all(2 * doubt + 1),
                            .shift = all(line->shift)};
}

PRIMITIVE void add_chord_ends(const scan_line *line, const i32 *x, const i32 *y, i32 count, chord_ends ends,
                              bool exact, i32 *differences)
{
    const line_constants c = constants_of(line);
    /* Each pass takes a square, a root, ends and increments of different vectors, so none waits for another. */
    enum { RING = 4, LAG = 2 };
    i32 ring[RING][2][LANES] __attribute__((aligned(64)));
    size_t vectors = (size_t)(count + LANES - 1) / LANES;
    floats root = lanes_root(half_chord_square(&c, y, exact)), square = half_chord_square(&c, y + LANES, exact);
    for (size_t v = 0; v < vectors; v++, x += LANES, y += LANES) {
        ints half = half_chords(&c, root, exact);
        root = lanes_root(square);
        square = half_chord_square(&c, y + 2L * LANES, exact);
        if (ends & CHORD_OPENS)
            place_ends(line, &c, x, y, half, -1, exact, ring[v % RING][0]);
        if (ends & CHORD_CLOSES)
            place_ends(line, &c, x, y, half, 1, exact, ring[v % RING][1]);
        if (v >= LAG)
            scatter(ring[(v - LAG) % RING], ends, differences);
    }
    for (size_t v = vectors > LAG ? vectors - LAG : 0; v < vectors; v++)
        scatter(ring[v % RING], ends, differences);
}

/* Constant arguments give each case a loop of its own. */
PRIMITIVE void add_chords_as(const scan_line *line, const i32 *x, const i32 *y, i32 count, chord_ends ends,
                             bool exact, i32 *differences)
{
    if (ends == CHORD_BOTH)
        add_chord_ends(line, x, y, count, CHORD_BOTH, exact, differences);
    else if (ends == CHORD_OPENS)
        add_chord_ends(line, x, y, count, CHORD_OPENS, exact, differences);
    else
        add_chord_ends(line, x, y, count, CHORD_CLOSES, exact, differences);
}

static TARGET void add_chords(const scan_line *line, const i32 *x, const i32 *y, i32 count, chord_ends ends,
                              i32 *differences)
{
    if (line->exact)
        add_chords_as(line, x, y, count, ends, true, differences);
    else
        add_chords_as(line, x, y, count, ends, false, differences);
}

/* Returns the count before the first column. */
PRIMITIVE ints start_scan(i32 *differences, i32 columns, bool clears)
{
    ints before = all(0), total;
    for (int i = 0; i < ROW_MARGIN; i += LANES) {
        before += load(differences - ROW_MARGIN + i);
        *(ints *)(differences + columns + i) = all(0); /* the lanes past the row then repeat its last count */
        if (clears)
            *(ints *)(differences - ROW_MARGIN + i) = all(0);
    }
    lanes_prefix_sum(before, &total);
    return total;
}

/* The carry waits for an addition alone. Taking it from the counts would add a shuffle across the vector to
 * every step, and on some processors that has eight times the latency. */
PRIMITIVE ints scan_step(i32 *differences, bool clears, ints *carry, i32 *counts)
{
    ints total, count = lanes_prefix_sum(load(differences), &total) + *carry;
    *carry += total;
    if (clears)
        *(ints *)differences = all(0);
    return *(ints *)counts = count;
}

PRIMITIVE row_summary scan_row(i32 *differences, i32 columns, bool clears, i32 *counts)
{
    i32 column = 0;
    ints carry = start_scan(differences, columns, clears), max = all(INT32_MIN), min = all(INT32_MAX);
    naturals sum = {0};
#pragma GCC unroll 2
    for (; column < columns; column += LANES) {
        ints count = scan_step(differences + column, clears, &carry, counts + column);
        max = lanes_max(max, count);
        min = lanes_min(min, count);
        sum += (naturals)count;
    }
    row_summary summary = {0U - (u32)(column - columns) * (u32)carry[0], lanes_greatest(max),
                           -lanes_greatest(-min)};
    for (int lane = 0; lane < LANES; lane++)
        summary.wrapped_sum += sum[lane];
    return summary;
}

static TARGET row_summary scan(i32 *differences, i32 columns, bool clears, i32 *counts)
{
    return clears ? scan_row(differences, columns, true, counts)
                  : scan_row(differences, columns, false, counts);
}

static TARGET void mark_equal(const i32 *counts, i32 columns, i32 value, u64 *words)
{
    for (i32 column = 0; column < columns; column += WORD) {
        u64 equal = 0;
        for (int lane = 0; lane < WORD; lane += LANES)
            equal |= (u64)lanes_below(load(counts + column + lane) == all(value), all(0)) << lane;
        *words++ = equal;
    }
    words[-1] &= last_word_mask(columns);
}

/* ---- The search by bounds ---- */

/* Floats that are not negative are ordered as their bits are. */
PRIMITIVE ints square_bits(float radius)
{
    return (ints)((floats){0} + (radius > 0 ? radius * radius : 0));
}

PRIMITIVE i32 count_range(const probe *at, const i32 *x, const i32 *y, i32 first, i32 end,
                          const tie_breaker *judge)
{
    i32 captured = 0;
    for (; first < end; first += LANES) {
        floats dx = to_floats(load(x + first) - at->x), dy = to_floats(load(y + first) - at->y);
        ints square = (ints)(dx * dx + dy * dy);
        u32 valid = first_lanes(end - first), sure = lanes_below(square, square_bits(at->inner)) & valid;
        captured += __builtin_popcount(sure);
        for (u32 unsure = (lanes_below(square, square_bits(at->outer)) & valid) ^ sure;
             __builtin_expect(unsure != 0, 0); unsure &= unsure - 1)
            captured += judge->is_captured(judge->context, first + __builtin_ctz(unsure));
    }
    return captured;
}

static TARGET i32 count_listed(const probe *at, const i32 *x, const i32 *y, i32 count, const tie_breaker *judge)
{
    const probe own = *at;
    return count_range(&own, x, y, 0, count, judge);
}

PRIMITIVE ints cell_of(const site_grid *g, ints x, i32 past)
{
    return lanes_min(lanes_max(((x - g->area.left) >> g->cell_shift) + past, all(0)), all(g->cells));
}

/* In each strip, only the cells that the circle crosses have their sites tested. */
static TARGET i32 count_around(const probe *at, const site_grid *g, const tie_breaker *judge)
{
    const probe own = *at;
    i32 captured = 0, height = 1 << g->strip_shift, last = site_grid_strip(g, own.y + (i32)own.outer);
    float wide = own.outer * (1 + 0x1p-18F), narrow = own.inner > 0 ? own.inner * (1 - 0x1p-18F) : 0;
    for (i32 strip = site_grid_strip(g, own.y - (i32)own.outer); strip <= last; strip += LANES) {
        ints strips = lanes_min(strip + load(lane_numbers), all(last));
        ints bottom = (strips << g->strip_shift) + (g->area.bottom - own.y), top = bottom + height;
        floats near = to_floats(lanes_max(lanes_max(bottom, -top), all(0)));
        floats far = to_floats(lanes_max(top, -bottom));
        ints outer = to_ints(lanes_root((wide - near) * (wide + near))) + 1;
        ints inner = to_ints(lanes_root((narrow - far) * (narrow + far)));
        ints base = strips * g->cells, inside = cell_of(g, own.x - inner, 1);
        i32 edges[4][LANES];
        *(ints *)edges[0] = base + cell_of(g, own.x - outer, 0);
        *(ints *)edges[1] = base + inside;
        *(ints *)edges[2] = base + lanes_max(cell_of(g, own.x + inner, 0), inside);
        *(ints *)edges[3] = base + cell_of(g, own.x + outer, 1);
        const i32 *start = g->start.items;
        for (i32 lane = 0; lane < lesser(LANES, last - strip + 1); lane++) {
            i32 from = start[edges[1][lane]], to = start[edges[2][lane]];
            captured += count_range(&own, g->x.items, g->y.items, start[edges[0][lane]], from, judge) + to -
                        from + count_range(&own, g->x.items, g->y.items, to, start[edges[3][lane]], judge);
        }
    }
    return captured;
}

static TARGET void bound_patches(const probe *disc, float pitch, i32 sign, i32 first, i32 last,
                                 patch_bounds *bounds)
{
    ints for_most = square_bits(sign > 0 ? disc->outer : disc->inner);
    ints for_least = square_bits(sign > 0 ? disc->inner : disc->outer);
    for (int column = 0; column < BLOCK_PATCHES; column += LANES) {
        floats dx = to_floats(load(lane_numbers + column)) * pitch - (float)disc->x;
        for (i32 row = first; row <= last; row++) {
            float dy = (float)row * pitch - (float)disc->y;
            ints square = (ints)(dx * dx + dy * dy);
            *(ints *)&bounds->most[row][column] += (square < for_most) & sign;
            *(ints *)&bounds->least[row][column] += (square < for_least) & sign;
        }
    }
}

PRIMITIVE ints more_extreme(ints a, ints b, i32 sign)
{
    return sign > 0 ? lanes_max(a, b) : lanes_min(a, b);
}

PRIMITIVE void scan_signed(i32 *differences, i32 columns, i32 group, i32 sign, i32 *counts, i32 *extremes)
{
    ints carry = start_scan(differences, columns, true), before = all(-sign * INT32_MAX);
    for (i32 first = 0; first < columns + group; first += group) {
        ints own = all(-sign * INT32_MAX);
        for (i32 column = first, end = lesser(first + group, columns); column < end; column += LANES)
            own = more_extreme(own, scan_step(differences + column, true, &carry, counts + column), sign);
        if (first)
            *extremes++ = sign * lanes_greatest(sign * more_extreme(before, own, sign));
        before = own;
    }
}

static TARGET void scan_groups(i32 *differences, i32 columns, i32 group, i32 sign, i32 *counts, i32 *extremes)
{
    if (sign > 0)
        scan_signed(differences, columns, group, 1, counts, extremes);
    else
        scan_signed(differences, columns, group, -1, counts, extremes);
}

PRIMITIVE u32 lanes_reaching(ints values, i32 target, i32 sign)
{
    return sign > 0 ? lanes_below(all(target - 1), values) : lanes_below(values, all(target + 1));
}

PRIMITIVE size_t screen_signed(const live_copy *copies, size_t count, const i32 *extremes, i32 row, i32 target,
                               i32 sign, open_patches *open)
{
    size_t listed = 0;
    for (u32 i = 0; i < count; i++) {
        u32 reaching = 0;
        for (int lane = 0; lane < BLOCK_PATCHES; lane += LANES)
            reaching |=
                lanes_reaching(load(extremes + copies[i].group + lane) + load(copies[i].corrections + lane),
                               target, sign)
                << lane;
        open[listed] = (open_patches){i, reaching};
        listed += (reaching | (row == copies[i].until)) != 0;
    }
    return listed;
}

static TARGET size_t screen_copies(const live_copy *copies, size_t count, const i32 *extremes, i32 row,
                                   i32 target, i32 sign, open_patches *open)
{
    return sign > 0 ? screen_signed(copies, count, extremes, row, target, 1, open)
                    : screen_signed(copies, count, extremes, row, target, -1, open);
}

static TARGET u32 spaced_reaching(const i32 *a, i32 shift, i32 count, i32 target, i32 sign)
{
    u32 reaching = 0;
    for (int lane = 0; lane < PATCH; lane += LANES) {
        ints places = lanes_min(load(lane_numbers + lane), all(count - 1)) << shift;
        reaching |= lanes_reaching(lanes_gather(a, places), target, sign) << lane;
    }
    return reaching & ((1U << count) - 1);
}

const inner_loops LOOPS = {LOOPS_NAME,    add_chords,      scan,          mark_equal,
                           count_listed,  count_around,    bound_patches, scan_groups,
                           screen_copies, spaced_reaching, BYTE_LOOPS};
