/* One time step of one strip: second-order backward differences for the tension, with the nuclei's force
 * extrapolated. It solves for the step and not for the new shape, which single precision needs.
 *
 * A strip's last node is a copy of the next strip's first. Each of the two carries its own side's share of the
 * load, and both get the same step to the last bit. */
#ifndef KERNELS_MOVING_STRIP_H
#define KERNELS_MOVING_STRIP_H

#include "moving/lanes.h"

#define NODES (ROWS + 1)
#define EACH_ROW(row, count) \
    UNROLLED for (i32 row = 0; row < (count); row++) /* NOLINT(bugprone-macro-parentheses) */

typedef struct {
    phasor at[NODES];
    phasor load[NODES];     /* between two steps, only what the last one left for the next */
    phasor pull[NODES];     /* of the nuclei */
    phasor filtered[NODES]; /* the shape for which the near lists were made */
    phasor up, down;        /* the loads' effect on the last node and on the first */
    real longest_step;      /* its square, of the first node in this interval */
    i32 depth[ROWS];        /* of the near lists, in the fullest lane */
} strip;
typedef char strip_fits[sizeof(strip) <= sizeof(real) * STRIP_FLOATS ? 1 : -1];

/* A strip's lists are rows of numbers, each beside the same number of neighbouring strips. They begin with the
 * shape for which the far lists were made, and the length of each. A site is x, y and its place along the
 * element. */
#define NUMBER(lists, index) (lists)[(index)*SIDE_BY_SIDE]
#define NUMBERS(lists, index) (*(GLOBAL real *)&NUMBER(lists, index))
#define LISTED_AT(node) (2 * (node))
#define FAR_COUNT(row) (2 * NODES + (row))
#define NEAR_SITE(row, k) (2 * NODES + ROWS + 3 * (ROWS * (k) + (row)))
#define FAR_SITE(row, k, capacity) NEAR_SITE(row, (capacity) + (k))

INLINE phasor phasor_in(GLOBAL const float *lists, i32 index)
{
    return phasor_of(NUMBERS(lists, index), NUMBERS(lists, index + 1));
}

/* What all steps of an interval share. */
typedef struct {
    phasor decay, gain, memory, drive;
    float t_at_0, t_per_square, near_skin;
    SHARED_POINTER const factor *table;
} step_rule;

/* What a site pulls an element's two ends with. */
typedef struct {
    phasor lower, upper;
} end_pulls;

INLINE end_pulls pulls_of(const step_rule *rule, GLOBAL const float *site, phasor at, phasor rise)
{
    real place = NUMBERS(site, 2);
    phasor away = plus(minus(at, phasor_in(site, 0)), scaled(rise, place));
    real t = square_of(away) * rule->t_per_square + rule->t_at_0;
    real_bits index = (BITS_OF(t) - TABLE_START_BITS) >> TABLE_SHIFT;
    phasor entry = LOOK_UP(rule->table, index);
    phasor pull = scaled(away, entry.x + entry.y * t), upper = scaled(pull, place);
    end_pulls both = {minus(pull, upper), upper};
    return both;
}

INLINE void add_pulls(end_pulls *sum, end_pulls more)
{
    sum->lower = plus(sum->lower, more.lower);
    sum->upper = plus(sum->upper, more.upper);
}

/* Lanes with fewer sites than the depth have stand-ins that are far away, and add 0. */
INLINE void find_loads(const step_rule *rule, strip *s, GLOBAL const float *lists)
{
    const phasor zero = {0};
    phasor below = zero, from_below = zero;
    EACH_ROW (row, ROWS) {
        phasor rise = minus(s->at[row + 1], s->at[row]);
        end_pulls ends = pulls_of(rule, &NUMBER(lists, NEAR_SITE(row, 0)), s->at[row], rise);
        NOT_UNROLLED
        for (i32 k = 1; k < s->depth[row]; k++)
            add_pulls(&ends, pulls_of(rule, &NUMBER(lists, NEAR_SITE(row, k)), s->at[row], rise));
        phasor pull = s->pull[row] = row ? plus(from_below, ends.lower) : ends.lower;
        s->load[row] = plus(plus(plus(s->load[row], rule->drive), minus(rise, below)), plus(pull, pull));
        from_below = ends.upper, below = rise;
    }
    s->pull[ROWS] = from_below;
    s->load[ROWS] = plus(minus(s->load[ROWS], below), plus(from_below, from_below));
    phasor up = s->load[0], down = s->load[ROWS];
    EACH_ROW (row, ROWS) {
        up = plus(times(up, rule->decay), s->load[row + 1]);
        down = plus(times(down, rule->decay), s->load[ROWS - 1 - row]);
    }
    s->up = up, s->down = down;
}

INLINE real move_node(const step_rule *rule, strip *s, i32 node, phasor step)
{
    s->at[node] = plus(s->at[node], step);
    s->load[node] = minus(times(step, rule->memory), s->pull[node]);
    return square_of(minus(s->at[node], s->filtered[node]));
}

/* By now `up` and `down` hold the effect of the whole line, and so do those of the neighbours. True if a node
 * has left the near lists' skin. */
INLINE bool take_step(const step_rule *rule, strip *s, phasor from_below, phasor from_above)
{
    const phasor zero = {0};
    phasor sums[ROWS], up = plus(from_below, s->load[0]), down = from_above;
    EACH_ROW (row, ROWS - 1) {
        sums[row + 1] = up = plus(times(up, rule->decay), s->load[row + 1]);
    }
    phasor first = times(plus(from_below, s->down), rule->gain), load = s->load[ROWS];
    real drift = move_node(rule, s, 0, first), length = square_of(first);
    s->longest_step = LARGER(s->longest_step, length);
    s->at[ROWS] = plus(s->at[ROWS], times(plus(s->up, from_above), rule->gain));
    s->load[ROWS] = minus(zero, s->pull[ROWS]);
    EACH_ROW (row, ROWS - 1) {
        i32 node = ROWS - 1 - row;
        down = times(plus(down, load), rule->decay);
        load = s->load[node];
        real own = move_node(rule, s, node, times(plus(sums[node], down), rule->gain));
        drift = LARGER(drift, own);
    }
    return LANES_WHERE(drift > rule->near_skin) != 0;
}

#endif
