/* What the host tells the flexible model's solver, what the solver keeps, and what it answers. A job is one
 * vortex. Lengths are in R_ws and energies in |E_p|. */
#ifndef KERNELS_FLEXIBLE_JOB_H
#define KERNELS_FLEXIBLE_JOB_H

#include "flexible/algebra.h"

#define STAGES(X) X(depin_lines, NARROW)

/* A segment is this many elements, or fewer if it is the last. It lists its own sites, and rests or moves as a
 * whole. */
#define ELEMENTS 8
#define NODES (ELEMENTS + 1)

#define POTENTIAL_INTERVALS 256

/* The force may rise by 2^k levels at once, for k below this. */
#define STRIDES 16

/* dV/dr is linear within each interval, and V is its exact integral. Outside them V is constant. */
typedef struct {
    double inner, outer, interval, per_length;
    double slope[POTENTIAL_INTERVALS + 1], energy[POTENTIAL_INTERVALS + 1];
} potential_table;

/* Fields of 64 bits that end in _at say where an array starts in the arena. */
typedef struct {
    potential_table potential;
    line_lattice lattice;
    pair push; /* the driving force's direction */
    double length, element;
    double spring;             /* the tension over the element's length */
    double longest_step, skin; /* a list of sites serves until a node has moved by the skin */
    double near_skin;          /* the same for its near part; 0 if all of it is near */
    double travel, stride_reach, least_force, ratios[STRIDES];
    double tolerance; /* on the largest residual force, over the driving force */
    i64 state_at, segments_at, sites_at, ring_at, inner_at, bare_at, marks_at;
    i32 elements, unused;
    i32 segments, capacity; /* the sites that a segment can list */
    i32 pitch, top_stride, most_steps;
    i32 round_work; /* the instructions for a round of one segment */
} job;

typedef struct {
    line_verdict verdict;
    double force; /* between the last two levels; 0 if the line moved off at the least force */
    double slope;
    i32 unconverged, rounds;
} outcome;

/* `place` is its height, in elements from the segment's first node. */
typedef struct {
    double x, y, place;
} listed_site;

/* The nodes past its elements are copies of the next segment's first, and go through the same arithmetic. */
typedef struct {
    pair u[NODES], listed_at[NODES], pinned[NODES];

    /* Minus the first derivatives of this segment's energy, and the sites' part of the second: xx, xy and yy.
     */
    pair pull[NODES];
    triple curvature[NODES], coupling[ELEMENTS];
    double energy, change;

    /* Of the current step. */
    pair step[NODES], step_sum;
    double step_square; /* of the longest */

    double drift;                        /* no node is farther than this from where the sites were listed */
    double near_drift;                   /* and from where the near ones were put first */
    i32 sites, acting, near, far_within; /* the last are not near, and inside the wall */
} segment;

/* Once a segment's inner node is eliminated, its step is (x, y), less one matrix times the step of the
 * segment's first node, and less another times that of the next node. */
typedef struct {
    wide x, y, first_xx, first_xy, first_yx, first_yy, next_xx, next_xy, next_yx, next_yy;
} inner_node;

/* In a segment on which no site acts, those matrices are plain numbers, and the same for all such segments. */
typedef struct {
    double over[ELEMENTS - 1], first[ELEMENTS - 1], next[ELEMENTS - 1];
    double diagonal, to_next, owed;
} bare_segment;

typedef enum { STRAIGHTEN, STEP, KEEP, RESTORE, FINISH } line_move;

/* Every lane has a copy, and comes to the same decisions. */
typedef struct {
    double force, pinned_force;
    double drag;         /* of one node */
    double scale, taken; /* of the current step: what the next move adds, and the sum so far */
    double rise;         /* of the energy, since the step began */
    pair centre, origin, pinned_centre, mean_step;
    i32 move, active; /* what the next round does, and to how many segments */
    i32 stride, may_widen;
    i32 steps, rounds, unconverged, sites_wanted;
} line_state;

typedef struct {
    GLOBAL const job *j;
    GLOBAL segment *segments;
    GLOBAL listed_site *sites;
    GLOBAL double *ring;
    GLOBAL inner_node *inner;
    GLOBAL bare_segment *bare;
    GLOBAL i32 *active, *unrest; /* the segments that move, in order; and a mark for every segment */
    GLOBAL i32
        *sorted; /* places in `active`: of bare segments from the front, and of the others from the back */
} line_memory;

/* Compiled by the host and by every device, so a layout that differs fails to build. */
typedef char job_layouts_agree[sizeof(job) == 4640 ? 1 : -1];
typedef char segment_layouts_agree[sizeof(segment) == 1200 ? 1 : -1];
typedef char state_layouts_agree[sizeof(line_state) == 144 ? 1 : -1];

INLINE i32 elements_in(GLOBAL const job *j, i32 index)
{
    return lesser(ELEMENTS, j->elements - index * ELEMENTS);
}

INLINE i32 preceding(i32 index, i32 count)
{
    return (index > 0 ? index : count) - 1;
}

INLINE i32 following(i32 index, i32 count)
{
    return index + 1 < count ? index + 1 : 0;
}

INLINE line_memory line_memory_of(GLOBAL const job *j, GLOBAL i32 *arena)
{
    line_memory m = {j,
                     ARRAY_AT(segment, j->segments_at),
                     ARRAY_AT(listed_site, j->sites_at),
                     ARRAY_AT(double, j->ring_at),
                     ARRAY_AT(inner_node, j->inner_at),
                     ARRAY_AT(bare_segment, j->bare_at),
                     ARRAY_AT(i32, j->marks_at),
                     ARRAY_AT(i32, j->marks_at) + j->segments,
                     ARRAY_AT(i32, j->marks_at) + 2 * (i64)j->segments};
    return m;
}

#endif
