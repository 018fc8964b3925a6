#include "models/rigid/gpu/search_plan.h"

#include "base/magnitude.h"

#include "models/rigid/gpu/costs.h"

/* In halvings of the step, and in cells of one raster. */
enum { MOST_REFINEMENT = 8, LEAST_CELL_SHIFT = 6, MOST_CELLS = 1 << 26 };

/* For each extreme: how many points are usually counted exactly, and how many may be listed. */
enum { USUAL_COUNTS = 1000, CANDIDATE_ROOM = 1 << 17 };

/* Rounding leaves each coordinate within a half of its place; the rest is for single precision. */
#define ROUNDING_REACH 0.51

/* The geometry, in R_ws. A line crosses `crossings` disc edges in each R_ws. */
typedef struct {
    const problem *posed;
    double length, radius, step, crossings;
    int extremes;
} sizes;

/* The area in which discs touch a rectangle, and that in which they cross it without covering it. */
static double touching_area(double radius, double width, double height)
{
    return M_PI * radius * radius + 2 * radius * (width + height) + width * height;
}

static double crossing_area(double radius, double width, double height)
{
    return fmin(touching_area(radius, width, height), 4 * radius * (width + height));
}

/* A reduced basis for shifts that may be `aspect` times as far off along the vortex as across it. */
static void choose_basis(const frame *view, double aspect, search_plan *plan)
{
    i64 across = (i64)(2 * view->transverse_scale), along = (i64)(2 * aspect * AXIAL_SCALE);
    lattice_span span = frame_span(view, (box){{0}, {across, across, along, 0}});
    double volume = 0, dual[3][2];
    for (int i = 0; i < 3; i++) {
        projection a = span.basis[(i + 1) % 3], b = span.basis[(i + 2) % 3];
        dual[i][0] = (double)a.y * (double)b.z - (double)a.z * (double)b.y;
        dual[i][1] = (double)a.z * (double)b.x - (double)a.x * (double)b.z;
        volume += dual[i][0] * (double)span.basis[i].x;
    }
    for (int i = 0; i < 3; i++) {
        plan->basis[i] = span.basis[i];
        for (int axis = 0; axis < 2; axis++)
            plan->rounding[i][axis] = (float)ldexp(dual[i][axis] / volume, FINE_BITS);
    }
}

/* False if the tile and its discs do not fit in the coordinates. */
static bool size_tile(const grid *g, search_plan *plan)
{
    double x = 0, y = 0, z = 0, half_block = ldexp(COPY_SIDE - 1, g->shift - 1) + 2;
    for (int i = 0; i < 3; i++) {
        x += ROUNDING_REACH * ldexp(fabs((double)plan->basis[i].x), -FINE_BITS);
        y += ROUNDING_REACH * ldexp(fabs((double)plan->basis[i].y), -FINE_BITS);
        z += ROUNDING_REACH * fabs((double)plan->basis[i].z);
    }
    if (fmax(x, y) + half_block + 2.0 * g->radius > 0x1p29)
        return false;
    plan->tile =
        (rectangle){-(i32)(x + half_block), (i32)(x + half_block), -(i32)half_block, (i32)(y + half_block)};
    plan->depth = (i64)z + 1;
    while (2 * plan->depth >> plan->slice_shift >= END_SLICES)
        plan->slice_shift++;
    return true;
}

/* A finer raster costs chords and a coarser one leaves more points to count. The second term keeps the bounds'
 * slack below the spread of the count, which grows more slowly. Cells are twice as high as wide where a row of
 * them then fits in one block. */
