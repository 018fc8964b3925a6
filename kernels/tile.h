/* The counts of one tile of one row, in shared memory: chord ends by atomics, then a scan. */
#ifndef KERNELS_TILE_H
#define KERNELS_TILE_H

#include "block.h"

typedef struct {
    i32 counts[TILE_CAPACITY];
    scan_space scan;
} tile_space;

typedef struct {
    i32 row, left, width;
} tile_place;

INLINE tile_place place_of(GLOBAL const job *j, i32 segment_index)
{
    i32 left = segment_index % j->tiles * j->tile;
    tile_place at = {segment_index / j->tiles, left, lesser(j->tile, j->points - left)};
    return at;
}

/* Returns the chords that are open where the tile begins, of those that this thread took. */
INLINE i32 add_chords(GLOBAL const job *j, GLOBAL const i32 *arena, tile_place at, SHARED_POINTER i32 *cells)
{
    GLOBAL const centre *sites = (GLOBAL const centre *)(arena + j->sites);
    GLOBAL const i32 *bins = arena + j->bins;
    i32 radius = j->radius, shift = j->shift, y = at.row << shift, open = 0;
    i32 doubt = chord_doubt(radius), fraction = (1 << shift) - 1, offset = doubt + (1 - at.left) * (1 << shift);
    i32 end = bins[lesser(((y + 2 * radius) >> j->bin_shift) + 1, j->bin_count)];
    for (i32 i = bins[y >> j->bin_shift] + THREAD; i < end; i += THREADS) {
        centre c = sites[i];
        i32 half_chord = rough_half_chord(y - c.y, radius);
        /* chord_end's quick case, with one branch for both ends. */
        i32 from = c.x + offset - half_chord, to = c.x + offset + half_chord;
        i32 opens = from >> shift, closes = to >> shift;
        if (lesser(from & fraction, to & fraction) <= 2 * doubt) {
            opens = chord_end(c.x, y - c.y, half_chord, -1, radius, shift) - at.left;
            closes = chord_end(c.x, y - c.y, half_chord, 1, radius, shift) - at.left;
        }
        open += (closes >> 31) - (opens >> 31);
        if ((u32)opens < (u32)at.width)
            atomicAdd(cells + opens, 1);
        if ((u32)closes < (u32)at.width)
            atomicAdd(cells + closes, -1);
    }
    return open;
}

/* On return, each thread has written the counts of its own share; the others' need a barrier. */
INLINE void count_tile(GLOBAL const job *j, GLOBAL const i32 *arena, tile_place at,
                       SHARED_POINTER tile_space *space)
{
    for (i32 i = THREAD; i < at.width; i += THREADS)
        space->counts[i] = 0;
    __syncthreads();
    i32 open = add_chords(j, arena, at, space->counts);
    if (open != 0)
        atomicAdd(space->counts, open);
    __syncthreads();
    share mine = share_of(at.width);
    i32 total = 0;
    for (i32 i = mine.first; i < mine.end; i++)
        total += space->counts[i];
    total = sum_before(&space->scan, total);
    for (i32 i = mine.first; i < mine.end; i++)
        space->counts[i] = total += space->counts[i];
}

INLINE bool run_starts(SHARED_POINTER const i32 *counts, i32 i, i32 value)
{
    return counts[i] == value && (i == 0 || counts[i - 1] != value);
}

INLINE i32 runs_starting(SHARED_POINTER const i32 *counts, share mine, i32 value)
{
    i32 runs = 0;
    for (i32 i = mine.first; i < mine.end; i++)
        runs += run_starts(counts, i, value) ? 1 : 0;
    return runs;
}

INLINE bool has_mirror_row(GLOBAL const job *j, i32 row)
{
    return j->points - 1 - row >= j->rows;
}

#endif
