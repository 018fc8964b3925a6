#include "engine/gpu/pipeline.h"

#include "base/array.h"
#include "base/error.h"

enum { DEFAULT_THREADS = 256, DEFAULT_RUN_ROOM = 1 << 14, MOST_BINS = 4096, MOST_BLOCKS = 4096 };

/* Chord ends and grid points in one launch: short enough for a display's watchdog and for Ctrl-C. */
#define GPU_LAUNCH_WORK 2e10
#define CPU_LAUNCH_WORK 2e8

/* A query, with the room that an earlier try has shown it to need. */
typedef struct {
    size_t index;
    i32 sites, runs;
} ticket;

typedef struct {
    device *owner;
    int number;
    size_t allocated, allowed, count; /* count is 0 while the lane is idle */
    job jobs[MAX_JOBS];
    ticket tickets[MAX_JOBS];
} lane;

typedef struct {
    backend base;
    pipeline_tuning tuning;
    int lane_count;
    lane lanes[];
} pipeline;

typedef struct {
    pipeline *self;
    const batch *work;
    ARRAY(ticket) waiting; /* the next one is last */
    bool *finished;
    size_t done;
} pipeline_call;

/* Takes an even number of words from the arena, so that every array is aligned for pairs. */
static i64 take(size_t *bytes, i64 count, size_t item_size)
{
    i64 start = (i64)(*bytes / sizeof(i32));
    *bytes += ((size_t)count * item_size + 7) / 8 * 8;
    return start;
}

static job job_of(const pipeline_call *call, const device *d, ticket t, size_t *bytes)
{
    const pipeline_tuning *tuning = &call->self->tuning;
    const query *q = &call->work->queries[t.index];
    problem p = problem_of(call->work->setting, q);
    const grid *g = &p.nodes;
    job j = {.edges = {p.view.primitive[0], p.view.primitive[1], p.view.primitive[2]},
             .seed = p.view.seed,
             .link_square = g->link_square,
             .random = p.view.random,
             .points = g->points,
             .rows = problem_rows(&p),
             .shift = g->shift,
             .origin = g->origin,
             .radius = g->radius,
             .reach = link_reach(g->link_square, 0),
             .wanted = p.wants[MAXIMUM] << MAXIMUM | p.wants[MINIMUM] << MINIMUM};
    j.slab = problem_slab(&p, j.rows);
    j.span = frame_span(&p.view, j.slab);
    i32 height = ((j.rows - 1) << j.shift) + 2 * j.radius;
    while (height >> j.bin_shift >= MOST_BINS || 32 << j.bin_shift < j.radius / 2)
        j.bin_shift++;
    j.bin_count = (height >> j.bin_shift) + 1;
    j.tile = tuning->tile ? lesser(tuning->tile, d->tile_capacity) : d->tile_capacity;
    j.tiles = (j.points + j.tile - 1) / j.tile;
    double expected = slab_sites(call->work->setting, q->length, q->radius) *
                      (double)(j.slab.high.y - j.slab.low.y) / (double)(p.slab.high.y - p.slab.low.y);
    j.site_capacity = greater(t.sites, (i32)(tuning->site_room * (expected + 256)));
    j.node_capacity = greater(t.runs, tuning->run_room);
    j.bins = take(bytes, j.bin_count + 2, sizeof(i32));
    j.sites = take(bytes, j.site_capacity, sizeof(centre));
    j.segments = take(bytes, (i64)j.rows * j.tiles, sizeof(segment));
    j.nodes = take(bytes, j.node_capacity, sizeof(run_node));
    return j;
}

/* Takes as many waiting queries as the lane has room for, and at least one. Returns the bytes they need. */
static size_t fill(pipeline_call *call, lane *l)
{
    size_t bytes = 0, fair_share = call->work->count / (size_t)call->self->lane_count + 1;
    double work = 0, most_work = l->owner->is_gpu ? GPU_LAUNCH_WORK : CPU_LAUNCH_WORK;
    while (call->waiting.count && l->count < MAX_JOBS && l->count < fair_share && work < most_work) {
        size_t with_next = bytes;
        ticket next = call->waiting.items[call->waiting.count - 1];
        job j = job_of(call, l->owner, next, &with_next);
        if (l->count && with_next > l->allowed)
            break;
        bytes = with_next;
        work += (double)j.rows * j.points + ldexp(4.0 * j.radius, -j.shift) * j.site_capacity;
        l->jobs[l->count] = j;
        l->tickets[l->count++] = next;
        call->waiting.count--;
    }
    return bytes;
}

static void put_back(pipeline_call *call, lane *l)
{
    while (l->count)
        call->waiting.items[call->waiting.count++] = l->tickets[--l->count];
}

/* Halves the launch until the device finds memory for it. */
static mesopin_status fill_to_fit(pipeline_call *call, lane *l)
{
    for (size_t bytes = fill(call, l); bytes > l->allocated; bytes = fill(call, l)) {
        size_t wanted = l->count > 1 && bytes + bytes / 4 <= l->allowed ? bytes + bytes / 4 : bytes;
        mesopin_status status = l->owner->calls->allocate(l->owner, l->number, wanted);
        l->allocated = status ? 0 : wanted;
        if (status == MESOPIN_NO_MEMORY && l->count == 1)
            return fail(status,
                        "%s lacks the %.3g MB that one orientation needs: free the device, make the "
                        "problem smaller, or use --backend cpu",
                        l->owner->name, (double)bytes / 1e6);
        if (status != MESOPIN_NO_MEMORY)
            return status;
        l->allowed = bytes / 2;
        put_back(call, l);
    }
    return MESOPIN_OK;
}

