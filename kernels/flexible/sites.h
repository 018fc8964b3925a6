/* Lists the sites near one segment. No lattice is stored: a site's place follows from its cell and the seed. */
#ifndef KERNELS_FLEXIBLE_SITES_H
#define KERNELS_FLEXIBLE_SITES_H

#include "common/cubes.h"
#include "flexible/job.h"

/* Philox's subsequences below those of the cubes. */
#define GRAIN_SUBSEQUENCE ((u64)1 << 59)
#define VORTEX_SUBSEQUENCE ((u64)1 << 58)

/* No jitter moves a site by more than this many times its rms, across the vortex or along it. */
#define JITTER_REACH 7.2

INLINE double fraction_of(u32 word)
{
    return (word + 0.5) * (1.0 / 4294967296.0);
}

/* 24 coins and a uniform part between their steps: near enough a Gaussian, and without a logarithm. */
INLINE double normal_of(u32 word)
{
    return (BITS_SET(word >> 8) - 12 + ((word & 255) - 127.5) / 256) / sqrt(6 + 1.0 / 12);
}

/* A point that is uniform in the ball of four dimensions is a uniform rotation, as a quaternion. */
INLINE crystal_view grain_view(GLOBAL const job *j, i32 grain)
{
    double w = 1, x = 1, y = 1, z = 1, square = 4;
    for (u64 attempt = 1; square > 1; attempt++) {
        random_block drawn = philox_block(j->seed, GRAIN_SUBSEQUENCE + (u64)grain, attempt);
        w = 2 * fraction_of(drawn.word[0]) - 1, x = 2 * fraction_of(drawn.word[1]) - 1;
        y = 2 * fraction_of(drawn.word[2]) - 1, z = 2 * fraction_of(drawn.word[3]) - 1;
        square = w * w + x * x + y * y + z * z;
    }
    double s = 2 / square;
    random_block offset = philox_block(j->seed, GRAIN_SUBSEQUENCE + (u64)grain, 0);
    crystal_view view = {{1 - s * (y * y + z * z), s * (x * y - z * w), s * (x * z + y * w)},
                         {s * (x * y + z * w), 1 - s * (x * x + z * z), s * (y * z - x * w)},
                         {s * (x * z - y * w), s * (y * z + x * w), 1 - s * (x * x + y * y)},
                         {j->side * fraction_of(offset.word[0]), j->side * fraction_of(offset.word[1]),
                          j->side * fraction_of(offset.word[2])}};
    return view;
}

/* Brings another axis to the front. */
INLINE triple turned(triple v, i32 turns)
{
    return turns == 0 ? v : turns == 1 ? triple_of(v.y, v.z, v.x) : triple_of(v.z, v.x, v.y);
}

/* One segment's search, in one grain. */
typedef struct {
    GLOBAL const job *j;
    GLOBAL const pair *u;
    GLOBAL listed_site *found;
    i32 count, first_element, grain;
    crystal_view view;
    double low, high; /* the heights within which the grain and the segment overlap */
    double blur;      /* how far a site may be from the point that stands for it */
    double radius;    /* of a tube around the segment's chord that holds all those points */
    pair chord_at_0, tilt;
} site_search;

INLINE pair line_at(GLOBAL const pair *u, double place)
{
    i32 element = (i32)place;
    return pair_moved(u[element], pair_minus(u[element + 1], u[element]), place - element);
}

/* From the crystal's coordinates to lambda, kappa and height. */
INLINE triple seen_from(crystal_view view, triple point)
{
    point = triple_moved(point, view.start, -1);
    return triple_of(triple_dot(point, view.lambda), triple_dot(point, view.kappa),
                     triple_dot(point, view.along));
}

INLINE void list_if_near(site_search *s, triple site, u64 cell, i32 member)
{
    GLOBAL const job *j = s->j;
    if (j->jitter > 0) {
        random_block drawn = philox_block(j->seed, cell, (u64)(s->grain + 1) << 32 | (u64)member);
        site = triple_moved(
            site, triple_of(normal_of(drawn.word[0]), normal_of(drawn.word[1]), normal_of(drawn.word[2])),
            j->jitter);
    }
    /* Every segment takes the same quotients, so a site on a border is in exactly one. */
    double height = site.z + j->length / 2, place = height / j->element - s->first_element;
    if (place < 0 || place >= ELEMENTS || height / j->element >= j->elements ||
        (j->grain > 0 && (i32)(height / j->grain) != s->grain))
        return;
    double square = pair_square(pair_minus(line_at(s->u, place), pair_of(site.x, site.y)));
    double least = larger(j->potential.inner - j->skin, 0), most = j->potential.outer + j->skin;
    if (square < least * least || square > most * most)
        return;
    if (s->count < j->capacity) {
        listed_site kept = {site.x, site.y, place};
        s->found[s->count] = kept;
    }
    s->count++;
}

/* `point` is a crystal's site, or the centre of a cube of random sites. */
INLINE void visit_cell(site_search *s, triple cell, triple point, i32 corner)
{
    GLOBAL const job *j = s->j;
    triple seen = seen_from(s->view, point);
    pair away = pair_minus(pair_of(seen.x, seen.y), pair_moved(s->chord_at_0, s->tilt, seen.z));
    if (seen.z < s->low - s->blur || seen.z > s->high + s->blur || pair_square(away) > s->radius * s->radius)
        return;
    projection cube = {
        0, 0, 0, (i64)cell.x + ((i64)cell.y + (i64)cell.z * (1 << CUBE_INDEX_BITS)) * (1 << CUBE_INDEX_BITS)};
    u64 number = CUBE_ZERO + (u64)cube.cube;
    for (i32 member = j->is_random ? cube_population(j->seed, cube) : 1; member > 0; member--) {
        if (j->is_random) {
            random_block drawn = philox_block(j->seed, number, (u64)member);
            triple within = {fraction_of(drawn.word[0]) - 0.5, fraction_of(drawn.word[1]) - 0.5,
                             fraction_of(drawn.word[2]) - 0.5};
            seen = seen_from(s->view, triple_moved(point, within, j->side));
        }
        list_if_near(s, seen, number, 8 * member + corner);
    }
}

