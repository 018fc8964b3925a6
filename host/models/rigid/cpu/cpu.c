/* One core as a back end: by bounds where that pays, and by the row sweep elsewhere. */
#include "base/text.h"
#include "models/rigid/cpu/bounds.h"
#include "models/rigid/cpu/row_sweep.h"
#include "models/rigid/rigid.h"

typedef struct {
    backend base;
    const inner_loops *loops;
    method_kind method;
    sweep_memory sweep;
    bounds_memory bounds;
} cpu;

/* The queries have one orientation. */
static mesopin_status count_group(cpu *self, const batch *group)
{
    sweep_request requests[MAX_GROUP];
    size_t swept = 0;
    for (size_t i = 0; i < group->count; i++) {
        const query *q = query_at(&rigid_model, group, i);
        sweep_request request = {problem_of(group->setting, q), record_at(&rigid_model, group, i)};
        bounds_outcome outcome = BOUNDS_DECLINED;
        if (q->skip_mean && self->method != METHOD_SWEEP)
            outcome = bounds_search(&self->bounds, self->loops, &request.posed, self->method == METHOD_BOUNDS,
                                    request.record);
        if (outcome == BOUNDS_NO_MEMORY)
            return no_memory();
        if (outcome == BOUNDS_DECLINED)
            requests[swept++] = request;
        self->base.searched += outcome == BOUNDS_FOUND;
    }
    return sweep_group(&self->sweep, self->loops, requests, swept, NULL) ? MESOPIN_OK : no_memory();
}

static mesopin_status count_batch(backend *base, const batch *work, const monitor *watcher)
{
    mesopin_status status = MESOPIN_OK;
    for (size_t done = 0; done < work->count && !status;) {
        batch group = batch_part(&rigid_model, work, done, batch_group(&rigid_model, work, done, MAX_GROUP));
        done += group.count;
        status = count_group((cpu *)base, &group);
        status = status ? status : monitor_report(watcher);
    }
    return status;
}

static void close_cpu(backend *base)
{
    cpu *self = (cpu *)base;
    sweep_memory_free(&self->sweep);
    bounds_memory_free(&self->bounds);
    free(self);
}

mesopin_status cpu_open(const backend_choice *choice, backend **opened)
{
    const inner_loops *loops = inner_loops_for(choice->isa);
    if (!loops)
        return no_instruction_set();
    cpu *self = calloc(1, sizeof *self);
    if (!self)
        return no_memory();
    self->base = (backend){count_batch, close_cpu, .most_queries = MAX_GROUP};
    self->loops = loops;
    self->method = choice->method;
    format_into(self->base.description, sizeof self->base.description, "%s", loops->name);
    *opened = &self->base;
    return MESOPIN_OK;
}

mesopin_status cpu_map(isa_kind isa, const scene *s, const query *q, i32 *counts)
{
    const inner_loops *loops = inner_loops_for(isa);
    if (!loops)
        return no_instruction_set();
    sweep_memory *memory = calloc(1, sizeof *memory);
    if (!memory)
        return no_memory();
    count_record record;
    bool ok = sweep_group(memory, loops, &(sweep_request){problem_of(s, q), &record}, 1, counts);
    sweep_memory_free(memory);
    free(memory);
    return ok ? MESOPIN_OK : no_memory();
}
