#include "models/rigid/atlas.h"

#include <gsl/gsl_interp.h>

extern const char rigid_nodes[], rigid_checks[];

_Static_assert((int)QUANTITIES <= (int)ATLAS_VALUES, "the atlas holds every quantity");

enum { ALONG_LENGTH, ALONG_RADIUS, GRID_AXES };

/* The columns of `sweep`. */
enum { LENGTH, RADIUS, REGIME, ORIENTATIONS, DELTA, DELTA_ERR, D, D_ERR, F, F_ERR, SIGMA, SHARE, COLUMNS };

typedef struct {
    atlas_values values;
    bool is_computed;
} grid_node;

/* The ticks and the nodes follow it in the same block. */
typedef struct {
    double *ticks[GRID_AXES];
    size_t counts[GRID_AXES];
    grid_node *nodes; /* by length, then radius */
} node_grid;

/* Below r_c = 0.1 and above 10 the nodes are sparser, so those regions have their own checks. */
static atlas_point point_at(double length, double radius, regime pinning)
{
    return (atlas_point){pinning, {log(length), log(radius)}, (radius > 10) - (radius < 0.1)};
}

static atlas_point point_of(const double *row)
{
    atlas_point point = point_at(row[LENGTH], row[RADIUS], (regime)row[REGIME]);
    point.values = (atlas_values){{[F_TILDE] = row[F],
                                   [DELTA_N_PER_LENGTH] = row[DELTA],
                                   [DISTANCE] = row[D],
                                   [SIGMA_SQUARED] = row[SIGMA] * row[SIGMA],
                                   [CHAINED] = row[SHARE]},
                                  {[F_TILDE] = fabs(row[F_ERR] / row[F]),
                                   [DELTA_N_PER_LENGTH] = fabs(row[DELTA_ERR] / row[DELTA]),
                                   [DISTANCE] = row[D_ERR] / row[D]}};
    return point;
}

static size_t index_of(const node_grid *g, int axis, double value)
{
    size_t i = 0;
    while (i < g->counts[axis] && fabs(g->ticks[axis][i] - value) > 1e-9)
        i++;
    return i;
}

static grid_node *node_at(const node_grid *g, size_t length, size_t radius)
{
    return &g->nodes[length * g->counts[ALONG_RADIUS] + radius];
}

/* Long vortices are costly, and have few radii. The oscillation with r_c is much the same at every length, so a
 * node that is missing is the one of the length before, times the ratio that its neighbours have to theirs. */
static void fill_gap(const node_grid *g, size_t length, size_t radius)
{
    size_t ends[2] = {radius, radius};
    while (ends[0] > 0 && !node_at(g, length, ends[0])->is_computed)
        ends[0]--;
    while (ends[1] + 1 < g->counts[ALONG_RADIUS] && !node_at(g, length, ends[1])->is_computed)
        ends[1]++;
    /* Beyond the last that is computed, its ratio holds. */
    for (int side = 0; side < 2; side++)
        ends[side] = node_at(g, length, ends[side])->is_computed ? ends[side] : ends[!side];
    const double *x = g->ticks[ALONG_RADIUS],
                 part = ends[0] < ends[1] ? (x[radius] - x[ends[0]]) / (x[ends[1]] - x[ends[0]]) : 0;
    atlas_values filled = {0};
    for (quantity q = 0; q < QUANTITIES; q++)
        filled.mean[q] = node_at(g, length - 1, radius)->values.mean[q];
    for (int side = 0; side < 2; side++) {
        const atlas_values *own = &node_at(g, length, ends[side])->values,
                           *before = &node_at(g, length - 1, ends[side])->values;
        double weight = side ? part : 1 - part;
        for (quantity q = 0; q < CHAINED; q++) {
            filled.mean[q] *= pow(own->mean[q] / before->mean[q], weight);
            filled.relative_error[q] += weight * own->relative_error[q];
        }
        filled.mean[CHAINED] += weight * (own->mean[CHAINED] - before->mean[CHAINED]);
    }
    filled.mean[CHAINED] = fmin(fmax(filled.mean[CHAINED], 0), 1);
    node_at(g, length, radius)->values = filled;
}

