/* Finds the sites near a stretch of the vortex. No lattice is stored: a site's place follows from its cell and
 * the seed. Single precision only proposes cells, with a margin. The places and their order are exact. */
#ifndef KERNELS_LINE_SITES_H
#define KERNELS_LINE_SITES_H

#include "common/cubes.h"
#include "line/lattice.h"

/* Whoever includes this file defines these two. The function gets every site in the tube, and some near it. */
typedef struct site_taker site_taker;
INLINE void take_site(site_taker *taker, projection site);

/* No jitter_draw, nor two at right angles, is longer than this. */
#define LONGEST_JITTER 9100
#define SEARCH_MARGIN 2e-3F

/* With a steeper chord, a tube could run along the layers of cells that it is to cross. */
#define STEEPEST_TILT 0.35F

typedef struct {
    float x, y, z;
} rough;

/* The heights from `low` to below `high`, around a chord through `middle`, in ticks. */
typedef struct {
    i64 low, high;
    projection middle;
    float tilt_x, tilt_y;
    float bend; /* the square of the vortex's greatest distance from the chord */
} tube;

INLINE rough rough_of(projection p)
{
    rough made = {(float)p.x * TICK, (float)p.y * TICK, (float)p.z * TICK};
    return made;
}

INLINE rough rough_moved(rough from, rough by, float times)
{
    rough made = {from.x + times * by.x, from.y + times * by.y, from.z + times * by.z};
    return made;
}

