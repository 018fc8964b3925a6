/* The CPU back end: one orientation a thread, by bounds where that pays and by the row sweep elsewhere. */
#include "base/text.h"
#include "engine/cpu/bounds.h"
#include "engine/cpu/sweep.h"

typedef struct {
    sweep_memory sweep;
    bounds_memory bounds;
} thread_memory;

typedef struct {
    backend base;
    const inner_loops *loops;
    method_kind method;
    int threads;
    thread_memory *memory;
} cpu;

typedef struct {
    cpu *self;
    const batch *work;
    const monitor *watcher;
    size_t *group_start;
} cpu_call;

static mesopin_status count_group(void *context, size_t group, int thread)
{
    const cpu_call *call = context;
    const cpu *self = call->self;
    thread_memory *memory = &self->memory[thread];
    sweep_request requests[MAX_GROUP];
    size_t swept = 0;
    for (size_t i = call->group_start[group]; i < call->group_start[group + 1]; i++) {
        const query *q = &call->work->queries[i];
        sweep_request request = {problem_of(call->work->setting, q), &call->work->records[i]};
        bounds_outcome outcome = BOUNDS_DECLINED;
        if (q->skip_mean && self->method != METHOD_SWEEP)
            outcome = bounds_search(&memory->bounds, self->loops, &request.posed, self->method == METHOD_BOUNDS,
                                    request.record);
        if (outcome == BOUNDS_NO_MEMORY)
            return no_memory();
        if (outcome == BOUNDS_DECLINED)
            requests[swept++] = request;
    }
    return sweep_group(&memory->sweep, self->loops, requests, swept, NULL) ? MESOPIN_OK : no_memory();
}

static mesopin_status groups_done(void *context, size_t groups)
{
    const cpu_call *call = context;
    return monitor_reached(call->watcher, call->group_start[groups]);
}

static mesopin_status count_batch(backend *base, const batch *work, const monitor *watcher)
{
    cpu_call call = {(cpu *)base, work, watcher, calloc(work->count + 1, sizeof(size_t))};
    if (!call.group_start)
        return no_memory();
    /* Sharing saves less than an idle thread loses. */
    size_t most = work->count / (size_t)call.self->threads, groups = 0;
    most = most < 1 ? 1 : most > MAX_GROUP ? MAX_GROUP : most;
    for (size_t first = 0; first < work->count; call.group_start[++groups] = first)
        first += batch_group(work, first, most);
    mesopin_status status =
        parallel_for(call.self->threads, groups, count_group, &call, &(monitor){groups_done, &call});
    free(call.group_start);
    return status;
}

static void close_cpu(backend *base)
{
    cpu *self = (cpu *)base;
    for (int i = 0; i < self->threads; i++) {
        sweep_memory_free(&self->memory[i].sweep);
        bounds_memory_free(&self->memory[i].bounds);
    }
    free(self->memory);
    free(self);
}

mesopin_status cpu_open(const backend_choice *choice, backend **opened)
{
    const inner_loops *loops = inner_loops_for(choice->isa);
    if (!loops)
        return fail(MESOPIN_UNAVAILABLE, "this processor lacks the instruction set asked for: use --isa auto");
    cpu *self = malloc(sizeof *self);
    thread_memory *memory = calloc((size_t)choice->threads, sizeof *memory);
    if (!self || !memory) {
        free(self);
        free(memory);
        return no_memory();
    }
    *self = (cpu){{.count = count_batch, .close = close_cpu}, loops, choice->method, choice->threads, memory};
    format_into(self->base.description, sizeof self->base.description, "cpu (%s, %d thread%s)", loops->name,
                self->threads, self->threads == 1 ? "" : "s");
    *opened = &self->base;
    return MESOPIN_OK;
}

mesopin_status cpu_map(const scene *s, const query *q, i32 *counts)
{
    sweep_memory *memory = calloc(1, sizeof *memory);
    if (!memory)
        return no_memory();
    mesopin_record record;
    bool ok =
        sweep_group(memory, inner_loops_for(ISA_AUTO), &(sweep_request){problem_of(s, q), &record}, 1, counts);
    sweep_memory_free(memory);
    free(memory);
    return ok ? MESOPIN_OK : no_memory();
}
