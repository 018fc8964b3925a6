/* One step downhill: an implicit Euler step of the line's motion against a drag, on the segments that move.
 *
 * The drag sets how far a step goes. It is raised until the system is positive definite and no node could jump
 * a wall, and lowered as the line comes to rest, where the steps become Newton's. */
#ifndef KERNELS_FLEXIBLE_RELAX_H
#define KERNELS_FLEXIBLE_RELAX_H

#include "flexible/forces.h"
#include "flexible/ring.h"

/* The bits of a segment's mark. One that is at rest but moves enough to disturb its neighbours stays in the
 * solve. While any is rushing, by this many times the tolerance, the others wait. */
enum { CALM = 0, MOVING = 1, RESTLESS = 2, RUSHING = 4 };
#define RUSH 300

/* The segments on either side of a marked one that move with it. */
#define MARGIN 1

#define MOST_RAISES 100

INLINE ring ring_of(line_memory m)
{
    ring r = {m.ring, m.j->pitch};
    return r;
}

INLINE i32 preceding(i32 index, i32 count)
{
    return (index > 0 ? index : count) - 1;
}

INLINE i32 following(i32 index, i32 count)
{
    return index + 1 < count ? index + 1 : 0;
}

INLINE pair step_at(line_memory m, i32 index, i32 slot, i32 node)
{
    return get_pair(ring_of(m), SOLUTION, slot * ELEMENTS + lesser(node, elements_in(m.j, index)));
}

/* Before any step, so that both of the energies that a step compares are from one list. */
INLINE void keep_list_fresh(line_memory m, i32 index, i32 slot, double scale, bool is_new)
{
    GLOBAL segment *s = &m.segments[index];
    GLOBAL listed_site *sites = m.sites + (i64)index * m.j->capacity;
    bool is_stale = is_new;
    for (i32 i = 0; i < NODES && !is_new; i++) {
        pair to = scale == 0 ? s->u[i] : pair_moved(s->u[i], step_at(m, index, slot, i), scale);
        is_stale |= pair_square(pair_minus(to, s->listed_at[i])) > m.j->skin * m.j->skin;
    }
    if (!is_stale)
        return;
    for (i32 i = 0; i < NODES; i++)
        s->listed_at[i] = s->u[i];
    s->sites = list_sites(m.j, index, s->u, sites);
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
    keep_list_fresh(m, index, slot, state->scale, state->move == STRAIGHTEN);
    for (i32 i = 0; i < NODES && state->move == STEP; i++)
        s->u[i] = pair_moved(s->u[i], step_at(m, index, slot, i), state->scale);
    double energy = evaluate(m.j, s, m.sites + (i64)index * m.j->capacity);
    s->change = energy - s->energy;
    s->energy = energy;
}

/* The whole force on a segment's node. */
INLINE pair residual_at(line_memory m, i32 index, i32 node, double force)
{
    i32 earlier = preceding(index, m.j->segments);
    pair own = pair_moved(m.segments[index].pull[node], m.j->push, force * m.j->element);
    return node > 0 ? own : pair_moved(own, m.segments[earlier].pull[elements_in(m.j, earlier)], 1);
}

/* Rest is decided by the largest residual. The second term is what rounding leaves in a stiff line. */
INLINE void mark_segment(line_memory m, const line_state *state, i32 index)
{
    GLOBAL const job *j = m.j;
    GLOBAL const segment *s = &m.segments[index];
    double allowed =
        j->tolerance * larger(state->force, j->least_force) * j->element + 1e-14 * j->spring * (1 + j->travel);
    double worst = pair_square(residual_at(m, following(index, j->segments), 0, state->force));
    for (i32 i = 0; i < elements_in(j, index); i++)
        worst = larger(worst, pair_square(residual_at(m, index, i, state->force)));
    double tug = state->taken * j->spring * state->taken * j->spring * s->step_square,
           limit = allowed * allowed;
    m.unrest[index] = (larger(worst, tug) > RUSH * RUSH * limit ? RUSHING : 0) |
                      (worst > limit ? RESTLESS : 0) | (tug > limit ? MOVING : 0);
}

/* Those near a mark of at least `least`, unless that is CALM. Returns how many it has chosen. */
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

