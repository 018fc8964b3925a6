/* A crystal's window as shifted copies of one small tile.
 *
 * Moving the vortex by a lattice vector t leaves its count unchanged. So the count at p is the count at
 * p - t in the tile, corrected for the few sites that t's axial part carries across the vortex's two ends.
 * The window is cut into blocks, and each gets a t that brings it near the origin. The tile is its own mirror
 * image, so only its upper half is kept, and each block appears once more as its mirror image. */
#ifndef MODELS_RIGID_CPU_TILING_H
#define MODELS_RIGID_CPU_TILING_H

#include "models/rigid/cpu/rows.h"

/* The discs that a copy gains or loses at the ends and whose edges cross its block. */
typedef struct {
    i32 first, count;
} disc_range;

typedef struct {
    rectangle block; /* grid points whose place in the tile is in its upper half */
    projection shift;
    double drawback; /* of that shift, while they are chosen */
    i32 x, y;        /* the tile's coordinates of grid point (0, 0) */
    i32 balance;     /* the tile's covering discs, plus gained minus lost ones that cover the whole block */
    disc_range gained, lost;
    patch_bounds correction;
} tile_copy;

/* The sites near one side of an end face, by their distance from it. Of those whose discs cover the whole tile,
 * only that distance is kept. */
typedef struct {
    projection_array crossing;
    double_array covering;
} end_cap;

/* All zero is ready for use, and the memory is reused. */
typedef struct {
    problem posed;
    i32 left, width, height; /* units; the tile's x is 0 at `left` from the lattice's origin */
    ARRAY(tile_copy) copies;
    rectangle area; /* the tile with its margin */
    i32 covering;   /* discs that cover all of that, and are not among `sites` */
    projection_array shifts;
    end_cap caps[4];
    coordinate_list end_discs; /* in the grid's coordinates */
    site_array sites;
    site_grid for_points;
} tiling;

/* Chooses the copies. `block_side` is in grid points, and `depth` limits a shift's axial part, in R_ws. There
 * are none afterwards if some block finds no shift. These functions are false if memory runs out. */
bool tiling_arrange(tiling *t, const problem *posed, i32 block_side, double depth);

/* Projects the sites within `margin` units of the tile's discs, and makes ready for tiling_tile_count. */
bool tiling_project(tiling *t, i32 margin);

/* Makes ready for tiling_correction, and fills each copy's bounds on it. There must be a copy. */
bool tiling_find_end_discs(tiling *t, const inner_loops *loops);

/* The exact count at a grid point of a copy's block is the sum of these two. */
i32 tiling_tile_count(const tiling *t, const inner_loops *loops, const tile_copy *copy, i32 column, i32 row);
i32 tiling_correction(const tiling *t, const inner_loops *loops, const tile_copy *copy, i32 column, i32 row);

/* Holds the sites between two heights whose discs come within `margin` units of the tile. */
box tiling_surroundings(const tiling *t, i32 margin, i64 low, i64 high);

void tiling_free(tiling *t);

#endif
