/* Counts again the few tiles that hold an extreme, and lists its runs in order of row and column. The mirror
 * images in the rows that were not counted make the second half of the list, backwards. */
#include "tile.h"

INLINE void start_node(GLOBAL run_node *nodes, i32 index, i32 row)
{
    nodes[index].points.row = row;
    nodes[index].parent = index;
    nodes[index].edges = 0;
}

/* A run may begin in one thread's share and end in another's, so its two ends are written apart. */
INLINE void write_runs(GLOBAL const job *j, SHARED_POINTER const i32 *counts, tile_place at, i32 value,
                       GLOBAL run_node *nodes, i32 next, i32 total)
{
    share mine = share_of(at.width);
    bool mirror = has_mirror_row(j, at.row);
    i32 last = j->points - 1;
    for (i32 i = mine.first; i < mine.end; i++) {
        if (run_starts(counts, i, value)) {
            start_node(nodes, next, at.row);
            nodes[next++].points.first = at.left + i;
            if (mirror) {
                start_node(nodes, total - next, last - at.row);
                nodes[total - next].points.last = last - at.left - i;
            }
        }
        if (counts[i] == value && (i == at.width - 1 || counts[i + 1] != value)) {
            nodes[next - 1].points.last = at.left + i;
            if (mirror)
                nodes[total - next].points.first = last - at.left - i;
        }
    }
}

/* A task is a segment and a side. Skipping here keeps barriers out of branches, which some compilers
 * get wrong. */
INLINE i32 next_task(GLOBAL const job *j, GLOBAL const segment *segments, GLOBAL const outcome *result,
                     i32 task, i32 tasks)
{
    while (task < tasks &&
           segments[task / 2].count[task % 2] != count_to_list(j, task % 2, result->count[task % 2]))
        task += BLOCKS;
    return task;
}

STAGE(list_runs)
{
    SHARED tile_space space;
    GLOBAL const job *j = jobs + JOB;
    GLOBAL const outcome *result = outcomes + JOB;
    GLOBAL const segment *segments = (GLOBAL const segment *)(arena + j->segments);
    i32 tasks = runs_fit(j, result) ? 2 * j->rows * j->tiles : 0;
    for (i32 task = next_task(j, segments, result, BLOCK, tasks); task < tasks;
         task = next_task(j, segments, result, task + BLOCKS, tasks)) {
        i32 side = task % 2, value = result->count[side];
        tile_place at = place_of(j, task / 2);
        count_tile(j, arena, at, &space);
        __syncthreads();
        i32 before = sum_before(&space.scan, runs_starting(space.counts, share_of(at.width), value));
        write_runs(j, space.counts, at, value, nodes_of(j, arena, result, side),
                   segments[task / 2].first_run[side] + before, result->runs[side]);
        __syncthreads();
    }
}