INLINE float rough_dot(rough a, rough b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

/* For `count` elements from `first` on, whose ends differ by (across_x, across_y) R_ws. Show it every node. */
INLINE tube tube_start(GLOBAL const line_lattice *nuclei, i32 first, i32 count, i64 middle_x, i64 middle_y,
                       float across_x, float across_y)
{
    i64 low = first * nuclei->element, high = low + count * nuclei->element;
    float over = TICKS / (float)(high - low), tilt_x = across_x * over, tilt_y = across_y * over;
    bool is_steep = tilt_x * tilt_x + tilt_y * tilt_y > STEEPEST_TILT * STEEPEST_TILT;
    tube t = {low,
              high < nuclei->length ? high : nuclei->length,
              {middle_x, middle_y, (low + high) / 2, 0},
              is_steep ? 0 : tilt_x,
              is_steep ? 0 : tilt_y,
              0};
    return t;
}

/* The node is measured from the tube's middle, in R_ws. */
INLINE void tube_show(tube *t, float x, float y, float z)
{
    x -= z * t->tilt_x, y -= z * t->tilt_y;
    t->bend = x * x + y * y > t->bend ? x * x + y * y : t->bend;
}

/* A point that is uniform in the ball of four dimensions is a uniform rotation, as a quaternion. */
INLINE crystal_view grain_view(GLOBAL const line_lattice *nuclei, i32 grain)
{
    const i64 one = (i64)1 << 30;
    i64 w = 0, x = 0, y = 0, z = 0, square = 0;
    NOT_UNROLLED
    for (u64 attempt = 1; square < one || square > one * one; attempt++) {
        random_block drawn = philox_block(nuclei->seed, GRAIN_SUBSEQUENCE + (u64)grain, attempt);
        w = (i64)(drawn.word[0] >> 1) - one, x = (i64)(drawn.word[1] >> 1) - one;
        y = (i64)(drawn.word[2] >> 1) - one, z = (i64)(drawn.word[3] >> 1) - one;
        square = w * w + x * x + y * y + z * z;
    }
    i64 norm = square >> 30, side = nuclei->side >> 30;
    projection a = {(square - 2 * (y * y + z * z)) / norm * side, 2 * (x * y + z * w) / norm * side,
                    2 * (x * z - y * w) / norm * side, 1};
    projection b = {2 * (x * y - z * w) / norm * side, (square - 2 * (x * x + z * z)) / norm * side,
                    2 * (y * z + x * w) / norm * side, (i64)1 << CUBE_INDEX_BITS};
    projection c = {2 * (x * z + y * w) / norm * side, 2 * (y * z - x * w) / norm * side,
                    (square - 2 * (x * x + y * y)) / norm * side, (i64)1 << 2 * CUBE_INDEX_BITS};
    random_block drawn = philox_block(nuclei->seed, GRAIN_SUBSEQUENCE + (u64)grain, 0);
    projection zero = {0, 0, 0, 0}, centre = {0, 0, nuclei->length / 2, 0};
    projection start =
        along_edge(along_edge(along_edge(zero, a, drawn.word[0]), b, drawn.word[1]), c, drawn.word[2]);
    return view_of(a, b, c, advance(centre, start, -1));
}

/* The search of one tube in one grain. Rough places are from the tube's middle, in R_ws. */
typedef struct {
    GLOBAL const line_lattice *nuclei;
    crystal_view view;
    i32 grain;
    i64 low, high;
    rough a, b, c, run;
    float below, above, radius; /* of a tube that holds all the points which stand for its sites */
} site_search;

/* `point` is a crystal's site, or the corner of a cube of random sites. */
INLINE void visit_point(const site_search *s, projection point, i32 corner, site_taker *taker)
{
    GLOBAL const line_lattice *nuclei = s->nuclei;
    u64 cell = CUBE_ZERO + (u64)point.cube;
    i32 member = nuclei->is_random ? cube_population(nuclei->seed, point) : 1;
    NOT_UNROLLED
    for (; member > 0; member--) {
        projection site = point;
        if (nuclei->is_random) {
            random_block drawn = philox_block(nuclei->seed, cell, (u64)member);
            site = along_edge(along_edge(along_edge(site, s->view.a, drawn.word[0]), s->view.b, drawn.word[1]),
                              s->view.c, drawn.word[2]);
        }
        if (nuclei->jitter > 0) {
            random_block drawn =
                philox_block(nuclei->seed, cell, (u64)(s->grain + 1) << 32 | (u64)(8 * member + corner));
            site.x += jitter_draw(drawn.word[0]) * nuclei->jitter;
            site.y += jitter_draw(drawn.word[1]) * nuclei->jitter;
            site.z += jitter_draw(drawn.word[2]) * nuclei->jitter;
        }
        if (site.z >= s->low && site.z < s->high)
            take_site(taker, site);
    }
}

INLINE i32 whole_above(float x)
{
    i32 nearer_zero = (i32)x;
    return nearer_zero + ((float)nearer_zero < x ? 1 : 0);
}

/* Goes through the tube layer by layer, for the points at one place in the cell. One of them is `point`, and
 * what stands for it is at `seen`. Within a layer the tube is an ellipse, and each row of cells meets it in one
 * stretch. */
INLINE void walk_tube(const site_search *s, projection point, rough seen, i32 corner, site_taker *taker)
{
    /* From here on x and y are measured from the chord. */
    rough from = rough_moved(seen, s->run, -seen.z), a = rough_moved(s->a, s->run, -s->a.z);
    rough b = rough_moved(s->b, s->run, -s->b.z), c = rough_moved(s->c, s->run, -s->c.z);
    float over_area = 1 / (b.x * c.y - b.y * c.x), over_c = 1 / (c.x * c.x + c.y * c.y);
    float b_width = s->radius * ROUGH_SQRT(c.x * c.x + c.y * c.y) * MAGNITUDE(over_area);
    float over_side = 1 / rough_dot(s->a, s->a), climb = rough_dot(s->run, s->a) * over_side;
    float a_middle = (s->below + s->above) / 2 * climb - rough_dot(seen, s->a) * over_side;
    float a_width = (s->above - s->below) / 2 * MAGNITUDE(climb) +
                    s->radius * ROUGH_SQRT(s->a.x * s->a.x + s->a.y * s->a.y) * over_side;
    NOT_UNROLLED
    for (i32 i = whole_above(a_middle - a_width); (float)i <= a_middle + a_width; i++) {
        rough layer = rough_moved(from, a, (float)i);
        float b_middle = (layer.y * c.x - layer.x * c.y) * over_area;
        NOT_UNROLLED
        for (i32 j = whole_above(b_middle - b_width); (float)j <= b_middle + b_width; j++) {
            rough row = rough_moved(layer, b, (float)j);
            float c_middle = -(row.x * c.x + row.y * c.y) * over_c, miss = row.x * c.y - row.y * c.x;
            float c_width = ROUGH_SQRT(POSITIVE_PART(s->radius * s->radius - miss * miss * over_c) * over_c);
            float height = seen.z + (float)i * s->a.z + (float)j * s->b.z;
            projection first = advance(advance(point, s->view.a, i), s->view.b, j);
            NOT_UNROLLED
            for (i32 k = whole_above(c_middle - c_width); (float)k <= c_middle + c_width; k++)
                if (height + (float)k * s->c.z >= s->below && height + (float)k * s->c.z <= s->above)
                    visit_point(s, advance(first, s->view.c, k), corner, taker);
        }
    }
}

INLINE void search_grain(site_search *s, const tube *t, float reach, site_taker *taker)
{
    GLOBAL const line_lattice *nuclei = s->nuclei;
    const crystal_view *v = &s->view;
    s->a = rough_of(v->a), s->b = rough_of(v->b), s->c = rough_of(v->c);
    float half_cube = nuclei->is_random ? 0.5F : 0, side = (float)nuclei->side * TICK;
    float blur = (float)(LONGEST_JITTER * nuclei->jitter) * TICK + SEARCH_MARGIN;
    float rise = blur + half_cube * (MAGNITUDE(s->a.z) + MAGNITUDE(s->b.z) + MAGNITUDE(s->c.z));
    s->below = (float)(s->low - t->middle.z) * TICK - rise;
    s->above = (float)(s->high - t->middle.z) * TICK + rise;
    s->radius = reach + ROUGH_SQRT(t->bend) + blur + 1.74F * half_cube * side +
                rise * ROUGH_SQRT(t->tilt_x * t->tilt_x + t->tilt_y * t->tilt_y);
    /* From a cell close by, all distances are small enough for single precision. */
    rough far = rough_of(advance(t->middle, v->corner, -1));
    float over = 1 / (side * side);
    projection cell = advance(advance(advance(v->corner, v->a, (i32)(rough_dot(far, s->a) * over)), v->b,
                                      (i32)(rough_dot(far, s->b) * over)),
                              v->c, (i32)(rough_dot(far, s->c) * over));
    NOT_UNROLLED
    for (i32 corner = 0; corner < 8; corner++) {
        if (!(nuclei->corners >> corner & 1))
            continue;
        projection zero = {0, 0, 0, 0};
        projection twice =
            advance(advance(advance(zero, v->a, corner & 1), v->b, corner >> 1 & 1), v->c, corner >> 2);
        projection point = {cell.x + twice.x / 2, cell.y + twice.y / 2, cell.z + twice.z / 2, cell.cube};
        rough seen = rough_moved(rough_of(advance(point, t->middle, -1)), s->a, half_cube);
        walk_tube(s, point, rough_moved(rough_moved(seen, s->b, half_cube), s->c, half_cube), corner, taker);
    }
}

/* Hands over the sites at the tube's heights that are within `reach` of the vortex. */
INLINE void find_sites(GLOBAL const line_lattice *nuclei, const tube *t, float reach, site_taker *taker)
{
    site_search s;
    s.nuclei = nuclei;
    s.view = nuclei->view;
    s.run.x = t->tilt_x, s.run.y = t->tilt_y, s.run.z = 1;
    s.grain = nuclei->grain > 0 ? (i32)(t->low / nuclei->grain) : 0;
    NOT_UNROLLED
    for (s.low = t->low; s.low < t->high; s.low = s.high, s.grain++) {
        s.high = t->high;
        if (nuclei->grain > 0) {
            s.view = grain_view(nuclei, s.grain);
            s.high = (s.grain + 1) * nuclei->grain < t->high ? (s.grain + 1) * nuclei->grain : t->high;
        }
        search_grain(&s, t, reach, taker);
    }
}

#endif
