/* The counts of a band of rows: chord ends by atomics in shared memory, then running sums in registers.
 *
 * Each thread owns one stretch of one row. A row's first and last stretches are margins, where the ends outside
 * the tile land. So every row sums to zero, and one scan of the whole block serves all its rows. */
#ifndef KERNELS_RIGID_BAND_H
#define KERNELS_RIGID_BAND_H

#include "common/block.h"
#include "rigid/bins.h"

typedef struct __attribute__((aligned(16))) {
    i32 cells[4];
} cell_group;

typedef struct {
    cell_group groups[WIDE * STRETCH / 4];
    scan_space scan;
} band_space;

/* Where a thread works. It has no points if it is in a margin or past the raster. */
typedef struct {
    i32 row, tile_left, column, points;
} stretch;

/* The count at point i is before + rise[i]. */
typedef struct {
    i32 before, rise[STRETCH];
} stretch_counts;

INLINE stretch stretch_of(sweep_shape shape, i32 task)
{
    i32 threads = 1 << shape.thread_bits, number = (THREAD & (threads - 1)) - 1;
    i32 band = (i32)((u32)task / (u32)shape.tiles), left = (task - band * shape.tiles) * tile_width(shape);
    stretch at = {(band * WIDE + THREAD) >> shape.thread_bits, left, left + number * STRETCH, 0};
    if (number >= 0 && number < threads - 2 && at.row < shape.rows)
        at.points = clamped(shape.columns - at.column, 0, STRETCH);
    return at;
}

/* What the chords of a row have in common. Each thread has its own cell in the margins, so that the ends
 * outside the tile do not wait for one another. */
typedef struct {
    i32 radius, shift, tile_left, lowest, highest;
    bool exact; /* if not, an end may be off by chord_doubt(radius) units */
} chord_rule;

INLINE void add_chord(chord_rule rule, i32 x, i32 dy, SHARED_POINTER i32 *row)
{
    i32 half_chord = rough_half_chord(dy, rule.radius), doubt = rule.exact ? chord_doubt(rule.radius) : 0;
    /* chord_end's quick case, with one branch for both ends. */
    i32 middle = x + doubt + (1 - rule.tile_left) * (1 << rule.shift), fraction = (1 << rule.shift) - 1;
    i32 from = middle - half_chord, to = middle + half_chord, opens = from >> rule.shift,
        closes = to >> rule.shift;
    if (rule.exact && lesser(from & fraction, to & fraction) <= 2 * doubt) {
        opens = chord_end(x, dy, half_chord, -1, rule.radius, rule.shift) - rule.tile_left;
        closes = chord_end(x, dy, half_chord, 1, rule.radius, rule.shift) - rule.tile_left;
    }
    atomicAdd(row + clamped(opens, rule.lowest, rule.highest), 1);
    atomicAdd(row + clamped(closes, rule.lowest, rule.highest), -1);
}

/* The threads of two rows share their sites, and add each to both. */
INLINE void add_chords(GLOBAL const job *j, GLOBAL const i32 *arena, sweep_shape shape, stretch at, i32 radius,
                       bool exact, SHARED_POINTER i32 *cells)
{
    i32 team = 2 << shape.thread_bits, member = THREAD & (team - 1), spare = (i32)((u32)THREAD % STRETCH);
    chord_rule rule = {radius,          shape.column_shift,        at.tile_left,
                       spare - STRETCH, tile_width(shape) + spare, exact};
    SHARED_POINTER i32 *lower = cells + (THREAD - member + 1) * STRETCH, *upper = lower + team / 2 * STRETCH;
    if ((at.row & ~1) >= shape.rows)
        return;
    i32 low = (at.row & ~1) << shape.row_shift, high = (at.row | 1) << shape.row_shift;
    site_range near = sites_between(j, arena, low - radius, high + radius);
    GLOBAL const centre *sites = ARRAY_AT(const centre, j->sites);
    for (i32 i = near.first + member; i < near.end; i += team) {
        centre c = sites[i];
        add_chord(rule, c.x, low - c.y, lower);
        add_chord(rule, c.x, high - c.y, upper);
    }
}

INLINE stretch_counts count_band(GLOBAL const job *j, GLOBAL const i32 *arena, sweep_shape shape, stretch at,
                                 i32 radius, bool exact, SHARED_POINTER band_space *space)
{
    SHARED_POINTER cell_group *own = space->groups + THREAD * (STRETCH / 4);
    const cell_group zeros = {{0, 0, 0, 0}};
#pragma unroll
    for (i32 i = 0; i < STRETCH / 4; i++)
        own[i] = zeros;
    __syncthreads();
    add_chords(j, arena, shape, at, radius, exact, (SHARED_POINTER i32 *)space->groups);
    __syncthreads();
    stretch_counts counts;
    i32 total = 0;
#pragma unroll
    for (i32 i = 0; i < STRETCH / 4; i++) {
        cell_group group = own[i];
#pragma unroll
        for (i32 k = 0; k < 4; k++)
            counts.rise[4 * i + k] = total += group.cells[k];
    }
    counts.before = sum_before(&space->scan, total);
    return counts;
}

#endif
