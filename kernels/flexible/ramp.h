/* Raises the driving force until the line comes free.
 *
 * The forces are the levels of a ramp with one ratio. While the line hardly moves, many levels are taken in one
 * stride. If the line then moves more than a little, it is put back and the stride is shortened, so only a
 * single level can free it. */
#ifndef KERNELS_FLEXIBLE_RAMP_H
#define KERNELS_FLEXIBLE_RAMP_H

#include "flexible/relax.h"

INLINE line_state line_start(GLOBAL const job *j)
{
    line_state state = {0,      0,          0,           0, 0, 0, {0, 0}, {0, 0}, {0, 0},
                        {0, 0}, STRAIGHTEN, j->segments, 0, 0, 0, 0,      0,      0};
    return state;
}

INLINE void begin_relaxation(GLOBAL const job *j, line_state *state, line_move move)
{
    state->force = state->pinned_force > 0 ? state->pinned_force * j->ratios[state->stride] : j->least_force;
    state->move = move;
    state->active = j->segments;
    state->scale = state->steps = 0;
    state->may_widen = move == KEEP;
}

/* True if the line goes on relaxing at this force. One that runs out of steps counts as pinned, and is
 * reported, so that the limit never passes for a threshold. */
INLINE bool climb(GLOBAL const job *j, line_state *state, bool is_at_rest)
{
    double reach = j->stride_reach, moved = sqrt(pair_square(pair_minus(state->centre, state->pinned_centre)));
    bool is_free =
        state->force > 0 && pair_square(pair_minus(state->centre, state->origin)) > j->travel * j->travel;
    if (state->stride > 0 && (is_free || moved > reach)) {
        state->stride = greater(state->stride - 2, 0);
        state->centre = state->pinned_centre;
        begin_relaxation(j, state, RESTORE);
    } else if (is_free) {
        state->move = FINISH;
    } else if (is_at_rest || state->steps >= j->most_steps) {
        i32 change = moved > reach / 2 ? -1 : state->may_widen && moved < reach / 4 ? 1 : 0;
        state->stride = state->force > 0 ? clamped(state->stride + change, 0, j->top_stride) : 0;
        state->unconverged |= !is_at_rest;
        state->origin = state->force > 0 ? state->origin : state->centre;
        state->pinned_force = state->force;
        state->pinned_centre = state->centre;
        begin_relaxation(j, state, KEEP);
    } else {
        return true;
    }
    return false;
}

/* Makes one move and plans the next. Returns its work, in rounds of one segment. */
INLINE i32 line_round(line_memory m, line_state *state)
{
    i32 active = state->active;
    EACH (slot, active)
        move_segment(m, state, slot);
    LANES_MEET();
    i32 marked = judge_move(m, state) ? active : 0, unrest = CALM;
    EACH (slot, marked)
        mark_segment(m, state, m.active[slot]);
    LANES_MEET();
    for (i32 index = 0; index < m.j->segments && marked > 0; index++)
        unrest |= m.unrest[index];
    LANES_MEET();
    state->rounds++;
    state->steps++;
    bool goes_on = marked > 0 && climb(m.j, state, !(unrest & RESTLESS));
    i32 solves = plan_step(m, state, goes_on ? unrest : CALM);
    state->move = state->sites_wanted ? FINISH : state->move;
    return active + solves * state->active + m.j->segments / 16;
}

INLINE outcome line_outcome(line_memory m, const line_state *state)
{
    double steepest = 0;
    for (i32 index = 0; index < m.j->segments && state->move == FINISH; index++)
        for (i32 i = 0; i < ELEMENTS; i++)
            steepest =
                larger(steepest,
                       pair_square(pair_minus(m.segments[index].pinned[i + 1], m.segments[index].pinned[i])));
    outcome o = {{state->move == FINISH, state->sites_wanted, 0},
                 state->pinned_force > 0 ? (state->pinned_force + state->force) / 2 : 0,
                 sqrt(steepest) / m.j->element,
                 state->unconverged,
                 state->rounds};
    return o;
}

#endif
