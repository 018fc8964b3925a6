/* Solves a symmetric system on a ring of nodes, each with two unknowns and coupled to the next, by cyclic
 * reduction: every second node is eliminated, all at once, and that is repeated until one is left. A coupling
 * of zero cuts the ring, so one solve serves all the stretches of a line that move. */
#ifndef KERNELS_FLEXIBLE_RING_H
#define KERNELS_FLEXIBLE_RING_H

#include "flexible/job.h"

/* Each number has a row of its own, so that neighbouring lanes read neighbouring addresses. The rings of all
 * levels stand one after another in a row, each followed by a copy of its first node's solution. */
enum {
    DIAGONAL = 0,
    LOAD = DIAGONAL + 3,
    TO_NEXT = LOAD + 2,
    SOLUTION = TO_NEXT + 4,

    /* Of an eliminated node, and kept at the place of the survivor before it. */
    ALONE = SOLUTION + 2,
    BY_BEFORE = ALONE + 2,
    BY_AFTER = BY_BEFORE + 4,
    OWED_DIAGONAL = BY_AFTER + 4,
    OWED_LOAD = OWED_DIAGONAL + 3,
    RING_ROWS = OWED_LOAD + 2
};

typedef struct {
    GLOBAL double *numbers;
    i64 pitch;
} ring;

INLINE ring ring_of(line_memory m)
{
    ring r = {m.ring, m.j->pitch};
    return r;
}

#define ENTRY(row) r.numbers[(row)*r.pitch + at]

INLINE pair get_pair(ring r, i32 row, i64 at)
{
    return pair_of(ENTRY(row), ENTRY(row + 1));
}

INLINE matrix get_symmetric(ring r, i32 row, i64 at)
{
    return matrix_of(ENTRY(row), ENTRY(row + 1), ENTRY(row + 1), ENTRY(row + 2));
}

INLINE matrix get_matrix(ring r, i32 row, i64 at)
{
    return matrix_of(ENTRY(row), ENTRY(row + 1), ENTRY(row + 2), ENTRY(row + 3));
}

INLINE void put_pair(ring r, i32 row, i64 at, pair value)
{
    ENTRY(row) = value.x, ENTRY(row + 1) = value.y;
}

INLINE void put_symmetric(ring r, i32 row, i64 at, matrix value)
{
    ENTRY(row) = value.xx, ENTRY(row + 1) = value.xy, ENTRY(row + 2) = value.yy;
}

INLINE void put_matrix(ring r, i32 row, i64 at, matrix value)
{
    ENTRY(row) = value.xx, ENTRY(row + 1) = value.xy, ENTRY(row + 2) = value.yx, ENTRY(row + 3) = value.yy;
}

/* As pair_minus, but number by number, since here a vector's lanes are those of the loop. */
INLINE pair load_less(pair a, pair b)
{
    return pair_of(a.x - b.x, a.y - b.y);
}

/* The node after `before` goes, and `before` survives at `to`. */
INLINE void eliminate(ring r, i64 before, i64 to)
{
    matrix inverse = inverted(get_symmetric(r, DIAGONAL, before + 1));
    matrix left = get_matrix(r, TO_NEXT, before), right = get_matrix(r, TO_NEXT, before + 1);
    matrix by_before = product(inverse, transposed(left)), by_after = product(inverse, right),
           across = product(left, by_after);
    matrix diagonal = matrix_moved(get_symmetric(r, DIAGONAL, before), product(left, by_before), -1);
    pair alone = applied(inverse, get_pair(r, LOAD, before + 1)),
         load = load_less(get_pair(r, LOAD, before), applied(left, alone));
    put_symmetric(r, DIAGONAL, to, diagonal);
    put_pair(r, LOAD, to, load);
    put_matrix(r, TO_NEXT, to, matrix_of(-across.xx, -across.xy, -across.yx, -across.yy));
    put_pair(r, ALONE, to, alone);
    put_matrix(r, BY_BEFORE, to, by_before);
    put_matrix(r, BY_AFTER, to, by_after);
    put_symmetric(r, OWED_DIAGONAL, to, product(transposed(right), by_after));
    put_pair(r, OWED_LOAD, to, applied(transposed(right), alone));
}

/* A survivor takes its share of the node that was eliminated before it. */
INLINE void settle(ring r, i64 from, i64 owing, i64 to)
{
    put_symmetric(r, DIAGONAL, to,
                  matrix_moved(get_symmetric(r, DIAGONAL, from), get_symmetric(r, OWED_DIAGONAL, owing), -1));
    put_pair(r, LOAD, to, load_less(get_pair(r, LOAD, from), get_pair(r, OWED_LOAD, owing)));
}

INLINE void reduce_ring(ring r, i64 at, i32 size)
{
    i64 next = at + size + 1;
    i32 pairs = size / 2;
    EACH (k, pairs)
        eliminate(r, at + 2 * (i64)k, next + k);
    LANES_MEET();
    EACH (k, pairs - 1)
        settle(r, next + k + 1, next + k, next + k + 1);
    /* The last node of an odd ring survives, and keeps its coupling to the first. */
    if (IS_FIRST_LANE && size % 2) {
        settle(r, at + size - 1, next + pairs - 1, next + pairs);
        put_matrix(r, TO_NEXT, next + pairs, get_matrix(r, TO_NEXT, at + size - 1));
    } else if (IS_FIRST_LANE) {
        settle(r, next, next + pairs - 1, next);
    }
    LANES_MEET();
}

INLINE void expand_ring(ring r, i64 at, i32 size)
{
    i64 next = at + size + 1;
    i32 pairs = size / 2;
    EACH (k, pairs) {
        pair before = get_pair(r, SOLUTION, next + k), after = get_pair(r, SOLUTION, next + k + 1);
        pair between = load_less(
            load_less(get_pair(r, ALONE, next + k), applied(get_matrix(r, BY_BEFORE, next + k), before)),
            applied(get_matrix(r, BY_AFTER, next + k), after));
        put_pair(r, SOLUTION, at + 2 * (i64)k, before);
        put_pair(r, SOLUTION, at + 2 * (i64)k + 1, between);
    }
    if (IS_FIRST_LANE) {
        put_pair(r, SOLUTION, at + 2 * (i64)pairs, get_pair(r, SOLUTION, next + pairs));
        put_pair(r, SOLUTION, at + size, get_pair(r, SOLUTION, next));
    }
    LANES_MEET();
}

/* False if the system is not positive definite: a NaN from any pivot reaches the last node. */
INLINE bool solve_ring(ring r, i32 size)
{
    i64 at = 0;
    i32 level = 0;
    for (; (size - 1) >> level > 0; level++) {
        reduce_ring(r, at, ((size - 1) >> level) + 1);
        at += ((size - 1) >> level) + 2;
    }
    matrix to_itself = get_matrix(r, TO_NEXT, at);
    matrix whole =
        matrix_moved(matrix_moved(get_symmetric(r, DIAGONAL, at), to_itself, 1), transposed(to_itself), 1);
    pair last = applied(inverted(whole), get_pair(r, LOAD, at));
    bool is_solved = pair_square(last) >= 0;
    if (IS_FIRST_LANE) {
        put_pair(r, SOLUTION, at, last);
        put_pair(r, SOLUTION, at + 1, last);
    }
    LANES_MEET();
    for (level = is_solved ? level : 0; level > 0; level--) {
        at -= ((size - 1) >> (level - 1)) + 2;
        expand_ring(r, at, ((size - 1) >> (level - 1)) + 1);
    }
    return is_solved;
}

#endif
