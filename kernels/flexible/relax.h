/* One step downhill: an implicit Euler step of the line's motion against a drag, on the segments that move.
 *
 * The drag sets how far a step goes. It is raised until the system is positive definite and no node could jump
 * a wall, and lowered as the line comes to rest, where the steps become Newton's. */
#ifndef KERNELS_FLEXIBLE_RELAX_H
#define KERNELS_FLEXIBLE_RELAX_H

#include "flexible/condense.h"
#include "flexible/forces.h"

/* The bits of a segment's mark. A segment that is at rest, but still moves enough to disturb its neighbours,
 * stays in the solve. A segment is rushing if the forces on it are RUSH times larger than those that count as
 * rest. As long as some segment is rushing, only the rushing ones are solved. Settling the others would be
 * wasted, since the rushing ones will disturb them again. */
enum { CALM = 0, MOVING = 1, RESTLESS = 2, RUSHING = 4 };
#define RUSH 300

/* The segments on either side of a marked one that move with it. */
#define MARGIN 1

#define MOST_RAISES 100

/* A list of sites cannot be stale until the steps since it was made add up to its skin, so only then are the
 * nodes checked. */
INLINE bool leaves_skin(GLOBAL const job *j, GLOBAL segment *s, double scale, double longest)
{
    double farthest = 0;
    if (scale != 0 && (s->drift += longest) <= j->skin)
        return false;
    for (i32 i = 0; i < NODES; i++) {
        pair to = scale == 0 ? s->u[i] : pair_moved(s->u[i], s->step[i], scale);
        farthest = larger(farthest, pair_square(pair_minus(to, s->listed_at[i])));
    }
    return (s->drift = sqrt(farthest)) > j->skin;
}

/* This is done before a step, so that the energies before and after the step come from the same list of sites.
 */
INLINE void keep_list_fresh(line_memory m, i32 index, double scale, bool is_new)
{
    GLOBAL segment *s = &m.segments[index];
    GLOBAL listed_site *sites = m.sites + (i64)index * m.j->capacity;
    double longest = fabs(scale) * sqrt(s->step_square);
    bool is_stale = is_new || leaves_skin(m.j, s, scale, longest);
    if (is_stale) {
        for (i32 i = 0; i < NODES; i++)
            s->listed_at[i] = s->u[i];
        s->drift = longest;
        s->acting = 1;
        s->sites = list_sites(m.j, index, s->u, sites);
    }
    if (is_stale || (m.j->near_skin > 0 && (scale == 0 || (s->near_drift += longest) > m.j->near_skin))) {
        filter_sites(m.j, s, sites);
        s->near_drift = longest;
    }
    if (is_stale)
        s->energy = evaluate(m.j, s, sites);
}

INLINE void move_segment(line_memory m, const line_state *state, i32 slot)
{
    i32 index = state->move == STEP ? m.active[slot] : slot;
    GLOBAL segment *s = &m.segments[index];
    if (state->move != STEP) {
        m.active[slot] = slot;
        s->step_square = s->change = 0;
        for (i32 i = 0; i < NODES; i++)
            s->u[i] = s->pinned[i] = state->move == KEEP      ? s->u[i]
                                     : state->move == RESTORE ? s->pinned[i]
                                                              : pair_of(0, 0);
    }
    if (state->move == KEEP)
        return;
    double scale = state->scale;
    keep_list_fresh(m, index, scale, state->move == STRAIGHTEN);
    if (state->move == STEP)
        for (i32 i = 0; i < NODES; i++)
            s->u[i] = pair_moved(s->u[i], s->step[i], scale);
    double energy = evaluate(m.j, s, m.sites + (i64)index * m.j->capacity);
    s->change = energy - s->energy;
    s->energy = energy;
}

/* The whole force on a segment's first node, which it shares with the segment before. */
INLINE pair residual_at_joint(line_memory m, i32 index, pair drive)
{
    i32 earlier = preceding(index, m.j->segments);
    return pair_plus(pair_plus(m.segments[index].pull[0], drive),
                     m.segments[earlier].pull[elements_in(m.j, earlier)]);
}

/* Rest is decided by the largest residual. The second term is what rounding leaves in a stiff line. */
INLINE void mark_segment(line_memory m, const line_state *state, i32 index)
{
    GLOBAL const job *j = m.j;
    GLOBAL const segment *s = &m.segments[index];
    double allowed =
        j->tolerance * larger(state->force, j->least_force) * j->element + 1e-14 * j->spring * (1 + j->travel);
    pair drive = pair_scaled(j->push, state->force * j->element);
    double worst = larger(pair_square(residual_at_joint(m, index, drive)),
                          pair_square(residual_at_joint(m, following(index, j->segments), drive)));
    UNROLLED
    for (i32 i = 1; i < ELEMENTS; i++)
        worst = i < elements_in(j, index) ? larger(worst, pair_square(pair_plus(s->pull[i], drive))) : worst;
    double tug = state->taken * j->spring * state->taken * j->spring * s->step_square,
           limit = allowed * allowed;
    m.unrest[index] = (larger(worst, tug) > RUSH * RUSH * limit ? RUSHING : 0) |
                      (worst > limit ? RESTLESS : 0) | (tug > limit ? MOVING : 0);
}