/* The tube in the crystal, with the axis first that it runs most nearly along. */
typedef struct {
    triple from, run, along;
    triple half_widths; /* its extent beyond its ends, and its half widths within one layer */
    double height_of_0;
    i32 turns;
} tube;

INLINE tube tube_of(const site_search *s)
{
    crystal_view v = s->view;
    triple run = triple_moved(triple_moved(v.along, v.lambda, s->tilt.x), v.kappa, s->tilt.y);
    triple at_0 = triple_moved(triple_moved(v.start, v.lambda, s->chord_at_0.x), v.kappa, s->chord_at_0.y);
    i32 turns = fabs(run.x) >= larger(fabs(run.y), fabs(run.z)) ? 0 : fabs(run.y) >= fabs(run.z) ? 1 : 2;
    triple lambda = turned(v.lambda, turns), kappa = turned(v.kappa, turns), r = turned(run, turns);
    pair front = {lambda.x, kappa.x};
    triple half_widths = {
        s->radius * sqrt(pair_square(front)),
        s->radius * sqrt(pair_square(pair_moved(pair_of(lambda.y, kappa.y), front, -r.y / r.x))),
        s->radius * sqrt(pair_square(pair_moved(pair_of(lambda.z, kappa.z), front, -r.z / r.x)))};
    tube t = {turned(at_0, turns),           r,    turned(v.along, turns), half_widths,
              -triple_dot(v.start, v.along), turns};
    return t;
}

/* Goes through the tube layer by layer, for the points at one place in the cell. */
INLINE void walk_tube(site_search *s, tube t, triple offset, i32 corner)
{
    double side = s->j->side, over = 1 / side, low = s->low - s->blur, high = s->high + s->blur;
    triple from = triple_moved(t.from, turned(offset, t.turns), -1);
    double lift = t.height_of_0 + triple_dot(offset, s->view.along);
    i32 last_a = (i32)floor((from.x + larger(low * t.run.x, high * t.run.x) + t.half_widths.x) * over);
    for (i32 a = (i32)ceil((from.x + smaller(low * t.run.x, high * t.run.x) - t.half_widths.x) * over);
         a <= last_a; a++) {
        triple centre = triple_moved(from, t.run, (a * side - from.x) / t.run.x);
        i32 last_b = (i32)floor((centre.y + t.half_widths.y) * over);
        for (i32 b = (i32)ceil((centre.y - t.half_widths.y) * over); b <= last_b; b++) {
            double first = centre.z - t.half_widths.z, last = centre.z + t.half_widths.z;
            /* Most of a wide tube's row is above or below the segment. */
            if (t.half_widths.z > side && fabs(t.along.z) > 0.01) {
                double height = lift + side * (a * t.along.x + b * t.along.y);
                double enter = (low - height) / t.along.z, leave = (high - height) / t.along.z;
                first = larger(first, smaller(enter, leave));
                last = smaller(last, larger(enter, leave));
            }
            for (i32 c = (i32)ceil(first * over); c <= last * over; c++) {
                triple cell = turned(triple_of(a, b, c), (3 - t.turns) % 3);
                visit_cell(s, cell, triple_moved(offset, cell, side), corner);
            }
        }
    }
}

/* The sites that can exert a force on the segment until a node has moved by the skin. Returns how many there
 * are, and writes those that fit. */
INLINE i32 list_sites(GLOBAL const job *j, i32 index, GLOBAL const pair *u, GLOBAL listed_site *found)
{
    double span = elements_in(j, index) * j->element, below = index * ELEMENTS * j->element,
           bottom = below - j->length / 2, bend = 0;
    pair tilt = {(u[ELEMENTS].x - u[0].x) / span, (u[ELEMENTS].y - u[0].y) / span};
    for (i32 i = 1; i < elements_in(j, index); i++)
        bend = larger(bend, pair_square(pair_minus(u[i], pair_moved(u[0], tilt, i * j->element))));
    double blur = JITTER_REACH * j->jitter + (j->is_random ? 0.87 * j->side : 0) + 1e-6;
    site_search s = {j,
                     u,
                     found,
                     0,
                     index * ELEMENTS,
                     0,
                     j->view,
                     bottom,
                     bottom + span,
                     blur,
                     j->potential.outer + j->skin + sqrt(bend) + blur * (1 + sqrt(pair_square(tilt))),
                     pair_moved(u[0], tilt, -bottom),
                     tilt};
    i32 last_grain = j->grain > 0 ? (i32)((below + span + 1e-6) / j->grain) : 0;
    for (s.grain = j->grain > 0 ? (i32)((below - 1e-6) / j->grain) : 0; s.grain <= last_grain; s.grain++) {
        if (j->grain > 0) {
            s.view = grain_view(j, s.grain);
            s.low = larger(bottom, s.grain * j->grain - j->length / 2);
            s.high = smaller(bottom + span, (s.grain + 1) * j->grain - j->length / 2);
        }
        tube t = tube_of(&s);
        for (i32 corner = 0; corner < 8; corner++)
            if (j->corners >> corner & 1)
                walk_tube(&s, t,
                          triple_of((corner & 1) * j->side / 2, (corner >> 1 & 1) * j->side / 2,
                                    (corner >> 2) * j->side / 2),
                          corner);
    }
    return s.count;
}

#endif
