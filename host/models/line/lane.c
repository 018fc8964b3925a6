/* One lane of a GPU as a back end. It launches a set of vortices again and again until all have ended. */
#include "base/text.h"
#include "models/line/solver.h"

/* No thread runs more instructions in one launch than the first number, however idle the device is. Beginning a
 * vortex takes about the second number, and cannot be spread over launches. A slow device therefore begins only
 * a few vortices at a time. */
#define MOST_THREAD_INSTRUCTIONS 1.5e6
#define INSTRUCTIONS_TO_BEGIN 1e6

typedef struct {
    size_t index;
    i32 capacity;
} waiting_line;

typedef struct {
    backend base;
    const line_solver *solver;
    const kernel_table *kernels;
    device *lane;
    size_t allocated, allowed;
    ARRAY(waiting_line) waiting; /* the last `count` are on the device, and have one kernel */
    size_t count;
    int kernel;
    char *jobs, *outcomes;
} line_lane;

static const waiting_line *waiting_for(const line_lane *self, size_t job_index)
{
    return &self->waiting.items[self->waiting.count - 1 - job_index];
}

static const line_verdict *verdict_of(const line_lane *self, size_t job_index)
{
    return (const line_verdict *)(self->outcomes + job_index * self->kernels->outcome_size);
}

/* Takes as many waiting queries as there is room for, and at least one. Returns the bytes they need. */
static size_t fill(line_lane *self, const batch *work)
{
    size_t bytes = 0;
    for (self->count = 0; self->count < self->waiting.count && self->count < MOST_LINE_JOBS; self->count++) {
        size_t with_next = bytes;
        const waiting_line *next = waiting_for(self, self->count);
        int kernel =
            self->solver->pose(work->setting, query_at(self->solver->kind, work, next->index), next->capacity,
                               self->jobs + self->count * self->kernels->job_size, &with_next);
        if (self->count && (with_next > self->allowed || kernel != self->kernel))
            break;
        bytes = with_next;
        self->kernel = kernel;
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

/* Each record is handed in after the launch that finishes it. Returns how many jobs have ended. */
static size_t hand_in(const line_lane *self, const batch *work, size_t begun)
{
    const model *kind = self->solver->kind;
    size_t ended = 0;
    for (size_t i = 0; i < begun; i++) {
        size_t index = waiting_for(self, i)->index;
        ended += verdict_of(self, i)->is_done != 0;
        if (verdict_of(self, i)->is_done && !verdict_of(self, i)->sites_wanted) {
            self->solver->record_of(query_at(kind, work, index), self->jobs + i * self->kernels->job_size,
                                    verdict_of(self, i), record_at(kind, work, index));
            batch_mark_finished(work, index);
        }
    }
    return ended;
}

static mesopin_status run_jobs(line_lane *self, const batch *work, const monitor *watcher)
{
    device *d = self->lane;
    mesopin_status status = d->calls->upload(d, self->jobs, self->count);
    for (size_t begun = 0, ended = 0; ended < self->count && !status;) {
        size_t taken =
            (size_t)fmin(fmax((double)begun, (double)ended + device_launch_work(d) / INSTRUCTIONS_TO_BEGIN),
                         (double)self->count);
        double running = (double)(taken - ended), since = clock_seconds();
        double each = fmin(device_launch_work(d) / running,
                           MOST_THREAD_INSTRUCTIONS * self->kernels->specs[self->kernel].threads);
        status = d->calls->launch(d, (launch_order){self->kernel, {0, 1, (i32)begun, (i32)each}, 1, taken});
        status = status ? status : d->calls->download(d, self->outcomes, taken);
        device_timed(d, each * running, clock_seconds() - since);
        begun = taken;
        ended = status ? ended : hand_in(self, work, begun);
        status = status ? status : work_is_stopped() ? MESOPIN_CANCELLED : monitor_report(watcher);
    }
    return status;
}

/* A vortex whose lists overflowed waits again. */
static void requeue(line_lane *self)
{
    waiting_line *ran = self->waiting.items + (self->waiting.count -= self->count);
    for (size_t i = 0; i < self->count; i++) {
        i32 wanted = verdict_of(self, self->count - 1 - i)->sites_wanted;
        if (wanted)
            self->waiting.items[self->waiting.count++] = (waiting_line){ran[i].index, 2 * wanted};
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
    free(self->jobs);
    free(self->outcomes);
    free(self);
}

mesopin_status line_lane_open(const line_solver *solver, device *lane, backend **opened)
{
    const kernel_table *kernels = solver->kind->kernels;
    line_lane *self = malloc(sizeof *self);
    if (!self) {
        lane->calls->close(lane);
        return no_memory();
    }
    *self = (line_lane){
        {count_batch, close_lane, .most_queries = MOST_LINE_JOBS, .role = LANE_WORKER,
         .width = (size_t)lane->processors * (size_t)(lane->is_gpu ? solver->jobs_in_processor : 1)},
        solver,
        kernels,
        lane,
        .allowed = device_room(lane),
        .jobs = malloc(MOST_LINE_JOBS * kernels->job_size),
        .outcomes = malloc(MOST_LINE_JOBS * kernels->outcome_size)};
    if (!self->jobs || !self->outcomes) {
        close_lane(&self->base);
        return no_memory();
    }
    format_into(self->base.description, sizeof self->base.description, "%s", lane->name);
    *opened = &self->base;
    return MESOPIN_OK;
}
