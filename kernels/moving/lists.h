/* The sites that may act on a strip. Finding sites is costly, so each element keeps a far list, with a wide
 * margin or skin. Every few steps, a short near list is picked from it. The far lists are made for a shape
 * somewhat ahead of the line, so that they last longer while it moves on. That would not help the near lists,
 * which go stale through the line's waves and not through its drift. */
#ifndef KERNELS_MOVING_LISTS_H
#define KERNELS_MOVING_LISTS_H

#include "line/sites.h"
#include "moving/strip.h"

#define FAR_AWAY 1e6F

INLINE void put_phasor(GLOBAL float *lists, i32 index, phasor value)
{
    NUMBERS(lists, index) = value.x, NUMBERS(lists, index + 1) = value.y;
}

INLINE void straighten(strip *s, GLOBAL float *lists, i32 capacity)
{
    const phasor zero = {0};
    EACH_ROW (node, NODES) {
        s->at[node] = s->load[node] = s->filtered[node] = zero;
        put_phasor(lists, LISTED_AT(node), zero);
    }
    EACH_ROW (row, ROWS)
        s->depth[row] = 0;
    s->longest_step = zero.x;
    for (i32 index = NEAR_SITE(0, 0); index < NEAR_SITE(0, capacity); index += 3) {
        put_phasor(lists, index, phasor_of(zero.x + FAR_AWAY, zero.x));
        NUMBERS(lists, index + 2) = zero.x;
    }
}

/* Chooses the shape for the next near lists. True if the far lists do not cover it. */
INLINE bool aim_near_lists(GLOBAL const job *j, strip *s, GLOBAL const float *lists)
{
    real farthest = {0};
    EACH_ROW (node, NODES) {
        s->filtered[node] = s->at[node];
        real square = square_of(minus(s->filtered[node], phasor_in(lists, LISTED_AT(node))));
        farthest = LARGER(farthest, square);
    }
    return LANES_WHERE(farthest > j->far.skin) != 0;
}

/* The lists of one lane. Places are measured from the origin. */
struct site_taker {
    GLOBAL const job *j;
    GLOBAL float *lists;
    projection origin;
    i32 most;
};

INLINE void take_site(site_taker *taker, projection site)
{
    GLOBAL const job *j = taker->j;
    GLOBAL float *lists = taker->lists;
    float x = (float)(site.x - taker->origin.x) * TICK, y = (float)(site.y - taker->origin.y) * TICK;
    float place = (float)(site.z - taker->origin.z) * j->per_tick;
    i32 row = lesser((i32)place, ROWS - 1), count = (i32)NUMBER(lists, FAR_COUNT(row));
    place -= (float)row;
    GLOBAL const float *ends = &NUMBER(lists, LISTED_AT(row));
    float away_x = NUMBER(ends, 0) - x + (NUMBER(ends, 2) - NUMBER(ends, 0)) * place;
    float away_y = NUMBER(ends, 1) - y + (NUMBER(ends, 3) - NUMBER(ends, 1)) * place;
    float square = away_x * away_x + away_y * away_y;
    if (square < j->far.least || square > j->far.most)
        return;
    GLOBAL float *kept = &NUMBER(lists, FAR_SITE(row, lesser(count, j->capacity - 1), j->capacity));
    NUMBER(kept, 0) = x, NUMBER(kept, 1) = y, NUMBER(kept, 2) = place;
    NUMBER(lists, FAR_COUNT(row)) = (float)(count + 1);
    taker->most = greater(taker->most, count + 1);
}

/* Returns the length of the longest list, which may not have fitted. */
INLINE i32 list_lane(GLOBAL const job *j, GLOBAL float *lists, i32 index, factor origin)
{
    projection zero = {(i64)(origin.x * TICKS), (i64)(origin.y * TICKS), index * ROWS * j->lattice.element, 0};
    factor first = {NUMBER(lists, LISTED_AT(0)), NUMBER(lists, LISTED_AT(0) + 1)};
    factor last = {NUMBER(lists, LISTED_AT(ROWS)), NUMBER(lists, LISTED_AT(ROWS) + 1)};
    factor middle = {(first.x + last.x) * 0.5F, (first.y + last.y) * 0.5F};
    tube t = tube_start(&j->lattice, index * ROWS, ROWS, zero.x + (i64)(middle.x * TICKS),
                        zero.y + (i64)(middle.y * TICKS), last.x - first.x, last.y - first.y);
    for (i32 node = 0; node < NODES; node++)
        tube_show(&t, NUMBER(lists, LISTED_AT(node)) - middle.x, NUMBER(lists, LISTED_AT(node) + 1) - middle.y,
                  (float)(2 * node - ROWS) * 0.5F * j->element);
    for (i32 row = 0; row < ROWS; row++)
        NUMBER(lists, FAR_COUNT(row)) = 0;
    site_taker taker = {j, lists, zero, 0};
    find_sites(&j->lattice, &t, j->far_reach, &taker);
    return taker.most;
}

