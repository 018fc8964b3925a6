#include "models/rigid/gpu/pipeline.h"

#include "base/text.h"

/* After the first screening, a step's work is known only as an upper bound, and is mostly far less. Timing such
 * a step would make a slow device look fast. */
typedef enum { KNOWN, BOUNDED } work_estimate;

static const struct {
    stage kernel;
    work_estimate estimate;
    int round;
} steps[] = {{STAGE_clear_bins, KNOWN},
             {STAGE_count_sites, KNOWN},
             {STAGE_scan_bins, KNOWN},
             {STAGE_place_sites, KNOWN},
             {STAGE_count_rows, KNOWN},
             {STAGE_place_copies, KNOWN},
             {STAGE_bound_tile, KNOWN},
             {STAGE_screen_copies, KNOWN, 0},
             {STAGE_count_candidates, BOUNDED, 0},
             {STAGE_screen_copies, BOUNDED, 1},
             {STAGE_count_candidates, BOUNDED, 1},
             {STAGE_count_candidates, BOUNDED, 2},
             {STAGE_count_candidates, BOUNDED, CANDIDATE_ROUNDS - 1},
             {STAGE_mark_candidates, BOUNDED},
             {STAGE_find_cells, BOUNDED},
             {STAGE_link_cells, BOUNDED, 0},
             {STAGE_link_cells, BOUNDED, 1},
             {STAGE_count_clusters, BOUNDED}};
enum { STEPS = COUNT_OF(steps) };

typedef struct {
    backend base;
    device *lane;
    pipeline_tuning tuning;
    size_t allocated, allowed;
    ARRAY(attempt) waiting; /* the next one is last */

    /* The jobs on the device. */
    size_t count;
    job jobs[MAX_JOBS];
    attempt attempts[MAX_JOBS];
    outcome outcomes[MAX_JOBS];
    stage_load loads[STEPS];
} pipeline;

static double launch_work(const pipeline *self)
{
    return self->tuning.launch_work > 0 ? self->tuning.launch_work : device_launch_work(self->lane);
}

/* False, and nothing is added, if the job would make a launch too long. A job that is alone is split instead.
 */
static bool add_loads(pipeline *self, const job *j)
{
    stage_load own[STEPS];
    for (int i = 0; i < STEPS; i++) {
        own[i] = stage_load_of(j, steps[i].kernel, steps[i].round);
        if (self->count && self->loads[i].work + own[i].work > launch_work(self))
            return false;
    }
    for (int i = 0; i < STEPS; i++) {
        stage_load before = self->count ? self->loads[i] : (stage_load){0};
        self->loads[i] = (stage_load){greater(before.blocks, own[i].blocks), before.work + own[i].work};
    }
    return true;
}

/* Takes as many waiting queries as there is room for, and at least one. Returns the bytes they need. */
static size_t fill(pipeline *self, const batch *work)
{
    size_t bytes = 0;
    for (self->count = 0; self->waiting.count && self->count < MAX_JOBS; self->waiting.count--) {
        size_t with_next = bytes;
        attempt next = self->waiting.items[self->waiting.count - 1];
        /* A device may have had too little memory to check the search. */
        next.must_sweep |= self->lane->unchecked >> STAGE_place_copies & 1;
        job j = job_of(work, next, &self->tuning, &with_next);
        if ((self->count && with_next > self->allowed) || !add_loads(self, &j))
            break;
        bytes = with_next;
        self->jobs[self->count] = j;
        self->attempts[self->count++] = next;
    }
    return bytes;
}

/* Halves the jobs until the device finds memory for them. The sweep needs less than the search. */
static mesopin_status fill_to_fit(pipeline *self, const batch *work)
{
    for (size_t bytes = fill(self, work); bytes > self->allocated; bytes = fill(self, work)) {
        size_t wanted = self->count > 1 && bytes + bytes / 4 <= self->allowed ? bytes + bytes / 4 : bytes;
        mesopin_status status = self->lane->calls->allocate(self->lane, wanted);
        self->allocated = status ? 0 : wanted;
        if (status != MESOPIN_NO_MEMORY)
            return status;
        if (self->count == 1 && !self->jobs->searches)
            return fail(status,
                        "%s lacks the %.3g MB that one orientation needs: free the device, make the "
                        "problem smaller, or use --backend cpu",
                        self->lane->name, (double)bytes / 1e6);
        self->attempts->must_sweep |= self->count == 1;
        self->allowed = bytes / 2;
        while (self->count)
            self->waiting.items[self->waiting.count++] = self->attempts[--self->count];
    }
    return MESOPIN_OK;
}

/* The launches that have not been waited for. */
typedef struct {
    double since, work, known_work;
} launch_queue;

