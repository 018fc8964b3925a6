/* What every back end of the rigid model shares. A grid step has 2^shift units, and a site is captured at a
 * grid point if dx^2 + dy^2 <= radius^2. Floating point only proposes where a chord ends; whenever the proposal
 * is close to a grid point, that test decides. */
#ifndef KERNELS_RIGID_DISCS_H
#define KERNELS_RIGID_DISCS_H

#include "common/geometry.h"

/* The grid points first ... last of one row. */
typedef struct {
    i32 row, first, last;
} run;

/* Both edges included. */
typedef struct {
    i32 left, right, bottom, top;
} rectangle;

INLINE bool captures(i64 dx, i64 dy, i32 radius)
{
    return dx * dx + dy * dy <= (i64)radius * radius;
}

INLINE rectangle rectangle_grown(rectangle r, i32 by)
{
    rectangle grown = {r.left - by, r.right + by, r.bottom - by, r.top + by};
    return grown;
}

INLINE bool disc_covers(i32 x, i32 y, i32 radius, rectangle r)
{
    return captures(greater(x - r.left, r.right - x), greater(y - r.bottom, r.top - y), radius);
}

INLINE bool disc_touches(i32 x, i32 y, i32 radius, rectangle r)
{
    return captures(x - clamped(x, r.left, r.right), y - clamped(y, r.bottom, r.top), radius);
}

/* The number of the nearest point, where points are 2^shift units apart. */
INLINE i32 nearest(i32 units, i32 shift)
{
    return (units + (1 << (shift - 1))) >> shift;
}

/* Zero if the row misses the disc. The factors are exact, so nothing cancels near the disc's top. */
INLINE i32 rough_half_chord(i32 dy, i32 radius)
{
    float square = (float)(radius - dy) * (float)(radius + dy);
    return (i32)ROUGH_SQRT(POSITIVE_PART(square));
}

/* Bounds the error of rough_half_chord, even with a square root that is 4 ulp off. */
INLINE i32 chord_doubt(i32 radius)
{
    return (radius >> 20) + 2;
}

/* The first column in the chord (side -1) or past it (side +1). The two agree if the chord is empty. */
INLINE i32 chord_end(i32 x, i32 dy, i32 half_chord, i32 side, i32 radius, i32 shift)
{
    i32 doubt = chord_doubt(radius);
    i32 end = x + side * half_chord + doubt;
    i32 past_column = end & ((1 << shift) - 1);
    i32 column = end >> shift;
    if (past_column > 2 * doubt)
        return column + 1;
    i32 dx = end - past_column - x;
    bool inside = captures(dx, dy, radius);
    bool reached = side < 0 ? (dx > 0 || inside) : (dx > 0 && !inside);
    return reached ? column : column + 1;
}

/* The largest dx with dx^2 + dy^2 <= link_square, for a dy that has one. */
INLINE i32 link_reach(i64 link_square, i32 dy)
{
    i64 room = link_square - (i64)dy * dy;
    i64 reach = (i64)ROUGH_SQRT((float)room) + 1;
    while (reach * reach > room)
        reach--;
    return (i32)reach;
}

/* The side of the largest square in which every two points are linked. */
INLINE i32 linked_side(i64 link_square)
{
    return link_reach(link_square / 2, 0) + 1;
}

/* Whether the rectangles' nearest points would be linked. */
INLINE bool within_link(rectangle a, rectangle b, i64 link_square)
{
    i64 dx = greater(0, greater(a.left - b.right, b.left - a.right));
    i64 dy = greater(0, greater(a.bottom - b.top, b.bottom - a.top));
    return dx * dx + dy * dy <= link_square;
}

/* One bit for each edge of the window that lies less than `reach` steps from the rectangle. */
INLINE i32 edges_near(rectangle r, i32 reach, i32 points)
{
    return (r.left < reach ? 1 : 0) | (r.right >= points - reach ? 2 : 0) | (r.bottom < reach ? 4 : 0) |
           (r.top >= points - reach ? 8 : 0);
}

INLINE bool edges_are_opposite(i32 edges)
{
    return (edges & 3) == 3 || (edges & 12) == 12;
}

INLINE run mirrored(run r, i32 points)
{
    run image = {points - 1 - r.row, points - 1 - r.last, points - 1 - r.first};
    return image;
}

#endif
