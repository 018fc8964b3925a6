#include "models/moving/times.h"

#include "moving/job.h"

/* The limits on the step, found on paired vortices. The step damps a little, which counts for more in the
 * friction.
 *
 * A free vortex crosses at most a part of the wall in a step: less where the force ends in a jump. A nucleus's
 * force is explicit, so its curvature must be a small ratio of the stiffness with which the line resists within
 * one step, or a sharp well heats the line. A repulsive nucleus traps no node that could oscillate, so it
 * allows a larger ratio. The stabiliser makes up what the stiffness lacks. It acts as a mass, and `inertia` is
 * that over the Magnus force, while the wall is crossed. */
typedef struct {
    double part_of_wall, curvature_ratio, inertia;
} step_limits;
enum { SMOOTH, SHARP_WELL, SHARP_HILL, WALLS };
static const step_limits usual[][WALLS] = {
    [THRESHOLDS] = {{0.12, 0.26, 0.04}, {0.09, 0.26, 0.04}, {0.09, 0.4, 0.04}},
    [DRIFTING] = {{0.12, 0.18, 3e-4}, {0.07, 0.19, 3e-4}, {0.07, 0.28, 0.004}}};
#define MOST_PART_OF_WALL 0.5
#define MOST_INERTIA 4

/* Below this drag, the ratio falls as its sixth root. */
#define RINGING_DRAG 0.016

/* A force is held until a free vortex would have moved so many R_ws, or so many times the travel if that is
 * more, and then until the waves on it have died down. */
#define DISTANCE_IN_HOLD 32
#define TRAVELS_IN_HOLD 4

/* A line meets new nuclei each time that it moves by one wall's thickness. With thin walls, moving by this many
 * therefore tests its pinning as well as moving by an R_ws does. */
#define WALLS_IN_DISTANCE 64

/* A vortex that is pinned far more weakly than most adds little to the mean, and its own times would be very
 * long. */
#define LEAST_PART_OF_TYPICAL 0.25

/* A drive that single precision cannot follow is raised, up to this part of a nucleus's strongest force. What
 * is pinned there is pinned below. */
#define WEAK_DRIVE 1e-3

/* No vortex keeps moving under this part of its static force, so such a one gets no time at all. */
#define SURELY_PINNED (1 / 32.0)

#define MOST_NODE_STEPS 1e12
#define MOST_INTERVAL_STEPS 1e8
#define MOST_DISTANCE 5e4
#define LEAST_FREE_STEP 1e-5

/* About so many forces are held for their full time in a search for the thresholds. */
#define HOLDS_IN_SEARCH(ratio) (0.6 / ((ratio)-1) + 4)

_Static_assert(LEAST_MOVING_ELEMENTS == ROWS * STRIP_GROUP, "the strips must fill whole vectors");

i32 moving_elements(const line_setting *s, const line_query *q)
{
    return (i32)fmin(ceil(q->length / line_element(s, q) / LEAST_MOVING_ELEMENTS - 1e-9), 1e6) *
           LEAST_MOVING_ELEMENTS;
}

i32 steps_in_interval(double time, double step)
{
    return (i32)fmin(fmax(ceil(time / (INTERVALS * step) - 1e-6), 1), 2 * MOST_INTERVAL_STEPS);
}

double distance_unit(const potential *v)
{
    return fmin(WALLS_IN_DISTANCE * v->feature, 1);
}

static step_limits limits_for(const line_query *q, const potential *v)
{
    bool is_sharp = fmax(fabs(v->slope[0]), fabs(v->slope[SLOPE_INTERVALS])) > potential_steepest(v) / 4;
    return usual[q->motion.asks][!is_sharp ? SMOOTH : q->pinning == NUCLEAR ? SHARP_WELL : SHARP_HILL];
}

/* What must resist a step, for each unit of length. The extrapolated force also feeds a nucleus's ringing
 * slowly, and a weak drag outweighs that only at a lower ratio. */
static double resistance_wanted(const line_setting *s, const line_query *q, const potential *v)
{
    double ratio = limits_for(q, v).curvature_ratio, element = q->length / moving_elements(s, q);
    for (int halvings = 0; halvings < 27 && ldexp(q->motion.drag, halvings) < RINGING_DRAG; halvings++)
        ratio *= 0.89;
    double at_nucleus = line_curvature(s, q) / ratio;
    return at_nucleus * at_nucleus / (2 * q->stiffness + magnitude(2 * q->stiffness, element * at_nucleus));
}

double moving_stabiliser(const line_setting *s, const line_query *q)
{
    const potential v = line_potential(s, q);
    return fmax(resistance_wanted(s, q, &v) - 1.5 * magnitude(1, q->motion.drag) / q->motion.step, 0);
}

/* The longest step that crosses no more than this part of the wall, and needs no more than this inertia. */
static double step_within(const line_setting *s, const line_query *q, const potential *v, double part,
                          double inertia)
{
    double slowness = magnitude(1, q->motion.drag), crossing = v->feature * slowness / q->motion.scale,
           wanted = resistance_wanted(s, q, v) / slowness;
    return fmin(part * crossing, (1.5 + sqrt(2.25 + 4 * wanted * inertia * crossing)) / (2 * wanted));
}

static double usual_step(const line_setting *s, const line_query *q, const potential *v)
{
    step_limits limits = limits_for(q, v);
    return sqrt(fmin(q->motion.drag / WEAK_DRAG, 1)) *
           step_within(s, q, v, limits.part_of_wall / fmax(v->feature, 1), limits.inertia);
}

