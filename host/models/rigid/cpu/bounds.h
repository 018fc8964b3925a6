/* The search by bounds: a crystal's exact extremes, without the count at nearly any grid point.
 *
 * The tile of tiling.h is swept on a fine raster, with discs smeared over a cell for the maximum, or worn down
 * by one for the minimum. That bounds the count at every grid point of every copy. Only the points whose bound
 * reaches the best count so far are counted. */
#ifndef MODELS_RIGID_CPU_BOUNDS_H
#define MODELS_RIGID_CPU_BOUNDS_H

#include "models/rigid/clusters.h"
#include "models/rigid/cpu/tiling.h"

typedef struct {
    i32 copy, tile_bound, bound;
    uint16_t column, row;
} candidate;

/* One thread's memory. All zero is ready for use. */
typedef struct {
    tiling tile;
    site_grid for_rows;
    i32_array next_copy, first_copy; /* lists of the copies that begin at each row of the raster */
    ARRAY(live_copy) live; /* for each place of a raster row within a grid step, room for those that have it */
    ARRAY(open_patches) open;
    disc_tracker tracker;
    row_buffer row;
    i32_array by_group; /* the row's most extreme bound wherever a patch may lie */
    ARRAY(candidate) waiting;
    marked_rows found;
} bounds_memory;

typedef enum { BOUNDS_FOUND, BOUNDS_DECLINED, BOUNDS_NO_MEMORY } bounds_outcome;

/* Fills the extremes of `record` that the problem wants. It declines where the row sweep is cheaper, or with
 * `insist` only where the method does not apply. */
bounds_outcome bounds_search(bounds_memory *memory, const inner_loops *loops, const problem *posed, bool insist,
                             count_record *record);
void bounds_memory_free(bounds_memory *memory);

#endif
