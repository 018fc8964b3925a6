/* Bounds the score at every point of a copy, and lists the points that may be extremal. A narrow block takes
 * one copy at a time, and each lane owns one of its columns. */
#include "common/block.h"
#include "rigid/bins.h"
#include "rigid/copies.h"

typedef struct {
    i32 corrections[COPY_SIDE + 1][COPY_SIDE]; /* the last row takes the chord ends above the copy */
    centre discs[NARROW];
    lane_space lanes;
} screen_space;

INLINE void add_to_column(GLOBAL const job *j, centre disc, i32 sign, SHARED_POINTER screen_space *space)
{
    i32 radius = j->radius, shift = j->shift, dx = (THREAD << shift) - disc.x;
    i32 half_chord = rough_half_chord(dx, radius);
    space->corrections[clamped(chord_end(disc.y, dx, half_chord, -1, radius, shift), 0, COPY_SIDE)][THREAD] +=
        sign;
    space->corrections[clamped(chord_end(disc.y, dx, half_chord, 1, radius, shift), 0, COPY_SIDE)][THREAD] -=
        sign;
}

/* Adds the discs that the shift carries across one face. Returns the balance of those that this lane found to
 * cover the whole copy. */
INLINE i32 add_end_discs(GLOBAL const job *j, GLOBAL const i32 *arena, shifted_copy copy, i32 face,
                         SHARED_POINTER screen_space *space)
{
    i64 from = copy.shift.z > 0 ? -copy.shift.z : 0, to = copy.shift.z > 0 ? 0 : -copy.shift.z;
    i32 sign = (copy.shift.z > 0) == (face == 0) ? 1 : -1, side = (COPY_SIDE - 1) << j->shift, covering = 0;
    const rectangle block = {0, side, 0, side};
    site_range near = sites_in_bins(j, arena, end_bin(j, face, from), end_bin(j, face, to));
    GLOBAL const fine_site *sites = ARRAY_AT(const fine_site, j->search.fine_sites);
    from += j->faces[face];
    to += j->faces[face];
    for (i32 first = near.first; first < near.end; first += NARROW) {
        fine_site s = sites[lesser(first + THREAD, near.end - 1)];
        centre c = site_in_copy(j, copy, s);
        bool carried = first + THREAD < near.end && s.z >= from && s.z < to;
        bool covers = disc_covers(c.x, c.y, j->radius, block),
             touches = disc_touches(c.x, c.y, j->radius, block);
        covering += carried && covers ? 1 : 0;
        space->discs[THREAD] = c;
        __syncthreads();
        for (u32 crossing = lanes_where(&space->lanes, carried && covers != touches); crossing;
             crossing &= crossing - 1)
            add_to_column(j, space->discs[lowest_bit(crossing)], sign, space);
        __syncthreads();
    }
    return sign * covering;
}

typedef struct {
    i32 rows[COPY_SIDE];
} column_corrections;

/* What each point's count has beyond that of the tile's listed sites. The space keeps it for the other lanes.
 */
INLINE column_corrections find_corrections(GLOBAL const job *j, GLOBAL const i32 *arena,
                                           GLOBAL const outcome *result, shifted_copy copy,
                                           SHARED_POINTER screen_space *space)
{
#pragma unroll
    for (i32 row = 0; row <= COPY_SIDE; row++)
        space->corrections[row][THREAD] = 0;
    i32 balance = 0;
    for (i32 face = 0; face < 2; face++)
        balance += add_end_discs(j, arena, copy, face, space);
    i32 total = result->covering + lanes_sum(&space->lanes, balance);
    column_corrections own;
#pragma unroll
    for (i32 row = 0; row < COPY_SIDE; row++)
        space->corrections[row][THREAD] = own.rows[row] = total += space->corrections[row][THREAD];
    return own;
}

/* The bounds on the tile's count along this lane's column. */
typedef struct {
    GLOBAL const i32 *first;
    i32 stride;
} raster_column;

INLINE raster_column column_of(GLOBAL const job *j, GLOBAL const i32 *arena, shifted_copy copy, i32 side)
{
    i32 place = raster_place(j, nearest(copy.in_tile.x, j->shape.column_shift),
                             nearest(copy.in_tile.y, j->shape.row_shift));
    raster_column column = {arena + j->search.rasters[side] + place + THREAD,
                            raster_place(j, 0, 1 << (j->shift - j->shape.row_shift))};
    return column;
}

INLINE i32 highest_bound(raster_column column, i32 side, const column_corrections *corrections)
{
    i32 extreme = score_of(side, NO_SCORE);
#pragma unroll
    for (i32 row = 0; row < COPY_SIDE; row++, column.first += column.stride) {
        i32 count = *column.first + corrections->rows[row];
        extreme = side == 0 ? greater(extreme, count) : lesser(extreme, count);
    }
    return score_of(side, extreme);
}

/* Lists a copy's candidates: in the trial one point with its highest bound, and later all that reach the best
 * score. Each thread first finds the highest bound of one column. Few columns hold a candidate, so the warp
 * then takes those one at a time, with a thread for each row. */
INLINE void screen_side(GLOBAL const job *j, GLOBAL i32 *arena, GLOBAL outcome *result, shifted_copy copy,
                        i32 number, i32 side, bool is_trial, const column_corrections *corrections,
                        SHARED_POINTER screen_space *space)
{
    raster_column own = column_of(j, arena, copy, side);
    i32 highest = is_wanted(j, side) ? highest_bound(own, side, corrections) : NO_SCORE;
    i32 top = lanes_greatest(&space->lanes, highest), least = is_trial ? top : result->best[side];
    u32 columns = lanes_where(&space->lanes, is_wanted(j, side) && highest >= least);
    if (THREAD == 0 && columns != 0)
        atomicMax(result->top_bound + side, top);
    for (columns &= is_trial ? 0U - columns : ~0U; columns; columns &= columns - 1) {
        i32 column = lowest_bit(columns), correction = space->corrections[THREAD][column];
        open_point point = {place_in_copies(number, column, THREAD),
                            score_of(side, own.first[THREAD * own.stride + column - THREAD] + correction),
                            correction, NO_SCORE};
        u32 rows = lanes_where(&space->lanes, point.bound >= least);
        if (point.bound >= least && (!is_trial || THREAD == lowest_bit(rows))) {
            i32 index = atomicAdd(result->candidates + side, 1);
            if (index < j->search.candidate_capacity)
                ARRAY_AT(open_point, j->search.candidates[side])[index] = point;
        }
    }
}

/* Round 0 is a trial on a few copies, which gives the search a score to beat. */
STAGE(screen_copies, NARROW)
{
    SHARED screen_space space;
    GLOBAL const job *j = jobs + JOB;
    GLOBAL outcome *result = outcomes + JOB;
    i32 spacing = part.round == 0 ? TRIAL_SPACING : 1;
    EACH_TASK (task, search_can_start(j, result) ? (j->search.copy_count + spacing - 1) / spacing : 0) {
        shifted_copy copy = ARRAY_AT(const shifted_copy, j->search.copies)[task * spacing];
        const column_corrections own = find_corrections(j, arena, result, copy, &space);
        __syncthreads();
        screen_side(j, arena, result, copy, task * spacing, 0, part.round == 0, &own, &space);
        screen_side(j, arena, result, copy, task * spacing, 1, part.round == 0, &own, &space);
        __syncthreads();
    }
}
