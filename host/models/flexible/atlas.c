#include "models/flexible/atlas.h"

#include "fit/scattered_fit.h"

extern const char flexible_nodes[], flexible_checks[];

/* The columns that make/flexible_atlas.py writes. */
enum {
    REGIME,
    CORE,
    WALL,
    STIFFNESS,
    LENGTH,
    SEED,
    VORTICES,
    F_C,
    F_C_ERR,
    SPREAD,
    SLOPE,
    UNPINNED,
    FAILED,
    COLUMNS
};

/* The axes are logarithms. The third is of q = tau r_0^2, in which E_p cancels, so that real crusts span little
 * of it. */
enum { ALONG_CORE, ALONG_WALL, ALONG_STIFFNESS, ALONG_LENGTH };
enum { FORCE, RELATIVE_SPREAD, STEEPEST, SHARE_UNPINNED, SAMPLE_SIZE };

/* In R_ws. With it, a core of 0 has a logarithm. */
#define LEAST_CORE 0.03

/* A few vortices may happen to agree exactly, or to stay straight. */
#define LEAST_SPREAD 0.02
#define LEAST_SLOPE 1e-4

/* Of a node's logarithms, however many vortices it has, before anything better is known. */
#define FIRST_VARIANCE 0.04

/* A fit is never exactly 0, and any share of vortices that never pin gives a warning. */
#define NOTICEABLE_SHARE 0.03

/* How the force is fitted in each regime. These numbers were chosen for the greatest likelihood of the nodes.
 */
typedef struct {
    /* The force changes fastest along log(core + offsets) + powers, and fastest of all within `width` of
     * `middle`, where channels open between repulsive nuclei. */
    double wall_offset, offset, stiffness_power, wall_power, middle, width;
    double thin_wall;              /* below which the thickness matters little */
    double scales[SCATTERED_AXES]; /* the correlation lengths */
    double spread, roughness;      /* of the force's logarithm, and of what is too fine for the fit */
} fit_shape;

static const fit_shape shapes[REGIMES] = {
    [NUCLEAR] = {0.1, 0.014, 0, 0, 0, 7.4, 0.0003, {1.1, 5.1, 10, 5}, 0.8, 0.03},
    [INTERSTITIAL] = {-0.3, 0.44, 0.076, -0.116, 0.093, 0.17, 0.0074, {2.9, 4.8, 10, 24}, 3.6, 0.06}};

/* A repulsive wall that is thicker than its core only scales the potential, and with it the force. */
static atlas_point point_at(regime pinning, double core, double wall, double stiffness, double length,
                            double *scale)
{
    double within = pinning == INTERSTITIAL ? fmin(wall, core) : wall;
    *scale = within * within / (wall * wall);
    return (atlas_point){pinning,
                         {log(core + LEAST_CORE), log(within), log(stiffness * wall * wall), log(length)},
                         (int)pinning};
}

static atlas_point point_of(const double *row)
{
    atlas_point point =
        point_at((regime)row[REGIME], row[CORE], row[WALL], row[STIFFNESS], row[LENGTH], &(double){0});
    point.values = (atlas_values){{row[F_C], row[SPREAD] / row[F_C], row[SLOPE], row[UNPINNED], row[VORTICES]},
                                  {row[F_C_ERR] / row[F_C]}};
    return point;
}

/* The power law that the nuclear force nearly follows. The fit is of what is left. */
static double trend(const atlas_point *p)
{
    double core =
        exp(p->place[ALONG_CORE]) + (p->pinning == NUCLEAR ? 0.3 * exp(p->place[ALONG_WALL]) : -LEAST_CORE);
    return 0.59 * log(core) - 0.47 * p->place[ALONG_WALL] - 0.38 * p->place[ALONG_STIFFNESS];
}

static scattered_point in_fit(const atlas_point *p)
{
    const fit_shape *s = &shapes[p->pinning];
    double wall = exp(p->place[ALONG_WALL]), core = exp(p->place[ALONG_CORE]) - LEAST_CORE;
    double size = log(core + s->wall_offset * wall + s->offset) +
                  s->stiffness_power * p->place[ALONG_STIFFNESS] + s->wall_power * p->place[ALONG_WALL];
    scattered_point own = {{asinh((size - s->middle) / s->width), log(wall + s->thin_wall),
                            p->place[ALONG_STIFFNESS], p->place[ALONG_LENGTH]}};
    for (int axis = 0; axis < SCATTERED_AXES; axis++)
        own.place[axis] /= s->scales[axis];
    return own;
}

