#include "engine/engine.h"

#include "base/text.h"
#include "lattice/fourier.h"

#include <stdlib.h>
#include <string.h>

#define SECONDS_BETWEEN_COMMITS 1.0

/* The queries that the store did not have. */
typedef struct {
    engine *e;
    batch missing;
    double *area_means, cost_left, last_commit;
    size_t finished, committed;
} engine_call;

mesopin_status engine_tell(const engine *e, double fraction, const char *note, const mesopin_table *provisional)
{
    mesopin_progress progress = {sizeof progress, fraction, note, provisional};
    if (e->listening.callback && e->listening.callback(&progress, e->listening.user))
        return fail(MESOPIN_CANCELLED, "stopped on request%s",
                    e->kept ? "; run again to resume from the store" : "");
    return MESOPIN_OK;
}

mesopin_status engine_open_backend(engine *e)
{
    if (e->counter)
        return MESOPIN_OK;
    mesopin_status status = e->open(&e->choice, &e->counter);
    if (status)
        return status;
    char note[sizeof e->counter->description + 16];
    format_into(note, sizeof note, "back end: %s", e->counter->description);
    return engine_tell(e, 0, note, NULL);
}

void engine_close(engine *e)
{
    backend_close(e->counter);
    store_close(e->kept);
}

bool mean_comes_from_areas(const scene *s, double length, double radius)
{
    /* Within these limits the two means were measured to agree to 0.1% of |delta N|. */
    return scene_is_symmetric(s) && s->step <= 0.0101 && s->window >= 8 && radius >= 16 * s->step &&
           length >= 20 && length * radius >= 200;
}

double query_cost(const scene *s, double length, double radius)
{
    double ends = length * radius * s->step, points = pow(s->window / s->step, 2);
    return points *
           (1 + (mean_comes_from_areas(s, length, radius) && ends > 2 ? 2 * pow(ends / 2, 0.6) : ends));
}

static mesopin_status commit(engine_call *call)
{
    batch fresh = batch_part(&call->missing, call->committed, call->finished - call->committed);
    call->committed = call->finished;
    call->last_commit = clock_seconds();
    return call->e->kept && fresh.count ? store_add(call->e->kept, &fresh) : MESOPIN_OK;
}

static mesopin_status tell_progress(void *context, size_t done)
{
    (void)done;
    const engine_call *call = context;
    const engine *e = call->e;
    return engine_tell(e, e->cost_done / (e->cost_done + fmax(call->cost_left, 0) + e->cost_ahead), NULL, NULL);
}

static mesopin_status records_done(void *context, size_t done)
{
    engine_call *call = context;
    for (; call->finished < done; call->finished++) {
        const query *q = &call->missing.queries[call->finished];
        if (q->skip_mean)
            call->missing.records[call->finished].mean = call->area_means[call->finished];
        double cost = query_cost(call->missing.setting, q->length, q->radius);
        call->e->cost_done += cost;
        call->cost_left -= cost;
    }
    mesopin_status status =
        clock_seconds() - call->last_commit > SECONDS_BETWEEN_COMMITS ? commit(call) : MESOPIN_OK;
    return status ? status : tell_progress(call, done);
}

static mesopin_status find_area_mean(void *context, size_t index, int thread)
{
    (void)thread;
    const engine_call *call = context;
    const scene *s = call->missing.setting;
    const query *q = &call->missing.queries[index];
    if (q->skip_mean)
        call->area_means[index] =
            area_mean(s->lattice, q->theta, q->phi, q->length, q->radius, s->step, scene_points(s));
    return MESOPIN_OK;
}

static mesopin_status compute(engine_call *call)
{
    engine *e = call->e;
    mesopin_status status = engine_open_backend(e);
    if (!status)
        status = parallel_for(e->choice.threads, call->missing.count, find_area_mean, call,
                              &(monitor){tell_progress, call});
    call->last_commit = clock_seconds();
    status = status ? status : e->counter->count(e->counter, &call->missing, &(monitor){records_done, call});
    /* What was finished before a failure or a Ctrl-C is worth keeping. */
    mesopin_status kept = commit(call);
    return kept ? kept : status;
}

/* What is left to ask of the back end. False if the record has all that the query wants. */
static bool narrow(query *q, const mesopin_record *known)
{
    q->skips[MAXIMUM] |= known->max.clusters > 0;
    q->skips[MINIMUM] |= known->min.clusters > 0;
    return !q->skips[MAXIMUM] || !q->skips[MINIMUM];
}

mesopin_status engine_count(engine *e, const batch *work)
{
    size_t *places = calloc(work->count + 1, sizeof *places);
    query *queries = calloc(work->count + 1, sizeof *queries);
    engine_call call = {e,
                        {work->setting, queries, calloc(work->count + 1, sizeof(mesopin_record)), 0},
                        .area_means = calloc(work->count + 1, sizeof(double))};
    mesopin_status status =
        places && queries && call.missing.records && call.area_means ? MESOPIN_OK : no_memory();
    memset(work->records, 0, work->count * sizeof *work->records);
    if (!status && e->kept)
        status = store_find(e->kept, work);
    for (size_t i = 0; i < work->count && !status; i++) {
        query *q = &queries[call.missing.count];
        *q = work->queries[i];
        if (!narrow(q, &work->records[i]))
            continue;
        places[call.missing.count++] = i;
        call.cost_left += query_cost(work->setting, q->length, q->radius);
    }
    if (!status && call.missing.count)
        status = compute(&call);
    for (size_t i = 0; i < call.missing.count && !status; i++) {
        work->records[places[i]].mean = call.missing.records[i].mean;
        record_take_extremes(&work->records[places[i]], &call.missing.records[i], &queries[i]);
    }
    e->computed += call.missing.count;
    e->reused += work->count - call.missing.count;
    free(places);
    free(queries);
    free(call.missing.records);
    free(call.area_means);
    return status;
}
