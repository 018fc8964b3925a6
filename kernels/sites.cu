/* Lists the sites of the slab, projects them and sorts them into bins by y. The sort counts first and then
 * lists the sites again to place them, which is cheaper than storing them twice. */
#include "block.h"
#include "cubes.h"

/* When all is done, bin b starts at bins[b]. Until then its entry stands one or two places further on. */
INLINE void take_site(GLOBAL const job *j, GLOBAL i32 *arena, projection p, bool place)
{
    if (!box_holds(j->slab, p))
        return;
    centre c = {to_units(p.x) + j->origin, to_units(p.y) + j->origin};
    i32 bin = clamped((c.y + j->radius) >> j->bin_shift, 0, j->bin_count - 1);
    i32 index = atomicAdd(arena + j->bins + bin + (place ? 1 : 2), 1);
    if (place)
        ((GLOBAL centre *)(arena + j->sites))[index] = c;
}

INLINE void visit_sites(GLOBAL const job *j, GLOBAL i32 *arena, bool place)
{
    u32 line = (u32)j->span.count[2], plane = line * (u32)j->span.count[1];
    for (i64 i = first_item(); i < (i64)plane * j->span.count[0]; i += item_stride()) {
        projection p = {0, 0, 0, 0};
        p = advance(p, j->span.basis[0], j->span.first[0] + (i32)((u32)i / plane));
        p = advance(p, j->span.basis[1], j->span.first[1] + (i32)((u32)i % plane / line));
        p = advance(p, j->span.basis[2], j->span.first[2] + (i32)((u32)i % line));
        if (!j->random)
            take_site(j, arena, p, place);
        else if (box_holds(cube_corners(j->slab, j->edges), p))
            for (i32 index = cube_population(j->seed, p); index > 0; index--)
                take_site(j, arena, cube_point(j->seed, p, j->edges, index), place);
    }
}

STAGE(clear_bins)
{
    for (i64 i = first_item(); i < jobs[JOB].bin_count + 2; i += item_stride())
        arena[jobs[JOB].bins + i] = 0;
    if (first_item() == 0) {
        outcome blank = {0, 0, {-1, 0x7FFFFFFF}, {0, 0}, {0, 0}, {0, 0}, {0, 0}, 0};
        outcomes[JOB] = blank;
    }
}

STAGE(count_sites)
{
    visit_sites(jobs + JOB, arena, false);
}

/* One block a job. */
STAGE(scan_bins)
{
    SHARED scan_space space;
    GLOBAL i32 *counts = arena + jobs[JOB].bins + 2;
    share mine = share_of(jobs[JOB].bin_count);
    i32 total = 0;
    for (i32 i = mine.first; i < mine.end; i++)
        total += counts[i];
    total = sum_before(&space, total);
    for (i32 i = mine.first; i < mine.end; i++)
        counts[i] = total += counts[i];
    if (THREAD == THREADS - 1)
        outcomes[JOB].sites = total;
}

STAGE(place_sites)
{
    if (sites_fit(jobs + JOB, outcomes + JOB))
        visit_sites(jobs + JOB, arena, true);
}
