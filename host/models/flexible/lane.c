/* One lane of a GPU as a back end. It launches a set of vortices again and again until all are free. */
#include "base/text.h"
#include "models/flexible/problem.h"

/* A multiprocessor holds about this many of the kernel's warps, and needs them to hide its latency. */
enum { MOST_JOBS = 2048, WARPS_IN_PROCESSOR = 8 };

/* Instructions for a round of one segment and for each of its sites, from the emulator. One warp runs no more
 * than the last in a launch, however idle the device is. */
#define SEGMENT_INSTRUCTIONS 6000
#define SITE_INSTRUCTIONS 400
#define MOST_WARP_INSTRUCTIONS 5e7

/* From kernels/flexible/launch.cu. */
extern const void *const flexible_functions[];
extern const char flexible_source[];

static const kernel_spec specs[] = {STAGES(STAGE_SPEC)};
const kernel_table flexible_kernels = {specs,
                                       COUNT_OF(specs),
                                       sizeof(job),
                                       sizeof(outcome),
                                       MOST_JOBS,
                                       WITH_CUDA(flexible_functions),
                                       WITH_OPENCL(flexible_source),
                                       true};

typedef struct {
    size_t index;
    i32 capacity;
} waiting_line;

typedef struct {
    backend base;
    device *lane;
    size_t allocated, allowed;
    ARRAY(waiting_line) waiting; /* the last `count` are on the device */
    size_t count;
    job jobs[MOST_JOBS];
    outcome outcomes[MOST_JOBS];
} line_lane;

static const waiting_line *waiting_for(const line_lane *self, size_t job_index)
{
    return &self->waiting.items[self->waiting.count - 1 - job_index];
}

/* Takes as many waiting queries as there is room for, and at least one. Returns the bytes they need. */
static size_t fill(line_lane *self, const batch *work)
{
    size_t bytes = 0;
    for (self->count = 0; self->count < self->waiting.count && self->count < MOST_JOBS; self->count++) {
        size_t with_next = bytes;
        const waiting_line *next = waiting_for(self, self->count);
        line_pose(work->setting, query_at(&flexible_model, work, next->index), next->capacity,
                  &self->jobs[self->count]);
        line_lay_out(&self->jobs[self->count], &with_next);
        self->jobs[self->count].round_work =
            (i32)(SEGMENT_INSTRUCTIONS +
                  SITE_INSTRUCTIONS * fmin(line_listed_sites(&self->jobs[self->count]), 1e6));
        if (self->count && with_next > self->allowed)
            break;
        bytes = with_next;
    }
    return bytes;
}

static mesopin_status fill_to_fit(line_lane *self, const batch *work)
{
    for (size_t bytes = fill(self, work); bytes > self->allocated; bytes = fill(self, work)) {
        mesopin_status status = self->lane->calls->allocate(self->lane, bytes);
        self->allocated = status ? 0 : bytes;
        if (status != MESOPIN_NO_MEMORY)
            return status;
        if (self->count == 1)
            return fail(status,
                        "%s lacks the %.3g MB that one vortex needs: free the device, shorten the vortex, or "
                        "use --backend cpu",
                        self->lane->name, (double)bytes / 1e6);
        self->allowed = bytes / 2;
    }
    return MESOPIN_OK;
}

/* Each record is handed in after the launch that finishes it. */
static mesopin_status run_jobs(line_lane *self, const batch *work, const monitor *watcher)
{
    device *d = self->lane;
    mesopin_status status = d->calls->upload(d, self->jobs, self->count);
    for (size_t running = self->count, round = 0; running && !status; round = 1) {
        double each = fmin(device_launch_work(d) / (double)running, MOST_WARP_INSTRUCTIONS),
               since = clock_seconds();
        status = d->calls->launch(d, (launch_order){0, {0, 1, (i32)round, (i32)each}, 1, self->count});
        status = status ? status : d->calls->download(d, self->outcomes, self->count);
        device_timed(d, each * (double)running, clock_seconds() - since);
        running = 0;
        for (size_t i = 0; i < self->count && !status; i++) {
            const outcome *o = &self->outcomes[i];
            running += !o->is_done;
            if (o->is_done && !o->sites_wanted) {
                *(line_record *)record_at(&flexible_model, work, waiting_for(self, i)->index) =
                    line_record_of(o);
                batch_mark_finished(work, waiting_for(self, i)->index);
            }
        }
        status = status ? status : work_is_stopped() ? MESOPIN_CANCELLED : monitor_report(watcher);
    }
    return status;
}

/* A vortex whose lists overflowed waits again. */
static void requeue(line_lane *self)
{
    waiting_line *ran = self->waiting.items + (self->waiting.count -= self->count);
    for (size_t i = 0; i < self->count; i++) {
        const outcome *o = &self->outcomes[self->count - 1 - i];
        if (o->sites_wanted)
            self->waiting.items[self->waiting.count++] = (waiting_line){ran[i].index, 2 * o->sites_wanted};
    }
}

static mesopin_status count_batch(backend *base, const batch *work, const monitor *watcher)
{
    line_lane *self = (line_lane *)base;
    mesopin_status status = array_reserve(&self->waiting, work->count) ? MESOPIN_OK : no_memory();
    for (self->waiting.count = 0; self->waiting.count < work->count && !status; self->waiting.count++)
        self->waiting.items[self->waiting.count] = (waiting_line){self->waiting.count};
    while (self->waiting.count && !status) {
        status = fill_to_fit(self, work);
        status = status ? status : run_jobs(self, work, watcher);
        if (!status)
            requeue(self);
    }
    return status;
}

static void close_lane(backend *base)
{
    line_lane *self = (line_lane *)base;
    self->lane->calls->close(self->lane);
    free(self->waiting.items);
    free(self);
}

mesopin_status line_lane_open(device *lane, const backend_choice *choice, backend **opened)
{
    (void)choice;
    line_lane *self = calloc(1, sizeof *self);
    if (!self) {
        lane->calls->close(lane);
        return no_memory();
    }
    self->base = (backend){count_batch, close_lane, .most_queries = MOST_JOBS, .role = LANE_WORKER,
                           .width = (size_t)lane->processors * (lane->is_gpu ? WARPS_IN_PROCESSOR : 1)};
    format_into(self->base.description, sizeof self->base.description, "%s", lane->name);
    self->lane = lane;
    self->allowed = device_room(lane);
    *opened = &self->base;
    return MESOPIN_OK;
}
