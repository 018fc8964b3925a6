/* One lane of a GPU as a back end. It launches a set of vortices again and again until all have ended. */
#include "base/text.h"
#include "models/line/solver.h"

/* A thread's budget in one launch, however idle the device is. It stops at the end of the piece of work that
 * passes it, so a vortex with a piece that is longer still goes to the CPU. */
#define MOST_THREAD_INSTRUCTIONS 1.5e6
enum { ON_THE_CPU = -1 };

/* Beginning a vortex takes at least this, and cannot be spread over launches. A slow device therefore begins
 * only a few at a time. */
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
    double longest_piece; /* of those jobs */
    char *jobs, *outcomes;
    backend *core; /* opened at first need */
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
    self->longest_piece = INSTRUCTIONS_TO_BEGIN;
    for (self->count = 0; self->count < self->waiting.count && self->count < MOST_LINE_JOBS; self->count++) {
        size_t with_next = bytes;
        const waiting_line *next = waiting_for(self, self->count);
        void *job = self->jobs + self->count * self->kernels->job_size;
        int kernel = self->solver->pose(work->setting, query_at(self->solver->kind, work, next->index),
                                        next->capacity, job, &with_next);
        double piece = self->solver->longest_piece(job);
        kernel = piece > MOST_THREAD_INSTRUCTIONS * self->kernels->specs[kernel].threads ? ON_THE_CPU : kernel;
        if (self->count && (with_next > self->allowed || kernel != self->kernel || kernel == ON_THE_CPU))
            break;
        bytes = kernel == ON_THE_CPU ? 0 : with_next;
        self->kernel = kernel;
        self->longest_piece = fmax(self->longest_piece, piece);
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
        size_t taken = (size_t)fmin(
            fmax((double)begun, (double)ended + fmax(device_launch_work(d) / self->longest_piece, 1)),
            (double)self->count);
        double running = (double)(taken - ended), since = clock_seconds();
        double each = fmin(device_launch_work(d) / running,
                           MOST_THREAD_INSTRUCTIONS * self->kernels->specs[self->kernel].threads);
        status = device_launch(d, (launch_order){self->kernel, {0, 1, (i32)begun, (i32)each}, 1, taken});
        status = status ? status : d->calls->download(d, self->outcomes, taken);
        double done = 0;
        for (size_t i = 0; i < taken && !status; i++)
            done += (double)verdict_of(self, i)->work;
        device_timed(d, done, clock_seconds() - since);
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

static mesopin_status run_on_cpu(line_lane *self, const batch *work, const monitor *watcher)
{
    size_t index = self->waiting.items[--self->waiting.count].index;
    if (!self->core)
        backend_note(&self->base,
                     "some vortices meet too many nuclei at once for %s, and are computed on the CPU",
                     self->lane->name);
    mesopin_status status =
        self->core ? MESOPIN_OK : line_core_open(self->solver, &(backend_choice){0}, &self->core);
    const batch own = batch_part(self->solver->kind, work, index, 1);
    status = status ? status : self->core->count(self->core, &own, watcher);
    if (!status)
        batch_mark_finished(work, index);
    return status;
}

static mesopin_status count_batch(backend *base, const batch *work, const monitor *watcher)
{
    line_lane *self = (line_lane *)base;
    mesopin_status status = array_reserve(&self->waiting, work->count) ? MESOPIN_OK : no_memory();
    for (self->waiting.count = 0; self->waiting.count < work->count && !status; self->waiting.count++)
        self->waiting.items[self->waiting.count] = (waiting_line){self->waiting.count};
    while (self->waiting.count && !status) {
        status = fill_to_fit(self, work);
        status = status ? status : (self->kernel == ON_THE_CPU ? run_on_cpu : run_jobs)(self, work, watcher);
        if (!status && self->kernel != ON_THE_CPU)
            requeue(self);
    }
    return status;
}

static void close_lane(backend *base)
{
    line_lane *self = (line_lane *)base;
    self->lane->calls->close(self->lane);
    backend_close(self->core);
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
