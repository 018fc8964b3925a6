/* The tile's own sites, and their count at a point. */
#include "models/rigid/cpu/tiling.h"

/* The residue keeps the bits that rounding drops, from which a copy's own rounding can be had exactly. */
static bool keep_sites(void *context, const projection *sites, size_t count)
{
    tiling *t = context;
    if (!array_reserve(&t->sites, t->sites.count + count))
        return false;
    site *out = t->sites.items + t->sites.count;
    i32 left = t->left;
    i32 radius = t->posed.nodes.radius, covering = 0;
    const rectangle area = t->area;
    for (size_t i = 0; i < count; i++) {
        site s = {(i32)(sites[i].x >> FINE_BITS) - left, (i32)(sites[i].y >> FINE_BITS),
                  (i32)((u32)sites[i].y << FINE_BITS | (uint16_t)sites[i].x)};
        bool covers = disc_covers(s.x, s.y, radius, area);
        *out = s;
        out += covers != disc_touches(s.x, s.y, radius, area);
        covering += covers;
    }
    t->sites.count = (size_t)(out - t->sites.items);
    t->covering += covering;
    return true;
}

bool tiling_project(tiling *t, i32 margin)
{
    const problem *p = &t->posed;
    t->sites.count = 0;
    t->covering = 0;
    t->area = rectangle_grown((rectangle){0, t->width, 0, t->height}, margin + 4);
    if (!frame_walk(&p->view, tiling_surroundings(t, margin, p->slab.low.z, p->slab.high.z), keep_sites, t))
        return false;
    rectangle area = rectangle_grown((rectangle){0, t->width, 0, t->height}, p->nodes.radius + 4);
    double spacing =
        p->nodes.scale / sqrt(SITE_DENSITY * (double)(p->slab.high.z - p->slab.low.z) / AXIAL_SCALE);
    return site_grid_build(&t->for_points, &t->sites, 1, area, 4.5 * spacing, spacing, true);
}

typedef struct {
    const tiling *t;
    const tile_copy *copy;
    i32 x, y;
} grid_point;

static bool tile_site_is_captured(const void *context, i32 index)
{
    const grid_point *at = context;
    const site_grid *sites = &at->t->for_points;
    const grid *g = &at->t->posed.nodes;
    u32 residue = (u32)sites->residue.items[index];
    i64 x = to_fine(sites->x.items[index] + at->t->left) + (uint16_t)residue + at->copy->shift.x;
    i64 y = to_fine(sites->y.items[index]) + (residue >> FINE_BITS) + at->copy->shift.y;
    return captures((i64)to_units(x) + g->origin - at->x, (i64)to_units(y) + g->origin - at->y, g->radius);
}

i32 tiling_tile_count(const tiling *t, const inner_loops *loops, const tile_copy *copy, i32 column, i32 row)
{
    const grid *g = &t->posed.nodes;
    grid_point at = {t, copy, column << g->shift, row << g->shift};
    probe in_tile = probe_at(at.x + copy->x, at.y + copy->y, g->radius, 0);
    return loops->count_around(&in_tile, &t->for_points, &(tie_breaker){tile_site_is_captured, &at});
}
