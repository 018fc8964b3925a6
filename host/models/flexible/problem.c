#include "models/flexible/problem.h"

#include "flexible/ring.h"

#include <string.h>

#define MOST_NODES 1e6
#define MOST_FREE_STEPS 1e5

/* The first driving force is this part of one site's strongest force for each R_ws of length. The second number
 * is the greatest factor by which one stride may raise the force. */
#define LEAST_FORCE 1e-6
#define WIDEST_STRIDE 4

/* Instructions for a round of one segment and for each of its sites, from the emulator. */
#define SEGMENT_INSTRUCTIONS 6000
#define SITE_INSTRUCTIONS 400

/* A wider skin makes the lists longer, and a thinner one has them made more often. Measured. */
#define LEAST_SKIN 0.25

/* Where the wall is thin, the sites within this many steps of it are kept apart from the rest of a list. */
#define NEAR_STEPS 4

/* A short vortex is held by few nuclei. In one stride it could slip past the force that frees it and into a
 * firmer trap, unless its centre moves far less than the wall is thick. A long vortex cannot lose all its
 * nuclei at once. So a stride may move the centre by one wall's thickness for each of this much length, up to a
 * small part of the travel. */
#define LENGTH_FOR_A_WALL 400
#define STRIDE_REACH 0.03

_Static_assert(POTENTIAL_INTERVALS == SLOPE_INTERVALS, "the solver takes the potential's table as it is");

static double elements_of(const line_setting *s, const line_query *q)
{
    return fmax(ceil(q->length / line_element(s, q) - 1e-9), 2);
}

double line_listed_sites(const job *j)
{
    double inner = fmax(j->potential.inner - j->skin, 0), outer = j->potential.outer + j->skin;
    return SITE_DENSITY * M_PI * (outer * outer - inner * inner) * ELEMENTS * j->element;
}

static void pose(const line_setting *s, const line_query *q, i32 capacity, job *j)
{
    const potential v = line_potential(s, q);
    *j = (job){{v.inner, v.outer, (v.outer - v.inner) / POTENTIAL_INTERVALS,
                POTENTIAL_INTERVALS / (v.outer - v.inner)},
               .length = q->length,
               .travel = s->travel,
               .elements = (i32)elements_of(s, q)};
    memcpy(j->potential.slope, v.slope, sizeof v.slope);
    potential_integrate(&v, j->potential.energy);
    j->least_force = LEAST_FORCE * potential_steepest(&v);
    j->lattice = line_lattice_of(s, q, j->elements);
    double push[2];
    line_push(q, push);
    j->push = pair_of(push[0], push[1]);
    j->segments = (j->elements + ELEMENTS - 1) / ELEMENTS;
    j->element = q->length / j->elements;
    j->spring = q->stiffness / j->element;
    j->longest_step = fmin(v.feature, 1) / 2;
    j->skin = fmax(2 * j->longest_step, LEAST_SKIN);
    j->stride_reach = fmin(2 * j->longest_step * q->length / LENGTH_FOR_A_WALL, STRIDE_REACH * s->travel);
    j->near_skin = NEAR_STEPS * j->longest_step < j->skin / 2 ? NEAR_STEPS * j->longest_step : 0;
    j->tolerance = fmin(s->force_ratio - 1, 0.02) / 4;
    j->ratios[0] = s->force_ratio;
    for (; j->top_stride + 1 < STRIDES && j->ratios[j->top_stride] * j->ratios[j->top_stride] < WIDEST_STRIDE;
         j->top_stride++)
        j->ratios[j->top_stride + 1] = j->ratios[j->top_stride] * j->ratios[j->top_stride];
    /* A line that tears loose at one place must sweep the area of its whole travel from there. */
    j->most_steps = (i32)fmin(2e4 + 20 * s->travel / j->longest_step * sqrt(q->length), 1e8);
    double usual = line_listed_sites(j);
    j->capacity = greater(capacity, (i32)fmin(1.1 * usual + 6 * sqrt(usual) + 8, MOST_LISTED));
    j->round_work = (i32)(SEGMENT_INSTRUCTIONS + SITE_INSTRUCTIONS * fmin(usual, 1e6));
    /* An odd number of cache lines, so that the rows do not compete for one set. */
    j->pitch = ((2 * j->segments + 48) / 8 | 1) * 8;
}

int flexible_pose(const line_setting *s, const line_query *q, i32 capacity, void *posed, size_t *bytes)
{
    job *j = posed;
    pose(s, q, capacity, j);
    size_t segments = (size_t)j->segments;
    j->state_at = place_array(bytes, 1, sizeof(line_state));
    j->segments_at = place_array(bytes, segments, sizeof(segment));
    j->sites_at = place_array(bytes, segments * (size_t)j->capacity, sizeof(listed_site));
    j->ring_at = place_array(bytes, (size_t)j->pitch * RING_ROWS, sizeof(double));
    j->inner_at = place_array(bytes, (segments / LANES + 3) * (ELEMENTS - 1), sizeof(inner_node));
    j->bare_at = place_array(bytes, 1, sizeof(bare_segment));
    j->marks_at = place_array(bytes, 3 * segments, sizeof(i32));
    return 0;
}

mesopin_status flexible_check(const line_setting *s, const line_query *q)
{
    if (line_check(s, q))
        return MESOPIN_BAD_INPUT;
    if (elements_of(s, q) > MOST_NODES)
        return bad_input("length %g and --element %g make more than %g elements: use longer ones", q->length,
                         line_element(s, q), MOST_NODES);
    job j;
    pose(s, q, 0, &j);
    if (s->travel / j.longest_step > MOST_FREE_STEPS)
        return bad_input(
            "--travel %g is more than %g steps of half the wall, %.3g R_ws: shorten it, or thicken the wall",
            s->travel, MOST_FREE_STEPS, 2 * j.longest_step);
    if (line_listed_sites(&j) * j.segments > MOST_LISTED)
        return bad_input(
            "%.2g nuclei act on the vortex at once, and the limit is %g: shorten it, or narrow the potential",
            line_listed_sites(&j) * j.segments, MOST_LISTED);
    return MESOPIN_OK;
}

double flexible_cost(const void *setting, const void *asked)
{
    const line_setting *s = setting;
    const line_query *q = asked;
    double size = q->shape == SHAPE_TABLE ? s->own.feature / q->sizes[0] : q->sizes[q->shape == SHAPE_PAPER];
    double sites = q->shape == SHAPE_PAPER ? 1.5 * (q->sizes[0] + 0.5) : 20 * size * size;
    return q->length * (1 / line_element(s, q) + 0.3 * sites) * (2e4 + 200 * s->travel / size);
}
