/* Pairs, triples and 2 by 2 matrices of doubles.
 *
 * One vortex is chaotic, so every back end must round alike. This folder uses only +, -, *, / and sqrt, which
 * IEEE 754 rounds exactly, in a fixed order and never fused. */
#ifndef KERNELS_FLEXIBLE_ALGEBRA_H
#define KERNELS_FLEXIBLE_ALGEBRA_H

#include "line/lattice.h"

#ifdef __OPENCL_VERSION__
#pragma OPENCL EXTENSION cl_khr_fp64 : enable
#endif

/* A warp shares a loop's independent turns among its lanes, and a CPU among the lanes of its vectors. A `wide`
 * number has one value for each of LANES segments: ACROSS collects it from them, and IN takes one out.
 * NOLINTBEGIN(bugprone-macro-parentheses): the argument is a name to declare */
#if defined(__OPENCL_VERSION__) || defined(__CUDACC__)
#define INDEPENDENT
#define EACH(i, count) for (i32 i = THREAD; i < (count); i += NARROW)
#define LANES_MEET() __syncthreads()
#define IS_FIRST_LANE (THREAD == 0)
#define AT_ONCE 1
#define LANES 1
typedef double wide;
typedef i32 wide_truth;
#define ACROSS(pointers, field) ((pointers)[0]->field)
#define IN(vector, lane) (vector)
#define KEEP_LARGER(kept, other) ((kept) = (kept) > (other) ? (kept) : (other))
#else
#ifdef __clang__
#define INDEPENDENT
#else
#define INDEPENDENT _Pragma("GCC ivdep")
#endif
#define EACH(i, count) INDEPENDENT for (i32 i = 0; i < (count); i++)
#define LANES_MEET() ((void)0)
#define IS_FIRST_LANE true
#define AT_ONCE 32
#define LANES 2
typedef double wide __attribute__((vector_size(LANES * sizeof(double))));
typedef __typeof__((wide){0} < 0) wide_truth;
#define ACROSS(pointers, field) ((wide){(pointers)[0]->field, (pointers)[1]->field})
#define IN(vector, lane) (vector)[lane]
#define KEEP_LARGER(kept, other)             \
    for (i32 lane = 0; lane < LANES; lane++) \
    (kept)[lane] = (kept)[lane] > (other)[lane] ? (kept)[lane] : (other)[lane]
#endif
/* NOLINTEND(bugprone-macro-parentheses) */

typedef struct {
    double x, y;
} pair;

typedef struct {
    double x, y, z;
} triple;

typedef struct {
    double xx, xy, yx, yy;
} matrix;

INLINE double larger(double a, double b)
{
    return a > b ? a : b;
}

INLINE double smaller(double a, double b)
{
    return a < b ? a : b;
}

INLINE pair pair_of(double x, double y)
{
    pair made = {x, y};
    return made;
}

/* A CPU has both numbers of a pair in one vector. Compilers seldom find that out by themselves. */
#if LANES > 1
typedef union {
    pair both;
    wide lanes;
} pair_view;
#define LANES_OF(a) ((pair_view){a}).lanes
#define PAIRWISE(a, operation, b) ((pair_view){.lanes = LANES_OF(a) operation LANES_OF(b)}).both
#else
#define PAIRWISE(a, operation, b) pair_of((a).x operation(b).x, (a).y operation(b).y)
#endif

INLINE pair pair_plus(pair a, pair b)
{
    return PAIRWISE(a, +, b);
}

INLINE pair pair_minus(pair a, pair b)
{
    return PAIRWISE(a, -, b);
}

INLINE pair pair_times(pair a, pair b)
{
    return PAIRWISE(a, *, b);
}

INLINE pair pair_scaled(pair a, double times)
{
    return pair_times(a, pair_of(times, times));
}

INLINE pair pair_moved(pair from, pair by, double times)
{
    return pair_plus(from, pair_scaled(by, times));
}

INLINE double pair_square(pair a)
{
    pair squares = pair_times(a, a);
    return squares.x + squares.y;
}

INLINE triple triple_of(double x, double y, double z)
{
    triple made = {x, y, z};
    return made;
}

INLINE triple triple_moved(triple from, triple by, double times)
{
    return triple_of(from.x + times * by.x, from.y + times * by.y, from.z + times * by.z);
}

INLINE matrix matrix_of(double xx, double xy, double yx, double yy)
{
    matrix made = {xx, xy, yx, yy};
    return made;
}

INLINE matrix matrix_moved(matrix from, matrix by, double times)
{
    return matrix_of(from.xx + times * by.xx, from.xy + times * by.xy, from.yx + times * by.yx,
                     from.yy + times * by.yy);
}

INLINE matrix transposed(matrix a)
{
    return matrix_of(a.xx, a.yx, a.xy, a.yy);
}

INLINE matrix product(matrix a, matrix b)
{
    return matrix_of(a.xx * b.xx + a.xy * b.yx, a.xx * b.xy + a.xy * b.yy, a.yx * b.xx + a.yy * b.yx,
                     a.yx * b.xy + a.yy * b.yy);
}

INLINE pair applied(matrix a, pair b)
{
    return pair_of(a.xx * b.x + a.xy * b.y, a.yx * b.x + a.yy * b.y);
}

/* Of a symmetric matrix. It is NaN unless that is positive definite. */
INLINE matrix inverted(matrix a)
{
    double determinant = a.xx * a.yy - a.xy * a.xy;
    double over = (smaller(determinant, a.xx) > 0 ? 1.0 : (double)NAN) / determinant;
    return matrix_of(a.yy * over, -a.xy * over, -a.xy * over, a.xx * over);
}

#endif
