#include "engine/clusters.h"

/* With cells smaller than this, comparing rows is faster. */
enum { LEAST_CELL_SIDE = 6 };

/* Enough for the usual few hundred extremal points. */
enum { FIRST_CELLS = 256 };

/* A run or a cell in the union-find forest. `edges` is complete at the roots. */
typedef struct {
    i32 parent, edges;
} node;

typedef struct {
    i32 left, right, bottom, top;
} bounds;

/* A square so small that all points in it are linked. */
typedef struct {
    bounds extent;
    i32 first_piece, pieces, column, row;
} cell;

typedef struct {
    i32 side, across;
    u64 inverse_side; /* 2^32 / side, rounded up */
    i64 link_square;
    i32 *cell_at; /* across^2; 1 + the index in `cells`, or 0 if it is empty */
    ARRAY(cell) cells;
    run *pieces;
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

static void summarise(const run_array *runs, const node *nodes, size_t count, mesopin_extreme *found)
{
    *found = (mesopin_extreme){.count = found->count};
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

bool cluster_by_rows(const run_array *runs, const grid *g, mesopin_extreme *found)
{
    node *nodes = calloc(runs->count + 1, sizeof *nodes);
    if (!nodes)
        return false;
    const run *r = runs->items;
    i32 count = (i32)runs->count, reach = link_reach(g->link_square, 0);
    for (i32 i = 0; i < count; i++)
        nodes[i] = (node){i, edges_near(r[i], reach, g->points)};
    for (i32 a = 0; a < count; a = row_end(runs, a))
        for (i32 b = a; b < count && r[b].row - r[a].row <= reach; b = row_end(runs, b))
            link_two_rows(runs, nodes, a, b, link_reach(g->link_square, r[b].row - r[a].row));
    summarise(runs, nodes, runs->count, found);
    free(nodes);
    return true;
}

static bounds bounds_of(run r)
{
    return (bounds){r.first, r.last, r.row, r.row};
}

static bool within_link(bounds a, bounds b, i64 link_square)
{
    i64 dx = greater(0, greater(a.left - b.right, b.left - a.right));
    i64 dy = greater(0, greater(a.bottom - b.top, b.bottom - a.top));
    return dx * dx + dy * dy <= link_square;
}

/* Division by the side, which is exact this way for the limits on the grid and on a link. */
static i32 cell_number(const cell_grid *c, i32 position)
{
    return (i32)((u64)position * c->inverse_side >> 32);
}

/* Finds the occupied cells and counts the pieces into which they cut the runs. */
static bool find_cells(cell_grid *c, const run_array *runs, size_t *pieces)
{
    for (const run *r = runs->items; r < runs->items + runs->count; r++) {
        i32 row = cell_number(c, r->row);
        for (i32 column = cell_number(c, r->first); column * c->side <= r->last; column++, ++*pieces) {
            i32 *index = &c->cell_at[row * c->across + column];
            if (!*index) {
                cell fresh = {{INT32_MAX, 0, r->row, 0}, .column = column, .row = row};
                if (!array_push(&c->cells, fresh))
                    return false;
                *index = (i32)c->cells.count;
            }
            c->cells.items[*index - 1].pieces++;
        }
    }
    return true;
}

static void fill_cells(cell_grid *c, const run_array *runs, const grid *g)
{
    i32 used = 0, reach = link_reach(g->link_square, 0);
    for (size_t i = 0; i < c->cells.count; i++) {
        c->cells.items[i].first_piece = used;
        used += c->cells.items[i].pieces;
        c->cells.items[i].pieces = 0;
        c->nodes[i].parent = (i32)i;
    }
    for (const run *r = runs->items; r < runs->items + runs->count; r++) {
        i32 row = cell_number(c, r->row);
        for (i32 column = cell_number(c, r->first); column * c->side <= r->last; column++) {
            i32 index = c->cell_at[row * c->across + column] - 1, left = column * c->side;
            cell *in = &c->cells.items[index];
            run piece = {r->row, greater(r->first, left), lesser(r->last, left + c->side - 1)};
            c->pieces[in->first_piece + in->pieces++] = piece;
            in->extent.left = lesser(in->extent.left, piece.first);
            in->extent.right = greater(in->extent.right, piece.last);
            in->extent.top = piece.row;
            c->nodes[index].edges |= edges_near(piece, reach, g->points);
        }
    }
}

static bool cells_are_linked(const cell_grid *c, const cell *a, const cell *b)
{
    if (!within_link(a->extent, b->extent, c->link_square))
        return false;
    /* b is never below a, so a's top rows are the likeliest to reach it. */
    for (i32 i = a->first_piece + a->pieces; i-- > a->first_piece;) {
        bounds piece = bounds_of(c->pieces[i]);
        if (!within_link(piece, b->extent, c->link_square))
            continue;
        for (i32 j = b->first_piece; j < b->first_piece + b->pieces; j++)
            if (within_link(piece, bounds_of(c->pieces[j]), c->link_square))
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

bool cluster(const run_array *runs, const grid *g, mesopin_extreme *found)
{
    cell_grid c = {.side = link_reach(g->link_square / 2, 0) + 1, .link_square = g->link_square};
    if (c.side < LEAST_CELL_SIDE)
        return cluster_by_rows(runs, g, found);
    c.inverse_side = ((u64)1 << 32) / (u64)c.side + 1;
    c.across = (g->points + c.side - 1) / c.side;
    c.cell_at = calloc((size_t)c.across * (size_t)c.across, sizeof *c.cell_at);
    size_t pieces = 0;
    if (c.cell_at && array_reserve(&c.cells, FIRST_CELLS) && find_cells(&c, runs, &pieces)) {
        c.pieces = malloc((pieces + 1) * sizeof *c.pieces);
        c.nodes = calloc(c.cells.count + 1, sizeof *c.nodes);
    }
    bool ok = c.pieces && c.nodes;
    if (ok) {
        fill_cells(&c, runs, g);
        link_cells(&c);
        summarise(runs, c.nodes, c.cells.count, found);
    }
    free(c.cell_at);
    free(c.cells.items);
    free(c.pieces);
    free(c.nodes);
    return ok;
}
