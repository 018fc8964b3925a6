/* The time step and the spans of a run: their choice from the physics, and their limits. */
#include "models/moving/problem.h"

/* A nucleus's force is explicit in the step, so its curvature must be small beside the stiffness with which the
 * line resists within one step. Above the second ratio the steps swing and grow. */
#define USUAL_CURVATURE_RATIO 0.18
#define MOST_CURVATURE_RATIO 0.5

/* A free vortex crosses this part of the wall in a step: less where the force ends in a jump. */
#define PART_OF_SMOOTH_WALL 0.12
#define PART_OF_SHARP_WALL 0.05
#define MOST_PART_OF_WALL 0.5

/* The time step itself damps short waves a little. Below this drag, that false damping would rival the true
 * one, so the step shrinks as the root of the drag. It shrinks somewhat faster where a sharp wall excites
 * shorter waves. The powers were found by halving the step. */
#define WEAK_DRAG 0.1

/* In a hold a free vortex moves this far, in R_ws or in travels, and then the waves on it have time to die
 * down. */
#define WAY_IN_HOLD 32
#define TRAVELS_IN_HOLD 4

#define MOST_MOVING_NODES 131072
#define MOST_MOVING_STIFFNESS 1e7
#define MOST_NODE_STEPS 1e12
#define MOST_LEG_STEPS 1e8
#define MOST_WAY 5e4
#define LEAST_FREE_STEP 1e-5

/* About so many holds are sat out in a search for the thresholds. */
#define HOLDS_IN_SEARCH(ratio) (0.5 / ((ratio)-1) + 4)

_Static_assert(LEAST_MOVING_ELEMENTS == ROWS * STRIP_GROUP, "the strips must fill whole vectors");

i32 moving_elements(const line_setting *s, const line_query *q)
{
    return (i32)fmin(ceil(q->length / line_element(s, q) / LEAST_MOVING_ELEMENTS - 1e-9), 1e6) *
           LEAST_MOVING_ELEMENTS;
}

i32 steps_in_leg(double time, double step)
{
    return (i32)fmin(fmax(ceil(time / (LEGS * step) - 1e-6), 1), 2 * MOST_LEG_STEPS);
}

static double step_at_ratio(const line_setting *s, const line_query *q, double ratio)
{
    double element = q->length / moving_elements(s, q), wanted = line_curvature(s, q) / ratio;
    double inertia = wanted * wanted / (2 * q->stiffness + magnitude(2 * q->stiffness, element * wanted));
    return 1.5 * magnitude(1, q->motion.drag) / inertia;
}

/* The extrapolated force also feeds a nucleus's ringing slowly, and the drag must outweigh that. */
static double most_curvature_ratio(double drag)
{
    double ratio = MOST_CURVATURE_RATIO;
    while (2.5 * ratio * ratio * ratio * ratio * ratio * ratio > drag)
        ratio *= 0.9;
    return ratio;
}

/* The largest of 1, 1.25, 1.6, 2, 2.5 ... times a power of ten that is not above x. */
static double round_number_below(double x)
{
    static const double steps[] = {100, 80, 62.5, 50, 40, 31.25, 25, 20, 16, 12.5, 10};
    double up = 1, down = 1;
    while (x * down / up >= 100)
        up *= 10;
    while (x * down / up < 10)
        down *= 10;
    const double *step = steps;
    while (*step > 10 && *step > x * down / up * (1 + 1e-9))
        step++;
    return *step * up / down;
}

void moving_choose_times(const line_setting *s, line_query *q)
{
    line_motion *m = &q->motion;
    const potential v = line_potential(s, q);
    double steepest = potential_steepest(&v), slowness = magnitude(1, m->drag);
    bool is_sharp = fmax(fabs(v.slope[0]), fabs(v.slope[SLOPE_INTERVALS])) > steepest / 4;
    double weakness = fmin(m->drag / WEAK_DRAG, 1), root = sqrt(weakness);
    if (m->step == 0)
        m->step = round_number_below(
            fmin(step_at_ratio(s, q, fmin(USUAL_CURVATURE_RATIO, 0.6 * most_curvature_ratio(m->drag))),
                 (is_sharp ? PART_OF_SHARP_WALL : PART_OF_SMOOTH_WALL) * fmin(v.feature, 1) * slowness /
                     m->scale) *
            root * (is_sharp ? sqrt(root) : 1));
    /* Nuclei ring the line at about scale / wall, and the drag damps that at R times the frequency. */
    double way = m->drive > 0 ? WAY_IN_HOLD : fmax(WAY_IN_HOLD, TRAVELS_IN_HOLD * s->travel);
    double hold = (way * slowness + 2 * v.feature / m->drag) / m->scale, leg = LEGS * m->step;
    if (m->drive > 0) {
        m->settle = leg * steps_in_leg(m->settle > 0 ? m->settle : 2 * hold, m->step);
        m->span = 2 * leg * steps_in_leg(m->span > 0 ? m->span / 2 : 2 * hold, m->step);
    } else {
        m->hold = leg * steps_in_leg(m->hold > 0 ? m->hold : hold, m->step);
    }
}