static void choose_raster(sizes z, search_design *d)
{
    const grid *g = &z.posed->nodes;
    double rows_per_rws =
        fmax(120 * pow(z.crossings, 0.3) * (1 + 0.06 / z.radius), 0.74 * pow(z.crossings, 0.8));
    double width = ldexp(d->plan.tile.right - d->plan.tile.left, -g->shift),
           height = ldexp(d->plan.tile.top - d->plan.tile.bottom, -g->shift);
    int bits = clamped((i32)lround(log2(rows_per_rws * z.step)), 0,
                       lesser(MOST_REFINEMENT, greater(g->shift - LEAST_CELL_SHIFT, 0)));
    /* A raster with more chords than the grid itself has would save nothing. */
    while (bits > 0 && (ldexp(width * height, 2 * bits) > MOST_CELLS ||
                        ldexp(width * height, bits) > (double)g->points * g->points))
        bits--;
    d->row_shift = g->shift - bits;
    d->column_shift = d->row_shift - (ldexp(width, bits + 1) < (WIDE / 2.0 - 3) * STRETCH);
    i32 half_diagonal = (i32)(magnitude(1 << d->column_shift, 1 << d->row_shift) / 2);
    d->plan.growth = half_diagonal + chord_doubt(g->radius + half_diagonal) + 4;
    d->plan.slack = (i32)(M_PI / 2 * z.crossings * d->plan.growth / g->scale);
    d->margin = 2 * d->plan.growth + 4;
}

/* Also fills in what follows from the tile's sites. */
static double search_cost(sizes z, double sweep_cost, search_design *d)
{
    search_plan *plan = &d->plan;
    double scale = z.posed->nodes.scale, depth = (double)plan->depth / AXIAL_SCALE, block = COPY_SIDE * z.step;
    double width = (plan->tile.right - plan->tile.left + 2.0 * d->margin) / scale;
    double height = (plan->tile.top - plan->tile.bottom + 2.0 * d->margin) / scale;
    double listed = SITE_DENSITY * z.length * crossing_area(z.radius, width, height);
    double touching = SITE_DENSITY * touching_area(z.radius, width, height),
           in_row = fmin(2 * z.radius / (height + z.radius), 1);
    double rows = ldexp(height * scale, -d->row_shift), columns = ldexp(width * scale, -d->column_shift);
    double one_count = CANDIDATE_SITE_COST * (listed * in_row + 10 * NARROW);
    double extreme = rows * (listed * in_row * CHORD_COST + columns * POINT_COST) + USUAL_COUNTS * one_count;
    /* A shift is about a third of the depth long, on average, and carries sites across both ends. */
    double ends =
        2 * depth / 3 *
        (touching * END_SITE_COST + SITE_DENSITY * crossing_area(z.radius, block, block) * END_DISC_COST);
    d->sites = listed + 4 * depth * touching;
    plan->budget = (i32)fmin(sweep_cost / one_count, 2 * CANDIDATE_ROOM);
    return z.extremes * extreme +
           plan->copy_count * (ends + (1 + z.extremes) * SCREEN_POINT_COST / 2 * COPY_SIDE * COPY_SIDE) +
           2 * LATTICE_POINT_COST * touching * (z.length + 2 * depth);
}

bool search_design_for(const problem *posed, i32 rows, bool insist, search_design *design)
{
    const grid *g = &posed->nodes;
    if (rows == g->points || rows < COPY_SIDE || g->shift < LEAST_CELL_SHIFT)
        return false;
    sizes z = {posed, (double)(posed->slab.high.z - posed->slab.low.z) / AXIAL_SCALE, g->radius / g->scale,
               ldexp(1, g->shift) / g->scale, .extremes = posed->wants[MAXIMUM] + posed->wants[MINIMUM]};
    z.crossings = 4 * SITE_DENSITY * z.length * z.radius;
    double sweep_cost = (double)rows * (z.crossings / 2 * (g->points * z.step + 2 * z.radius) * CHORD_COST +
                                        g->points * POINT_COST);
    double least = insist ? INFINITY : sweep_cost;
    bool found = false;
    /* Deeper shifts give a smaller tile and larger corrections. */
    for (int tried = 0; tried < 3; tried++) {
        search_design d = {
            .plan = {.across = (g->points + COPY_SIDE - 1) / COPY_SIDE, .candidate_capacity = CANDIDATE_ROOM}};
        d.plan.copy_count = d.plan.across * ((rows + COPY_SIDE - 1) / COPY_SIDE);
        choose_basis(&posed->view, fmax(pow(z.length, 0.75) / 20 * pow(3, tried), 1), &d.plan);
        if (!size_tile(g, &d.plan))
            continue;
        choose_raster(z, &d);
        double cost = search_cost(z, insist ? INFINITY : sweep_cost, &d);
        if (cost < least && d.margin < g->radius) {
            least = cost;
            *design = d;
            found = true;
        }
    }
    return found;
}
