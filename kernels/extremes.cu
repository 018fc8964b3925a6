/* Reduces a job's segments to its sum and extremes, and gives each extremal run its place. One block a job. */
#include "tile.h"

INLINE void place_runs(GLOBAL const job *j, GLOBAL segment *segments, share mine, i32 side, i32 value,
                       SHARED_POINTER scan_space *space, GLOBAL outcome *result)
{
    i32 runs = 0, images = 0;
    for (i32 i = mine.first; i < mine.end; i++) {
        i32 here = segments[i].count[side] == value ? segments[i].runs[side] : 0;
        runs += here;
        images += has_mirror_row(j, i / j->tiles) ? here : 0;
    }
    atomicAdd(result->runs + side, runs + images);
    runs = sum_before(space, runs);
    for (i32 i = mine.first; i < mine.end; i++) {
        segments[i].first_run[side] = runs;
        runs += segments[i].count[side] == value ? segments[i].runs[side] : 0;
    }
    __syncthreads();
}

STAGE(find_extremes)
{
    SHARED scan_space space;
    SHARED i64 sums[MAX_THREADS];
    GLOBAL const job *j = jobs + JOB;
    GLOBAL outcome *result = outcomes + JOB;
    GLOBAL segment *segments = (GLOBAL segment *)(arena + j->segments);
    share mine = share_of(sites_fit(j, result) ? j->rows * j->tiles : 0);
    i32 most = -1, least = 0x7FFFFFFF;
    i64 sum = 0;
    for (i32 i = mine.first; i < mine.end; i++) {
        most = greater(most, segments[i].count[0]);
        least = lesser(least, segments[i].count[1]);
        sum += (segments[i].sum_low + ((i64)segments[i].sum_high << 20)) *
               (has_mirror_row(j, i / j->tiles) ? 2 : 1);
    }
    sums[THREAD] = sum;
    atomicMax(result->count, most);
    atomicMin(result->count + 1, least);
    __syncthreads();
    if (THREAD == 0) {
        for (i32 i = 1; i < THREADS; i++)
            sum += sums[i];
        result->sum = sum;
    }
    place_runs(j, segments, mine, 0, count_to_list(j, 0, ATOMIC_LOAD(result->count)), &space, result);
    place_runs(j, segments, mine, 1, count_to_list(j, 1, ATOMIC_LOAD(result->count + 1)), &space, result);
}
