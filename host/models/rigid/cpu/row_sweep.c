/* Sites are projected once for all radii, into shells between one length and the next. A row's differences
 * then grow shell by shell, so a sweep of many lengths has the chord ends of its longest alone. */
#include "models/rigid/cpu/row_sweep.h"

#include <string.h>

typedef struct {
    site_array *shells;
    box slabs[MAX_GROUP]; /* nested, shortest first */
    size_t count;
    i32 origin;
} shell_set;

static int by_radius_then_length(const void *a, const void *b)
{
    const problem *p = &((const sweep_request *)a)->posed, *q = &((const sweep_request *)b)->posed;
    if (p->nodes.shift != q->nodes.shift)
        return q->nodes.shift - p->nodes.shift;
    if (p->nodes.radius != q->nodes.radius)
        return p->nodes.radius - q->nodes.radius;
    return (p->slab.high.z > q->slab.high.z) - (p->slab.high.z < q->slab.high.z);
}

/* The shortest slab that reaches up to `z`. */
static size_t shell_reaching(const shell_set *set, i64 z)
{
    size_t shell = 0;
    while (shell < set->count && set->slabs[shell].high.z < z)
        shell++;
    return shell;
}

static void add_shell(shell_set *set, box slab)
{
    size_t at = shell_reaching(set, slab.high.z);
    if (at < set->count && set->slabs[at].high.z == slab.high.z)
        return;
    memmove(&set->slabs[at + 1], &set->slabs[at], (set->count++ - at) * sizeof slab);
    set->slabs[at] = slab;
}

typedef struct {
    site_array *sites;
    i32 origin;
} site_sink;

static bool keep_in_units(void *sink, const projection *sites, size_t count)
{
    const site_sink own = *(site_sink *)sink;
    if (!array_reserve(own.sites, own.sites->count + count))
        return false;
    site *out = own.sites->items + own.sites->count;
    for (size_t i = 0; i < count; i++)
        out[i] = (site){to_units(sites[i].x) + own.origin, to_units(sites[i].y) + own.origin, 0};
    own.sites->count += count;
    return true;
}

static bool project_shells(shell_set *set, const frame *view, box across)
{
    for (size_t i = 0; i < set->count; i++) {
        site_sink sink = {&set->shells[i], set->origin};
        sink.sites->count = 0;
        box lower = across, upper = across;
        lower.low.z = set->slabs[i].low.z;
        lower.high.z = i ? set->slabs[i - 1].low.z : set->slabs[i].high.z;
        upper.low.z = i ? set->slabs[i - 1].high.z : 0;
        upper.high.z = set->slabs[i].high.z;
        if (!frame_walk(view, lower, keep_in_units, &sink) ||
            (i && !frame_walk(view, upper, keep_in_units, &sink)))
            return false;
    }
    return true;
}

static i64 row_sum(row_summary summary, const i32 *counts, i32 columns)
{
    i64 sum = (i64)summary.min * columns;
    if ((i64)(summary.max - summary.min) * columns <= UINT32_MAX)
        return sum + (u32)(summary.wrapped_sum - (u32)sum);
    for (i32 i = 0; i < columns; i++)
        sum += counts[i] - summary.min;
    return sum;
}

/* A layer is counted in bytes until a row of it outgrows them. */
static row_summary scan_layer(sweep_layer *layer, const inner_loops *loops, row_buffer *buffer, bool clears)
{
    i32 points = layer->tracker.shape.columns;
    if (layer->in_bytes) {
        row_summary summary = loops->scan_bytes(buffer->differences, points, (uint8_t *)buffer->counts);
        layer->in_bytes = summary.max < INT8_MAX;
        if (layer->in_bytes && clears)
            memset(buffer->differences - ROW_MARGIN, 0, ((size_t)points + ROW_MARGIN) * sizeof(i32));
        if (layer->in_bytes)
            return summary;
    }
    return loops->scan(buffer->differences, points, clears, buffer->counts);
}

/* `value` is the extreme of the row that was scanned last. */
static bool keep_marks(sweep_layer *layer, const inner_loops *loops, const i32 *counts, i32 row,
                       extreme_kind which, i32 value, i32 *best)
{
    if (which == MAXIMUM ? value < *best : value > *best)
        return true;
    if (value != *best)
        marked_rows_clear(&layer->marks[which]);
    *best = value;
    i32 points = layer->tracker.shape.columns;
    u64 *words = marked_rows_add(&layer->marks[which], row);
    if (words && layer->in_bytes)
        loops->mark_equal_bytes((const uint8_t *)counts, points, value, words);
    else if (words)
        loops->mark_equal(counts, points, value, words);
    return words;
}

static bool add_row(sweep_layer *layer, const inner_loops *loops, row_buffer *buffer, i32 row, i32 rows,
                    bool is_longest, const sweep_request *request)
{
    count_record *record = request->record;
    const bool *wants = request->posed.wants;
    if (!disc_tracker_add_row(&layer->tracker, loops, row, buffer->differences))
        return false;
    i32 points = layer->tracker.shape.columns;
    const i32 *counts = buffer->counts;
    row_summary summary = scan_layer(layer, loops, buffer, is_longest);
    layer->sum += row_sum(summary, counts, points) * (points - 1 - row >= rows ? 2 : 1);
    return (!wants[MAXIMUM] ||
            keep_marks(layer, loops, counts, row, MAXIMUM, summary.max, &record->max.count)) &&
           (!wants[MINIMUM] || keep_marks(layer, loops, counts, row, MINIMUM, summary.min, &record->min.count));
}

