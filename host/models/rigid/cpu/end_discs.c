/* The discs that a copy of the tile gains and loses at the vortex's ends. */
#include "models/rigid/cpu/tiling.h"

#include <string.h>

enum { BELOW_LOWER_FACE, ABOVE_LOWER_FACE, BELOW_UPPER_FACE, ABOVE_UPPER_FACE };

static int by_rising_z(const void *a, const void *b)
{
    i64 first = ((const projection *)a)->z, second = ((const projection *)b)->z;
    return (first > second) - (first < second);
}

/* Makes each z the distance that the site must move to cross the face. Discs that miss the tile are dropped,
 * and those that cover it are set apart. */
static bool sort_cap(const tiling *t, end_cap *cap, i64 face, bool above)
{
    projection_array *list = &cap->crossing;
    size_t kept = 0;
    if (!array_reserve(&cap->covering, list->count + 1))
        return false;
    cap->covering.count = 0;
    for (size_t i = 0; i < list->count; i++) {
        projection p = list->items[i];
        i32 x = to_units(p.x) - t->left, y = to_units(p.y);
        p.z = above ? p.z - face + 1 : face - p.z;
        if (disc_covers(x, y, t->posed.nodes.radius, t->area))
            cap->covering.items[cap->covering.count++] = (double)p.z;
        else if (disc_touches(x, y, t->posed.nodes.radius, t->area))
            list->items[kept++] = p;
    }
    list->count = kept;
    if (kept)
        qsort(list->items, kept, sizeof *list->items, by_rising_z);
    qsort(cap->covering.items, cap->covering.count, sizeof(double), compare_doubles);
    return true;
}

static i32 count_up_to(const double_array *rising, double most)
{
    size_t low = 0;
    for (size_t high = rising->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (rising->items[middle] <= most)
            low = middle + 1;
        else
            high = middle;
    }
    return (i32)low;
}

static bool find_caps(tiling *t)
{
    i64 depth = 0;
    for (size_t i = 0; i < t->copies.count; i++)
        depth = llabs(t->copies.items[i].shift.z) > depth ? llabs(t->copies.items[i].shift.z) : depth;
    for (int cap = 0; cap < 4; cap++) {
        i64 face = cap <= ABOVE_LOWER_FACE ? t->posed.slab.low.z : t->posed.slab.high.z;
        bool above = cap == ABOVE_LOWER_FACE || cap == ABOVE_UPPER_FACE;
        box region = tiling_surroundings(t, 0, above ? face : face - depth, above ? face + depth : face);
        t->caps[cap].crossing.count = 0;
        if (!frame_walk(&t->posed.view, region, collect_sites, &t->caps[cap].crossing) ||
            !sort_cap(t, &t->caps[cap], face, above))
            return false;
    }
    return true;
}

static disc_range add_end_discs(tiling *t, const inner_loops *loops, tile_copy *c, const end_cap *cap, i32 sign)
{
    const grid g = t->posed.nodes;
    coordinate_list *list = &t->end_discs;
    disc_range range = {(i32)list->x.count, 0};
    rectangle b = {c->block.left << g.shift, c->block.right << g.shift, c->block.bottom << g.shift,
                   c->block.top << g.shift};
    i32 to_centre = (PATCH - 1) << (g.shift - 1), last_patch = (c->block.top - c->block.bottom) / PATCH;
    i64 moved = llabs(c->shift.z);
    const projection *sites = cap->crossing.items;
    c->balance += sign * count_up_to(&cap->covering, (double)moved);
    for (size_t i = 0; i < cap->crossing.count && sites[i].z <= moved; i++) {
        i32 x = to_units(sites[i].x + c->shift.x) + g.origin;
        i32 y = to_units(sites[i].y + c->shift.y) + g.origin;
        bool covers = disc_covers(x, y, g.radius, b), touches = disc_touches(x, y, g.radius, b);
        c->balance += covers ? sign : 0;
        if (covers == touches)
            continue;
        list->x.items[range.first + range.count] = x;
        list->y.items[range.first + range.count++] = y;
        probe disc = probe_at(x - b.left - to_centre, y - b.bottom - to_centre, g.radius,
                              (float)to_centre * (float)M_SQRT2 + (float)(1 << g.shift) / 256);
        loops->bound_patches(&disc, (float)(PATCH << g.shift), sign, 0, last_patch, &c->correction);
    }
    list->x.count += (size_t)range.count;
    return range;
}

bool tiling_find_end_discs(tiling *t, const inner_loops *loops)
{
    if (!find_caps(t))
        return false;
    coordinate_list *list = &t->end_discs;
    list->x.count = 0;
    for (tile_copy *c = t->copies.items; c < array_end(&t->copies); c++) {
        bool rises = c->shift.z > 0;
        const end_cap *entering = &t->caps[rises ? BELOW_LOWER_FACE : ABOVE_UPPER_FACE];
        const end_cap *leaving = &t->caps[rises ? BELOW_UPPER_FACE : ABOVE_LOWER_FACE];
        size_t room = list->x.count + entering->crossing.count + leaving->crossing.count + PADDING;
        if (work_is_stopped() || !array_reserve(&list->x, room) || !array_reserve(&list->y, room))
            return false;
        size_t used = sizeof c->correction.most[0] * (size_t)((c->block.top - c->block.bottom) / PATCH + 1);
        memset(c->correction.most, 0, used);
        memset(c->correction.least, 0, used);
        c->balance = t->covering;
        c->gained = add_end_discs(t, loops, c, entering, 1);
        c->lost = add_end_discs(t, loops, c, leaving, -1);
    }
    pad_coordinates(list->x.items + list->x.count, list->y.items + list->x.count, 0, 0);
    return true;
}

typedef struct {
    const tiling *t;
    i32 x, y, first;
} grid_point;

static bool end_disc_is_captured(const void *context, i32 index)
{
    const grid_point *at = context;
    const coordinate_list *list = &at->t->end_discs;
    return captures(list->x.items[at->first + index] - at->x, list->y.items[at->first + index] - at->y,
                    at->t->posed.nodes.radius);
}

static i32 count_end_discs(grid_point at, const inner_loops *loops, disc_range range)
{
    const coordinate_list *list = &at.t->end_discs;
    probe here = probe_at(at.x, at.y, at.t->posed.nodes.radius, 0);
    at.first = range.first;
    return loops->count_listed(&here, list->x.items + range.first, list->y.items + range.first, range.count,
                               &(tie_breaker){end_disc_is_captured, &at});
}

i32 tiling_correction(const tiling *t, const inner_loops *loops, const tile_copy *copy, i32 column, i32 row)
{
    grid_point at = {t, column << t->posed.nodes.shift, row << t->posed.nodes.shift, 0};
    return copy->balance + count_end_discs(at, loops, copy->gained) - count_end_discs(at, loops, copy->lost);
}
