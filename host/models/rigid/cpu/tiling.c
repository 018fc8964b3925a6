/* Chooses the blocks and their shifts. */
#include "models/rigid/cpu/tiling.h"

/* No point of the plane is farther than this from a shift, in R_ws, even along an axis of the crystal. */
#define SHIFT_REACH 1.5
#define USUAL_SHIFT_REACH 0.3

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
    for (tile_copy *c = t->copies.items; c < array_end(&t->copies); c++)
        c->drawback = tile_is_fixed ? (double)llabs(c->shift.z) : INFINITY;
    for (const projection *s = t->shifts.items; s < array_end(&t->shifts); s++) {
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
    for (const tile_copy *c = t->copies.items; c < array_end(&t->copies); c++) {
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
    if (!frame_walk(&posed->view, (box){{-edge, -edge, -z, 0}, {edge, reach, z, 0}}, collect_sites,
                    &t->shifts) ||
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

box tiling_surroundings(const tiling *t, i32 margin, i64 low, i64 high)
{
    i64 reach = (i64)t->posed.nodes.radius + margin + 4;
    return (box){{to_fine(t->left - reach), to_fine(-reach), low, 0},
                 {to_fine(reach - t->left), to_fine(t->height + reach), high, 0}};
}

void tiling_free(tiling *t)
{
    free(t->copies.items);
    free(t->shifts.items);
    for (size_t i = 0; i < COUNT_OF(t->caps); i++) {
        free(t->caps[i].crossing.items);
        free(t->caps[i].covering.items);
    }
    free(t->end_discs.x.items);
    free(t->end_discs.y.items);
    free(t->sites.items);
    site_grid_free(&t->for_points);
}
