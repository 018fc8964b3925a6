/* The protocol of one vortex: which drive it feels when, and what is measured. Every solver follows it.
 *
 * A stage holds the drive for some time, in INTERVALS intervals. The solver takes an interval's steps and then
 * looks at the line. A line that has come to rest would stay so, and the rest of its hold is skipped. */
#ifndef KERNELS_MOVING_PROTOCOL_H
#define KERNELS_MOVING_PROTOCOL_H

#include "line/lattice.h"

#define INTERVALS 32

/* A threshold is sought by the first four stages, and the friction by the next three. The first two have a
 * heavy drag, so that the line does not overshoot and fly off early. */
typedef enum { RELAXING, LOADING, RISING, FALLING, SETTLING, FIRST_HALF, SECOND_HALF, ENDED } protocol_stage;
typedef enum { TRUE_DRAG, HEAVY_DRAG, DRAG_KINDS } drag_kind;

/* A line that comes free this near its first drive starts again from half of it, so many times at most. */
#define TOO_SOON 1.1F
#define MOST_RESTARTS 5

/* A line that still moves at this part of its first drive counts as never repinned. */
#define LAST_DRIVE 0.125F

/* The steps of a line at rest are rounding errors, of up to this many R_ws. */
#define REST_NOISE 1e-6F

/* One complex number, the same for all nodes. */
typedef struct {
    float x, y;
} factor;

typedef struct {
    factor push; /* the drive's direction */
    float first_drive, up, down, travel;
    float free_step; /* how far a free vortex moves in a step, for a drive of 1 and either drag */
    float tolerance; /* a line is at rest if it moves by less than this part of that */
    float wall;      /* a node that moves farther in one step may have jumped it */
    i32 first_stage, hold_interval, settle_interval, span_interval; /* the last three are in steps */
    i32 unused;
} protocol_plan;

typedef struct {
    float unpinning, repinning; /* 0 if it was never pinned, or never repinned */
    factor halves[2];           /* the centre's displacement in each half of the span */
    float steepest; /* the square of the largest difference between neighbours at the end of an interval */
    i32 is_moving, is_unstable;
} protocol_findings;

/* What the solver sees at the end of an interval. The last two are squares. */
typedef struct {
    factor centre;
    float steepest, longest_step;
} line_survey;

typedef struct {
    i32 stage, intervals, steps_left, restarts;
    i32 is_new; /* the solver is to straighten the line, and clear this */
    float drive, first_drive;
    factor relaxed, held; /* where the centre was without a drive, and when this hold began */
    factor late;          /* and where it was with a quarter of the hold to go */
    protocol_findings found;
} protocol;

INLINE drag_kind drag_kind_of(const protocol *c)
{
    return c->stage <= LOADING ? HEAVY_DRAG : TRUE_DRAG;
}

INLINE i32 steps_of_interval(GLOBAL const protocol_plan *plan, i32 stage)
{
    return stage < SETTLING    ? plan->hold_interval
           : stage == SETTLING ? plan->settle_interval
                               : plan->span_interval;
}

/* No drive is quite 0, or a load would fade along the line into numbers too small for some devices. */
INLINE protocol protocol_start(GLOBAL const protocol_plan *plan, float first_drive, i32 restarts)
{
    protocol c = {plan->first_stage,
                  0,
                  steps_of_interval(plan, plan->first_stage),
                  restarts,
                  true,
                  plan->first_stage == RELAXING ? first_drive * 0x1p-10F : first_drive,
                  first_drive,
                  {0, 0},
                  {0, 0},
                  {0, 0},
                  {0, 0, {{0, 0}, {0, 0}}, 0, 0, 0}};
    return c;
}

INLINE factor displacement_between(factor from, factor to)
{
    factor moved = {to.x - from.x, to.y - from.y};
    return moved;
}

INLINE bool is_within(factor from, factor to, float distance)
{
    factor moved = displacement_between(from, to);
    return moved.x * moved.x + moved.y * moved.y < distance * distance;
}

/* Whether, in so many intervals, it has moved by less than 1 and by less than a tenth as far as a free vortex
 * would.
 */
INLINE bool stays_pinned(GLOBAL const protocol_plan *plan, const protocol *c, factor from, factor to,
                         i32 intervals)
{
    float tenth =
        0.1F * c->drive * plan->free_step * (float)steps_of_interval(plan, c->stage) * (float)intervals;
    return is_within(from, to, tenth < 1 ? tenth : 1);
}

INLINE bool is_at_rest(GLOBAL const protocol_plan *plan, const protocol *c, float longest_step)
{
    float free_step = (c->stage == RELAXING ? c->first_drive : c->drive) * plan->free_step;
    float noise = 0.1F * free_step < REST_NOISE ? 0.1F * free_step : REST_NOISE;
    float allowed = plan->tolerance * free_step + noise;
    return longest_step < allowed * allowed;
}

/* A threshold is the middle of the last two drives. */
INLINE void come_free(GLOBAL const protocol_plan *plan, protocol *c, factor centre)
{
    if (c->drive > TOO_SOON * c->first_drive) {
        c->found.unpinning = (c->drive + c->drive * plan->down) * 0.5F;
        c->drive *= plan->down;
        c->stage = FALLING, c->intervals = 0, c->held = centre;
    } else if (c->restarts < MOST_RESTARTS) {
        *c = protocol_start(plan, c->first_drive * 0.5F, c->restarts + 1);
    } else {
        c->stage = ENDED;
    }
}

INLINE void end_hold(GLOBAL const protocol_plan *plan, protocol *c, factor centre, bool rests)
{
    if (c->stage == RELAXING) {
        c->relaxed = centre;
        c->drive = c->first_drive;
    } else if (c->stage <= RISING) {
        c->drive *= plan->up;
    } else if (c->stage == FALLING) {
        bool is_pinned = stays_pinned(plan, c, c->held, centre, INTERVALS);
        c->found.repinning = is_pinned ? (c->drive + c->drive * plan->up) * 0.5F : 0;
        c->drive *= plan->down;
        c->stage = is_pinned || c->drive < c->first_drive * LAST_DRIVE ? ENDED : FALLING;
    } else if (c->stage == FIRST_HALF) {
        c->found.halves[0] = displacement_between(c->held, centre);
    } else if (c->stage == SECOND_HALF) {
        c->found.halves[1] = displacement_between(c->held, centre);
        c->found.is_moving = !rests && !stays_pinned(plan, c, c->late, centre, INTERVALS / 4);
    }
    c->stage += c->stage == RISING || c->stage == FALLING || c->stage == ENDED ? 0 : 1;
    c->intervals = 0;
    c->held = centre;
}

/* Plans the next interval. */
INLINE void end_interval(GLOBAL const protocol_plan *plan, protocol *c, line_survey seen)
{
    bool rests = is_at_rest(plan, c, seen.longest_step);
    c->found.is_unstable |= seen.longest_step > plan->wall * plan->wall;
    c->found.steepest = seen.steepest > c->found.steepest ? seen.steepest : c->found.steepest;
    if (++c->intervals == INTERVALS - INTERVALS / 4)
        c->late = seen.centre;
    if ((c->stage == LOADING || c->stage == RISING) && !is_within(c->relaxed, seen.centre, plan->travel))
        come_free(plan, c, seen.centre);
    else if (rests || c->intervals == (c->stage <= LOADING ? 4 * INTERVALS : INTERVALS))
        end_hold(plan, c, seen.centre, rests);
    c->steps_left = steps_of_interval(plan, c->stage);
}

#endif
