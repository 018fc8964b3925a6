/* The one question that clustering asks of the marks: which extremal points lie in a rectangle of the grid? */
#ifndef KERNELS_RIGID_MARKS_H
#define KERNELS_RIGID_MARKS_H

#include "common/block.h"

typedef struct {
    GLOBAL const mark *marks;
    i32 best, in_row, rows, points;
} mark_map;

/* The extent is inside out if there is no point. */
typedef struct {
    rectangle extent;
    i32 points;
} survey;

INLINE mark_map mark_map_of(GLOBAL const job *j, GLOBAL const i32 *arena, GLOBAL const outcome *result,
                            i32 side)
{
    mark_map map = {ARRAY_AT(const mark, j->marks[side]), result->best[side], j->marks_in_row, j->rows,
                    j->points};
    return map;
}

INLINE rectangle turned_over(rectangle r, i32 points)
{
    rectangle image = {points - 1 - r.right, points - 1 - r.left, points - 1 - r.top, points - 1 - r.bottom};
    return image;
}

/* Widens `found` by the marks in rows that were counted. */
INLINE survey add_marks(survey found, mark_map map, rectangle area)
{
    for (i32 left = area.left / STRETCH * STRETCH; left <= area.right && area.bottom <= area.top;
         left += STRETCH) {
        u32 wanted =
                (~0U << greater(area.left - left, 0)) & ((2U << lesser(area.right - left, STRETCH - 1)) - 1),
            seen = 0;
        GLOBAL const mark *next = map.marks + area.bottom * map.in_row + left / STRETCH;
        for (i32 row = area.bottom; row <= area.top; row++, next += map.in_row) {
            mark own = *next;
            if (own.score != map.best || (own.bits & wanted) == 0)
                continue;
            seen |= own.bits & wanted;
            found.points += BITS_SET(own.bits & wanted);
            found.extent.bottom = lesser(found.extent.bottom, row);
            found.extent.top = greater(found.extent.top, row);
        }
        if (seen != 0) {
            found.extent.left = lesser(found.extent.left, left + lowest_bit(seen));
            found.extent.right = greater(found.extent.right, left + HIGHEST_BIT(seen));
        }
    }
    return found;
}

/* The rows that were not counted are read from their mirror images. */
INLINE survey survey_of(mark_map map, rectangle area)
{
    survey found = {{map.points, -1, map.points, -1}, 0};
    rectangle counted = area, imaged = area;
    counted.top = lesser(area.top, map.rows - 1);
    imaged.bottom = greater(area.bottom, map.rows);
    found = add_marks(found, map, turned_over(imaged, map.points));
    found.extent = turned_over(found.extent, map.points);
    return add_marks(found, map, counted);
}

#endif