/* The line is taken to go on as it has since the last far lists, by `shift`. */
INLINE factor far_lead(factor shift, float skin)
{
    factor lead = {0.42F * shift.x, 0.42F * shift.y};
    while (lead.x * lead.x + lead.y * lead.y > 0.6F * skin)
        lead.x *= 0.875F, lead.y *= 0.875F;
    return lead;
}

/* The origin has just moved by `shift`, to keep the line's own numbers small. */
INLINE void aim_far_lists(GLOBAL const job *j, strip *s, GLOBAL float *lists, factor shift)
{
    phasor lead = phasor_from(far_lead(shift, j->far.skin));
    EACH_ROW (node, NODES) {
        s->at[node] = minus(s->at[node], phasor_from(shift));
        s->filtered[node] = minus(s->filtered[node], phasor_from(shift));
        put_phasor(lists, LISTED_AT(node), plus(s->filtered[node], lead));
    }
}

INLINE i32 make_far_lists(GLOBAL const job *j, GLOBAL float *lists, i32 index, factor origin)
{
    i32 most = 0;
    for (i32 lane = 0; lane < WIDTH; lane++)
        most = greater(most, list_lane(j, lists + lane, index + lane, origin));
    return most;
}

/* Sites keep their order, so the sums of their forces do not depend on the width. Returns the new depth. */
INLINE i32 filter_row(GLOBAL const job *j, GLOBAL float *lists, i32 row, phasor at, phasor rise, i32 depth)
{
    const i32 at_once = 8 * (i32)sizeof(lane_bits) / WIDTH, stride = 3 * ROWS * SIDE_BY_SIDE;
    GLOBAL float *near = &NUMBER(lists, NEAR_SITE(row, 0));
    GLOBAL const float *far = &NUMBER(lists, FAR_SITE(row, 0, j->capacity));
    real zero = {0}, left = NUMBERS(lists, FAR_COUNT(row));
    float least = j->near.least, most = j->near.most;
    i32 counts[WIDTH] = {0}, longest = 0;
    for (i32 lane = 0; lane < WIDTH; lane++)
        longest = greater(longest, lesser((i32)LANE(left, lane), j->capacity));
    NOT_UNROLLED
    for (; depth > 0; depth--)
        NUMBERS(near + (depth - 1) * stride, 0) = zero + FAR_AWAY;
    for (; longest > 0; longest -= at_once, far += at_once * stride) {
        lane_bits hits = 0;
        i32 count = lesser(longest, at_once);
        NOT_UNROLLED
        for (i32 k = 0; k < count; k++, left -= 1) {
            GLOBAL const float *site = far + k * stride;
            real square = square_of(plus(minus(at, phasor_in(site, 0)), scaled(rise, NUMBERS(site, 2))));
            hits |= LANES_WHERE((square >= least) & (square <= most) & (left > 0)) << k * WIDTH;
        }
        for (; hits; hits &= hits - 1) {
            u32 hit = (u32)LOWEST_LANE_BIT(hits), lane = hit % WIDTH;
            GLOBAL const float *site = far + hit / WIDTH * stride + lane;
            GLOBAL float *kept = near + counts[lane]++ * stride + lane;
            NUMBER(kept, 0) = NUMBER(site, 0), NUMBER(kept, 1) = NUMBER(site, 1),
                         NUMBER(kept, 2) = NUMBER(site, 2);
            depth = greater(depth, counts[lane]);
        }
    }
    return depth;
}

INLINE void make_near_lists(GLOBAL const job *j, strip *s, GLOBAL float *lists)
{
    EACH_ROW (row, ROWS)
        s->depth[row] = filter_row(j, lists, row, s->filtered[row],
                                   minus(s->filtered[row + 1], s->filtered[row]), s->depth[row]);
}

#endif
