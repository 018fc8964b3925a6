#include "engine/cpu/tiling.h"

#include <string.h>

/* No point of the plane is farther than this from a shift, in R_ws, even along an axis of the crystal. */
#define SHIFT_REACH 1.5
#define USUAL_SHIFT_REACH 0.3

enum { BELOW_LOWER_FACE, ABOVE_LOWER_FACE, BELOW_UPPER_FACE, ABOVE_UPPER_FACE };

static bool collect(void *context, const projection *sites, size_t count)
{
    projection_array *list = context;
    if (!array_reserve(list, list->count + count))
        return false;
    memcpy(list->items + list->count, sites, count * sizeof *sites);
    list->count += count;
    return true;
}

/* The block in units, relative to the point that `shift` moves the lattice's origin to. */
static rectangle moved_block(const grid *g, rectangle block, projection shift)
{
    i32 x = g->origin + to_units(shift.x), y = g->origin + to_units(shift.y);
    return (rectangle){(block.left << g->shift) - x, (block.right << g->shift) - x,
                       (block.bottom << g->shift) - y, (block.top << g->shift) - y};
}

static i32 half_width(rectangle r)
{
    return greater(-r.left, r.right);
}

static i32 half_height(rectangle r)
{
    return greater(-r.bottom, r.top);
}

static double off_centre(rectangle r)
{
    double x = (double)r.left + r.right, y = (double)r.bottom + r.top;
    return x * x + y * y;
}

/* Lower is better: first a small tile, and then, within that tile, small corrections. */
static double drawback(const tiling *t, const tile_copy *copy, projection shift, bool tile_is_fixed)
{
    rectangle moved = moved_block(&t->posed.nodes, copy->block, shift);
    if (!tile_is_fixed)
        return off_centre(moved);
    return half_width(moved) <= -t->left && half_height(moved) <= t->height ? (double)llabs(shift.z) : INFINITY;
}

/* Tries each shift on the blocks whose centres are within `reach` units of it, in x and in y. */
static void choose_shifts(tiling *t, i32 side, double reach, bool tile_is_fixed)
{
    const grid *g = &t->posed.nodes;
    i32 across = (g->points + side - 1) / side, up = (i32)t->copies.count / across;
    double pitch = ldexp(side, g->shift), blocks = reach / pitch;
    for (tile_copy *c = t->copies.items; c < t->copies.items + t->copies.count; c++)
        c->drawback = tile_is_fixed ? (double)llabs(c->shift.z) : INFINITY;
    for (const projection *s = t->shifts.items; s < t->shifts.items + t->shifts.count; s++) {
        double x = (to_units(s->x) + g->origin) / pitch, y = (to_units(s->y) + g->origin) / pitch;
        for (i32 j = greater((i32)(y - blocks), 0); j < up && j <= y + blocks; j++) {
            for (i32 i = greater((i32)(x - blocks), 0); i < across && i <= x + blocks; i++) {
                tile_copy *c = &t->copies.items[j * across + i];
                double own = drawback(t, c, *s, tile_is_fixed);
                if (own < c->drawback) {
                    c->drawback = own;
                    c->shift = *s;
                }
            }
        }
    }
}

static bool size_tile(tiling *t)
{
    t->left = t->height = 0;
    for (const tile_copy *c = t->copies.items; c < t->copies.items + t->copies.count; c++) {
        if (isinf(c->drawback))
            return false;
        rectangle moved = moved_block(&t->posed.nodes, c->block, c->shift);
        t->left = lesser(t->left, -half_width(moved));
        t->height = greater(t->height, half_height(moved));
    }
    t->width = -2 * t->left;
    return true;
}

static void add_mirror_images(tiling *t)
{
    const grid *g = &t->posed.nodes;
    size_t blocks = t->copies.count, kept = 0;
    for (size_t i = 0; i < blocks; i++) {
        rectangle b = t->copies.items[i].block;
        i32 last = g->points - 1;
        t->copies.items[blocks + i].block =
            (rectangle){last - b.right, last - b.left, last - b.top, last - b.bottom};
        t->copies.items[blocks + i].shift = advance((projection){0}, t->copies.items[i].shift, -1);
    }
    for (size_t i = 0; i < 2 * blocks; i++) {
        tile_copy *c = &t->copies.items[kept];
        c->block = t->copies.items[i].block;
        c->shift = t->copies.items[i].shift;
        c->x = -g->origin - to_units(c->shift.x) - t->left;
        c->y = -g->origin - to_units(c->shift.y);
        c->block.bottom = greater(c->block.bottom, -(c->y >> g->shift));
        kept += c->block.bottom <= c->block.top;
    }
    t->copies.count = kept;
}

