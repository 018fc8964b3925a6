#include "models/rigid/clusters.h"

#include "base/parallel.h"

#include <string.h>

/* With cells smaller than this, comparing rows is faster. */
enum { LEAST_CELL_SIDE = 6 };

/* Enough for the usual few hundred extremal points. */
enum { FIRST_CELLS = 256 };

/* A run or a cell in the union-find forest. `edges` is complete at the roots. */
typedef struct {
    i32 parent, edges;
} node;

/* A square so small that all points in it are linked. */
typedef struct {
    rectangle extent;
    i32 column, row;
} cell;

typedef struct {
    const marked_rows *marks;
    i32 side, across;
    i64 link_square;
    i32 *cell_at; /* across^2; 1 + the index in `cells`, or 0 if it is empty */
    i32 *reaches; /* how far along a row a link goes, for each distance between the rows; -1 if there is none */
    i32 *busy_rows; /* those of one band that have marks */
    ARRAY(cell) cells;
    node *nodes;
} cell_grid;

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

static void summarise(const node *nodes, size_t count, i64 points, count_extreme *found)
{
    *found = (count_extreme){.count = found->count, .points = points};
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
    i64 points = 0;
    for (i32 i = 0; i < count; i++) {
        nodes[i] = (node){i, edges_near(extent_of(r[i]), reach, g->points)};
        points += r[i].last - r[i].first + 1;
    }
    for (i32 a = 0; a < count && !work_is_stopped(); a = row_end(runs, a))
        for (i32 b = a; b < count && r[b].row - r[a].row <= reach; b = row_end(runs, b))
            link_two_rows(runs, nodes, a, b, link_reach(g->link_square, r[b].row - r[a].row));
    summarise(nodes, runs->count, points, found);
    free(nodes);
    return true;
}

static bool cluster_as_runs(const marked_rows *marks, const grid *g, count_extreme *found)
{
    run_array runs = {0};
    bool ok = true;
    for (i32 row = 0; row < marks->rows && ok; row++) {
        const u64 *words = marked_rows_words(marks, row);
        for (run rest = {row, 0, g->points - 1}, own; words && ok && take_run(marks, words, &rest, &own);)
            ok = array_push(&runs, own);
    }
    for (size_t i = runs.count; i-- > 0 && ok;)
        if (g->points - 1 - runs.items[i].row >= marks->rows)
            ok = array_push(&runs, mirrored(runs.items[i], g->points));
    ok = ok && cluster_by_rows(&runs, g, found);
    free(runs.items);
    return ok;
}

static bool widen_cells(cell_grid *c, i32 band, run r)
{
    for (i32 column = r.first / c->side; column * c->side <= r.last; column++) {
        i32 *index = &c->cell_at[band * c->across + column], left = column * c->side;
        if (!*index && !array_push(&c->cells, ((cell){{INT32_MAX, 0, 0, 0}, column, band})))
            return false;
        *index = *index ? *index : (i32)c->cells.count;
        rectangle *extent = &c->cells.items[*index - 1].extent;
        extent->left = lesser(extent->left, greater(r.first, left));
        extent->right = greater(extent->right, lesser(r.last, left + c->side - 1));
    }
    return true;
}

/* The rows are all kept ones or all images. Laid over one another, they give the cells' widths at once. */
static bool add_rows(cell_grid *c, i32 band, i32 first, i32 end)
{
    u64 any[MAX_POINTS / WORD + 1];
    i32 count = words_in_row(c->marks->points);
    memset(any, 0, (size_t)count * sizeof *any);
    for (i32 row = first; row < end; row++) {
        const u64 *words = marked_rows_words(c->marks, row);
        if (words)
            for (i32 i = 0; i < count; i++)
                any[i] |= words[i];
    }
    bool ok = true;
    for (run rest = {first, 0, c->marks->points - 1}, own; ok && take_run(c->marks, any, &rest, &own);)
        ok = widen_cells(c, band, own);
    return ok;
}

static bool find_cells(cell_grid *c)
{
    const marked_rows *marks = c->marks;
    for (i32 band = 0; band < c->across; band++) {
        i32 first = band * c->side, end = lesser(first + c->side, marks->points),
            middle = clamped(marks->rows, first, end);
        size_t known = c->cells.count, busy = 0;
        if (!add_rows(c, band, first, middle) || !add_rows(c, band, middle, end))
            return false;
        for (i32 row = first; row < end; row++) {
            c->busy_rows[busy] = row;
            busy += marked_rows_words(marks, row) != NULL;
        }
        for (size_t i = known; i < c->cells.count; i++) {
            rectangle *e = &c->cells.items[i].extent;
            const i32 *bottom = c->busy_rows, *top = c->busy_rows + busy - 1;
            while (!has_mark(marks, (run){*bottom, e->left, e->right}))
                bottom++;
            while (!has_mark(marks, (run){*top, e->left, e->right}))
                top--;
            e->bottom = *bottom;
            e->top = *top;
        }
    }
    return true;
}