/* A node that borders a resting segment is held. */
INLINE void assemble(line_memory m, const line_state *state, i32 slot)
{
    GLOBAL const job *j = m.j;
    ring r = ring_of(m);
    i32 index = m.active[slot], earlier = preceding(index, j->segments);
    GLOBAL const segment *s = &m.segments[index], *before = &m.segments[earlier];
    const matrix none = {0, 0, 0, 0};
    double spring = j->spring, own = 2 * spring + state->drag;
    i64 first = (i64)slot * ELEMENTS;
    pair drive = pair_moved(pair_of(0, 0), j->push, state->force * j->element);
    INDEPENDENT
    for (i32 i = 0; i < ELEMENTS; i++) {
        put_symmetric(r, DIAGONAL, first + i,
                      matrix_of(own + s->curvature[i].x, s->curvature[i].y, 0, own + s->curvature[i].z));
        put_matrix(r, TO_NEXT, first + i,
                   matrix_of(s->coupling[i].x - spring, s->coupling[i].y, s->coupling[i].y,
                             s->coupling[i].z - spring));
        put_pair(r, LOAD, first + i, pair_moved(s->pull[i], drive, 1));
    }
    triple shared = triple_moved(s->curvature[0], before->curvature[elements_in(j, earlier)], 1);
    bool is_held = m.active[preceding(slot, state->active)] != earlier;
    put_symmetric(r, DIAGONAL, first,
                  is_held ? matrix_of(1, 0, 0, 1) : matrix_of(own + shared.x, shared.y, 0, own + shared.z));
    put_pair(r, LOAD, first, is_held ? pair_of(0, 0) : residual_at(m, index, 0, state->force));
    if (is_held)
        put_matrix(r, TO_NEXT, first, none);
    if (m.active[following(slot, state->active)] != following(index, j->segments))
        put_matrix(r, TO_NEXT, first + elements_in(j, index) - 1, none);
}

INLINE void measure_step(line_memory m, i32 slot)
{
    pair sum = {0, 0};
    double square = 0;
    for (i32 i = 0; i < elements_in(m.j, m.active[slot]); i++) {
        pair step = get_pair(ring_of(m), SOLUTION, slot * ELEMENTS + i);
        sum = pair_moved(sum, step, 1);
        square = larger(square, pair_square(step));
    }
    m.segments[m.active[slot]].step_sum = sum;
    m.segments[m.active[slot]].step_square = square;
}

/* Finds the next step, unless the marks are CALM. Returns how many times it solved. */
INLINE i32 plan_step(line_memory m, line_state *state, i32 unrest)
{
    GLOBAL const job *j = m.j;
    bool is_wanted = unrest != CALM;
    i32 chosen = choose_active(m, unrest & RUSHING ? RUSHING : unrest & RESTLESS ? MOVING : CALM), solves = 0;
    LANES_MEET();
    state->active = is_wanted ? chosen : state->active;
    for (bool is_solved = !is_wanted; !is_solved && solves < MOST_RAISES; solves++) {
        /* A hundredth of the drag at which a free line would make the longest step. */
        state->drag =
            larger(state->drag, 0.01 * larger(state->force, j->least_force) * j->element / j->longest_step +
                                    1e-13 * j->spring);
        EACH (slot, chosen)
            assemble(m, state, slot);
        LANES_MEET();
        is_solved = solve_ring(ring_of(m), (chosen - 1) * ELEMENTS + elements_in(j, m.active[chosen - 1]));
        state->drag *= is_solved ? 1 : 4;
    }
    EACH (slot, chosen)
        measure_step(m, slot);
    LANES_MEET();
    pair sum = {0, 0};
    double square = 0;
    for (i32 slot = 0; slot < chosen; slot++) {
        sum = pair_moved(sum, m.segments[m.active[slot]].step_sum, 1);
        square = larger(square, m.segments[m.active[slot]].step_square);
    }
    if (is_wanted) {
        double excess = sqrt(square) / j->longest_step;
        state->scale = state->taken = 1 / larger(excess, 1);
        state->drag *= smaller(larger(excess * 1.1, 0.25), 2);
        state->mean_step = pair_moved(pair_of(0, 0), sum, 1.0 / j->elements);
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
