/* Moves the whole line. On a GPU a block has one vortex, and its threads share out the strips. A CPU takes them
 * in turn, a vector at a time.
 *
 * The implicit step couples every node to every other. Strips therefore pass the effect of their loads round
 * the ring of the line, over 1, 2, 4 ... strips, until what is left is below rounding. */
#ifndef KERNELS_MOVING_LINE_H
#define KERNELS_MOVING_LINE_H

#include "moving/lists.h"

/* Every thread has a copy, and comes to the same decisions. */
typedef struct {
    protocol on;
    factor origin; /* a multiple of 1/64, so that it adds up exactly */
    i32 is_stale, sites_wanted, steps;
} line_state;
typedef char state_fits[sizeof(line_state) <= STATE_BYTES ? 1 : -1];

/* What any strip tells all the others. */
enum { NEAR_IS_STALE, FAR_IS_STALE, SITES_WANTED, SHIFT_X, SHIFT_Y, SIGNALS };

typedef struct {
    GLOBAL const job *j;
    GLOBAL strip *strips;
    GLOBAL float *lists, *ring;
    SHARED_POINTER const factor *table;
    SHARED_POINTER i32 *signals;
    i32 count, pitch; /* the strips, and the room for them in the ring */

    /* On a GPU. If the line is resident, each thread's strip stays in `own`, and the ring is in shared memory.
     */
    bool is_resident;
    i32 threads;
    strip *own;
    SHARED_POINTER float *shared_ring;
} line_memory;