static double whole_time(const line_setting *s, const line_motion *m)
{
    return m->drive > 0 ? m->settle + m->span : m->hold * HOLDS_IN_SEARCH(s->force_ratio);
}

double moving_cost(const void *setting, const void *asked)
{
    const line_setting *s = setting;
    const line_query *q = asked;
    double reach = q->shape == SHAPE_TABLE   ? s->own.outer / q->sizes[0]
                   : q->shape == SHAPE_PAPER ? q->sizes[0] + q->sizes[1]
                                             : 5 * q->sizes[0];
    double sites =
        q->shape == SHAPE_PAPER ? 1.6 * reach * (q->sizes[1] + 0.4) : 0.8 * (reach + 0.5) * (reach + 0.5);
    double each = 3 + 5 * sites * (s->lattice == LATTICE_RANDOM || s->jitter > 0 ? 2.5 : 1);
    return moving_elements(s, q) * whole_time(s, &q->motion) / q->motion.step * each *
           (s->by_reference ? 5 : 1);
}

static mesopin_status check_step(const line_setting *s, const line_query *q)
{
    const line_motion *m = &q->motion;
    double slowness = magnitude(1, m->drag), stable = step_at_ratio(s, q, most_curvature_ratio(m->drag));
    double fine = MOST_PART_OF_WALL * line_potential(s, q).feature * slowness / m->scale;
    if (m->step > fmin(stable, fine))
        return bad_input("--time-step %g %s: use at most %g, or leave it out", m->step,
                         stable < fine ? "is unstable at this stiffness and drag"
                                       : "would let the vortex jump the potential's wall",
                         round_number_below(fmin(stable, fine)));
    if (m->scale > 0 && m->step * m->scale / slowness < LEAST_FREE_STEP)
        return bad_input(
            "at a force of %.3g and a time step of %g, the vortex moves less than %g R_ws in a step, which "
            "single precision cannot follow: raise --drag, --drive or --time-step, or thicken the wall",
            m->scale, m->step, LEAST_FREE_STEP);
    return MESOPIN_OK;
}

mesopin_status moving_check(const line_setting *s, const line_query *q)
{
    const line_motion *m = &q->motion;
    if (line_check(s, q))
        return MESOPIN_BAD_INPUT;
    double nodes = moving_elements(s, q);
    if (nodes > MOST_MOVING_NODES)
        return bad_input(
            "length %g and --element %g make more than the %d elements of a moving vortex: shorten it",
            q->length, line_element(s, q), MOST_MOVING_NODES);
    if (q->stiffness > MOST_MOVING_STIFFNESS)
        return bad_input(
            "the stiffness is %g, and a moving vortex takes at most %g: lower it, or leave out --drag",
            q->stiffness, MOST_MOVING_STIFFNESS);
    if (moving_sites_listed(s, q) * nodes > MOST_LISTED)
        return bad_input("too many nuclei act on the vortex at once: shorten it, or narrow the potential");
    if (m->step == 0 || check_step(s, q))
        return m->step == 0 ? MESOPIN_OK : MESOPIN_BAD_INPUT;
    double time = whole_time(s, m), longest = fmax(fmax(m->hold, m->settle), m->span / 2);
    if (nodes * time / m->step > MOST_NODE_STEPS || longest / m->step > LEGS * MOST_LEG_STEPS)
        return bad_input(
            "one vortex would take %.2g steps of %g nodes, and the limit is %g of the two together: raise "
            "--drag, or shorten --length, --hold, --settle or --span",
            time / m->step, nodes, MOST_NODE_STEPS);
    if (time * m->scale / magnitude(1, m->drag) > MOST_WAY * (m->drive > 0 ? 1 : 4))
        return bad_input(
            "the vortex would move more than %g R_ws: raise --drag, or shorten --hold, --settle or --span",
            MOST_WAY);
    return MESOPIN_OK;
}