static void find_ticks(const atlas_points *nodes, double *room, node_grid *g)
{
    for (int axis = 0; axis < GRID_AXES; axis++) {
        g->ticks[axis] = room + (size_t)axis * nodes->count, g->counts[axis] = 0;
        for (const atlas_point *node = nodes->items; node < array_end(nodes); node++)
            if (index_of(g, axis, node->place[axis]) == g->counts[axis])
                g->ticks[axis][g->counts[axis]++] = node->place[axis];
        qsort(g->ticks[axis], g->counts[axis], sizeof(double), compare_doubles);
    }
}

static void *prepare(const atlas_points *nodes)
{
    size_t ticks = GRID_AXES * nodes->count;
    node_grid sized = {0};
    double *room = malloc(ticks * sizeof *room);
    if (!room)
        return NULL;
    find_ticks(nodes, room, &sized);
    free(room);
    size_t in_row = sized.counts[ALONG_RADIUS], count = sized.counts[ALONG_LENGTH] * in_row;
    node_grid *g = calloc(1, sizeof *g + ticks * sizeof(double) + count * sizeof(grid_node));
    if (!g)
        return NULL;
    find_ticks(nodes, (double *)(g + 1), g);
    g->nodes = (grid_node *)(g->ticks[0] + ticks);
    for (const atlas_point *node = nodes->items; node < array_end(nodes); node++)
        *node_at(g, index_of(g, ALONG_LENGTH, node->place[ALONG_LENGTH]),
                 index_of(g, ALONG_RADIUS, node->place[ALONG_RADIUS])) = (grid_node){node->values, true};
    for (size_t i = in_row; i < count; i++)
        if (!g->nodes[i].is_computed)
            fill_gap(g, i / in_row, i % in_row);
    return g;
}

/* The tick below the place, and in *part how far the place is towards the next. */
static size_t locate(const node_grid *g, int axis, const double *place, double *part)
{
    const double *ticks = g->ticks[axis];
    size_t i = gsl_interp_bsearch(ticks, place[axis], 0, g->counts[axis] - 1);
    *part = fmin(fmax((place[axis] - ticks[i]) / (ticks[i + 1] - ticks[i]), 0), 1);
    return i;
}

/* Bilinear in the logarithms. The errors are not reduced for the four nodes that enter, since those share
 * orientations. */
static atlas_values interpolate(const void *prepared, const atlas_point *point)
{
    const double *place = point->place;
    double along = 0, across = 0;
    size_t i = locate(prepared, ALONG_LENGTH, place, &along),
           j = locate(prepared, ALONG_RADIUS, place, &across);
    atlas_values sum = {{1, 1, 1, 1, 0}};
    for (size_t corner = 0; corner < 4; corner++) {
        const atlas_values *node = &node_at(prepared, i + corner / 2, j + corner % 2)->values;
        double weight = (corner / 2 ? along : 1 - along) * (corner % 2 ? across : 1 - across);
        for (quantity q = 0; q < CHAINED; q++) {
            sum.mean[q] = copysign(sum.mean[q] * pow(fabs(node->mean[q]), weight), node->mean[q]);
            sum.relative_error[q] += weight * node->relative_error[q];
        }
        sum.mean[CHAINED] += weight * node->mean[CHAINED];
    }
    return sum;
}

/* A check reaches about as far as the next one. */
atlas_kind rigid_atlas = {
    rigid_nodes, rigid_checks, COLUMNS,       point_of,
    prepare,     interpolate,  SIGMA_SQUARED, {[ALONG_LENGTH] = 1.5, [ALONG_RADIUS] = 0.5}};

bool rigid_atlas_suits(const scene *s)
{
    return s->lattice == LATTICE_BCC && s->window == 16 && s->step == 0.005 && s->eta == 0.5;
}

bool rigid_atlas_covers(const atlas *known, double length, double radius, regime pinning)
{
    const atlas_point point = point_at(length, radius, pinning);
    return atlas_covers(known, &point);
}

average rigid_atlas_average(const atlas *known, double length, double radius, regime pinning)
{
    const atlas_point point = point_at(length, radius, pinning);
    const atlas_values found = atlas_look_up(known, &point);
    average a = {0};
    for (quantity q = 0; q < QUANTITIES; q++)
        a.mean[q] = found.mean[q], a.error[q] = fabs(found.mean[q]) * found.relative_error[q];
    return a;
}
