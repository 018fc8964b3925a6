/* Lists a job's sites, projects them and sorts them into bins. The sort counts first and then lists the sites
 * again to place them, which is cheaper than storing them twice. */
#include "common/block.h"
#include "common/cubes.h"
#include "rigid/bins.h"

/* When all is done, bin b starts at bins[b]. Until then its entry stands one or two places further on. */
INLINE void put_site(GLOBAL const job *j, GLOBAL i32 *arena, i32 bin, projection p, centre c, bool place)
{
    i32 index = atomicAdd(arena + j->bins + bin + (place ? 1 : 2), 1);
    fine_site exact = {p.x, p.y, p.z};
    if (place)
        ARRAY_AT(centre, j->sites)[index] = c;
    if (place && j->searches)
        ARRAY_AT(fine_site, j->search.fine_sites)[index] = exact;
}

INLINE void take_grid_site(GLOBAL const job *j, GLOBAL i32 *arena, projection p, bool place)
{
    centre c = {to_units(p.x) + j->origin, to_units(p.y) + j->origin};
    put_site(j, arena, row_bin(j, c.y), p, c, place);
}

/* True for a disc of the vortex that covers the whole tile, which is only counted. */
INLINE bool take_tile_site(GLOBAL const job *j, GLOBAL i32 *arena, projection p, bool place)
{
    i32 x = to_units(p.x), y = to_units(p.y);
    rectangle area = rectangle_grown(j->search.tile, j->bin_origin - j->radius);
    if (!disc_touches(x, y, j->radius, area))
        return false;
    centre c = {x - j->search.tile.left, y - j->search.tile.bottom};
    for (i32 face = 0; face < 2; face++) {
        i64 beyond = p.z - j->faces[face];
        if (beyond >= -j->search.depth && beyond < j->search.depth)
            put_site(j, arena, end_bin(j, face, beyond), p, c, place);
    }
    bool inside = p.z >= j->faces[0] && p.z < j->faces[1], covers = disc_covers(x, y, j->radius, area);
    if (inside && !covers)
        put_site(j, arena, row_bin(j, c.y), p, c, place);
    return inside && covers;
}

INLINE void take_cube(GLOBAL const job *j, GLOBAL i32 *arena, projection corner, bool place)
{
    for (i32 index = cube_population(j->seed, corner); index > 0; index--) {
        projection p = cube_point(j->seed, corner, j->edges, index);
        if (box_holds(j->region, p))
            take_grid_site(j, arena, p, place);
    }
}

/* An item is a few lattice points along a line of the span. Returns the covering discs that this thread met. */
INLINE i32 visit_sites(GLOBAL const job *j, GLOBAL i32 *arena, launch_part part, bool place)
{
    const box points = j->random ? cube_corners(j->region, j->edges) : j->region;
    const projection step = j->span.basis[2];
    u32 lines = (u32)j->span.count[1], plane = lines * (u32)j->span.count[0];
    i32 covering = 0;
    EACH_ITEM (item, site_items(j), WIDE) {
        i32 first = (i32)((u32)item / plane) * SITES_IN_ITEM;
        projection p = {0, 0, 0, 0};
        p = advance(p, j->span.basis[0], j->span.first[0] + (i32)((u32)item % plane / lines));
        p = advance(p, j->span.basis[1], j->span.first[1] + (i32)((u32)item % lines));
        p = advance(p, step, j->span.first[2] + first);
        for (i32 left = lesser(SITES_IN_ITEM, j->span.count[2] - first); left > 0;
             left--, p = advance(p, step, 1)) {
            if (!box_holds(points, p))
                continue;
            if (j->random)
                take_cube(j, arena, p, place);
            else if (j->searches)
                covering += take_tile_site(j, arena, p, place) ? 1 : 0;
            else
                take_grid_site(j, arena, p, place);
        }
    }
    return covering;
}

STAGE(clear_bins, WIDE)
{
    EACH_ITEM (bin, jobs[JOB].bin_count + 2, WIDE)
        arena[jobs[JOB].bins + bin] = 0;
    outcome blank = {{0, 0}, 0, {NO_SCORE, NO_SCORE}, {0, 0}, {0, 0}, {0, 0}, {0, 0}, 0,
                     0,      0, {NO_SCORE, NO_SCORE}, {0, 0}};
    if (first_task(part) == 0 && THREAD == 0)
        outcomes[JOB] = blank;
}

STAGE(count_sites, WIDE)
{
    i32 covering = visit_sites(jobs + JOB, arena, part, false);
    if (covering != 0)
        atomicAdd(&outcomes[JOB].covering, covering);
}

/* One block a job. */
STAGE(scan_bins, WIDE)
{
    SHARED scan_space space;
    GLOBAL i32 *counts = arena + jobs[JOB].bins + 2;
    i32 bins = jobs[JOB].bin_count, length = (bins + WIDE - 1) / WIDE, total = 0;
    i32 first = lesser(THREAD * length, bins), end = lesser(first + length, bins);
    for (i32 i = first; i < end; i++)
        total += counts[i];
    total = sum_before(&space, total);
    for (i32 i = first; i < end; i++)
        counts[i] = total += counts[i];
    if (THREAD == WIDE - 1)
        outcomes[JOB].sites = total;
}

STAGE(place_sites, WIDE)
{
    if (sites_fit(jobs + JOB, outcomes + JOB))
        visit_sites(jobs + JOB, arena, part, true);
}
