#include "models/flexible/problem.h"

#include "flexible/ring.h"

#include <string.h>

#define MOST_LENGTH 1e5
#define MOST_NODES 1e6
#define MOST_REACH 100
#define MOST_LISTED 2e7
#define MOST_FREE_STEPS 1e5

/* The ladder begins at this part of one site's strongest force per R_ws, and no stride raises it more than
 * this. */
#define LEAST_FORCE 1e-6
#define WIDEST_STRIDE 4

/* A wider skin makes the lists longer, and a thinner one has them made more often. Measured. */
#define LEAST_SKIN 0.25

/* Where the wall is thin, the sites within this many steps of it are kept apart from the rest of a list. */
#define NEAR_STEPS 4

/* A short vortex has few holds, and can slip past the force that frees it into a firmer one unless its centre
 * moves far less than the wall is thick. A long one cannot lose all its holds at once. So a stride may move the
 * centre by one wall for each of this much length, up to a small part of the travel. */
#define LENGTH_FOR_A_WALL 400
#define STRIDE_REACH 0.03

/* With this, halving the element moves no built-in zone by more than a few percent. */
#define KINK_MARGIN 0.8

_Static_assert(POTENTIAL_INTERVALS == SLOPE_INTERVALS, "the solver takes the potential's table as it is");

potential line_potential(const line_setting *s, const line_query *q)
{
    return q->shape == SHAPE_PAPER      ? paper_potential(q->pinning, q->sizes[0], q->sizes[1])
           : q->shape == SHAPE_GAUSSIAN ? gaussian_potential(q->pinning, q->sizes[0])
                                        : potential_in_units(&s->own, q->sizes[0], q->sizes[1]);
}

/* A nucleus puts a kink in the line, which a straight element cannot follow. That matters once the element is
 * longer than the tension over the potential's curvature. */
double line_element(const line_setting *s, const line_query *q)
{
    if (s->element > 0)
        return s->element;
    double curvature = (q->shape == SHAPE_PAPER ? 2 : 1) /
                       (q->sizes[q->shape == SHAPE_PAPER] * q->sizes[q->shape == SHAPE_PAPER]);
    if (q->shape == SHAPE_TABLE) {
        const potential v = line_potential(s, q);
        curvature = potential_integrate(&v, (double[SLOPE_INTERVALS + 1]){0}) / v.feature;
    }
    double longest = KINK_MARGIN * q->stiffness / curvature;
    return longest >= 1 ? 1 : longest >= 0.5 ? 0.5 : 0.25;
}

static double elements_of(const line_setting *s, const line_query *q)
{
    return fmax(ceil(q->length / line_element(s, q) - 1e-9), 2);
}

/* Rounded, as the last bit of a sine is not the same everywhere. */
static triple triple_from(const double v[3])
{
    return (triple){round(v[0] * 0x1p40) * 0x1p-40, round(v[1] * 0x1p40) * 0x1p-40,
                    round(v[2] * 0x1p40) * 0x1p-40};
}

/* A crystal's cubic cell has twice its spacing, and a site wherever all reciprocal vectors are in phase. A cube
 * of random sites stands for its centre. */
static void pose_lattice(const line_setting *s, const line_query *q, job *j)
{
    const lattice *crystal = lattice_of(s->lattice);
    j->side = crystal->random ? crystal->spacing : 2 * crystal->spacing;
    j->is_random = crystal->random;
    j->corners = crystal->random ? 1 << 7 : 0xFF;
    for (int g = 0; g < 8 && !crystal->random; g++)
        for (int corner = 0; corner < 8 && lattice_reflects(crystal, g & 1, g >> 1 & 1, g >> 2); corner++)
            j->corners &= ~(BITS_SET((unsigned)(g & corner)) % 2 << corner);
    axes a = axes_of(q->theta, q->phi);
    j->view = (crystal_view){triple_from(a.lambda),
                             triple_from(a.kappa),
                             triple_from(a.along),
                             {q->start[0] * j->side, q->start[1] * j->side, q->start[2] * j->side}};
    triple push = triple_from(axes_of(0, q->psi).lambda);
    j->push = (pair){push.x, push.y};
    j->grain = s->grain;
    j->jitter = s->jitter;
    j->seed = q->seed;
}

double line_listed_sites(const job *j)
{
    double inner = fmax(j->potential.inner - j->skin, 0), outer = j->potential.outer + j->skin;
    return SITE_DENSITY * M_PI * (outer * outer - inner * inner) * ELEMENTS * j->element;
}