bool tiling_arrange(tiling *t, const problem *posed, i32 block_side, double depth)
{
    t->posed = *posed;
    const grid *g = &posed->nodes;
    i32 rows = (g->points + 1) / 2, across = (g->points + block_side - 1) / block_side;
    i64 reach = to_fine((i64)(SHIFT_REACH * g->scale)), edge = to_fine(g->origin) + reach;
    i64 z = (i64)fmin(depth * AXIAL_SCALE, (double)(posed->slab.high.z - posed->slab.low.z));
    t->shifts.count = t->copies.count = 0;
    if (!frame_walk(&posed->view, (box){{-edge, -edge, -z, 0}, {edge, reach, z, 0}}, collect, &t->shifts) ||
        !array_reserve(&t->copies, 2 * (size_t)across * (size_t)((rows + block_side - 1) / block_side)))
        return false;
    for (i32 row = 0; row < rows; row += block_side) {
        for (i32 column = 0; column < g->points; column += block_side) {
            tile_copy *c = &t->copies.items[t->copies.count++];
            c->block = (rectangle){column, lesser(column + block_side, g->points) - 1, row,
                                   lesser(row + block_side, rows) - 1};
        }
    }
    choose_shifts(t, block_side, USUAL_SHIFT_REACH * g->scale, false);
    if (!size_tile(t))
        choose_shifts(t, block_side, SHIFT_REACH * g->scale, false);
    if (size_tile(t)) {
        choose_shifts(t, block_side, greater(-t->left, t->height) - ldexp(block_side, g->shift - 1), true);
        add_mirror_images(t);
    } else {
        t->copies.count = 0;
    }
    return true;
}

static box around_tile(const tiling *t, i32 margin, i64 low, i64 high)
{
    i64 reach = (i64)t->posed.nodes.radius + margin + 4;
    return (box){{to_fine(t->left - reach), to_fine(-reach), low, 0},
                 {to_fine(reach - t->left), to_fine(t->height + reach), high, 0}};
}

/* The residue keeps the bits that rounding drops, from which a copy's own rounding can be had exactly. */
static bool keep_sites(void *context, const projection *sites, size_t count)
{
    tiling *t = context;
    if (!array_reserve(&t->sites, t->sites.count + count))
        return false;
    site *out = t->sites.items + t->sites.count;
    i32 left = t->left;
    for (size_t i = 0; i < count; i++)
        out[i] = (site){(i32)(sites[i].x >> FINE_BITS) - left, (i32)(sites[i].y >> FINE_BITS),
                        (i32)((u32)sites[i].y << FINE_BITS | (uint16_t)sites[i].x)};
    t->sites.count += count;
    return true;
}

bool tiling_project(tiling *t, i32 margin)
{
    const problem *p = &t->posed;
    t->sites.count = 0;
    if (!frame_walk(&p->view, around_tile(t, margin, p->slab.low.z, p->slab.high.z), keep_sites, t))
        return false;
    rectangle area = rectangle_grown((rectangle){0, t->width, 0, t->height}, p->nodes.radius + 4);
    double spacing =
        p->nodes.scale / sqrt(SITE_DENSITY * (double)(p->slab.high.z - p->slab.low.z) / AXIAL_SCALE);
    return site_grid_build(&t->for_points, &t->sites, 1, area, 4.5 * spacing, spacing, true);
}

static int by_rising_z(const void *a, const void *b)
{
    i64 first = ((const projection *)a)->z, second = ((const projection *)b)->z;
    return (first > second) - (first < second);
}

