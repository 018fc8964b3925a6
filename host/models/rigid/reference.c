/* The oracle: it tests every site against every grid point near it, stores the whole map and uses
 * no symmetry. */
#include "models/rigid/clusters.h"
#include "models/rigid/rigid.h"

#include <string.h>

typedef struct {
    grid nodes;
    i32 *counts;
} count_map;

static bool add_sites(void *context, const projection *sites, size_t count)
{
    const count_map *map = context;
    const grid g = map->nodes;
    for (size_t s = 0; s < count && !work_is_stopped(); s++) {
        i32 x = to_units(sites[s].x) + g.origin, y = to_units(sites[s].y) + g.origin;
        i32 left = greater((x - g.radius) >> g.shift, 0),
            right = lesser((x + g.radius) >> g.shift, g.points - 1);
        i32 low = greater((y - g.radius) >> g.shift, 0), high = lesser((y + g.radius) >> g.shift, g.points - 1);
        for (i64 j = low; j <= high; j++)
            for (i64 i = left; i <= right; i++)
                map->counts[j * g.points + i] += captures((i << g.shift) - x, (j << g.shift) - y, g.radius);
    }
    return true;
}

mesopin_status reference_map(const scene *s, const query *q, i32 *counts)
{
    problem p = problem_of(s, q);
    memset(counts, 0, sizeof *counts * (size_t)p.nodes.points * (size_t)p.nodes.points);
    frame_walk(&p.view, p.slab, add_sites, &(count_map){p.nodes, counts});
    return MESOPIN_OK;
}

static bool describe_extreme(const count_map *map, count_extreme *found)
{
    run_array runs = {0};
    bool ok = true;
    for (i32 j = 0; j < map->nodes.points; j++) {
        const i32 *row = map->counts + (i64)j * map->nodes.points;
        for (i32 i = 0; ok && i < map->nodes.points; i++) {
            if (row[i] != found->count)
                continue;
            if (runs.count && i > 0 && row[i - 1] == found->count)
                runs.items[runs.count - 1].last = i;
            else
                ok = array_push(&runs, ((run){j, i, i}));
        }
    }
    ok = ok && cluster_by_rows(&runs, &map->nodes, found);
    free(runs.items);
    return ok;
}

static mesopin_status count_query(const batch *work, size_t index)
{
    count_map map = {.nodes = problem_of(work->setting, query_at(&rigid_model, work, index)).nodes};
    size_t size = (size_t)map.nodes.points * (size_t)map.nodes.points;
    map.counts = malloc(size * sizeof *map.counts);
    if (!map.counts)
        return no_memory();
    reference_map(work->setting, query_at(&rigid_model, work, index), map.counts);
    count_record *record = record_at(&rigid_model, work, index);
    *record = (count_record){.min.count = INT32_MAX};
    i64 sum = 0;
    for (size_t i = 0; i < size; i++) {
        sum += map.counts[i];
        record->max.count = greater(record->max.count, map.counts[i]);
        record->min.count = lesser(record->min.count, map.counts[i]);
    }
    record->mean = (double)sum / (double)size;
    bool ok = describe_extreme(&map, &record->max) && describe_extreme(&map, &record->min);
    free(map.counts);
    return ok ? MESOPIN_OK : no_memory();
}

static mesopin_status count_batch(backend *self, const batch *work, const monitor *watcher)
{
    (void)self;
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < work->count && !status; i++) {
        status = count_query(work, i);
        status = status ? status : monitor_report(watcher);
    }
    return status;
}

static void close_reference(backend *self)
{
    free(self);
}

mesopin_status reference_open(backend **opened)
{
    *opened = malloc(sizeof **opened);
    if (!*opened)
        return no_memory();
    **opened = (backend){count_batch, close_reference, .most_queries = 1};
    return MESOPIN_OK;
}
