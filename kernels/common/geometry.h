/* Lattices as a vortex sees them. It is all in integers, so that back ends cannot disagree.
 *
 * Across the vortex, each model measures lengths in *units* of its own choice, of about 5e-8 R_ws. Sites are
 * projected in *fine units*, 2^FINE_BITS to the unit, and then rounded. */
#ifndef KERNELS_COMMON_GEOMETRY_H
#define KERNELS_COMMON_GEOMETRY_H

#include "common/prelude.h"

#define FINE_BITS 16

/* A lattice vector in the vortex's frame. x is along lambda, y along kappa and z along the axis. `cube` is
 * linear in the vector too: it numbers the cubes of the random lattice. */
typedef struct {
    i64 x, y, z, cube;
} projection;

/* low <= point < high in x, y and z. */
typedef struct {
    projection low, high;
} box;

/* The lattice points first[k] <= index[k] < first[k] + count[k] in `basis`, which cover some box. */
typedef struct {
    projection basis[3];
    i32 first[3], count[3];
} lattice_span;

INLINE i32 lesser(i32 a, i32 b)
{
    return a < b ? a : b;
}

INLINE i32 greater(i32 a, i32 b)
{
    return a > b ? a : b;
}

INLINE i32 clamped(i32 value, i32 low, i32 high)
{
    return lesser(greater(value, low), high);
}

INLINE projection advance(projection from, projection by, i64 times)
{
    projection to = {from.x + times * by.x, from.y + times * by.y, from.z + times * by.z,
                     (i64)((u64)from.cube + (u64)times * (u64)by.cube)};
    return to;
}

INLINE bool box_holds(box region, projection p)
{
    return p.x >= region.low.x && p.x < region.high.x && p.y >= region.low.y && p.y < region.high.y &&
           p.z >= region.low.z && p.z < region.high.z;
}

INLINE i64 to_fine(i64 units)
{
    return units * ((i64)1 << FINE_BITS);
}

/* Halves round away from zero, so that a site and its mirror image stay mirror images. */
INLINE i32 to_units(i64 fine)
{
    return (i32)((fine + (1 << (FINE_BITS - 1)) - (fine < 0 ? 1 : 0)) >> FINE_BITS);
}

#endif