/* Chooses the segments to solve: those that are near one whose mark is at least `least`, and none if that is
 * CALM. Returns their number. */
INLINE i32 choose_active(line_memory m, i32 least)
{
    i32 count = 0, segments = m.j->segments, ahead = (MARGIN * segments - MARGIN) % segments;
    u32 window = 0;
    for (i32 index = -2 * MARGIN; least != CALM && index < segments;
         index++, ahead = following(ahead, segments)) {
        window = (window << 1 | (m.unrest[ahead] >= least ? 1U : 0U)) & ((2U << 2 * MARGIN) - 1);
        if (index >= 0 && window != 0 && IS_FIRST_LANE)
            m.active[count] = index;
        count += index >= 0 && window != 0;
    }
    return count;
}

/* Finds the next step, unless the marks are CALM. Returns how many times it solved. */
INLINE i32 plan_step(line_memory m, line_state *state, i32 unrest)
{
    GLOBAL const job *j = m.j;
    bool is_wanted = unrest != CALM;
    i32 chosen = choose_active(m, unrest & RUSHING ? RUSHING : unrest & RESTLESS ? MOVING : CALM), solves = 0;
    LANES_MEET();
    state->active = is_wanted ? chosen : state->active;
    bundling plan = sort_slots(m, chosen);
    pair drive = pair_scaled(j->push, state->force * j->element);
    for (bool is_solved = !is_wanted; !is_solved && solves < MOST_RAISES; solves++) {
        /* A hundredth of the drag at which a free line would make the longest step. */
        state->drag =
            larger(state->drag, 0.01 * larger(state->force, j->least_force) * j->element / j->longest_step +
                                    1e-13 * j->spring);
        if (IS_FIRST_LANE)
            *m.bare = bare_segment_of(j->spring, state->drag);
        LANES_MEET();
        EACH (number, plan.bare_bundles)
            condense_bare(m, bundle_at(m, plan, number), drive);
        EACH (number, plan.bundles - plan.bare_bundles)
            condense(m, bundle_at(m, plan, plan.bare_bundles + number), 2 * j->spring + state->drag, drive);
        LANES_MEET();
        EACH (slot, chosen)
            join_segment(m, chosen, slot);
        LANES_MEET();
        is_solved = solve_ring(ring_of(m), chosen);
        state->drag *= is_solved ? 1 : 4;
    }
    EACH (number, plan.bare_bundles)
        expand_segments(m, bundle_at(m, plan, number), true);
    EACH (number, plan.bundles - plan.bare_bundles)
        expand_segments(m, bundle_at(m, plan, plan.bare_bundles + number), false);
    LANES_MEET();
    pair sum = {0, 0};
    double square = 0;
    for (i32 slot = 0; slot < chosen; slot++) {
        sum = pair_plus(sum, m.segments[m.active[slot]].step_sum);
        square = larger(square, m.segments[m.active[slot]].step_square);
    }
    if (is_wanted) {
        double excess = sqrt(square) / j->longest_step;
        state->scale = state->taken = 1 / larger(excess, 1);
        state->drag *= smaller(larger(excess * 1.1, 0.25), 2);
        state->mean_step = pair_scaled(sum, 1.0 / j->elements);
        state->rise = 0;
        state->move = STEP;
    }
    LANES_MEET();
    return solves;
}

/* False if the move has raised the energy by more than rounding. The next one then takes half of it back. */
INLINE bool judge_move(line_memory m, line_state *state)
{
    GLOBAL const job *j = m.j;
    double change = 0, size = 0;
    for (i32 slot = 0; slot < state->active; slot++) {
        GLOBAL const segment *s = &m.segments[m.active[slot]];
        change += s->change;
        size += fabs(s->energy) + s->sites * fabs(j->potential.energy[0]);
        state->sites_wanted =
            s->sites > j->capacity ? greater(state->sites_wanted, s->sites) : state->sites_wanted;
    }
    if (state->move != STEP)
        return true;
    state->centre = pair_moved(state->centre, state->mean_step, state->scale);
    state->rise += change - state->force * j->length * state->scale *
                                (j->push.x * state->mean_step.x + j->push.y * state->mean_step.y);
    state->drag *= state->rise > 0 ? 3 : 1;
    if (state->rise <= 1e-14 * size || state->taken < 1e-12)
        return true;
    state->taken /= 2;
    state->scale = -state->taken;
    return false;
}

#endif
