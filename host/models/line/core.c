/* One core as a back end. */
#include "base/text.h"
#include "models/line/solver.h"

#include <string.h>

enum { CACHE_LINE = 64 };

typedef struct {
    backend base;
    const line_solver *solver;
    job_solver *solve;
    void *job, *outcome;
    i32 *arena;
    size_t bytes;
} core;

i64 place_array(size_t *bytes, size_t count, size_t size)
{
    size_t start = *bytes;
    *bytes += (count * size + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    return (i64)(start / sizeof(i32));
}

/* A lattice row along the vortex can crowd a list. The vortex then starts again, with more room. */
static mesopin_status solve_query(core *self, const line_setting *s, const line_query *q, line_trace *trace)
{
    i32 wanted = 0;
    do {
        size_t bytes = 0;
        self->solver->pose(s, q, 2 * wanted, self->job, &bytes);
        if (bytes > self->bytes) {
            free(self->arena);
            self->bytes = (self->arena = aligned_alloc(CACHE_LINE, bytes)) ? bytes : 0;
        }
        if (trace)
            trace->shape.count = trace->nuclei.count = trace->history.count = 0;
        if (!self->arena || !self->solve(self->job, self->arena, self->outcome, trace))
            return no_memory();
    } while ((wanted = ((const line_verdict *)self->outcome)->sites_wanted));
    return MESOPIN_OK;
}

static mesopin_status count_batch(backend *base, const batch *work, const monitor *watcher)
{
    core *self = (core *)base;
    const model *kind = self->solver->kind;
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < work->count && !status; i++) {
        if ((status = solve_query(self, work->setting, query_at(kind, work, i), NULL)))
            break;
        self->solver->record_of(query_at(kind, work, i), self->job, self->outcome, record_at(kind, work, i));
        status = monitor_report(watcher);
    }
    return status;
}

static void close_core(backend *base)
{
    core *self = (core *)base;
    free(self->arena);
    free(self->job);
    free(self->outcome);
    free(self);
}

mesopin_status line_core_open(const line_solver *solver, const backend_choice *choice, backend **opened)
{
    if (choice && !isa_is_present(choice->isa))
        return no_instruction_set();
    bool by_avx2 = choice && solver->avx2 && isa_resolved(choice->isa) != ISA_PORTABLE;
    core *self = malloc(sizeof *self);
    if (!self)
        return no_memory();
    *self = (core){{count_batch, close_core, .most_queries = 1},
                   solver,
                   !choice   ? solver->plain
                   : by_avx2 ? solver->avx2
                             : solver->portable,
                   malloc(solver->kind->kernels->job_size),
                   malloc(solver->kind->kernels->outcome_size)};
    if (!self->job || !self->outcome) {
        close_core(&self->base);
        return no_memory();
    }
    if (choice && solver->avx2)
        format_into(self->base.description, sizeof self->base.description, "%s", by_avx2 ? "avx2" : "portable");
    *opened = &self->base;
    return MESOPIN_OK;
}

mesopin_status line_agreement(const line_solver *solver, backend *tried, const line_setting *s,
                              const line_query *cases, size_t count, void *found)
{
    backend *trusted = NULL;
    size_t size = solver->kind->record_size;
    char *right = malloc(count * size);
    mesopin_status status =
        right ? line_core_open(solver, &(backend_choice){.isa = ISA_PORTABLE}, &trusted) : no_memory();
    status = status ? status : tried->count(tried, &(batch){s, cases, found, count}, NULL);
    status = status ? status : trusted->count(trusted, &(batch){s, cases, right, count}, NULL);
    for (size_t i = 0; i < count && !status; i++) {
        const char *own = (const char *)found + i * size;
        if (memcmp(own, right + i * size, size) != 0)
            status = fail(
                MESOPIN_DEVICE_ERROR,
                "%s disagrees with the CPU on a %s vortex of length %g in lattice %d: %.17g against %.17g. "
                "Use another --backend, and report this",
                tried->description, solver->kind->name, cases[i].length, s->lattice,
                solver->kind->sample(s, &cases[i], own, 0),
                solver->kind->sample(s, &cases[i], right + i * size, 0));
    }
    backend_close(trusted);
    free(right);
    return status;
}

typedef struct {
    const line_solver *solver;
    const line_setting *setting;
    const line_query *asked;
    line_trace *trace;
} trace_request;

static mesopin_status follow(void *context)
{
    const trace_request *f = context;
    backend *opened = NULL;
    mesopin_status status =
        line_core_open(f->solver, f->setting->by_reference ? NULL : &(backend_choice){0}, &opened);
    status = status ? status : solve_query((core *)opened, f->setting, f->asked, f->trace);
    backend_close(opened);
    return status;
}

mesopin_status line_follow(const line_solver *solver, const line_setting *s, const line_query *q,
                           const monitor *watcher, line_trace *trace)
{
    return run_apart(follow, &(trace_request){solver, s, q, trace}, watcher);
}

void line_trace_free(line_trace *trace)
{
    free(trace->shape.items);
    free(trace->nuclei.items);
    free(trace->history.items);
}
