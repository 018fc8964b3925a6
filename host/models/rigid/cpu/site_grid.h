/* Projected sites, sorted into horizontal strips and, within a strip, into cells. */
#ifndef MODELS_RIGID_CPU_SITE_GRID_H
#define MODELS_RIGID_CPU_SITE_GRID_H

#include "base/array.h"
#include "rigid/discs.h"

/* Vector loads may reach PADDING elements past the end of any array of coordinates or counts. */
enum { MAX_LANES = 16, PADDING = 3 * MAX_LANES };

typedef ARRAY(i32) i32_array;

/* Lanes past a list's end are computed with, even where they are then masked, so they must hold a point that
 * cannot overflow. The room must have been reserved. */
static inline void pad_coordinates(i32 *x_end, i32 *y_end, i32 x, i32 y)
{
    for (int i = 0; i < PADDING; i++) {
        x_end[i] = x;
        y_end[i] = y;
    }
}

/* In units. `residue` is for the caller: the grid only carries it along. */
typedef struct {
    i32 x, y, residue;
} site;
typedef ARRAY(site) site_array;

typedef struct {
    rectangle area;
    i32 strip_shift, cell_shift, strips, cells;
    i32_array start; /* of each cell of each strip in the arrays below, and then the total */
    i32_array x, y, residue;
} site_grid;

/* Sorts the sites that lie in `area`. The sizes, in units, are rounded down to powers of two. */
bool site_grid_build(site_grid *g, const site_array *lists, size_t list_count, rectangle area,
                     double strip_height, double cell_width, bool keep_residues);
void site_grid_free(site_grid *g);

static inline i32 site_grid_strip(const site_grid *g, i32 y)
{
    return clamped((y - g->area.bottom) >> g->strip_shift, 0, g->strips - 1);
}

/* The index of the strip's first site in the cell that holds x (past 0), or in the next cell (past 1). */
static inline i32 site_grid_index(const site_grid *g, i32 strip, i32 x, i32 past)
{
    i32 cell = clamped(((x - g->area.left) >> g->cell_shift) + past, 0, g->cells);
    return g->start.items[strip * g->cells + cell];
}

#endif
