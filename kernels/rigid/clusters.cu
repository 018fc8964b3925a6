/* Connected components of the extremal points. The grid is cut into cells so small that all points in one are
 * linked, so a plateau has no more nodes than there are cells. They are joined by union-find without locks. A
 * parent's index only ever falls, so threads that race still agree on the forest. */
#include "rigid/marks.h"

#define NO_NODE (-1)

INLINE i32 root_of(GLOBAL cell_node *nodes, i32 i)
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

INLINE void unite(GLOBAL cell_node *nodes, i32 a, i32 b)
{
    for (;;) {
        a = root_of(nodes, a);
        b = root_of(nodes, b);
        if (a == b || atomicCAS(&nodes[greater(a, b)].parent, greater(a, b), lesser(a, b)) == greater(a, b))
            return;
    }
}

STAGE(find_cells, NARROW)
{
    GLOBAL const job *j = jobs + JOB;
    GLOBAL outcome *result = outcomes + JOB;
    i32 across = j->cells_across, size = j->cell_side, last = j->points - 1;
    for (i32 side = 0; side < 2; side++) {
        mark_map map = mark_map_of(j, arena, result, side);
        EACH_ITEM (cell, is_wanted(j, side) && extremes_are_marked(j, result) ? across * across : 0, NARROW) {
            i32 left = cell % across * size, bottom = cell / across * size, index = NO_NODE;
            rectangle area = {left, lesser(left + size - 1, last), bottom, lesser(bottom + size - 1, last)};
            survey found = survey_of(map, area);
            if (found.points > 0) {
                atomicAdd(result->points + side, found.points);
                index = atomicAdd(result->nodes + side, 1);
                cell_node node = {found.extent, index, 0};
                if (index < j->node_capacity)
                    ARRAY_AT(cell_node, j->nodes[side])[index] = node;
            }
            arena[j->cells[side] + cell] = index;
        }
    }
}

/* In what follows, b is in a higher row of cells than a, or to its right in the same row. */

/* Each edge of an extent has a point on it, so two facing edges that are close throughout have a link. */
INLINE bool are_surely_linked(rectangle a, rectangle b, i64 link_square)
{
    i64 width = greater(a.right - b.left, b.right - a.left),
        height = greater(a.top - b.bottom, b.top - a.bottom);
    i64 dx = b.left > a.right ? b.left - a.right : a.left - b.right, dy = b.bottom - a.top;
    return dx * dx + height * height <= link_square || dy * dy + width * width <= link_square;
}

INLINE bool point_is_linked(mark_map map, rectangle point, rectangle b, i64 link_square)
{
    if (!within_link(point, b, link_square))
        return false;
    i32 up = link_reach(link_square, greater(0, greater(point.left - b.right, b.left - point.left)));
    for (i32 row = greater(b.bottom, point.top - up); row <= lesser(b.top, point.top + up); row++) {
        i32 reach = link_reach(link_square, row - point.top);
        rectangle near = {greater(b.left, point.left - reach), lesser(b.right, point.left + reach), row, row};
        if (survey_of(map, near).points > 0)
            return true;
    }
    return false;
}

/* Of each line of a that points at b, only the point nearest to b matters. This lane tries one line. */
INLINE bool line_is_linked(mark_map map, rectangle a, rectangle b, i32 number, i64 link_square)
{
    bool by_rows = b.left > a.right || b.right < a.left;
    rectangle line = a;
    if (by_rows)
        line.bottom = line.top = a.bottom + number;
    else
        line.left = line.right = a.left + number;
    if (line.top > a.top || line.right > a.right || !within_link(line, b, link_square))
        return false;
    survey found = survey_of(map, line);
    i32 column = b.left > a.right ? found.extent.right : found.extent.left;
    rectangle point = {column, column, found.extent.top, found.extent.top};
    return found.points > 0 && point_is_linked(map, point, b, link_square);
}

