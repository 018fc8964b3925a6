#include "models/rigid/clusters.h"

#include "base/parallel.h"

/* With cells smaller than this, comparing rows is faster. */
enum { LEAST_CELL_SIDE = 6 };

/* Enough for the usual few hundred extremal points. */
enum { FIRST_CELLS = 256 };

/* A run or a cell in the union-find forest. `edges` is complete at the roots. */
typedef struct {
    i32 parent, edges;
} node;

/* The part of a run in one cell. `previous` is that cell's piece before it, or -1. */
typedef struct {
    run points;
    i32 previous;
} piece;

/* A square so small that all points in it are linked. */
typedef struct {
    rectangle extent;
    i32 last_piece, column, row;
} cell;

typedef struct {
    i32 side, across;
    u64 inverse_side; /* 2^32 / side, rounded up */
    i64 link_square;
    i32 *cell_at; /* across^2; 1 + the index in `cells`, or 0 if it is empty */
    ARRAY(cell) cells;
    ARRAY(piece) pieces;
    node *nodes;
} cell_grid;

bool runs_add_mirror(run_array *runs, i32 rows, i32 points)
{
    if (rows == points)
        return true;
    if (!array_reserve(runs, 2 * runs->count))
        return false;
    for (size_t i = runs->count; i-- > 0;)
        if (points - 1 - runs->items[i].row >= rows)
            runs->items[runs->count++] = mirrored(runs->items[i], points);
    return true;
}

static rectangle extent_of(run r)
{
    return (rectangle){r.first, r.last, r.row, r.row};
}

static i32 root_of(node *nodes, i32 i)
{
    while (nodes[i].parent != i)
        i = nodes[i].parent = nodes[nodes[i].parent].parent;
    return i;
}

static void unite(node *nodes, i32 a, i32 b)
{
    a = root_of(nodes, a);
    b = root_of(nodes, b);
    nodes[lesser(a, b)].edges = nodes[a].edges | nodes[b].edges;
    nodes[greater(a, b)].parent = lesser(a, b);
}

static void summarise(const run_array *runs, const node *nodes, size_t count, count_extreme *found)
{
    *found = (count_extreme){.count = found->count};
    for (size_t i = 0; i < runs->count; i++)
        found->points += runs->items[i].last - runs->items[i].first + 1;
    for (size_t i = 0; i < count; i++) {
        found->clusters += nodes[i].parent == (i32)i;
        found->chained |= edges_are_opposite(nodes[i].edges);
    }
}

static i32 row_end(const run_array *runs, i32 first)
{
    i32 end = first;
    while ((size_t)end < runs->count && runs->items[end].row == runs->items[first].row)
        end++;
    return end;
}

static void link_two_rows(const run_array *runs, node *nodes, i32 lower, i32 upper, i32 reach)
{
    const run *r = runs->items;
    i32 lower_end = row_end(runs, lower), upper_end = row_end(runs, upper);
    for (i32 a = lower; a < lower_end; a++) {
        while (upper < upper_end && r[upper].last < r[a].first - reach)
            upper++;
        for (i32 b = upper; b < upper_end && r[b].first <= r[a].last + reach; b++)
            unite(nodes, a, b);
    }
}

bool cluster_by_rows(const run_array *runs, const grid *g, count_extreme *found)
{
    node *nodes = calloc(runs->count + 1, sizeof *nodes);
    if (!nodes)
        return false;
    const run *r = runs->items;
    i32 count = (i32)runs->count, reach = link_reach(g->link_square, 0);
    for (i32 i = 0; i < count; i++)
        nodes[i] = (node){i, edges_near(extent_of(r[i]), reach, g->points)};
    for (i32 a = 0; a < count && !work_is_stopped(); a = row_end(runs, a))
        for (i32 b = a; b < count && r[b].row - r[a].row <= reach; b = row_end(runs, b))
            link_two_rows(runs, nodes, a, b, link_reach(g->link_square, r[b].row - r[a].row));
    summarise(runs, nodes, runs->count, found);
    free(nodes);
    return true;
}

/* Division by the side, which is exact this way for the limits on the grid and on a link. */
static i32 cell_number(const cell_grid *c, i32 position)
{
    return (i32)((u64)position * c->inverse_side >> 32);
}