INLINE line_memory line_memory_of(GLOBAL const job *j, GLOBAL i32 *arena, SHARED_POINTER const factor *table,
                                  SHARED_POINTER i32 *signals)
{
    line_memory m = {j,
                     ARRAY_AT(strip, j->strips_at),
                     ARRAY_AT(float, j->lists_at),
                     ARRAY_AT(float, j->ring_at),
                     table,
                     signals,
                     j->strips,
                     j->strips,
                     false,
                     1,
                     0,
                     0};
    return m;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the argument is a name to declare */
#if WIDTH == 1
#define EACH_STRIP(index, m, wanted)                                   \
    for (i32 index = (wanted) ? THREAD : (m).count; index < (m).count; \
         index = (m).is_resident ? (m).count : index + (m).threads)
#define STRIPS_MEET() __syncthreads()
#define SIGNAL(m, which, value) atomicMax(&(m).signals[which], value)

INLINE strip *take_strip(line_memory m, i32 index)
{
    if (!m.is_resident)
        *m.own = m.strips[index];
    return m.own;
}

INLINE void leave_strip(line_memory m, i32 index)
{
    if (!m.is_resident)
        m.strips[index] = *m.own;
}
#else
#define EACH_STRIP(index, m, wanted) \
    for (i32 index = (wanted) ? 0 : (m).count; index < (m).count; index += WIDTH)
#define STRIPS_MEET() ((void)0)
#define SIGNAL(m, which, value) ((m).signals[which] = greater((m).signals[which], value))
#define take_strip(m, index) (&(m).strips[(u32)(index) / WIDTH])
#define leave_strip(m, index) ((void)0)
#endif
/* NOLINTEND(bugprone-macro-parentheses) */

INLINE GLOBAL float *lists_of(line_memory m, i32 index)
{
    return m.lists + (i64)((u32)index / SIDE_BY_SIDE * SIDE_BY_SIDE) * LIST_FLOATS(m.j->capacity) +
           (u32)index % SIDE_BY_SIDE;
}

/* The ring has two sides, which take turns, with two phasors for each strip. It holds the line twice over, so
 * that a neighbour beyond the line's end is found without wrapping round. */
enum { UPWARD, DOWNWARD };

INLINE phasor ring_get(line_memory m, i32 side, i32 direction, i32 index)
{
    i32 x = (2 * side + direction) * 4 * m.pitch + index, y = x + 2 * m.pitch;
    return m.is_resident ? phasor_of(*(SHARED_POINTER loose_real *)&m.shared_ring[x],
                                     *(SHARED_POINTER loose_real *)&m.shared_ring[y])
                         : phasor_of(*(GLOBAL loose_real *)&m.ring[x], *(GLOBAL loose_real *)&m.ring[y]);
}

INLINE void ring_put(line_memory m, i32 side, i32 index, phasor up, phasor down)
{
    const real parts[4] = {up.x, up.y, down.x, down.y};
    EACH_ROW (part, 8) {
        i32 place = (4 * side + part / 2) * 2 * m.pitch + part % 2 * m.count + index;
        if (m.is_resident)
            *(SHARED_POINTER real *)&m.shared_ring[place] = parts[part / 2];
        else
            *(GLOBAL real *)&m.ring[place] = parts[part / 2];
    }
}

/* Returns whether it made new far lists. */
INLINE bool renew_lists(line_memory m, line_state *state)
{
    bool is_new = state->on.is_new, is_stale = is_new || state->is_stale;
    EACH_STRIP (index, m, true)
        for (i32 which = 0; which < SIGNALS && index == 0; which++)
            m.signals[which] = 0;
    STRIPS_MEET();
    EACH_STRIP (index, m, is_stale) {
        strip *s = take_strip(m, index);
        if (is_new)
            straighten(s, lists_of(m, index), m.j->capacity);
        if (aim_near_lists(m.j, s, lists_of(m, index)) || is_new)
            SIGNAL(m, FAR_IS_STALE, 1);
        if (index == 0)
            m.signals[SHIFT_X] = (i32)(64 * LANE(s->at[0].x, 0)),
            m.signals[SHIFT_Y] = (i32)(64 * LANE(s->at[0].y, 0));
        leave_strip(m, index);
    }
    STRIPS_MEET();
    bool is_far = m.signals[FAR_IS_STALE];
    factor shift = {is_far ? (float)m.signals[SHIFT_X] * 0x1p-6F : 0,
                    is_far ? (float)m.signals[SHIFT_Y] * 0x1p-6F : 0};
    state->origin.x = is_new ? 0 : state->origin.x + shift.x;
    state->origin.y = is_new ? 0 : state->origin.y + shift.y;
    EACH_STRIP (index, m, is_far) {
        aim_far_lists(m.j, take_strip(m, index), lists_of(m, index), shift);
        /* Finding sites needs the registers, so even a resident strip waits in memory meanwhile. */
        line_memory away = m;
        away.is_resident = false;
        leave_strip(away, index);
        i32 longest = make_far_lists(m.j, lists_of(m, index), index, state->origin);
        (void)take_strip(away, index);
        if (longest > m.j->capacity)
            SIGNAL(m, SITES_WANTED, longest);
    }
    EACH_STRIP (index, m, is_stale) {
        make_near_lists(m.j, take_strip(m, index), lists_of(m, index));
        leave_strip(m, index);
    }
    state->on.is_new = state->is_stale = false;
    return is_far;
}

/* True if the near lists no longer serve. */
INLINE bool step_line(line_memory m, const step_rule *rule, GLOBAL const step_coefficients *g, i32 passes)
{
    EACH_STRIP (index, m, true) {
        strip *s = take_strip(m, index);
        find_loads(rule, s, lists_of(m, index));
        ring_put(m, 0, index, s->up, s->down);
        leave_strip(m, index);
    }
    STRIPS_MEET();
    NOT_UNROLLED
    for (i32 pass = 0, leap = 1; pass < passes; pass++) {
        phasor carry = phasor_from(g->carry[pass]);
        i32 side = pass & 1;
        EACH_STRIP (index, m, true)
            ring_put(m, 1 - side, index,
                     plus(ring_get(m, side, UPWARD, index),
                          times(ring_get(m, side, UPWARD, index + m.count - leap), carry)),
                     plus(ring_get(m, side, DOWNWARD, index),
                          times(ring_get(m, side, DOWNWARD, index + leap), carry)));
        STRIPS_MEET();
        leap = 2 * leap < m.count ? 2 * leap : 2 * leap - m.count;
    }
    EACH_STRIP (index, m, true) {
        strip *s = take_strip(m, index);
        s->up = ring_get(m, passes & 1, UPWARD, index), s->down = ring_get(m, passes & 1, DOWNWARD, index);
        if (take_step(rule, s, ring_get(m, passes & 1, UPWARD, index + m.count - 1),
                      ring_get(m, passes & 1, DOWNWARD, index + 1)))
            SIGNAL(m, NEAR_IS_STALE, 1);
        leave_strip(m, index);
    }
    STRIPS_MEET();
    return m.signals[NEAR_IS_STALE];
}

/* All threads add up all strips, in the same order. Unless it is wanted, it only has them meet. */
INLINE line_survey survey_line(line_memory m, const line_state *state, bool is_wanted)
{
    EACH_STRIP (index, m, is_wanted) {
        strip *s = take_strip(m, index);
        phasor sum = {0};
        real zero = {0}, steepest = zero;
        EACH_ROW (row, ROWS) {
            real square = square_of(minus(s->at[row + 1], s->at[row]));
            sum = plus(sum, s->at[row]);
            steepest = LARGER(steepest, square);
        }
        ring_put(m, 0, index, sum, phasor_of(steepest, s->longest_step));
        s->longest_step = zero;
        leave_strip(m, index);
    }
    STRIPS_MEET();
    line_survey seen = {{0, 0}, 0, 0};
    i32 count = is_wanted ? m.count : 0;
    NOT_UNROLLED
    for (i32 index = 0; index < count; index++) {
        phasor sum = ring_get(m, 0, UPWARD, index), most = ring_get(m, 0, DOWNWARD, index);
        seen.centre.x += LANE(sum.x, 0), seen.centre.y += LANE(sum.y, 0);
        seen.steepest = LANE(most.x, 0) > seen.steepest ? LANE(most.x, 0) : seen.steepest;
        seen.longest_step = LANE(most.y, 0) > seen.longest_step ? LANE(most.y, 0) : seen.longest_step;
    }
    seen.centre.x = state->origin.x + seen.centre.x * m.j->per_node;
    seen.centre.y = state->origin.y + seen.centre.y * m.j->per_node;
    return seen;
}

INLINE line_state line_start(GLOBAL const job *j)
{
    line_state state = {protocol_start(&j->plan, j->plan.first_drive, 0), {0, 0}, 0, 0, 0};
    return state;
}

/* Takes from 1 to `most` steps, until the interval ends or the lists are stale. Returns about how many
 * instructions that took. If the interval has ended, *seen is its survey, and the caller goes on with
 * end_interval. */
INLINE i64 move_line(line_memory m, line_state *state, i32 most, line_survey *seen)
{
    GLOBAL const job *j = m.j;
    GLOBAL const step_coefficients *g = &j->coefficients[drag_kind_of(&state->on)];
    bool has_listed = renew_lists(m, state);
    factor drive = {j->plan.push.x * state->on.drive * j->load_per_drive,
                    j->plan.push.y * state->on.drive * j->load_per_drive};
    const step_rule rule = {phasor_from(g->decay),
                            phasor_from(g->gain),
                            phasor_from(g->memory),
                            phasor_from(drive),
                            j->t_at_0,
                            j->t_per_square,
                            j->near.skin,
                            m.table};
    i32 steps = 0, passes = g->passes;
    for (most = lesser(most, state->on.steps_left); steps < most && !state->is_stale; steps++)
        state->is_stale = step_line(m, &rule, g, passes);
    state->sites_wanted = m.signals[SITES_WANTED];
    state->steps = (i32)(((u32)state->steps + (u32)steps) & 0x7FFFFFFFU);
    state->on.steps_left -= steps;
    *seen = survey_line(m, state, state->on.steps_left == 0);
    return (i64)(steps + 2) * j->step_work + (has_listed ? j->list_work : 0);
}

INLINE outcome line_outcome(const line_state *state)
{
    outcome o = {{state->on.stage == ENDED || state->sites_wanted, state->sites_wanted, 0},
                 state->on.found,
                 state->steps};
    return o;
}

#endif
