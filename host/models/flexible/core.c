/* One core as a back end, with either solver. */
#include "flexible/sites.h"
#include "models/flexible/problem.h"

typedef struct {
    backend base;
    line_solver *solve;
    job posed;
    i32 *arena;
    size_t bytes;
} core;

/* A lattice row along the vortex can crowd a list. The vortex then starts again, with more room. */
static mesopin_status solve_query(core *self, const line_setting *s, const line_query *q, line_trace *trace,
                                  line_record *record)
{
    outcome o = {0};
    do {
        size_t bytes = 0;
        line_pose(s, q, 2 * o.sites_wanted, &self->posed);
        line_lay_out(&self->posed, &bytes);
        if (bytes > self->bytes) {
            free(self->arena);
            self->bytes = (self->arena = aligned_alloc(64, bytes)) ? bytes : 0;
        }
        if (trace)
            trace->forces.count = trace->displacements.count = 0;
        if (!self->arena || !(o = self->solve(line_memory_of(&self->posed, self->arena), trace)).is_done)
            return no_memory();
    } while (o.sites_wanted);
    *record = line_record_of(&o);
    return MESOPIN_OK;
}

static mesopin_status count_batch(backend *base, const batch *work, const monitor *watcher)
{
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < work->count && !status; i++) {
        status = solve_query((core *)base, work->setting, query_at(&flexible_model, work, i), NULL,
                             record_at(&flexible_model, work, i));
        status = status ? status : monitor_report(watcher);
    }
    return status;
}

static void close_core(backend *base)
{
    free(((core *)base)->arena);
    free(base);
}

static mesopin_status open_core(line_solver *solve, backend **opened)
{
    core *self = calloc(1, sizeof *self);
    if (!self)
        return no_memory();
    self->base = (backend){count_batch, close_core, .most_queries = 1};
    self->solve = solve;
    *opened = &self->base;
    return MESOPIN_OK;
}

mesopin_status line_reference_open(backend **opened)
{
    return open_core(line_solve_plainly, opened);
}

mesopin_status line_cpu_open(const backend_choice *choice, backend **opened)
{
    return isa_is_present(choice->isa) ? open_core(line_solve, opened) : no_instruction_set();
}

bool line_trace_add(line_trace *trace, double force, pair displacement)
{
    return array_push(&trace->forces, force) &&
           array_push(&trace->displacements, sqrt(pair_square(displacement)));
}

static line_point point_at(const job *j, double place, pair at, double gap)
{
    return (line_point){place * j->element - j->length / 2, at.x, at.y, at.x * j->push.x + at.y * j->push.y,
                        gap};
}

/* The nuclei that are listed are those that pull or push. */
static bool add_shape(line_memory m, line_trace *trace)
{
    job j = *m.j;
    j.skin = 0;
    j.capacity *= j.segments;
    for (i32 index = 0; index < j.segments; index++) {
        const pair *u = m.segments[index].pinned;
        for (i32 i = 0; i < elements_in(&j, index) + (index + 1 == j.segments); i++)
            if (!array_push(&trace->shape, point_at(&j, index * ELEMENTS + i, u[i], 0)))
                return false;
        for (const listed_site *p = m.sites, *end = p + lesser(list_sites(&j, index, u, m.sites), j.capacity);
             p < end; p++) {
            pair at = {p->x, p->y};
            if (!array_push(&trace->nuclei, point_at(&j, index * ELEMENTS + p->place, at,
                                                     sqrt(pair_square(pair_minus(at, line_at(u, p->place)))))))
                return false;
        }
    }
    return true;
}

typedef struct {
    const line_setting *setting;
    const line_query *asked;
    line_trace *trace;
} trace_request;

static mesopin_status follow(void *context)
{
    const trace_request *f = context;
    backend *opened = NULL;
    line_record record;
    mesopin_status status =
        f->setting->by_reference ? line_reference_open(&opened) : line_cpu_open(&(backend_choice){0}, &opened);
    core *self = (core *)opened;
    status = status ? status : solve_query(self, f->setting, f->asked, f->trace, &record);
    if (!status && !add_shape(line_memory_of(&self->posed, self->arena), f->trace))
        status = no_memory();
    backend_close(opened);
    return status;
}

mesopin_status line_follow(const line_setting *s, const line_query *q, const monitor *watcher,
                           line_trace *trace)
{
    return run_apart(follow, &(trace_request){s, q, trace}, watcher);
}

void line_trace_free(line_trace *trace)
{
    free(trace->shape.items);
    free(trace->nuclei.items);
    free(trace->forces.items);
    free(trace->displacements.items);
}
