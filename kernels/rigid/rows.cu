/* The row sweep: counts every grid point once, sums the counts, and marks each stretch's extremes. */
#include "rigid/band.h"

/* A stretch that an earlier one has beaten needs no bits. */
INLINE void mark_stretch(GLOBAL const job *j, GLOBAL i32 *arena, GLOBAL outcome *result, stretch at,
                         const stretch_counts *counts, i32 side, i32 rise)
{
    mark own = {score_of(side, counts->before + rise), 0};
    i32 best = ATOMIC_LOAD(result->best + side);
    if (own.score > best)
        atomicMax(result->best + side, own.score);
    if (own.score >= best) {
#pragma unroll
        for (i32 i = 0; i < STRETCH; i++)
            own.bits |= counts->rise[i] == rise ? 1U << i : 0;
        own.bits &= (1U << at.points) - 1;
    }
    ARRAY_AT(mark, j->marks[side])[at.row * j->marks_in_row + (u32)at.column / STRETCH] = own;
}

/* Returns the sum of the stretch's counts. */
INLINE u64 summarise_stretch(GLOBAL const job *j, GLOBAL i32 *arena, GLOBAL outcome *result, stretch at,
                             stretch_counts counts)
{
    if (at.points < STRETCH) {
#pragma unroll
        for (i32 i = 1; i < STRETCH; i++)
            counts.rise[i] = i < at.points ? counts.rise[i] : counts.rise[0];
    }
    i32 most = counts.rise[0], least = most;
    u32 wrapped_sum = (u32)most * (u32)(1 + at.points - STRETCH);
#pragma unroll
    for (i32 i = 1; i < STRETCH; i++) {
        most = greater(most, counts.rise[i]);
        least = lesser(least, counts.rise[i]);
        wrapped_sum += (u32)counts.rise[i];
    }
    if (is_wanted(j, 0))
        mark_stretch(j, arena, result, at, &counts, 0, most);
    if (is_wanted(j, 1))
        mark_stretch(j, arena, result, at, &counts, 1, least);
    /* The limit on sites keeps a stretch's excess over its least count within 32 bits. */
    return (u64)(u32)(counts.before + least) * (u32)at.points + (wrapped_sum - (u32)least * (u32)at.points);
}

STAGE(count_rows, WIDE)
{
    SHARED band_space space;
    GLOBAL const job *j = jobs + JOB;
    const sweep_shape shape = j->shape;
    u64 sum = 0;
    EACH_TASK (task, !j->searches && sites_fit(j, outcomes + JOB) ? shape.bands * shape.tiles : 0) {
        stretch at = stretch_of(shape, task);
        stretch_counts counts = count_band(j, arena, shape, at, j->radius, true, &space);
        bool has_mirror_row = j->points - 1 - at.row >= j->rows;
        if (at.points > 0)
            sum += summarise_stretch(j, arena, outcomes + JOB, at, counts) << (has_mirror_row ? 1 : 0);
    }
    add_to_sum(outcomes[JOB].sum, sum);
}