INLINE bool are_linked(mark_map map, rectangle a, rectangle b, i64 link_square,
                       SHARED_POINTER lane_space *lanes)
{
    u32 linked = 0;
    for (i32 first = 0; first <= greater(a.right - a.left, a.top - a.bottom) && !linked; first += NARROW)
        linked = lanes_where(lanes, line_is_linked(map, a, b, first + THREAD, link_square));
    return linked != 0;
}

INLINE i32 neighbour_of(GLOBAL const job *j, GLOBAL const i32 *cells, rectangle extent, i32 around, i32 offset)
{
    i32 place = offset + around + 1, across = j->cells_across;
    i32 column = extent.left / j->cell_side + place % (2 * around + 1) - around;
    i32 row = extent.bottom / j->cell_side + place / (2 * around + 1);
    return column >= 0 && column < across && row < across ? cells[row * across + column] : NO_NODE;
}

typedef struct {
    i32 pairs[NARROW][2];
    lane_space lanes;
} link_space;

/* Each lane takes one pair of cells. The few pairs that their extents do not decide are tested by all. */
INLINE void link_side(GLOBAL const job *j, GLOBAL i32 *arena, GLOBAL const outcome *result, i32 side,
                      launch_part part, SHARED_POINTER link_space *space)
{
    GLOBAL cell_node *nodes = ARRAY_AT(cell_node, j->nodes[side]);
    mark_map map = mark_map_of(j, arena, result, side);
    i32 count = nodes_fit(j, result) ? result->nodes[side] : 0, groups = (count + NARROW - 1) / NARROW;
    i32 around = part.round == 0 ? 1 : cells_in_reach(j);
    EACH_TASK (task, groups * offset_count(around)) {
        i32 a = task % groups * NARROW + THREAD;
        i32 b = a < count ? neighbour_of(j, arena + j->cells[side], nodes[a].extent, around, task / groups)
                          : NO_NODE;
        bool is_open = b != NO_NODE && within_link(nodes[a].extent, nodes[b].extent, j->link_square);
        bool is_sure = is_open && are_surely_linked(nodes[a].extent, nodes[b].extent, j->link_square);
        if (is_sure)
            unite(nodes, a, b);
        is_open = is_open && !is_sure && part.round > 0 && root_of(nodes, a) != root_of(nodes, b);
        space->pairs[THREAD][0] = a;
        space->pairs[THREAD][1] = b;
        __syncthreads();
        for (u32 open = lanes_where(&space->lanes, is_open); open; open &= open - 1) {
            SHARED_POINTER const i32 *pair = space->pairs[lowest_bit(open)];
            if (are_linked(map, nodes[pair[0]].extent, nodes[pair[1]].extent, j->link_square, &space->lanes) &&
                THREAD == 0)
                unite(nodes, pair[0], pair[1]);
        }
        __syncthreads();
    }
}

/* Round 0 makes the sure links between touching cells. On a plateau, round 1 then has nothing to test. */
STAGE(link_cells, NARROW)
{
    SHARED link_space space;
    for (i32 side = 0; side < 2; side++)
        link_side(jobs + JOB, arena, outcomes + JOB, side, part, &space);
}

STAGE(count_clusters, NARROW)
{
    GLOBAL const job *j = jobs + JOB;
    GLOBAL outcome *result = outcomes + JOB;
    for (i32 side = 0; side < 2; side++) {
        GLOBAL cell_node *nodes = ARRAY_AT(cell_node, j->nodes[side]);
        EACH_ITEM (i, nodes_fit(j, result) ? result->nodes[side] : 0, NARROW) {
            i32 root = root_of(nodes, i), edges = edges_near(nodes[i].extent, j->reach, j->points);
            if (root == i)
                atomicAdd(result->clusters + side, 1);
            if (edges != 0 && edges_are_opposite(atomicOr(&nodes[root].edges, edges) | edges))
                atomicOr(result->chained + side, 1);
        }
    }
}