/* A node has few vortices, so its own error is a poor weight, and the logarithm of its mean is too low. So a
 * first fit gives each node a smooth spread, and a force about which the second is linear in the mean itself.
 */
static void *prepare(const atlas_points *nodes)
{
    const fit_shape *shape = &shapes[nodes->items->pinning];
    scattered_point *points = malloc(nodes->count * sizeof *points);
    scattered_fit *fit = NULL;
    for (int round = 0; round < 2 && points && (fit || !round); round++) {
        for (size_t i = 0; i < nodes->count; i++) {
            const double *own = nodes->items[i].values.mean, freedom = own[SAMPLE_SIZE] - 1;
            scattered_point *p = &points[i], first = *p = in_fit(&nodes->items[i]);
            p->values[FORCE] = log(own[FORCE]) - trend(&nodes->items[i]);
            /* The logarithm of a sample's spread is too low by about this much. */
            p->values[RELATIVE_SPREAD] = log(fmax(own[RELATIVE_SPREAD], LEAST_SPREAD)) + 0.6 / freedom;
            p->values[STEEPEST] = log(fmax(own[STEEPEST], LEAST_SLOPE)),
            p->values[SHARE_UNPINNED] = own[SHARE_UNPINNED];
            p->error = sqrt(FIRST_VARIANCE + 0.7 / freedom);
            if (!fit)
                continue;
            scattered_fit_at(fit, &first);
            p->values[FORCE] = first.values[FORCE] + expm1(p->values[FORCE] - first.values[FORCE]);
            p->error = magnitude(exp(first.values[RELATIVE_SPREAD]) / sqrt(own[SAMPLE_SIZE]), shape->roughness);
        }
        free(fit);
        fit = scattered_fit_make(points, nodes->count, shape->spread);
    }
    free(points);
    return fit;
}

static atlas_values interpolate(const void *prepared, const atlas_point *point)
{
    scattered_point own = in_fit(point);
    scattered_fit_at(prepared, &own);
    return (atlas_values){{exp(own.values[FORCE] + trend(point)), exp(own.values[RELATIVE_SPREAD]),
                           exp(own.values[STEEPEST]),
                           own.values[SHARE_UNPINNED] > NOTICEABLE_SHARE ? own.values[SHARE_UNPINNED] : 0},
                          {magnitude(own.error, shapes[point->pinning].roughness)}};
}

atlas_kind flexible_atlas = {flexible_nodes, flexible_checks,
                             COLUMNS,        point_of,
                             prepare,        interpolate,
                             FORCE + 1,      {[ALONG_CORE] = 0.7, [ALONG_WALL] = 1.5, [ALONG_STIFFNESS] = 1.5}};

static bool suits(const line_setting *s)
{
    return s->lattice == LATTICE_BCC && s->grain == 0 && s->jitter == 0 && s->travel == 8 && s->element == 0 &&
           s->force_ratio == 1.01;
}

bool flexible_atlas_look_up(const atlas *known, const line_setting *s, line_result *r)
{
    const line_query *q = &r->asked;
    double scale = 1;
    const atlas_point point = point_at(q->pinning, q->sizes[0], q->sizes[1], q->stiffness, q->length, &scale);
    if (!suits(s) || q->shape != SHAPE_PAPER || !atlas_covers(known, &point))
        return false;
    const atlas_values found = atlas_look_up(known, &point);
    r->mean[THRESHOLD] = found.mean[FORCE] * scale;
    r->error[THRESHOLD] = r->mean[THRESHOLD] * found.relative_error[FORCE];
    r->spread = r->mean[THRESHOLD] * found.mean[RELATIVE_SPREAD];
    r->mean[STEEPEST_SLOPE] = found.mean[STEEPEST], r->mean[NEVER_PINNED] = found.mean[SHARE_UNPINNED];
    return true;
}
