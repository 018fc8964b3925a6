#include "models/rigid/problem.h"

#include "base/error.h"

/* Coordinates have 30 bits for the window and a radius on either side. All usual radii fit in this extent, so
 * they get the same units and can share projected sites. */
#define LEAST_EXTENT 40.0

mesopin_status scene_check(const scene *s)
{
    if (s->step > s->window)
        return bad_input("--step %g is larger than --window %g: make the step smaller", s->step, s->window);
    if (round(s->window / s->step) >= MAX_POINTS)
        return bad_input("--window %g with --step %g needs %.0f points a side, and the limit is %d: use a "
                         "larger step or a smaller window",
                         s->window, s->step, round(s->window / s->step) + 1, MAX_POINTS);
    return MESOPIN_OK;
}

mesopin_status query_check(const scene *s, const query *q)
{
    if (!(q->length > 0 && q->length <= MAX_LENGTH))
        return bad_input("the length is %g R_ws: it must be above 0 and at most %g", q->length, MAX_LENGTH);
    if (!(q->radius > 0 && q->radius <= MAX_RADIUS))
        return bad_input("the radius is %g R_ws: it must be above 0 and at most %d", q->radius, MAX_RADIUS);
    if (!isfinite(q->theta) || !isfinite(q->phi))
        return bad_input("theta is %g and phi is %g: both must be finite, in degrees", q->theta, q->phi);
    double sites = slab_sites(s, q->length, q->radius);
    if (sites > MAX_SITES)
        return bad_input("length %g, radius %g and window %g sweep %.2g sites, and the limit is %g: reduce one "
                         "of them",
                         q->length, q->radius, s->window, sites, MAX_SITES);
    return MESOPIN_OK;
}

i32 scene_points(const scene *s)
{
    return (i32)round(s->window / s->step) + 1;
}

static bool scene_is_centred(const scene *s)
{
    return fabs((scene_points(s) - 1) * s->step - s->window) < 1e-12 * s->window;
}

bool scene_is_symmetric(const scene *s)
{
    return scene_is_centred(s) && !lattice_of(s->lattice)->random;
}

bool same_orientation(const query *a, const query *b)
{
    return a->theta == b->theta && a->phi == b->phi && a->seed == b->seed;
}

double slab_sites(const scene *s, double length, double radius)
{
    return SITE_DENSITY * length * (s->window + 2 * radius) * (s->window + 2 * radius);
}

bool mean_comes_from_areas(const scene *s, double length, double radius)
{
    /* Within these limits the two means were measured to agree to 0.1% of |delta N|. */
    return scene_is_symmetric(s) && s->step <= 0.0101 && s->window >= 8 && radius >= 16 * s->step &&
           length >= 20 && length * radius >= 200;
}

double query_cost(const scene *s, double length, double radius)
{
    double ends = length * radius * s->step, points = pow(s->window / s->step, 2);
    return 0.15 * points *
           (1 + (mean_comes_from_areas(s, length, radius) && ends > 2 ? 2 * pow(ends / 2, 0.6) : ends));
}

static grid grid_of(const scene *s, double radius)
{
    grid g = {.points = scene_points(s), .centred = scene_is_centred(s)};
    double extent = fmax(s->window + 2 * s->step + 2 * radius, LEAST_EXTENT);
    g.shift = ilogb(0x1p30 * s->step / extent);
    g.scale = ldexp(1 / s->step, g.shift);
    g.origin = g.centred ? (g.points - 1) << (g.shift - 1) : (i32)lround(s->window / 2 * g.scale);
    /* A site at exactly r_c is captured. With the usual decimal steps such ties survive rounding; where they
     * might not, the radius gets a margin that outweighs it. */
    bool ties_are_exact = g.centred && fabs(g.scale - round(g.scale)) < 1e-6 && radius != round(radius);
    g.radius = (i32)lround(radius * g.scale + (ties_are_exact ? 0 : 2));
    /* Links are strictly shorter than eta, even where eta / step rounds up past a whole number. */
    double eta = fmin(s->eta / s->step, 2.0 * g.points);
    g.link_square = (i64)fmax(ceil(eta * eta * (1 - 1e-12)) - 1, 1);
    return g;
}

static i64 far_edge(const grid *g, i32 points)
{
    return to_fine(((i64)(points - 1) << g->shift) - g->origin + g->radius + 1);
}

problem problem_of(const scene *s, const query *q)
{
    problem p = {.nodes = grid_of(s, q->radius), .wants = {!q->skips[MAXIMUM], !q->skips[MINIMUM]}};
    p.view = frame_of(s->lattice, q->seed, q->theta, q->phi, p.nodes.scale);
    i64 low = to_fine(-(i64)p.nodes.origin - p.nodes.radius - 1), high = far_edge(&p.nodes, p.nodes.points);
    /* Both faces move back, so that a site on the lower one is in and a site on the upper one is out. */
    i64 half = llround(q->length / 2 * AXIAL_SCALE), slack = face_slack(q->length);
    p.slab = (box){{low, low, -half - slack, 0}, {high, high, half - slack, 0}};
    return p;
}

static bool stop_at_first(void *context, const projection *sites, size_t count)
{
    (void)context, (void)sites, (void)count;
    return false;
}

i32 problem_rows(const problem *p)
{
    /* A crystal is its own inverse, but a site on the lower face has its image outside the slab. */
    box face = p->slab;
    face.high.z = 1 - p->slab.high.z;
    bool symmetric = p->nodes.centred && !p->view.random && frame_walk(&p->view, face, stop_at_first, NULL);
    return symmetric ? (p->nodes.points + 1) / 2 : p->nodes.points;
}

box problem_slab(const problem *p, i32 rows)
{
    box part = p->slab;
    part.high.y = far_edge(&p->nodes, rows);
    return part;
}