void line_pose(const line_setting *s, const line_query *q, i32 capacity, job *j)
{
    const potential v = line_potential(s, q);
    *j = (job){{v.inner, v.outer, (v.outer - v.inner) / POTENTIAL_INTERVALS,
                POTENTIAL_INTERVALS / (v.outer - v.inner)},
               .length = q->length,
               .travel = s->travel,
               .elements = (i32)elements_of(s, q)};
    memcpy(j->potential.slope, v.slope, sizeof v.slope);
    j->least_force = LEAST_FORCE * potential_integrate(&v, j->potential.energy);
    pose_lattice(s, q, j);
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
    /* An odd number of cache lines, so that the rows do not compete for one set. */
    j->pitch = ((2 * j->segments + 48) / 8 | 1) * 8;
}

static i64 place_array(size_t *bytes, size_t count, size_t size)
{
    enum { CACHE_LINE = 64 };
    size_t start = *bytes;
    *bytes += (count * size + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    return (i64)(start / sizeof(i32));
}

void line_lay_out(job *j, size_t *bytes)
{
    size_t segments = (size_t)j->segments;
    j->state_at = place_array(bytes, 1, sizeof(line_state));
    j->segments_at = place_array(bytes, segments, sizeof(segment));
    j->sites_at = place_array(bytes, segments * (size_t)j->capacity, sizeof(listed_site));
    j->ring_at = place_array(bytes, (size_t)j->pitch * RING_ROWS, sizeof(double));
    j->inner_at = place_array(bytes, (segments / LANES + 3) * (ELEMENTS - 1), sizeof(inner_node));
    j->bare_at = place_array(bytes, 1, sizeof(bare_segment));
    j->marks_at = place_array(bytes, 3 * segments, sizeof(i32));
}

mesopin_status line_check(const line_setting *s, const line_query *q)
{
    if (!(q->length >= 1 && q->length <= MOST_LENGTH))
        return bad_input("the length is %g R_ws, and a flexible vortex takes 1 to %g: change --length",
                         q->length, MOST_LENGTH);
    if (!(q->stiffness >= 0.01 && q->stiffness <= 1e9))
        return bad_input("the stiffness is %g, and must be from 0.01 to 1e9: change --tension-factor, or check "
                         "the zone's units",
                         q->stiffness);
    if (s->grain > q->length)
        return bad_input("--grain %g is longer than the vortex, %g: make it shorter, or use --lattice bcc",
                         s->grain, q->length);
    if (elements_of(s, q) > MOST_NODES)
        return bad_input("length %g and --element %g make more than %g elements: use longer ones", q->length,
                         line_element(s, q), MOST_NODES);
    const potential v = line_potential(s, q);
    if (!(v.outer > v.inner))
        return bad_input("a repulsive potential with --core 0 is zero everywhere: give it a core");
    if (v.outer > MOST_REACH)
        return bad_input("the potential reaches to %.3g R_ws, and the limit is %d: check its size and its unit",
                         v.outer, MOST_REACH);
    job j;
    line_pose(s, q, 0, &j);
    if (!(j.least_force >= 1e-15 && j.least_force <= 1e3))
        return bad_input("a nucleus's strongest force is %.3g |E_p| / R_ws, which is far from 1: check the "
                         "potential's units",
                         j.least_force / LEAST_FORCE);
    if (s->travel / j.longest_step > MOST_FREE_STEPS)
        return bad_input(
            "--travel %g is more than %g steps of half the wall, %.3g R_ws: shorten it, or thicken the wall",
            s->travel, MOST_FREE_STEPS, v.feature);
    if (line_listed_sites(&j) * j.segments > MOST_LISTED)
        return bad_input(
            "%.2g nuclei act on the vortex at once, and the limit is %g: shorten it, or narrow the potential",
            line_listed_sites(&j) * j.segments, MOST_LISTED);
    return MESOPIN_OK;
}

double line_cost(const line_setting *s, const line_query *q)
{
    double size = q->shape == SHAPE_TABLE ? s->own.feature / q->sizes[0] : q->sizes[q->shape == SHAPE_PAPER];
    double sites = q->shape == SHAPE_PAPER ? 1.5 * (q->sizes[0] + 0.5) : 20 * size * size;
    return q->length * (1 / line_element(s, q) + 0.3 * sites) * (2e4 + 200 * s->travel / size);
}

line_record line_record_of(const outcome *o)
{
    return (line_record){o->force, o->slope, o->unconverged};
}
