/* The sorted sites. The first row_bins bins go by y. A search has more, for the slices of its two ends. */
#ifndef KERNELS_RIGID_BINS_H
#define KERNELS_RIGID_BINS_H

#include "rigid/job.h"

typedef struct {
    i32 first, end;
} site_range;

INLINE i32 row_bin(GLOBAL const job *j, i32 y)
{
    return clamped((y + j->bin_origin) >> j->bin_shift, 0, j->row_bins - 1);
}

/* `beyond` is the distance past the face, along the vortex. */
INLINE i32 end_bin(GLOBAL const job *j, i32 face, i64 beyond)
{
    return j->row_bins + face * END_SLICES + (i32)((beyond + j->search.depth) >> j->search.slice_shift);
}

INLINE site_range sites_in_bins(GLOBAL const job *j, GLOBAL const i32 *arena, i32 first, i32 last)
{
    site_range range = {arena[j->bins + first], arena[j->bins + last + 1]};
    return range;
}

INLINE site_range sites_between(GLOBAL const job *j, GLOBAL const i32 *arena, i32 low, i32 high)
{
    return sites_in_bins(j, arena, row_bin(j, low), row_bin(j, high));
}

#endif