static mesopin_status drain(pipeline *self, launch_queue queued)
{
    mesopin_status status = self->lane->calls->download(self->lane, self->outcomes, self->count);
    if (queued.known_work > 0)
        device_timed(self->lane, queued.known_work, clock_seconds() - queued.since);
    return status;
}

/* The queue never holds much more than one long launch, and the work may be stopped between them. */
static mesopin_status run_jobs(pipeline *self, const monitor *watcher)
{
    device *d = self->lane;
    mesopin_status status = d->calls->upload(d, self->jobs, self->count);
    launch_queue queued = {clock_seconds()};
    for (int i = 0; i < STEPS; i++) {
        stage_load load = self->loads[i];
        for (int first = 0, blocks = 0; first < load.blocks && !status; first += blocks) {
            if (queued.work > launch_work(self)) {
                status = drain(self, queued);
                status = status ? status : work_is_stopped() ? MESOPIN_CANCELLED : monitor_report(watcher);
                queued = (launch_queue){clock_seconds()};
            }
            blocks = (int)fmin(fmax(load.blocks * launch_work(self) / load.work, 1), load.blocks - first);
            launch_order order = {steps[i].kernel, {first, load.blocks, steps[i].round}, blocks, self->count};
            queued.work += load.work * blocks / load.blocks;
            queued.known_work = steps[i].estimate == KNOWN ? queued.work : queued.known_work;
            status = status ? status : device_launch(d, order);
        }
    }
    return status ? status : drain(self, queued);
}

static count_extreme extreme_of(const job *j, const outcome *o, int side)
{
    if (!is_wanted(j, side))
        return (count_extreme){0};
    return (count_extreme){o->points[side], score_of(side, o->best[side]), o->clusters[side], o->chained[side]};
}

/* A job that was cut short waits again, with what it lacked. */
static void collect(pipeline *self, const batch *work)
{
    for (size_t i = self->count; i-- > 0;) {
        const job *j = &self->jobs[i];
        const outcome *o = &self->outcomes[i];
        attempt t = self->attempts[i];
        double sum = (double)((u64)o->sum[1] << 32 | o->sum[0]);
        if (nodes_fit(j, o)) {
            ((count_record *)work->records)[t.index] = (count_record){
                sum / ((double)j->points * j->points), extreme_of(j, o, MAXIMUM), extreme_of(j, o, MINIMUM)};
            batch_mark_finished(work, t.index);
            self->base.searched += (size_t)j->searches;
        } else if (search_is_whole(j, o)) {
            self->waiting.items[self->waiting.count++] =
                (attempt){t.index, o->sites, greater(o->nodes[0], o->nodes[1]), t.must_sweep};
        } else {
            self->waiting.items[self->waiting.count++] = (attempt){t.index, .must_sweep = true};
        }
    }
}

static mesopin_status count_batch(backend *base, const batch *work, const monitor *watcher)
{
    /* A sound device needs at most: room for the search's sites, the sweep, room for its sites, and for nodes.
     */
    enum { MOST_TRIES = 6 };
    pipeline *self = (pipeline *)base;
    mesopin_status status = array_reserve(&self->waiting, work->count) ? MESOPIN_OK : no_memory();
    self->waiting.count = 0;
    for (size_t i = work->count; i-- > 0 && !status;)
        self->waiting.items[self->waiting.count++] = (attempt){.index = i};
    for (size_t tries = 0; self->waiting.count && !status; tries += self->count) {
        if (tries > MOST_TRIES * work->count)
            return fail(MESOPIN_DEVICE_ERROR,
                        "%s keeps asking for more room: use another --backend, and report this",
                        self->lane->name);
        status = fill_to_fit(self, work);
        status = status ? status : run_jobs(self, watcher);
        if (!status)
            collect(self, work);
        status = status ? status : monitor_report(watcher);
    }
    return status;
}

static void close_pipeline(backend *base)
{
    pipeline *self = (pipeline *)base;
    self->lane->calls->close(self->lane);
    free(self->waiting.items);
    free(self);
}

mesopin_status pipeline_open(device *lane, pipeline_tuning tuning, backend **opened)
{
    pipeline *self = calloc(1, sizeof *self);
    if (!self) {
        lane->calls->close(lane);
        return no_memory();
    }
    self->base = (backend){count_batch, close_pipeline, .most_queries = MAX_JOBS, .role = LANE_WORKER};
    format_into(self->base.description, sizeof self->base.description, "%s", lane->name);
    self->lane = lane;
    self->allowed = device_room(lane);
    self->tuning = (pipeline_tuning){tuning.method, tuning.row_threads ? tuning.row_threads : WIDE / 2,
                                     tuning.room > 0 ? tuning.room : 1, tuning.launch_work};
    *opened = &self->base;
    return MESOPIN_OK;
}

void pipeline_set_method(backend *opened, method_kind method)
{
    ((pipeline *)opened)->tuning.method = method;
}
