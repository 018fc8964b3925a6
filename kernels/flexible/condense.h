/* The linear system of one step, reduced to the first node of each moving segment.
 *
 * A segment's inner nodes are coupled only to their neighbours, so Gaussian elimination removes them without
 * looking at other segments. What is left is a ring with one node for each segment. All segments take the same
 * operations: a CPU has several in the lanes of a vector, and a warp has one in each of its threads. */
#ifndef KERNELS_FLEXIBLE_CONDENSE_H
#define KERNELS_FLEXIBLE_CONDENSE_H

#include "flexible/ring.h"

/* Segments that go through the arithmetic together. A slot is a place in the list of moving segments. Lanes
 * that have no slot of their own repeat the last one. */
typedef struct {
    i32 slots[LANES], elements;
    GLOBAL segment *own[LANES];
    GLOBAL inner_node *inner;
} bundle;

/* A bare segment has all its elements, and no site acts on it. The line's last segment may be shorter than the
 * rest, and is then a bundle of its own. */
typedef struct {
    i32 bare, touched, active;
    i32 bare_bundles, bundles;
} bundling;

INLINE bundling sort_slots(line_memory m, i32 active)
{
    i32 full = active - (active > 0 && elements_in(m.j, m.active[active - 1]) < ELEMENTS ? 1 : 0), bare = 0;
    for (i32 slot = 0; slot < full; slot++) {
        bool is_bare = !m.segments[m.active[slot]].acting;
        if (IS_FIRST_LANE)
            m.sorted[is_bare ? bare : full - 1 - (slot - bare)] = slot;
        bare += is_bare;
    }
    bundling plan = {bare, full - bare, active, (bare + LANES - 1) / LANES, 0};
    plan.bundles = plan.bare_bundles + (plan.touched + LANES - 1) / LANES + active - full;
    return plan;
}

INLINE bundle bundle_at(line_memory m, bundling plan, i32 number)
{
    bool is_bare = number < plan.bare_bundles;
    i32 first = is_bare ? number * LANES : plan.bare + (number - plan.bare_bundles) * LANES,
        end = is_bare ? plan.bare : plan.bare + plan.touched;
    bundle b;
    for (i32 lane = 0; lane < LANES; lane++) {
        b.slots[lane] = first < end ? m.sorted[lesser(first + lane, end - 1)] : plan.active - 1;
        b.own[lane] = &m.segments[m.active[b.slots[lane]]];
    }
    b.elements = first < end ? ELEMENTS : elements_in(m.j, m.j->segments - 1);
    b.inner = m.inner + (i64)number * (ELEMENTS - 1);
    return b;
}

INLINE bare_segment bare_segment_of(double spring, double drag)
{
    bare_segment s = {{0}, {0}, {0}, 2 * spring + drag, -spring, 0};
    for (i32 i = 0; i < ELEMENTS - 1; i++) {
        s.over[i] = 1 / (2 * spring + drag - s.owed);
        s.first[i] = s.to_next * s.over[i];
        s.next[i] = -spring * s.over[i];
        s.diagonal -= s.to_next * s.first[i];
        s.owed = -spring * s.next[i];
        s.to_next = spring * s.first[i];
    }
    return s;
}

INLINE void condense_bare(line_memory m, bundle b, pair drive)
{
    GLOBAL const bare_segment *s = m.bare;
    wide first_x = ACROSS(b.own, pull[0].x) + drive.x, first_y = ACROSS(b.own, pull[0].y) + drive.y;
    wide owed_x = {0}, owed_y = {0};
    UNROLLED
    for (i32 i = 0; i < ELEMENTS - 1; i++) {
        wide x = ACROSS(b.own, pull[i + 1].x) + drive.x - owed_x,
             y = ACROSS(b.own, pull[i + 1].y) + drive.y - owed_y;
        b.inner[i].x = x * s->over[i], b.inner[i].y = y * s->over[i];
        first_x -= x * s->first[i], first_y -= y * s->first[i];
        owed_x = x * s->next[i], owed_y = y * s->next[i];
    }
    ring r = ring_of(m);
    for (i32 k = 0; k < LANES; k++) {
        i32 slot = b.slots[k];
        put_symmetric(r, DIAGONAL, slot, matrix_of(s->diagonal, 0, 0, s->diagonal));
        put_pair(r, LOAD, slot, pair_of(IN(first_x, k), IN(first_y, k)));
        put_matrix(r, TO_NEXT, slot, matrix_of(s->to_next, 0, 0, s->to_next));
        put_symmetric(r, OWED_DIAGONAL, slot, matrix_of(s->owed, 0, 0, s->owed));
        put_pair(r, OWED_LOAD, slot,
                 pair_minus(pair_of(IN(owed_x, k), IN(owed_y, k)), b.own[k]->pull[ELEMENTS]));
    }
}