static bool can_be_followed(const line_motion *m, double step)
{
    return step * m->scale / magnitude(1, m->drag) >= LEAST_FREE_STEP;
}

static double three_digits_below(double x)
{
    double up = 1, down = 1;
    while (x * down / up >= 1000)
        up *= 10;
    while (x * down / up < 100)
        down *= 10;
    return floor(x * down / up) * up / down;
}

void moving_choose_times(const line_setting *s, line_query *q, double static_force)
{
    line_motion *m = &q->motion;
    const potential v = line_potential(s, q);
    m->scale = m->asks == DRIFTING   ? m->drive
               : isnan(static_force) ? m->typical
                                     : fmax(static_force, LEAST_PART_OF_TYPICAL * m->typical);
    while (m->step == 0 && m->asks == DRIFTING && m->scale > 0 &&
           m->scale < WEAK_DRIVE * potential_steepest(&v) && !can_be_followed(m, usual_step(s, q, &v) / 4))
        m->scale *= 2;
    double wait = m->wait_factor > 0 ? m->wait_factor : 1;
    m->step = (m->step > 0 ? m->step : three_digits_below(usual_step(s, q, &v))) *
              (m->step_factor > 0 ? m->step_factor : 1);
    m->step_factor = m->wait_factor = 0;
    /* Nuclei ring the line at about scale / wall, and the drag damps that at R times the frequency. */
    double distance =
        m->asks == DRIFTING ? DISTANCE_IN_HOLD : fmax(DISTANCE_IN_HOLD, TRAVELS_IN_HOLD * s->travel);
    double hold = (distance * distance_unit(&v) * magnitude(1, m->drag) + 2 * v.feature / m->drag) / m->scale,
           interval = INTERVALS * m->step;
    if (m->asks == DRIFTING && m->drive < SURELY_PINNED * static_force) {
        m->settle = m->span = 0;
    } else if (m->asks == DRIFTING) {
        m->settle = interval * steps_in_interval(wait * (m->settle > 0 ? m->settle : 2 * hold), m->step);
        m->span = 2 * interval * steps_in_interval(m->span > 0 ? m->span / 2 : 2 * hold, m->step);
    } else {
        m->hold = interval * steps_in_interval(wait * (m->hold > 0 ? m->hold : hold), m->step);
    }
}

/* A query whose times are still open stands for a typical vortex. */
static line_query with_times(const line_setting *s, line_query q)
{
    if (q.motion.scale == 0)
        moving_choose_times(s, &q, NAN);
    return q;
}

static double whole_time(const line_setting *s, const line_motion *m)
{
    return m->asks == DRIFTING ? m->settle + m->span : m->hold * HOLDS_IN_SEARCH(s->force_ratio);
}

double moving_cost(const void *setting, const void *asked)
{
    const line_setting *s = setting;
    const line_query timed = with_times(s, *(const line_query *)asked), *q = &timed;
    double reach = q->shape == SHAPE_TABLE   ? s->own.outer / q->sizes[0]
                   : q->shape == SHAPE_PAPER ? q->sizes[0] + q->sizes[1]
                                             : 5 * q->sizes[0];
    double sites =
        q->shape == SHAPE_PAPER ? 1.6 * reach * (q->sizes[1] + 0.4) : 0.8 * (reach + 0.5) * (reach + 0.5);
    double each = 3 + 5 * sites * (s->lattice == LATTICE_RANDOM || s->jitter > 0 ? 2.5 : 1);
    return moving_elements(s, q) * whole_time(s, &q->motion) / q->motion.step * each *
           (s->by_reference ? 5 : 1);
}

mesopin_status moving_check_times(const line_setting *s, const line_query *asked)
{
    const line_query timed = with_times(s, *asked), *q = &timed;
    const line_motion *m = &q->motion;
    const potential v = line_potential(s, q);
    double nodes = moving_elements(s, q), most = step_within(s, q, &v, MOST_PART_OF_WALL, MOST_INERTIA);
    if (m->step > most)
        return bad_input("--time-step %g %s: use at most %g, or leave it out", m->step,
                         most < step_within(s, q, &v, MOST_PART_OF_WALL, INFINITY)
                             ? "is unstable at this stiffness and drag"
                             : "would let the vortex jump the potential's wall",
                         three_digits_below(most));
    if (!can_be_followed(m, m->step))
        return bad_input(
            "at a force of %.3g and a time step of %g, the vortex moves less than %g R_ws in a step, which "
            "single precision cannot follow: raise --drag or --time-step, or thicken the wall",
            m->scale, m->step, LEAST_FREE_STEP);
    double time = whole_time(s, m), longest = fmax(fmax(m->hold, m->settle), m->span / 2);
    if (nodes * time / m->step > MOST_NODE_STEPS || longest / m->step > INTERVALS * MOST_INTERVAL_STEPS)
        return bad_input(
            "one vortex would take %.2g steps of %g nodes, and the limit is %g of the two together: raise "
            "--drag, or shorten --length or %s",
            time / m->step, nodes, MOST_NODE_STEPS, m->asks == DRIFTING ? "--settle and --span" : "--hold");
    if (time * m->scale / magnitude(1, m->drag) > MOST_DISTANCE * (m->asks == DRIFTING ? 1 : 5))
        return bad_input("the vortex would move more than %g R_ws: raise --drag, or shorten %s", MOST_DISTANCE,
                         m->asks == DRIFTING ? "--settle and --span" : "--hold");
    return MESOPIN_OK;
}
