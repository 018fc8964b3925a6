#include "models/rigid/cpu/site_grid.h"

#include "base/parallel.h"

#include <string.h>

enum { MOST_STRIPS = 4096, MOST_BINS = 1 << 19 };

static i32 shift_for(double size, i32 extent, i32 most_bins)
{
    i32 shift = clamped(ilogb(fmax(size, 1)), 0, 30);
    while (extent >> shift >= most_bins)
        shift++;
    return shift;
}

/* Sites outside the area go to one bin past the last, which saves a branch that cannot be predicted. */
static inline i32 bin_of(const site_grid *g, site s)
{
    u32 x = (u32)s.x - (u32)g->area.left, y = (u32)s.y - (u32)g->area.bottom;
    u32 inside =
        (u32)(x <= (u32)(g->area.right - g->area.left)) & (u32)(y <= (u32)(g->area.top - g->area.bottom));
    u32 bin = (y >> g->strip_shift) * (u32)g->cells + (x >> g->cell_shift);
    return inside ? (i32)bin : g->strips * g->cells;
}

static bool goes_on(size_t done)
{
    return done % (1 << 16) || !work_is_stopped();
}

bool site_grid_build(site_grid *g, const site_array *lists, size_t list_count, rectangle area,
                     double strip_height, double cell_width, bool keep_residues)
{
    g->area = area;
    g->strip_shift = shift_for(strip_height, area.top - area.bottom, MOST_STRIPS);
    g->strips = ((area.top - area.bottom) >> g->strip_shift) + 1;
    g->cell_shift = shift_for(cell_width, area.right - area.left, MOST_BINS / g->strips);
    g->cells = ((area.right - area.left) >> g->cell_shift) + 1;
    size_t bins = (size_t)g->strips * (size_t)g->cells, room = PADDING;
    for (size_t i = 0; i < list_count; i++)
        room += lists[i].count;
    if (!array_reserve(&g->start, bins + 3) || !array_reserve(&g->x, room) || !array_reserve(&g->y, room) ||
        (keep_residues && !array_reserve(&g->residue, room)))
        return false;

    const site_grid shape = *g; /* a copy that the stores below cannot alias */
    i32 *start = shape.start.items;
    memset(start, 0, (bins + 3) * sizeof *start);
    for (size_t i = 0; i < list_count; i++)
        for (size_t k = 0; k < lists[i].count && goes_on(k); k++)
            start[bin_of(&shape, lists[i].items[k]) + 2]++;
    for (size_t bin = 2; bin < bins + 3; bin++)
        start[bin] += start[bin - 1];
    for (size_t i = 0; i < list_count; i++) {
        for (size_t k = 0; k < lists[i].count && goes_on(k); k++) {
            site s = lists[i].items[k];
            i32 at = start[bin_of(&shape, s) + 1]++;
            shape.x.items[at] = s.x;
            shape.y.items[at] = s.y;
            if (keep_residues)
                shape.residue.items[at] = s.residue;
        }
    }
    /* Padding that no row of the area's interior can capture. */
    pad_coordinates(shape.x.items + start[bins], shape.y.items + start[bins], area.right, area.top + 1);
    return !work_is_stopped();
}

void site_grid_free(site_grid *g)
{
    free(g->start.items);
    free(g->x.items);
    free(g->y.items);
    free(g->residue.items);
}