/* A node's row of the system: its symmetric block on the diagonal, and its load. */
typedef struct {
    wide xx, xy, yy, x, y;
} node_row;

#define ROW_OF(b, node, diagonal, drive)                                                                \
    {                                                                                                   \
        ACROSS((b).own, curvature[node].x) + (diagonal), ACROSS((b).own, curvature[node].y),            \
            ACROSS((b).own, curvature[node].z) + (diagonal), ACROSS((b).own, pull[node].x) + (drive).x, \
            ACROSS((b).own, pull[node].y) + (drive).y                                                   \
    }

/* Leaves in the ring each segment's first node, its coupling to the next segment's, and what it adds to that
 * one's row. `diagonal` is the tension's and the drag's part of a node's block. */
INLINE void condense(line_memory m, bundle b, double diagonal, pair drive)
{
    double spring = m.j->spring;
    node_row first = ROW_OF(b, 0, diagonal, drive), last = ROW_OF(b, b.elements, 0.0, pair_of(0, 0));
    /* The coupling of the current node to the first, and what earlier nodes have taken from its row. */
    wide sxx = ACROSS(b.own, coupling[0].x) - spring, sxy = ACROSS(b.own, coupling[0].y), syx = sxy,
         syy = ACROSS(b.own, coupling[0].z) - spring, zero = {0};
    node_row owed = {zero, zero, zero, zero, zero};
    wide_truth is_definite = zero < 1;
    for (i32 i = 1; i < b.elements; i++) {
        node_row n = ROW_OF(b, i, diagonal, drive);
        n.xx -= owed.xx, n.xy -= owed.xy, n.yy -= owed.yy, n.x -= owed.x, n.y -= owed.y;
        wide cxx = ACROSS(b.own, coupling[i].x) - spring, cxy = ACROSS(b.own, coupling[i].y),
             cyy = ACROSS(b.own, coupling[i].z) - spring;
        wide determinant = n.xx * n.yy - n.xy * n.xy, over = 1 / determinant;
        is_definite &= (determinant > 0) & (n.xx > 0);
        inner_node e = {(n.yy * n.x - n.xy * n.y) * over, (n.xx * n.y - n.xy * n.x) * over,
                        (n.yy * sxx - n.xy * syx) * over, (n.yy * sxy - n.xy * syy) * over,
                        (n.xx * syx - n.xy * sxx) * over, (n.xx * syy - n.xy * sxy) * over,
                        (n.yy * cxx - n.xy * cxy) * over, (n.yy * cxy - n.xy * cyy) * over,
                        (n.xx * cxy - n.xy * cxx) * over, (n.xx * cyy - n.xy * cxy) * over};
        b.inner[i - 1] = e;
        first.xx -= sxx * e.first_xx + syx * e.first_yx;
        first.xy -= sxx * e.first_xy + syx * e.first_yy;
        first.yy -= sxy * e.first_xy + syy * e.first_yy;
        first.x -= sxx * e.x + syx * e.y;
        first.y -= sxy * e.x + syy * e.y;
        owed.xx = cxx * e.next_xx + cxy * e.next_yx;
        owed.xy = cxx * e.next_xy + cxy * e.next_yy;
        owed.yy = cxy * e.next_xy + cyy * e.next_yy;
        owed.x = cxx * e.x + cxy * e.y;
        owed.y = cxy * e.x + cyy * e.y;
        sxx = -(cxx * e.first_xx + cxy * e.first_yx), sxy = -(cxx * e.first_xy + cxy * e.first_yy);
        syx = -(cxy * e.first_xx + cyy * e.first_yx), syy = -(cxy * e.first_xy + cyy * e.first_yy);
    }
    owed.xx -= last.xx, owed.xy -= last.xy, owed.yy -= last.yy, owed.x -= last.x, owed.y -= last.y;
    ring r = ring_of(m);
    for (i32 k = 0; k < LANES; k++) {
        i32 slot = b.slots[k];
        put_symmetric(r, DIAGONAL, slot, matrix_of(IN(first.xx, k), IN(first.xy, k), 0, IN(first.yy, k)));
        put_pair(r, LOAD, slot, pair_of(IN(first.x, k), IN(first.y, k)));
        put_matrix(r, TO_NEXT, slot, matrix_of(IN(sxx, k), IN(syx, k), IN(sxy, k), IN(syy, k)));
        put_symmetric(r, OWED_DIAGONAL, slot, matrix_of(IN(owed.xx, k), IN(owed.xy, k), 0, IN(owed.yy, k)));
        put_pair(r, OWED_LOAD, slot, pair_of(IN(is_definite, k) ? IN(owed.x, k) : (double)NAN, IN(owed.y, k)));
    }
}

