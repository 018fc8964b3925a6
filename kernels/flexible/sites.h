/* Lists the sites near one segment. */
#ifndef KERNELS_FLEXIBLE_SITES_H
#define KERNELS_FLEXIBLE_SITES_H

#include "flexible/job.h"
#include "line/sites.h"

struct site_taker {
    GLOBAL const job *j;
    GLOBAL const pair *u;
    GLOBAL listed_site *found;
    i64 low;
    i32 count;
};

INLINE pair line_at(GLOBAL const pair *u, double place)
{
    i32 element = (i32)place;
    return pair_moved(u[element], pair_minus(u[element + 1], u[element]), place - element);
}

INLINE void take_site(site_taker *taker, projection site)
{
    GLOBAL const job *j = taker->j;
    listed_site kept = {(double)site.x * TICK, (double)site.y * TICK,
                        (double)(site.z - taker->low) / (double)j->lattice.element};
    double square = pair_square(pair_minus(line_at(taker->u, kept.place), pair_of(kept.x, kept.y)));
    double least = larger(j->potential.inner - j->skin, 0), most = j->potential.outer + j->skin;
    if (square < least * least || square > most * most)
        return;
    if (taker->count < j->capacity)
        taker->found[taker->count] = kept;
    taker->count++;
}

/* The sites that can exert a force on the segment until a node has moved by the skin. Returns how many there
 * are, and writes those that fit. */
INLINE i32 list_sites(GLOBAL const job *j, i32 index, GLOBAL const pair *u, GLOBAL listed_site *found)
{
    i32 count = elements_in(j, index);
    pair across = pair_minus(u[ELEMENTS], u[0]), middle = pair_moved(u[0], across, 0.5);
    tube t = tube_start(&j->lattice, index * ELEMENTS, count, (i64)(middle.x * TICKS), (i64)(middle.y * TICKS),
                        (float)across.x, (float)across.y);
    for (i32 i = 0; i <= count; i++)
        tube_show(&t, (float)(u[i].x - middle.x), (float)(u[i].y - middle.y),
                  (float)((i - count / 2.0) * j->element));
    site_taker taker = {j, u, found, t.low, 0};
    find_sites(&j->lattice, &t, (float)(j->potential.outer + j->skin), &taker);
    return taker.count;
}

#endif
