#include "models/moving/problem.h"

#include <complex.h>
#include <string.h>

#define HEAVY_DRAG_AT_LEAST 10
#define MOST_MOVING_NODES 131072
#define MOST_MOVING_STIFFNESS 1e7

/* The ramp begins at this part of the vortex's static force, and lower if the drag is weak. From 0.45, a line
 * would be laid gently into states that it flies past on a longer ramp, and f_c would be 3 to 8% too high. */
#define FIRST_DRIVE(drag) ((drag) < WEAK_DRAG ? 0.25 : 1 / 3.0)

/* What is carried round the ring below this is lost to rounding. */
#define NEGLIGIBLE 3e-8

/* Instructions of a node for a step, for each site in its near list, and for each site that it lists anew. From
 * the emulator. */
#define STEP_INSTRUCTIONS 120
#define SITE_INSTRUCTIONS 45
#define LIST_INSTRUCTIONS 500

static factor factor_of(double complex z)
{
    return (factor){(float)creal(z), (float)cimag(z)};
}

/* `compliance` is the square of the element over the stiffness. */
static step_coefficients coefficients_for(double drag, double step, double stabiliser, double compliance)
{
    double mass = stabiliser * compliance;
    double complex memory = (drag - I) * compliance / (2 * step), own = 3 * memory + mass;
    /* The decay is the root inside the unit circle of decay + 1 / decay = 2 + own. */
    double complex root = csqrt(own * (own + 4));
    step_coefficients g = {factor_of(2 / (2 + own + (cabs(2 + own + root) > 2 ? root : -root))),
                           .memory = factor_of(memory + mass), .stabiliser = (float)mass};
    /* The other coefficients come from the rounded decay, so that a uniform load moves the line by exactly the
     * right step.
     */
    double complex decay = g.decay.x + g.decay.y * I, carry = decay;
    g.gain = factor_of((1 - decay) / ((1 + decay) * own));
    for (int nodes = 1; nodes < ROWS; nodes *= 2)
        carry *= carry;
    for (; g.passes < MOST_PASSES && cabs(carry) > NEGLIGIBLE; carry *= carry)
        g.carry[g.passes++] = factor_of(carry);
    return g;
}

/* dV/dr over r. Where that has a pole at r = 0, the first entry rounds it off. */
static double pull_at(const potential *v, double t, double least)
{
    double square = v->inner * v->inner +
                    (t - TABLE_START) / (1 - TABLE_START) * (v->outer * v->outer - v->inner * v->inner);
    double r = fmax(sqrt(square), least);
    return potential_slope(v, r) / r;
}

static void fill_table(const potential *v, double scale, job *j)
{
    for (u32 entry = 0; entry < TABLE_ENTRIES; entry++) {
        const u32 bits[2] = {TABLE_START_BITS + (entry << TABLE_SHIFT),
                             TABLE_START_BITS + ((entry + 1) << TABLE_SHIFT)};
        float t[2];
        memcpy(t, bits, sizeof t);
        double least = v->outer / 200, low = pull_at(v, t[0], least),
               rise = (pull_at(v, t[1], least) - low) / (t[1] - t[0]);
        j->table[entry] = (factor){(float)(-scale * (low - rise * t[0])), (float)(-scale * rise)};
    }
    double per_square = (1 - TABLE_START) / (v->outer * v->outer - v->inner * v->inner);
    j->t_per_square = (float)per_square;
    j->t_at_0 = (float)(TABLE_START - v->inner * v->inner * per_square);
}

static list_range range_of(const potential *v, double skin, double beyond)
{
    double least = fmax(v->inner - skin - beyond - 1e-4, 0), most = v->outer + skin + beyond + 1e-4;
    return (list_range){(float)(least * least), (float)(most * most), (float)(skin * skin)};
}

static double sites_in(list_range range, double element)
{
    return SITE_DENSITY * M_PI * (range.most - range.least) * element;
}

/* A wider skin makes the lists longer, and a thinner one has them made more often. Measured. */
static void choose_skins(const potential *v, double free_step, list_range *near, list_range *far)
{
    double skin = fmax(3 * sqrt(free_step), 0.02);
    *near = range_of(v, skin, 0);
    *far = range_of(v, fmin(fmax(6.5 * skin, 0.3), 3), skin);
}

