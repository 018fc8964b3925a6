/* Counts discs along the rows of a raster: +1 and -1 at the ends of each chord, then a running sum. */
#ifndef MODELS_RIGID_CPU_ROWS_H
#define MODELS_RIGID_CPU_ROWS_H

#include "models/rigid/cpu/inner_loops.h"
#include "models/rigid/problem.h"

/* Point (i, j) is at (i << column_shift, j << row_shift). */
typedef struct {
    i32 columns, rows, column_shift, row_shift, radius;
    bool exact; /* for these three, see scan_line */
    i32 growth, widening;
} raster;

/* With a growth and a widening that are not negative, gives the raster that bounds counts from above (sign 1)
 * or from below (sign -1), in spite of rounding. */
static inline raster raster_bounding(raster shape, i32 sign)
{
    shape.radius += sign * (chord_doubt(shape.radius) + 4);
    shape.growth *= sign;
    shape.widening *= sign;
    return shape;
}

/* One row's memory, small enough to stay in the first-level cache. */
typedef struct {
    i32_array memory;
    i32 *differences, *counts;
} row_buffer;

/* Leaves the differences clear. */
bool row_buffer_prepare(row_buffer *row, i32 columns);

typedef struct {
    i32_array x, y;
} coordinate_list;

/* Follows one set of discs through the rows. Small discs are taken whole from the sorted sites. Most ends of
 * large discs miss the raster, so for each band of rows it lists the left and the right arcs that do not. */
typedef struct {
    raster shape;
    const site_grid *sites;
    coordinate_list opening, closing;
    i32 band_end, band_rows, open_before; /* band_rows is 0 for whole discs */
} disc_tracker;

/* Sorts sites into `g` in the way that suits a tracker of this raster. `density` is in sites a square unit. */
bool raster_sort_sites(const raster *shape, const site_array *lists, size_t list_count, double density,
                       site_grid *g);

void disc_tracker_start(disc_tracker *tracker, const raster *shape, const site_grid *sites);

/* Rows must come in rising order. False if memory runs out. */
bool disc_tracker_add_row(disc_tracker *tracker, const inner_loops *loops, i32 row, i32 *differences);
void disc_tracker_free(disc_tracker *tracker);

#endif