/* Completes a slot's row. A node that borders a resting segment is held, but still passes on a NaN, which says
 * that the system is not positive definite. */
INLINE void join_segment(line_memory m, i32 active, i32 slot)
{
    const matrix none = {0, 0, 0, 0};
    ring r = ring_of(m);
    i32 index = m.active[slot], before = preceding(slot, active);
    bool is_held = m.active[before] != preceding(index, m.j->segments);
    settle(r, slot, before, slot);
    if (is_held) {
        put_symmetric(r, DIAGONAL, slot, matrix_of(1, 0, 0, 1));
        put_pair(r, LOAD, slot, pair_scaled(get_pair(r, LOAD, slot), 0));
    }
    if (is_held || m.active[following(slot, active)] != following(index, m.j->segments))
        put_matrix(r, TO_NEXT, slot, none);
}

/* From the ring's solution to the step of every node. */
INLINE void expand_segments(line_memory m, bundle b, bool is_bare)
{
    GLOBAL const bare_segment *bare = m.bare;
    ring r = ring_of(m);
    for (i32 k = 0; k < LANES; k++) {
        b.own[k]->step[0] = get_pair(r, SOLUTION, b.slots[k]);
        b.own[k]->step[ELEMENTS] = get_pair(r, SOLUTION, b.slots[k] + 1);
    }
    wide first_x = ACROSS(b.own, step[0].x), first_y = ACROSS(b.own, step[0].y), sum_x = first_x,
         sum_y = first_y;
    wide x = ACROSS(b.own, step[ELEMENTS].x), y = ACROSS(b.own, step[ELEMENTS].y);
    wide longest = x * x + y * y, square = first_x * first_x + first_y * first_y;
    KEEP_LARGER(longest, square);
    UNROLLED
    for (i32 i = ELEMENTS - 1; i > 0; i--) {
        GLOBAL const inner_node *e = &b.inner[i - 1];
        wide next_x = x;
        if (is_bare) {
            x = e->x - bare->first[i - 1] * first_x - bare->next[i - 1] * x;
            y = e->y - bare->first[i - 1] * first_y - bare->next[i - 1] * y;
        } else if (i < b.elements) {
            x = e->x - (e->first_xx * first_x + e->first_xy * first_y) - (e->next_xx * next_x + e->next_xy * y);
            y = e->y - (e->first_yx * first_x + e->first_yy * first_y) - (e->next_yx * next_x + e->next_yy * y);
        } else {
            for (i32 k = 0; k < LANES; k++)
                b.own[k]->step[i] = b.own[k]->step[ELEMENTS];
            continue;
        }
        sum_x += x, sum_y += y, square = x * x + y * y;
        KEEP_LARGER(longest, square);
        for (i32 k = 0; k < LANES; k++)
            b.own[k]->step[i] = pair_of(IN(x, k), IN(y, k));
    }
    for (i32 k = 0; k < LANES; k++) {
        b.own[k]->step_sum = pair_of(IN(sum_x, k), IN(sum_y, k));
        b.own[k]->step_square = IN(longest, k);
    }
}

#endif