static bool run_reaches(const cell_grid *c, run r, rectangle b)
{
    for (i32 row = b.bottom; row <= b.top; row++) {
        i32 reach = c->reaches[abs(row - r.row)];
        run near = {row, greater(b.left, r.first - reach), lesser(b.right, r.last + reach)};
        if (row > r.row && (reach < 0 || near.first > near.last))
            break;
        if (reach >= 0 && has_mark(c->marks, near))
            return true;
    }
    return false;
}

/* b is never below a, so a's top rows are the likeliest to reach it. */
static bool cells_are_linked(const cell_grid *c, rectangle a, rectangle b)
{
    for (i32 row = a.top; row >= a.bottom; row--) {
        const u64 *words = marked_rows_words(c->marks, row);
        i32 reach = c->reaches[greater(0, greater(b.bottom - row, row - b.top))];
        run rest = {row, greater(a.left, b.left - reach), lesser(a.right, b.right + reach)}, own;
        if (row < b.bottom && (reach < 0 || rest.first > rest.last))
            break;
        while (words && reach >= 0 && take_run(c->marks, words, &rest, &own))
            if (run_reaches(c, own, b))
                return true;
    }
    return false;
}

static void link_cells(cell_grid *c)
{
    /* Nearest first: on a plateau, the far pairs are then already in one cluster and need no test. */
    static const int offsets[][2] = {{1, 0},  {0, 1}, {1, 1},  {-1, 1}, {2, 0}, {0, 2},
                                     {-2, 1}, {2, 1}, {-1, 2}, {1, 2},  {2, 2}, {-2, 2}};
    const cell *cells = c->cells.items;
    size_t clusters = c->cells.count;
    for (size_t k = 0; k < COUNT_OF(offsets) && clusters > 1 && !work_is_stopped(); k++) {
        for (i32 a = 0; a < (i32)c->cells.count; a++) {
            i32 column = cells[a].column + offsets[k][0], row = cells[a].row + offsets[k][1];
            if (column < 0 || column >= c->across || row >= c->across)
                continue;
            i32 b = c->cell_at[row * c->across + column] - 1;
            if (b >= 0 && root_of(c->nodes, a) != root_of(c->nodes, b) &&
                within_link(cells[a].extent, cells[b].extent, c->link_square) &&
                cells_are_linked(c, cells[a].extent, cells[b].extent))
                unite(c->nodes, a, b), clusters--;
        }
    }
}

static bool cluster_by_cells(const marked_rows *marks, const grid *g, i32 side, count_extreme *found)
{
    cell_grid c = {marks, side, (g->points + side - 1) / side, g->link_square};
    i32 rows_apart = lesser(3 * side, g->points), reach = link_reach(g->link_square, 0);
    c.cell_at = calloc((size_t)c.across * (size_t)c.across, sizeof *c.cell_at);
    c.reaches = calloc((size_t)rows_apart, sizeof *c.reaches);
    c.busy_rows = calloc((size_t)side, sizeof *c.busy_rows);
    bool ok = c.cell_at && c.reaches && c.busy_rows && array_reserve(&c.cells, FIRST_CELLS) && find_cells(&c) &&
              (c.nodes = calloc(c.cells.count + 1, sizeof *c.nodes));
    if (ok) {
        for (i32 dy = 0; dy < rows_apart; dy++)
            c.reaches[dy] = dy <= reach ? link_reach(g->link_square, dy) : -1;
        for (i32 i = 0; i < (i32)c.cells.count; i++)
            c.nodes[i] = (node){i, edges_near(c.cells.items[i].extent, reach, g->points)};
        link_cells(&c);
        summarise(c.nodes, c.cells.count, marked_rows_count(marks), found);
    }
    free(c.cell_at);
    free(c.reaches);
    free(c.busy_rows);
    free(c.cells.items);
    free(c.nodes);
    return ok;
}

bool cluster(const marked_rows *marks, const grid *g, count_extreme *found)
{
    i32 side = linked_side(g->link_square);
    return side < LEAST_CELL_SIDE ? cluster_as_runs(marks, g, found) : cluster_by_cells(marks, g, side, found);
}
