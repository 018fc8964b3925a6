#include "models/rigid/cpu/rows.h"

#include <string.h>

/* Discs are taken whole while the raster is at least this many radii wide. */
enum { WHOLE_DISC_WIDTH = 8 };

/* Strips and bands are this fraction of the raster's width, which is also about the share of wasted ends. */
#define BAND_FRACTION (1.0 / 48)

bool row_buffer_prepare(row_buffer *row, i32 columns)
{
    size_t padded = ((size_t)columns + 2UL * ROW_MARGIN + 2UL * WORD) / MAX_LANES * MAX_LANES;
    if (!array_reserve(&row->memory, 2 * padded + MAX_LANES))
        return false;
    memset(row->memory.items, 0, row->memory.capacity * sizeof(i32));
    size_t misalignment = (uintptr_t)row->memory.items / sizeof(i32) % MAX_LANES;
    row->differences = row->memory.items + (MAX_LANES - misalignment) + ROW_MARGIN;
    row->counts = row->differences + padded - ROW_MARGIN;
    return true;
}

static i32 raster_width(const raster *shape)
{
    return (shape->columns - 1) << shape->column_shift;
}

/* No smeared disc reaches farther from its centre. */
static i32 outer_radius(const raster *shape)
{
    return shape->radius + greater(shape->growth, 0) + greater(shape->widening, 0);
}

static bool takes_whole_discs(const raster *shape)
{
    return shape->radius <= raster_width(shape) / WHOLE_DISC_WIDTH;
}

bool raster_sort_sites(const raster *shape, const site_array *lists, size_t list_count, double density,
                       site_grid *g)
{
    i32 width = raster_width(shape);
    rectangle area = {0, width, 0, (shape->rows - 1) << shape->row_shift};
    area = rectangle_grown(area, outer_radius(shape) + 1);
    if (takes_whole_discs(shape))
        return site_grid_build(g, lists, list_count, area, shape->radius / 24.0, 0x1p30, false);
    double side = fmax(fmin(width * BAND_FRACTION, shape->radius / 8.0), sqrt(1 / density));
    return site_grid_build(g, lists, list_count, area, side, side, false);
}

void disc_tracker_start(disc_tracker *tracker, const raster *shape, const site_grid *sites)
{
    tracker->shape = *shape;
    tracker->sites = sites;
    tracker->band_end = 0;
    double band = fmin(raster_width(shape) * BAND_FRACTION, shape->radius / 8.0);
    tracker->band_rows = takes_whole_discs(shape) ? 0 : greater((i32)band >> shape->row_shift, 4);
}

static bool append(coordinate_list *list, const site_grid *g, i32 first, i32 end)
{
    size_t count = (size_t)(end - first), used = list->x.count;
    if (!array_reserve(&list->x, used + count + PADDING) || !array_reserve(&list->y, used + count + PADDING))
        return false;
    memcpy(list->x.items + used, g->x.items + first, count * sizeof(i32));
    memcpy(list->y.items + used, g->y.items + first, count * sizeof(i32));
    list->x.count += count;
    return true;
}

/* The padding ends past the row, where it does no harm. */
static void pad(coordinate_list *list, const raster *shape)
{
    pad_coordinates(list->x.items + list->x.count, list->y.items + list->x.count,
                    raster_width(shape) + (1 << (shape->column_shift - 1)), -outer_radius(shape) - 1);
}

static double half_chord(double dy, double radius)
{
    return dy < radius ? sqrt((radius - dy) * (radius + dy)) : 0;
}

static bool list_arcs(disc_tracker *t, i32 first_row)
{
    const site_grid *g = t->sites;
    t->band_end = lesser(first_row + t->band_rows, t->shape.rows);
    i32 low = first_row << t->shape.row_shift, high = (t->band_end - 1) << t->shape.row_shift;
    i32 radius = t->shape.radius, growth = t->shape.growth, widening = t->shape.widening,
        width = raster_width(&t->shape);
    i32 last = site_grid_strip(g, high + radius + growth);
    t->opening.x.count = t->closing.x.count = 0;
    t->open_before = 0;
    for (i32 strip = site_grid_strip(g, low - radius - growth); strip <= last; strip++) {
        double bottom = g->area.bottom + ldexp(strip, g->strip_shift), top = bottom + (1 << g->strip_shift);
        i32 longest = (i32)half_chord(fmax(0, fmax(0, fmax(bottom - high, low - top)) - growth), radius) + 2 +
                      greater(widening, 0);
        i32 shortest =
            (i32)half_chord(fmax(0, fmax(top - low, high - bottom) - growth), radius) - 2 + lesser(widening, 0);
        i32 opens = site_grid_index(g, strip, shortest, 0), closes = site_grid_index(g, strip, -longest, 0);
        t->open_before += opens - closes;
        if (!append(&t->opening, g, opens, site_grid_index(g, strip, width + longest, 1)) ||
            !append(&t->closing, g, closes, site_grid_index(g, strip, width - shortest, 1)))
            return false;
    }
    pad(&t->opening, &t->shape);
    pad(&t->closing, &t->shape);
    return true;
}

bool disc_tracker_add_row(disc_tracker *tracker, const inner_loops *loops, i32 row, i32 *differences)
{
    const raster *shape = &tracker->shape;
    scan_line line = {row << shape->row_shift, shape->radius, shape->column_shift,
                      shape->columns,          shape->exact,  shape->growth,
                      shape->widening};
    if (work_is_stopped())
        return false;
    if (!tracker->band_rows) {
        const site_grid *g = tracker->sites;
        i32 first = site_grid_index(g, site_grid_strip(g, line.y - line.radius - line.growth), g->area.left, 0);
        i32 end = site_grid_index(g, site_grid_strip(g, line.y + line.radius + line.growth), g->area.right, 1);
        loops->add_chords(&line, g->x.items + first, g->y.items + first, end - first, CHORD_BOTH, differences);
        return true;
    }
    if (row >= tracker->band_end && !list_arcs(tracker, row))
        return false;
    const coordinate_list *left = &tracker->opening, *right = &tracker->closing;
    differences[-1] += tracker->open_before;
    loops->add_chords(&line, left->x.items, left->y.items, (i32)left->x.count, CHORD_OPENS, differences);
    loops->add_chords(&line, right->x.items, right->y.items, (i32)right->x.count, CHORD_CLOSES, differences);
    return true;
}

void disc_tracker_free(disc_tracker *tracker)
{
    free(tracker->opening.x.items);
    free(tracker->opening.y.items);
    free(tracker->closing.x.items);
    free(tracker->closing.y.items);
}
