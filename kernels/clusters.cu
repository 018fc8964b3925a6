/* Connected components of the runs, by union-find without locks. A parent's index only ever falls, so threads
 * that race still agree on the forest. */
#include "block.h"

INLINE i32 root_of(GLOBAL run_node *nodes, i32 i)
{
    for (i32 parent = ATOMIC_LOAD(&nodes[i].parent); parent != i;) {
        i32 grandparent = ATOMIC_LOAD(&nodes[parent].parent);
        if (grandparent != parent)
            atomicMin(&nodes[i].parent, grandparent);
        i = parent;
        parent = grandparent;
    }
    return i;
}

INLINE void unite(GLOBAL run_node *nodes, i32 a, i32 b)
{
    for (;;) {
        a = root_of(nodes, a);
        b = root_of(nodes, b);
        if (a == b || atomicCAS(&nodes[greater(a, b)].parent, greater(a, b), lesser(a, b)) == greater(a, b))
            return;
    }
}

/* Links run `own` with those `up` rows above it. */
INLINE void link_to_row(GLOBAL run_node *nodes, i32 count, i32 own, i32 up, i32 reach)
{
    run r = nodes[own].points;
    i32 low = own + 1, high = count, row = r.row + up;
    while (low < high) {
        i32 middle = low + (high - low) / 2, middle_row = nodes[middle].points.row;
        if (middle_row < row || (middle_row == row && nodes[middle].points.last < r.first - reach))
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < count && nodes[low].points.row == row && nodes[low].points.first <= r.last + reach; low++)
        unite(nodes, own, low);
}

INLINE void link_side(GLOBAL const job *j, GLOBAL run_node *nodes, i32 count)
{
    i32 rows = lesser(j->reach + 1, j->points);
    for (i64 i = first_item(); i < (i64)count * rows; i += item_stride()) {
        i32 up = (i32)(i / count);
        link_to_row(nodes, count, (i32)(i - (i64)up * count), up, link_reach(j->link_square, up));
    }
}

STAGE(link_runs)
{
    GLOBAL const job *j = jobs + JOB;
    GLOBAL const outcome *result = outcomes + JOB;
    if (runs_fit(j, result)) {
        link_side(j, nodes_of(j, arena, result, 0), result->runs[0]);
        link_side(j, nodes_of(j, arena, result, 1), result->runs[1]);
    }
}

INLINE void count_side(GLOBAL const job *j, GLOBAL i32 *arena, GLOBAL outcome *result, i32 side)
{
    GLOBAL run_node *nodes = nodes_of(j, arena, result, side);
    i32 points = 0, roots = 0;
    for (i64 i = first_item(); i < result->runs[side]; i += item_stride()) {
        run r = nodes[i].points;
        i32 root = root_of(nodes, (i32)i), edges = edges_near(r, j->reach, j->points);
        points += r.last - r.first + 1;
        roots += root == i ? 1 : 0;
        if (edges != 0 && edges_are_opposite(atomicOr(&nodes[root].edges, edges) | edges))
            atomicOr(result->chained + side, 1);
    }
    if (points != 0) {
        atomicAdd(result->points + side, points);
        atomicAdd(result->clusters + side, roots);
    }
}

STAGE(count_clusters)
{
    if (runs_fit(jobs + JOB, outcomes + JOB)) {
        count_side(jobs + JOB, arena, outcomes + JOB, 0);
        count_side(jobs + JOB, arena, outcomes + JOB, 1);
    }
}
