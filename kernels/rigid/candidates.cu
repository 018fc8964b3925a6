/* Counts exactly the points that the screen has left open, and marks the best of them. */
#include "common/block.h"
#include "rigid/bins.h"
#include "rigid/copies.h"

/* This lane's share of the tile's listed sites that the point captures. Single precision decides all but those
 * whose edge passes within a few units. */
INLINE i32 count_share(GLOBAL const job *j, GLOBAL const i32 *arena, i32 place)
{
    shifted_copy copy = copy_holding(j, arena, place);
    centre steps = steps_in_copy(place), offset = {steps.x << j->shift, steps.y << j->shift};
    i32 x = copy.in_tile.x + offset.x, y = copy.in_tile.y + offset.y, captured = 0;
    float radius = (float)j->radius, doubt = 2 * (radius + 8) * (radius * 0x1p-21F + 4);
    site_range near = sites_between(j, arena, y - j->radius - 4, y + j->radius + 4);
    GLOBAL const centre *sites = ARRAY_AT(const centre, j->sites);
    for (i32 i = near.first + THREAD; i < near.end; i += NARROW) {
        centre c = sites[i];
        float dx = (float)(c.x - x), dy = (float)(c.y - y), excess = dx * dx + (dy * dy - radius * radius);
        bool inside = excess < 0;
        if (MAGNITUDE(excess) <= doubt) {
            c = site_in_copy(j, copy, ARRAY_AT(const fine_site, j->search.fine_sites)[i]);
            inside = captures(c.x - offset.x, c.y - offset.y, j->radius);
        }
        captured += inside ? 1 : 0;
    }
    return captured;
}

/* The highest bounds go first, since their scores rule out most of the rest. The last round takes all. */
INLINE i32 least_bound_due(GLOBAL const job *j, GLOBAL outcome *result, i32 side, i32 round)
{
    i32 best = ATOMIC_LOAD(result->best + side), margin = (round == 2 ? 2 : 1) * (j->search.slack / 2 + 1);
    return round == CANDIDATE_ROUNDS - 1 ? best : greater(best, result->top_bound[side] - margin);
}

/* Each lane looks at one point, and all count those that are due. Neighbours in the list are often due
 * together, so they go to different blocks. */
INLINE void count_side(GLOBAL const job *j, GLOBAL i32 *arena, GLOBAL outcome *result, i32 side,
                       launch_part part, SHARED_POINTER lane_space *lanes)
{
    GLOBAL open_point *points = ARRAY_AT(open_point, j->search.candidates[side]);
    i32 count = result->candidates[side] <= j->search.candidate_capacity ? result->candidates[side] : 0;
    i32 groups = lesser(greater((count + NARROW - 1) / NARROW, part.blocks), count);
    EACH_TASK (group, groups) {
        i32 own = THREAD * groups + group;
        bool is_due = own < count && points[own].score == NO_SCORE &&
                      points[own].bound >= least_bound_due(j, result, side, part.round);
        u32 due = lanes_where(lanes, is_due && ATOMIC_LOAD(&result->counted) <= j->search.budget);
        if (THREAD == 0 && due != 0)
            atomicAdd(&result->counted, BITS_SET(due));
        for (; due; due &= due - 1) {
            GLOBAL open_point *point = points + lowest_bit(due) * groups + group;
            i32 score =
                score_of(side, lanes_sum(lanes, count_share(j, arena, point->place)) + point->correction);
            if (THREAD == 0) {
                point->score = score;
                atomicMax(result->best + side, score);
            }
        }
    }
}

STAGE(count_candidates, NARROW)
{
    SHARED lane_space lanes;
    for (i32 side = 0; side < 2; side++)
        count_side(jobs + JOB, arena, outcomes + JOB, side, part, &lanes);
}

INLINE void mark_point(GLOBAL const job *j, GLOBAL mark *marks, i32 column, i32 row, i32 score)
{
    if (row >= j->rows)
        return;
    GLOBAL mark *own = marks + row * j->marks_in_row + column / STRETCH;
    atomicMax(&own->score, score);
    atomicOr(&own->bits, 1U << column % STRETCH);
}

STAGE(mark_candidates, WIDE)
{
    GLOBAL const job *j = jobs + JOB;
    GLOBAL const outcome *result = outcomes + JOB;
    for (i32 side = 0; side < 2; side++) {
        GLOBAL mark *marks = ARRAY_AT(mark, j->marks[side]);
        EACH_ITEM (i, extremes_are_marked(j, result) ? result->candidates[side] : 0, WIDE) {
            open_point point = ARRAY_AT(open_point, j->search.candidates[side])[i];
            if (point.score != result->best[side])
                continue;
            shifted_copy copy = copy_holding(j, arena, point.place);
            centre steps = steps_in_copy(point.place);
            i32 column = copy.left + steps.x, row = copy.bottom + steps.y;
            mark_point(j, marks, column, row, point.score);
            mark_point(j, marks, j->points - 1 - column, j->points - 1 - row, point.score);
        }
    }
}
