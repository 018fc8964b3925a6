/* The search by bounds: a crystal's exact extremes, without the count at nearly any grid point.
 *
 * Moving the vortex by a lattice vector leaves its count unchanged. So each block of the grid is a copy of a
 * part of one small tile at the origin, corrected for the few sites that the shift carries across the vortex's
 * ends. The tile is swept on a raster finer than the grid, with discs grown by half a cell's diagonal for the
 * maximum and shrunk by it for the minimum. With the exact correction, that bounds the score at every grid
 * point. Only the points whose bound reaches the best score so far are counted. */
#ifndef KERNELS_RIGID_COPIES_H
#define KERNELS_RIGID_COPIES_H

#include "rigid/job.h"

/* A raster row holds the columns that are a grid step apart side by side, as the copies read them. */
INLINE i32 raster_place(GLOBAL const job *j, i32 column, i32 row)
{
    i32 bits = j->shift - j->shape.column_shift;
    return ((row << bits) + (column & ((1 << bits) - 1))) * j->search.pitch + (column >> bits);
}

INLINE bool search_can_start(GLOBAL const job *j, GLOBAL const outcome *result)
{
    return j->searches && sites_fit(j, result) && !result->misplaced;
}

INLINE i32 place_in_copies(i32 copy, i32 column, i32 row)
{
    return (copy * COPY_SIDE + row) * COPY_SIDE + column;
}

/* The grid point's steps from the first of its copy. */
INLINE centre steps_in_copy(i32 place)
{
    centre steps = {(i32)((u32)place % COPY_SIDE), (i32)((u32)place / COPY_SIDE % COPY_SIDE)};
    return steps;
}

INLINE shifted_copy copy_holding(GLOBAL const job *j, GLOBAL const i32 *arena, i32 place)
{
    return ARRAY_AT(const shifted_copy, j->search.copies)[(u32)place / (COPY_SIDE * COPY_SIDE)];
}

/* A site of the tile as a copy sees it, rounded as the sweep would: in units from the copy's first point. */
INLINE centre site_in_copy(GLOBAL const job *j, shifted_copy copy, fine_site s)
{
    centre c = {to_units(s.x + copy.shift.x) + j->origin - (copy.left << j->shift),
                to_units(s.y + copy.shift.y) + j->origin - (copy.bottom << j->shift)};
    return c;
}

#endif
