#include "models/line/line.h"

#include "common/cubes.h"

#include <string.h>

#define MOST_LENGTH 1e5
#define MOST_REACH 100

/* With these, halving the element moves a result by a few per cent at most. A moving vortex needs shorter
 * elements, since it loses energy to the short waves that a kink sends out, and its friction is that loss. */
static const double kink_margins[] = {[STATIC_FORCE] = 0.8, [THRESHOLDS] = 0.4, [DRIFTING] = 0.3};

/* All sites are raised by so many ticks, which is more than their rounding. One that is exactly at the vortex's
 * lower end is then on it, and one at its upper end is not. */
#define END_SLACK 0x1p18

potential line_potential(const line_setting *s, const line_query *q)
{
    return q->shape == SHAPE_PAPER      ? paper_potential(q->pinning, q->sizes[0], q->sizes[1])
           : q->shape == SHAPE_GAUSSIAN ? gaussian_potential(q->pinning, q->sizes[0])
                                        : potential_in_units(&s->own, q->sizes[0], q->sizes[1]);
}

double line_curvature(const line_setting *s, const line_query *q)
{
    if (q->shape != SHAPE_TABLE)
        return q->shape == SHAPE_PAPER ? 2 / (q->sizes[1] * q->sizes[1]) : 1 / (q->sizes[0] * q->sizes[0]);
    const potential v = line_potential(s, q);
    return potential_steepest(&v) / v.feature;
}

/* A nucleus puts a kink in the line, which a straight element cannot follow. That matters once the element is
 * longer than the tension over the potential's curvature. */
double line_element(const line_setting *s, const line_query *q)
{
    if (s->element > 0)
        return s->element;
    double longest = kink_margins[q->motion.asks] * q->stiffness / line_curvature(s, q);
    return longest >= 1 ? 1 : longest >= 0.5 ? 0.5 : 0.25;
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
    const potential v = line_potential(s, q);
    if (!(v.outer > v.inner))
        return bad_input("a repulsive potential with --core 0 is zero everywhere: give it a core");
    if (v.outer > MOST_REACH)
        return bad_input("the potential reaches to %.3g R_ws, and the limit is %d: check its size and its unit",
                         v.outer, MOST_REACH);
    double steepest = potential_steepest(&v);
    if (!(steepest >= 1e-9 && steepest <= 1e9))
        return bad_input("a nucleus's strongest force is %.3g |E_p| / R_ws, which is far from 1: check the "
                         "potential's units",
                         steepest);
    return MESOPIN_OK;
}

/* The last bit of a sine is not the same everywhere. */
static double rounded(double x)
{
    return round(x * TICKS) * TICK;
}

void line_push(const line_query *q, double push[2])
{
    axes a = axes_of(0, q->psi);
    push[0] = rounded(a.lambda[0]), push[1] = rounded(a.lambda[1]);
}

/* A crystal's cubic cell has twice its spacing, and a site wherever all reciprocal vectors are in phase. */
line_lattice line_lattice_of(const line_setting *s, const line_query *q, i32 elements)
{
    const lattice *crystal = lattice_of(s->lattice);
    double side = (crystal->random ? crystal->spacing : 2 * crystal->spacing) * TICKS;
    axes a = axes_of(q->theta, q->phi);
    projection edges[3], corner = {0, 0, llround(q->length / 2 * TICKS + END_SLACK)};
    for (int axis = 0; axis < 3; axis++) {
        projection e = edges[axis] =
            (projection){llround(rounded(a.lambda[axis]) * side), llround(rounded(a.kappa[axis]) * side),
                         llround(rounded(a.along[axis]) * side), (i64)1 << CUBE_INDEX_BITS * axis};
        corner =
            advance(corner,
                    (projection){llround(q->start[axis] * (double)e.x), llround(q->start[axis] * (double)e.y),
                                 llround(q->start[axis] * (double)e.z)},
                    -1);
    }
    line_lattice made = {view_of(edges[0], edges[1], edges[2], corner),
                         llround(side),
                         llround(q->length * TICKS),
                         .grain = llround(s->grain * TICKS),
                         .jitter = llround(s->jitter * TICKS / sqrt(JITTER_DRAW_VARIANCE)),
                         .seed = q->seed,
                         .corners = crystal->random ? 1 : 0xFF,
                         .is_random = crystal->random};
    made.element = (made.length + elements - 1) / elements;
    /* The crystals are cubic, so it does not matter that view_of has turned the edges. */
    for (int g = 0; g < 8 && !crystal->random; g++)
        for (int place = 0; place < 8 && lattice_reflects(crystal, g & 1, g >> 1 & 1, g >> 2); place++)
            made.corners &= ~(BITS_SET((unsigned)(g & place)) % 2 << place);
    return made;
}

static double fraction_of(u32 word)
{
    return (word + 0.5) * 0x1p-32;
}

/* Each vortex has its own direction of force, starting point and disorder. */
void line_aim(const void *setting, void *query, vortex_draw drawn)
{
    (void)setting;
    line_query *q = query;
    random_block place = philox_block(drawn.seed, VORTEX_SUBSEQUENCE + drawn.index, 0),
                 seed = philox_block(drawn.seed, VORTEX_SUBSEQUENCE + drawn.index, 1);
    q->theta = drawn.theta;
    q->phi = drawn.phi;
    q->psi = 360 * fraction_of(place.word[3]);
    for (int axis = 0; axis < 3; axis++)
        q->start[axis] = fraction_of(place.word[axis]);
    q->seed = (u64)seed.word[0] << 21 ^ seed.word[1];
}

/* The first 62 bits of the FNV-1a hash. */
static u64 fingerprint(const potential *v)
{
    u64 hash = 0xCBF29CE484222325U;
    for (size_t i = 0; i < sizeof *v; i++)
        hash = (hash ^ ((const unsigned char *)v)[i]) * 0x100000001B3U;
    return hash >> 2;
}

stored_value *line_key(const line_setting *s, const line_query *q, stored_value *key)
{
    const stored_value own[] = {
        s->by_reference, s->lattice,   s->grain,
        s->jitter,       s->travel,    line_element(s, q),
        s->force_ratio,  q->shape,     q->shape == SHAPE_TABLE ? fingerprint(&s->own) : 0,
        q->pinning,      q->sizes[0],  q->sizes[1],
        q->length,       q->stiffness, q->theta,
        q->phi,          q->psi,       q->start[0],
        q->start[1],     q->start[2],  q->seed};
    memcpy(key, own, sizeof own);
    return key + COUNT_OF(own);
}
