/* The energy of one segment, and its first and second derivatives. */
#ifndef KERNELS_FLEXIBLE_FORCES_H
#define KERNELS_FLEXIBLE_FORCES_H

#include "flexible/sites.h"

/* V, dV/dr over r, and d2V/dr2. */
typedef struct {
    double energy, slope_over_r, curvature;
    double over_square;
} site_effect;

/* For a squared distance between those of the table's ends. */
INLINE site_effect effect_at(GLOBAL const potential_table *v, double square)
{
    double r = sqrt(square), over = 1 / r, place = (r - v->inner) * v->per_length;
    i32 i = lesser((i32)place, POTENTIAL_INTERVALS - 1);
    double part = place - i, rise = v->slope[i + 1] - v->slope[i], slope = v->slope[i] + part * rise;
    site_effect e = {v->energy[i] + part * v->interval * (v->slope[i] + slope) / 2, slope * over,
                     rise * v->per_length, over * over};
    return e;
}

INLINE double add_tension(GLOBAL const job *j, GLOBAL segment *s)
{
    pair below = {0, 0}, squares = {0, 0};
    double spring = j->spring;
    for (i32 i = 0; i < ELEMENTS; i++) {
        pair rise = pair_minus(s->u[i + 1], s->u[i]);
        squares = pair_plus(squares, pair_times(rise, rise));
        s->pull[i] = pair_scaled(pair_minus(rise, below), spring);
        below = rise;
    }
    s->pull[ELEMENTS] = pair_scaled(below, -spring);
    return spring * (squares.x + squares.y) / 2;
}

INLINE void clear_curvatures(GLOBAL segment *s)
{
    const triple none = {0, 0, 0};
    for (i32 i = 0; i < ELEMENTS; i++)
        s->curvature[i] = s->coupling[i] = none;
    s->curvature[ELEMENTS] = none;
    s->acting = 0;
}

INLINE void add_site(GLOBAL segment *s, double place, pair away, site_effect e)
{
    i32 i = (i32)place;
    double upper = place - i, lower = 1 - upper, radial = (e.curvature - e.slope_over_r) * e.over_square;
    triple second = {e.slope_over_r + radial * away.x * away.x, radial * away.x * away.y,
                     e.slope_over_r + radial * away.y * away.y};
    s->pull[i] = pair_moved(s->pull[i], away, -e.slope_over_r * lower);
    s->pull[i + 1] = pair_moved(s->pull[i + 1], away, -e.slope_over_r * upper);
    s->curvature[i] = triple_moved(s->curvature[i], second, lower * lower);
    s->curvature[i + 1] = triple_moved(s->curvature[i + 1], second, upper * upper);
    s->coupling[i] = triple_moved(s->coupling[i], second, lower * upper);
}

/* Puts first the sites that can act until a node has moved by the near skin. */
INLINE void filter_sites(GLOBAL const job *j, GLOBAL segment *s, GLOBAL listed_site *sites)
{
    double least = larger(j->potential.inner - j->near_skin, 0), most = j->potential.outer + j->near_skin;
    i32 count = lesser(s->sites, j->capacity), near = j->near_skin > 0 ? 0 : count, within = 0;
    for (i32 k = near; k < count; k++) {
        listed_site site = sites[k];
        double square = pair_square(pair_minus(line_at(s->u, site.place), pair_of(site.x, site.y)));
        sites[k] = sites[near];
        sites[near] = site;
        near += (square >= least * least) & (square <= most * most);
        within += square < least * least;
    }
    s->near = near;
    s->far_within = within;
}

/* The energy leaves out the driving force, and the sites that are not listed, whose part is constant. A CPU
 * takes many sites through each pass, so that it neither guesses at branches nor waits for roots. The sums have
 * the same order however many that is. */
INLINE double evaluate(GLOBAL const job *j, GLOBAL segment *s, GLOBAL const listed_site *sites)
{
    GLOBAL const potential_table *v = &j->potential;
    double energy = add_tension(j, s), inner = v->inner * v->inner, outer = v->outer * v->outer;
    i32 within = s->far_within;
    if (s->acting)
        clear_curvatures(s);
    for (i32 left = s->near; left > 0; left -= AT_ONCE, sites += AT_ONCE) {
        double places[AT_ONCE], squares[AT_ONCE];
        pair away[AT_ONCE];
        site_effect effects[AT_ONCE];
        u32 acting = 0;
        for (i32 k = 0; k < AT_ONCE && k < left; k++) {
            pair gap = pair_minus(line_at(s->u, sites[k].place), pair_of(sites[k].x, sites[k].y));
            double square = pair_square(gap);
            places[acting % AT_ONCE] = sites[k].place, away[acting % AT_ONCE] = gap,
                            squares[acting % AT_ONCE] = square;
            acting += (u32)((square > inner) & (square < outer));
            within += square <= inner;
        }
        s->acting += (i32)acting;
        for (u32 k = 0; k < AT_ONCE && k < acting; k++)
            effects[k] = effect_at(v, squares[k]);
        for (u32 k = 0; k < AT_ONCE && k < acting; k++) {
            add_site(s, places[k], away[k], effects[k]);
            energy += effects[k].energy;
        }
    }
    return energy + within * v->energy[0];
}

#endif