static bool find_caps(tiling *t)
{
    i64 depth = 0;
    for (size_t i = 0; i < t->copies.count; i++)
        depth = llabs(t->copies.items[i].shift.z) > depth ? llabs(t->copies.items[i].shift.z) : depth;
    for (int cap = 0; cap < 4; cap++) {
        i64 face = cap <= ABOVE_LOWER_FACE ? t->posed.slab.low.z : t->posed.slab.high.z;
        bool above = cap == ABOVE_LOWER_FACE || cap == ABOVE_UPPER_FACE;
        projection_array *list = &t->caps[cap];
        list->count = 0;
        if (!frame_walk(&t->posed.view,
                        around_tile(t, 0, above ? face : face - depth, above ? face + depth : face), collect,
                        list))
            return false;
        /* From here on z is how far the site must move to cross the face. */
        for (size_t i = 0; i < list->count; i++)
            list->items[i].z = above ? list->items[i].z - face + 1 : face - list->items[i].z;
        if (list->count)
            qsort(list->items, list->count, sizeof *list->items, by_rising_z);
    }
    return true;
}

/* Wide enough for single precision, and for a position that is a unit or two off. */
static probe probe_at(i32 x, i32 y, i32 radius, float reach)
{
    float doubt = ((float)radius + reach) * 0x1p-21F + 4;
    return (probe){x, y, (float)radius - reach - doubt, (float)radius + reach + doubt};
}

static disc_range add_end_discs(tiling *t, const inner_loops *loops, tile_copy *c, const projection_array *cap,
                                i32 sign)
{
    const grid g = t->posed.nodes;
    coordinate_list *list = &t->end_discs;
    disc_range range = {(i32)list->x.count, 0};
    rectangle b = {c->block.left << g.shift, c->block.right << g.shift, c->block.bottom << g.shift,
                   c->block.top << g.shift};
    i32 to_centre = (PATCH - 1) << (g.shift - 1), last_patch = (c->block.top - c->block.bottom) / PATCH;
    i64 moved = llabs(c->shift.z);
    for (size_t i = 0; i < cap->count && cap->items[i].z <= moved; i++) {
        i32 x = to_units(cap->items[i].x + c->shift.x) + g.origin;
        i32 y = to_units(cap->items[i].y + c->shift.y) + g.origin;
        bool covers = captures(greater(x - b.left, b.right - x), greater(y - b.bottom, b.top - y), g.radius);
        bool touches = captures(x - clamped(x, b.left, b.right), y - clamped(y, b.bottom, b.top), g.radius);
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
    t->end_discs.x.count = 0;
    for (tile_copy *c = t->copies.items; c < t->copies.items + t->copies.count; c++) {
        bool rises = c->shift.z > 0;
        const projection_array *entering = &t->caps[rises ? BELOW_LOWER_FACE : ABOVE_UPPER_FACE];
        const projection_array *leaving = &t->caps[rises ? BELOW_UPPER_FACE : ABOVE_LOWER_FACE];
        size_t room = t->end_discs.x.count + entering->count + leaving->count + MAX_LANES;
        if (!array_reserve(&t->end_discs.x, room) || !array_reserve(&t->end_discs.y, room))
            return false;
        size_t used = sizeof c->correction.most[0] * (size_t)((c->block.top - c->block.bottom) / PATCH + 1);
        memset(c->correction.most, 0, used);
        memset(c->correction.least, 0, used);
        c->balance = 0;
        c->gained = add_end_discs(t, loops, c, entering, 1);
        c->lost = add_end_discs(t, loops, c, leaving, -1);
    }
    return true;
}

typedef struct {
    const tiling *t;
    const tile_copy *copy;
    i32 x, y, first;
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
    grid_point at = {t, copy, column << g->shift, row << g->shift, 0};
    probe in_tile = probe_at(at.x + copy->x, at.y + copy->y, g->radius, 0);
    return loops->count_around(&in_tile, &t->for_points, &(arbiter){tile_site_is_captured, &at});
}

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
                               &(arbiter){end_disc_is_captured, &at});
}

i32 tiling_correction(const tiling *t, const inner_loops *loops, const tile_copy *copy, i32 column, i32 row)
{
    grid_point at = {t, copy, column << t->posed.nodes.shift, row << t->posed.nodes.shift, 0};
    return copy->balance + count_end_discs(at, loops, copy->gained) - count_end_discs(at, loops, copy->lost);
}

void tiling_free(tiling *t)
{
    free(t->copies.items);
    free(t->shifts.items);
    for (size_t i = 0; i < COUNT_OF(t->caps); i++)
        free(t->caps[i].items);
    free(t->end_discs.x.items);
    free(t->end_discs.y.items);
    free(t->sites.items);
    site_grid_free(&t->for_points);
}