static bool finish_layer(sweep_layer *layer, const grid *g, count_record *record)
{
    record->mean = (double)layer->sum / ((double)g->points * g->points);
    return cluster(&layer->marks[MAXIMUM], g, &record->max) && cluster(&layer->marks[MINIMUM], g, &record->min);
}

/* The requests have one radius and rising lengths. */
static bool sweep_lengths(sweep_memory *memory, const inner_loops *loops, const shell_set *set,
                          const sweep_request *requests, size_t count, i32 rows, i32 *map)
{
    const grid *g = &requests->posed.nodes;
    raster shape = {g->points, rows, g->shift, g->shift, g->radius, true};
    if (!row_buffer_prepare(&memory->row, g->points))
        return false;
    for (size_t i = 0, used = 0; i < count; i++) {
        sweep_layer *layer = &memory->layers[i];
        size_t end = shell_reaching(set, requests[i].posed.slab.high.z) + 1;
        double length = 2 * (double)requests[i].posed.slab.high.z / AXIAL_SCALE;
        double density = SITE_DENSITY * fmax(length, 1) / (g->scale * g->scale);
        if (!raster_sort_sites(&shape, set->shells + used, end - used, density, &layer->sites))
            return false;
        used = end;
        disc_tracker_start(&layer->tracker, &shape, &layer->sites);
        layer->sum = 0;
        layer->in_bytes = loops->scan_bytes && !map;
        if (!marked_rows_start(&layer->marks[MAXIMUM], g->points, rows) ||
            !marked_rows_start(&layer->marks[MINIMUM], g->points, rows))
            return false;
        *requests[i].record = (count_record){.max.count = -1, .min.count = INT32_MAX};
    }
    for (i32 row = 0; row < rows; row++) {
        for (size_t i = 0; i < count; i++)
            if (!add_row(&memory->layers[i], loops, &memory->row, row, rows, i + 1 == count, &requests[i]))
                return false;
        if (map)
            memcpy(map + (i64)row * g->points, memory->row.counts, (size_t)g->points * sizeof *map);
    }
    for (size_t i = 0; i < count; i++)
        if (!finish_layer(&memory->layers[i], g, requests[i].record))
            return false;
    return true;
}

static size_t same_radius(const sweep_request *requests, size_t count)
{
    size_t same = 1;
    while (same < count && requests[same].posed.nodes.radius == requests->posed.nodes.radius &&
           requests[same].posed.nodes.shift == requests->posed.nodes.shift)
        same++;
    return same;
}

/* How many requests to project together: radii join while that lists fewer sites than doing them apart. */
static size_t worth_sharing(const sweep_request *requests, size_t count)
{
    size_t shared = 0;
    double longest = 0, volume = 0;
    while (shared < count && requests[shared].posed.nodes.shift == requests->posed.nodes.shift) {
        size_t end = shared + same_radius(requests + shared, count - shared);
        box slab = requests[end - 1].posed.slab;
        double area = pow((double)(slab.high.x - slab.low.x), 2), length = (double)(slab.high.z - slab.low.z);
        longest = fmax(longest, length);
        if (shared && area * longest > volume + area * length)
            break;
        volume = area * longest;
        shared = end;
    }
    return shared;
}

static bool sweep_radii(sweep_memory *memory, const inner_loops *loops, const sweep_request *requests,
                        size_t count, i32 *map)
{
    problem widest = requests[count - 1].posed;
    shell_set set = {.shells = memory->shells, .origin = widest.nodes.origin};
    for (size_t i = 0; i < count; i++)
        add_shell(&set, requests[i].posed.slab);
    i32 rows = map ? widest.nodes.points : 0;
    for (size_t i = 0; i < set.count; i++) {
        widest.slab.low.z = set.slabs[i].low.z;
        widest.slab.high.z = set.slabs[i].high.z;
        rows = greater(rows, problem_rows(&widest));
    }
    if (!project_shells(&set, &widest.view, problem_slab(&widest, rows)))
        return false;
    for (size_t first = 0, same = 0; first < count; first += same) {
        same = same_radius(requests + first, count - first);
        if (!sweep_lengths(memory, loops, &set, requests + first, same, rows, map))
            return false;
    }
    return true;
}

bool sweep_group(sweep_memory *memory, const inner_loops *loops, sweep_request *requests, size_t count,
                 i32 *map)
{
    qsort(requests, count, sizeof *requests, by_radius_then_length);
    for (size_t first = 0, shared = 0; first < count; first += shared) {
        shared = worth_sharing(requests + first, count - first);
        if (!sweep_radii(memory, loops, requests + first, shared, map))
            return false;
    }
    return true;
}

void sweep_memory_free(sweep_memory *memory)
{
    for (size_t i = 0; i < MAX_GROUP; i++) {
        free(memory->shells[i].items);
        site_grid_free(&memory->layers[i].sites);
        disc_tracker_free(&memory->layers[i].tracker);
        marked_rows_free(&memory->layers[i].marks[MAXIMUM]);
        marked_rows_free(&memory->layers[i].marks[MINIMUM]);
    }
    free(memory->row.memory.items);
}