/* In an element's far list, roughly. */
static double sites_listed(const line_setting *s, const line_query *q)
{
    const potential v = line_potential(s, q);
    list_range near, far;
    choose_skins(&v, 0.1 * fmin(v.feature, 1), &near, &far);
    return sites_in(far, line_element(s, q));
}

/* A longer step could jump the wall and lose a nucleus. A sharp wall kicks a node by up to its own thickness,
 * and that does no harm. A smooth wall is as thick as the distance over which its steepest slope would climb
 * it. */
static double longest_sound_step(const potential *v)
{
    return 2 * fmax(v->feature, fabs(potential_extreme(v)) / potential_steepest(v));
}

static protocol_plan plan_of(const line_setting *s, const line_query *q, const potential *v)
{
    const line_motion *m = &q->motion;
    bool drifts = m->asks == DRIFTING;
    double push[2];
    line_push(q, push);
    return (protocol_plan){{(float)push[0], (float)push[1]},
                           (float)(drifts ? m->scale : FIRST_DRIVE(m->drag) * m->scale),
                           (float)s->force_ratio,
                           (float)(1 / s->force_ratio),
                           (float)(s->travel * distance_unit(v)),
                           (float)(m->step / magnitude(1, m->drag)),
                           (float)(fmin(drifts ? 1 : s->force_ratio - 1, 0.02) / 8),
                           (float)longest_sound_step(v),
                           !drifts       ? RELAXING
                           : m->span > 0 ? SETTLING
                                         : ENDED,
                           steps_in_interval(m->hold, m->step),
                           steps_in_interval(m->settle, m->step),
                           steps_in_interval(m->span / 2, m->step)};
}

int moving_pose(const line_setting *s, const line_query *q, i32 capacity, void *posed, size_t *bytes)
{
    const line_motion *m = &q->motion;
    const potential v = line_potential(s, q);
    i32 nodes = moving_elements(s, q);
    double element = q->length / nodes, heavy = fmax(m->drag, HEAVY_DRAG_AT_LEAST),
           compliance = element * element / q->stiffness, stabiliser = moving_stabiliser(s, q);
    job *j = posed;
    *j = (job){line_lattice_of(s, q, nodes),    .plan = plan_of(s, q, &v),           .element = (float)element,
               .per_node = 1.0F / (float)nodes, .load_per_drive = (float)compliance, .strips = nodes / ROWS};
    j->per_tick = (float)(1 / (double)j->lattice.element);
    j->coefficients[TRUE_DRAG] = coefficients_for(m->drag, m->step, stabiliser, compliance);
    j->coefficients[HEAVY_DRAG] =
        coefficients_for(heavy, m->step * magnitude(1, heavy) / magnitude(1, m->drag), stabiliser, compliance);
    fill_table(&v, element / q->stiffness, j);
    choose_skins(&v, m->scale * j->plan.free_step, &j->near, &j->far);
    j->far_reach = sqrtf(j->far.most);
    double listed = sites_in(j->far, element);
    j->capacity = greater(capacity, (i32)(1.1 * listed + 7 * sqrt(listed) + 8));
    j->step_work =
        (i32)fmin(nodes * (STEP_INSTRUCTIONS + SITE_INSTRUCTIONS * fmax(sites_in(j->near, element), 1)), 1e9);
    j->list_work = (i32)fmin(nodes * LIST_INSTRUCTIONS * (listed + 1), 1e9);
    size_t strips = (size_t)(j->strips + NARROW - 1) / NARROW * NARROW;
    j->state_at = place_array(bytes, 1, STATE_BYTES);
    j->strips_at = place_array(bytes, strips * STRIP_FLOATS, sizeof(float));
    j->lists_at = place_array(bytes, strips * LIST_FLOATS((size_t)j->capacity), sizeof(float));
    j->ring_at = place_array(bytes, strips * RING_FLOATS + NARROW, sizeof(float));
    const kernel_table *kernels = moving_model.kernels;
    int kernel = 0;
    while (kernel + 1 < kernels->count && kernels->specs[kernel].threads < j->strips)
        kernel++;
    return kernel;
}

mesopin_status moving_check(const line_setting *s, const line_query *q)
{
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
    if (sites_listed(s, q) * nodes > MOST_LISTED)
        return bad_input("too many nuclei act on the vortex at once: shorten it, or narrow the potential");
    return q->motion.asks == THRESHOLDS && q->motion.typical == 0 ? MESOPIN_OK : moving_check_times(s, q);
}
