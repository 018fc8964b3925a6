/* Prepares the search: a shift for each block of the grid, and the bounds on the tile. */
#include "rigid/band.h"
#include "rigid/copies.h"

/* The last block of a row or column moves back to fit, and overlaps its neighbour. */
INLINE shifted_copy copy_numbered(GLOBAL const job *j, i32 number)
{
    GLOBAL const search_plan *plan = &j->search;
    i32 left = lesser(number % plan->across * COPY_SIDE, j->points - COPY_SIDE);
    i32 bottom = lesser(number / plan->across * COPY_SIDE, j->rows - COPY_SIDE);
    i32 to_middle = ((COPY_SIDE - 1) << (j->shift - 1)) - j->origin;
    i32 x = (left << j->shift) + to_middle, y = (bottom << j->shift) + to_middle;
    projection shift = {0, 0, 0, 0};
    for (i32 i = 0; i < 3; i++)
        shift = advance(shift, plan->basis[i],
                        ROUNDED((float)x * plan->rounding[i][0] + (float)y * plan->rounding[i][1]));
    shifted_copy copy = {{shift.x, shift.y, shift.z}, left, bottom, {0, 0}};
    /* A block's mirror image has the same counts, so the tile needs little more than its upper half. */
    if (y < to_units(shift.y)) {
        shifted_copy image = {{-shift.x, -shift.y, -shift.z},
                              j->points - COPY_SIDE - left,
                              j->points - COPY_SIDE - bottom,
                              {0, 0}};
        copy = image;
    }
    copy.in_tile.x = (copy.left << j->shift) - j->origin - to_units(copy.shift.x) - plan->tile.left;
    copy.in_tile.y = (copy.bottom << j->shift) - j->origin - to_units(copy.shift.y) - plan->tile.bottom;
    return copy;
}

INLINE bool lies_in_tile(GLOBAL const job *j, shifted_copy copy)
{
    rectangle tile = j->search.tile;
    i32 side = (COPY_SIDE - 1) << j->shift;
    return copy.in_tile.x >= 0 && copy.in_tile.x + side <= tile.right - tile.left && copy.in_tile.y >= 0 &&
           copy.in_tile.y + side <= tile.top - tile.bottom && copy.shift.z >= -j->search.depth &&
           copy.shift.z <= j->search.depth;
}

STAGE(place_copies, WIDE)
{
    GLOBAL const job *j = jobs + JOB;
    EACH_ITEM (number, j->search.copy_count, WIDE) {
        shifted_copy copy = copy_numbered(j, number);
        ARRAY_AT(shifted_copy, j->search.copies)[number] = copy;
        /* The host has sized the tile for this rounding, but no result may rest on floating point. */
        if (!lies_in_tile(j, copy))
            atomicOr(&outcomes[JOB].misplaced, 1);
    }
    const mark none = {NO_SCORE, 0};
    for (i32 side = 0; side < 2; side++) {
        GLOBAL mark *marks = ARRAY_AT(mark, j->marks[side]);
        EACH_ITEM (i, j->searches && is_wanted(j, side) ? j->rows * j->marks_in_row : 0, WIDE)
            marks[i] = none;
    }
}

/* Eight neighbouring threads take columns a grid step apart, so that they fill one sector of memory. */
INLINE void write_raster_row(GLOBAL const job *j, sweep_shape shape, stretch at,
                             SHARED_POINTER const i32 *cells, GLOBAL i32 *raster)
{
    i32 bits = j->shift - shape.column_shift, threads = 1 << shape.thread_bits, member = THREAD & (threads - 1);
    i32 period = greater(8 << bits, threads), end = lesser(at.tile_left + tile_width(shape), shape.columns);
    i32 to_cell = (THREAD - member + 1) * STRETCH - at.tile_left;
    for (i32 i = member; i < period && at.row < shape.rows; i += threads) {
        i32 column =
            (at.tile_left & -period) + (i & -(8 << bits)) + ((i & 7) << bits) + (i >> 3 & ((1 << bits) - 1));
        column += column < at.tile_left ? period : 0;
        for (GLOBAL i32 *to = raster + raster_place(j, column, at.row); column < end;
             column += period, to += period >> bits)
            *to = cells[to_cell + column];
    }
}

STAGE(bound_tile, WIDE)
{
    SHARED band_space space;
    GLOBAL const job *j = jobs + JOB;
    const sweep_shape shape = j->shape;
    i32 tasks = shape.bands * shape.tiles;
    EACH_TASK (task, search_can_start(j, outcomes + JOB) ? tasks * BITS_SET((u32)j->wanted) : 0) {
        i32 side = task >= tasks || !is_wanted(j, 0) ? 1 : 0;
        stretch at = stretch_of(shape, task >= tasks ? task - tasks : task);
        stretch_counts counts =
            count_band(j, arena, shape, at, j->radius + score_of(side, j->search.growth), false, &space);
#pragma unroll
        for (i32 i = 0; i < STRETCH; i += 4) {
            cell_group group = {{counts.before + counts.rise[i], counts.before + counts.rise[i + 1],
                                 counts.before + counts.rise[i + 2], counts.before + counts.rise[i + 3]}};
            space.groups[THREAD * (STRETCH / 4) + i / 4] = group;
        }
        __syncthreads();
        write_raster_row(j, shape, at, (SHARED_POINTER const i32 *)space.groups,
                         arena + j->search.rasters[side]);
        __syncthreads();
    }
}