static int blocks_for(const lane *l, stage kernel, int threads)
{
    if (kernel == STAGE_clear_bins || kernel == STAGE_scan_bins || kernel == STAGE_find_extremes)
        return 1;
    i32 useful = 1;
    for (const job *j = l->jobs; j < l->jobs + l->count; j++)
        useful = greater(useful, kernel == STAGE_count_rows || kernel == STAGE_list_runs
                                     ? j->rows * j->tiles
                                     : greater(j->site_capacity, j->node_capacity) / threads);
    /* The kernels loop over their items, so it is enough to fill the device many times over. */
    i32 enough = l->owner->processors * (l->owner->is_gpu ? 128 : 4) / greater((i32)l->count, 1) + 1;
    return lesser(lesser(useful, enough), MOST_BLOCKS);
}

static mesopin_status submit(pipeline_call *call, lane *l)
{
    device *d = l->owner;
    int threads = lesser(call->self->tuning.threads, d->max_threads);
    mesopin_status status = fill_to_fit(call, l);
    status = status ? status : d->calls->upload(d, l->number, l->jobs, l->count);
    for (stage kernel = 0; kernel < STAGE_COUNT && !status; kernel++)
        status = d->calls->launch(d, l->number, kernel, blocks_for(l, kernel, threads), l->count, threads);
    return status;
}

static mesopin_extreme extreme_of(const outcome *o, int side)
{
    return (mesopin_extreme){o->points[side], o->count[side], o->clusters[side], o->chained[side], 0};
}

static mesopin_status collect(pipeline_call *call, lane *l, const monitor *watcher)
{
    outcome outcomes[MAX_JOBS];
    mesopin_status status = l->owner->calls->download(l->owner, l->number, outcomes, l->count);
    for (; l->count && !status; l->count--) {
        const job *j = &l->jobs[l->count - 1];
        const outcome *o = &outcomes[l->count - 1];
        size_t index = l->tickets[l->count - 1].index;
        if (runs_fit(j, o)) {
            call->work->records[index] = (mesopin_record){(double)o->sum / ((double)j->points * j->points),
                                                          extreme_of(o, 0), extreme_of(o, 1)};
            call->finished[index] = true;
        } else {
            /* Plateaus come in company, so later jobs start with more room. */
            i32 runs = o->runs[0] + o->runs[1], *room = &call->self->tuning.run_room;
            *room = greater(*room, lesser(runs, 2 * lesser(*room, 1 << 18)));
            call->waiting.items[call->waiting.count++] = (ticket){index, o->sites, runs};
        }
    }
    while (call->finished[call->done])
        call->done++;
    return status ? status : monitor_reached(watcher, call->done);
}

static mesopin_status count_batch(backend *base, const batch *work, const monitor *watcher)
{
    pipeline *self = (pipeline *)base;
    pipeline_call call = {self, work, .finished = calloc(work->count + 1, sizeof(bool))};
    mesopin_status status =
        call.finished && array_reserve(&call.waiting, work->count) ? MESOPIN_OK : no_memory();
    for (size_t i = work->count; i-- > 0 && !status;)
        call.waiting.items[call.waiting.count++] = (ticket){.index = i};
    for (int turn = 0; call.done < work->count && !status; turn = (turn + 1) % self->lane_count) {
        lane *l = &self->lanes[turn];
        if (l->count)
            status = collect(&call, l, watcher);
        if (!status && call.waiting.count)
            status = submit(&call, l);
    }
    /* What a failure leaves on a lane runs ahead of the lane's next launch, and is never read. */
    for (int i = 0; i < self->lane_count; i++)
        self->lanes[i].count = 0;
    free(call.waiting.items);
    free(call.finished);
    return status;
}

static void close_pipeline(backend *base)
{
    pipeline *self = (pipeline *)base;
    for (int i = 0; i < self->lane_count / DEVICE_LANES; i++)
        self->lanes[i].owner->calls->close(self->lanes[i].owner);
    free(self);
}

mesopin_status pipeline_open(device **devices, int count, pipeline_tuning tuning, backend **opened)
{
    pipeline *self = calloc(1, sizeof *self + (size_t)count * DEVICE_LANES * sizeof(lane));
    if (!self) {
        for (int i = 0; i < count; i++)
            devices[i]->calls->close(devices[i]);
        return no_memory();
    }
    self->base = (backend){.count = count_batch, .close = close_pipeline};
    self->tuning = (pipeline_tuning){tuning.threads ? tuning.threads : DEFAULT_THREADS, tuning.tile,
                                     tuning.site_room > 0 ? tuning.site_room : 1.1,
                                     tuning.run_room ? tuning.run_room : DEFAULT_RUN_ROOM};
    self->lane_count = count * DEVICE_LANES;
    for (int i = 0; i < self->lane_count; i++) {
        self->lanes[i].owner = devices[i % count];
        self->lanes[i].number = i / count;
        self->lanes[i].allowed = devices[i % count]->lane_memory;
    }
    *opened = &self->base;
    return MESOPIN_OK;
}
