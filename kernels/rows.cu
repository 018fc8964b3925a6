/* Counts every tile of every row, and keeps its sum, its extremes and how many runs each extreme has there. */
#include "tile.h"

INLINE void summarise_tile(SHARED_POINTER const i32 *counts, share mine, SHARED_POINTER segment *summary)
{
    i32 most = -1, least = 0x7FFFFFFF;
    i64 sum = 0;
    for (i32 i = mine.first; i < mine.end; i++) {
        most = greater(most, counts[i]);
        least = lesser(least, counts[i]);
        sum += counts[i];
    }
    atomicMax(summary->count, most);
    atomicMin(summary->count + 1, least);
    atomicAdd(&summary->sum_low, (i32)(sum & 0xFFFFF));
    atomicAdd(&summary->sum_high, (i32)(sum >> 20));
    __syncthreads();
    if (most == summary->count[0])
        atomicAdd(summary->runs, runs_starting(counts, mine, most));
    if (least == summary->count[1])
        atomicAdd(summary->runs + 1, runs_starting(counts, mine, least));
    __syncthreads();
}

STAGE(count_rows)
{
    SHARED tile_space space;
    SHARED segment summary;
    GLOBAL const job *j = jobs + JOB;
    i32 segments = sites_fit(j, outcomes + JOB) ? j->rows * j->tiles : 0;
    for (i32 index = BLOCK; index < segments; index += BLOCKS) {
        if (THREAD == 0) {
            segment blank = {{-1, 0x7FFFFFFF}, {0, 0}, 0, 0, {0, 0}};
            summary = blank;
        }
        tile_place at = place_of(j, index);
        count_tile(j, arena, at, &space);
        summarise_tile(space.counts, share_of(at.width), &summary);
        if (THREAD == 0)
            ((GLOBAL segment *)(arena + j->segments))[index] = summary;
    }
}