static bool add_run(cell_grid *c, run r)
{
    i32 row = cell_number(c, r.row), first = cell_number(c, r.first), last = cell_number(c, r.last);
    if (!array_reserve(&c->pieces, c->pieces.count + (size_t)(last - first + 1)))
        return false;
    for (i32 column = first; column <= last; column++) {
        i32 *index = &c->cell_at[row * c->across + column], left = column * c->side;
        if (!*index) {
            if (!array_push(&c->cells, ((cell){{INT32_MAX, 0, r.row, 0}, -1, column, row})))
                return false;
            *index = (i32)c->cells.count;
        }
        cell *in = &c->cells.items[*index - 1];
        piece own = {{r.row, greater(r.first, left), lesser(r.last, left + c->side - 1)}, in->last_piece};
        in->extent.left = lesser(in->extent.left, own.points.first);
        in->extent.right = greater(in->extent.right, own.points.last);
        in->extent.top = r.row;
        in->last_piece = (i32)c->pieces.count;
        c->pieces.items[c->pieces.count++] = own;
    }
    return true;
}

static void start_nodes(cell_grid *c, const grid *g)
{
    i32 reach = link_reach(g->link_square, 0);
    for (i32 i = 0; i < (i32)c->cells.count; i++)
        c->nodes[i] = (node){i, edges_near(c->cells.items[i].extent, reach, g->points)};
}

static bool cells_are_linked(const cell_grid *c, const cell *a, const cell *b)
{
    if (!within_link(a->extent, b->extent, c->link_square))
        return false;
    /* b is never below a, so a's top rows, which come first, are the likeliest to reach it. */
    const piece *pieces = c->pieces.items;
    for (i32 i = a->last_piece; i >= 0; i = pieces[i].previous) {
        rectangle own = extent_of(pieces[i].points);
        if (!within_link(own, b->extent, c->link_square))
            continue;
        for (i32 j = b->last_piece; j >= 0; j = pieces[j].previous)
            if (within_link(own, extent_of(pieces[j].points), c->link_square))
                return true;
    }
    return false;
}

static void link_cells(cell_grid *c)
{
    /* Nearest first: on a plateau, the far pairs are then already in one cluster and need no test. */
    static const int offsets[][2] = {{1, 0},  {0, 1}, {1, 1},  {-1, 1}, {2, 0}, {0, 2},
                                     {-2, 1}, {2, 1}, {-1, 2}, {1, 2},  {2, 2}, {-2, 2}};
    for (size_t k = 0; k < COUNT_OF(offsets); k++) {
        for (i32 a = 0; a < (i32)c->cells.count; a++) {
            i32 column = c->cells.items[a].column + offsets[k][0], row = c->cells.items[a].row + offsets[k][1];
            if (column < 0 || column >= c->across || row >= c->across)
                continue;
            i32 b = c->cell_at[row * c->across + column] - 1;
            if (b >= 0 && root_of(c->nodes, a) != root_of(c->nodes, b) &&
                cells_are_linked(c, &c->cells.items[a], &c->cells.items[b]))
                unite(c->nodes, a, b);
        }
    }
}

static bool cluster_by_cells(const run_array *runs, const grid *g, i32 side, count_extreme *found)
{
    cell_grid c = {side, (g->points + side - 1) / side, ((u64)1 << 32) / (u64)side + 1, g->link_square};
    c.cell_at = calloc((size_t)c.across * (size_t)c.across, sizeof *c.cell_at);
    bool ok = c.cell_at && array_reserve(&c.cells, FIRST_CELLS) && array_reserve(&c.pieces, runs->count + 1);
    for (size_t i = 0; i < runs->count && ok; i++)
        ok = add_run(&c, runs->items[i]);
    ok = ok && (c.nodes = calloc(c.cells.count + 1, sizeof *c.nodes));
    if (ok) {
        start_nodes(&c, g);
        link_cells(&c);
        summarise(runs, c.nodes, c.cells.count, found);
    }
    free(c.cell_at);
    free(c.cells.items);
    free(c.pieces.items);
    free(c.nodes);
    return ok;
}

bool cluster(const run_array *runs, const grid *g, count_extreme *found)
{
    i32 side = linked_side(g->link_square);
    return side < LEAST_CELL_SIDE ? cluster_by_rows(runs, g, found) : cluster_by_cells(runs, g, side, found);
}
