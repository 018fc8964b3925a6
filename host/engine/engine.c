#include "engine/engine.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

#define SECONDS_BETWEEN_COMMITS 1.0

/* The queries that the store did not have. */
typedef struct {
    engine *e;
    batch missing;
    double cost_left, last_commit;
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

/* Reports progress, with the back end's note if it has one. */
static mesopin_status tell_backend_note(const engine *e, double fraction)
{
    char *note = e->counter->note;
    mesopin_status status = engine_tell(e, fraction, *note ? note : NULL, NULL);
    *note = '\0';
    return status;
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
    status = *e->counter->note ? tell_backend_note(e, 0) : MESOPIN_OK;
    return status ? status : engine_tell(e, 0, note, NULL);
}

void engine_close(engine *e)
{
    backend_close(e->counter);
    store_close(e->kept);
}

static mesopin_status commit(engine_call *call)
{
    batch fresh = batch_part(&call->missing, call->committed, call->finished - call->committed);
    call->committed = call->finished;
    call->last_commit = clock_seconds();
    return call->e->kept && fresh.count ? store_add(call->e->kept, &fresh) : MESOPIN_OK;
}

static mesopin_status records_done(void *context, size_t done)
{
    engine_call *call = context;
    for (; call->finished < done; call->finished++) {
        const query *q = &call->missing.queries[call->finished];
        double cost = query_cost(call->missing.setting, q->length, q->radius);
        call->e->cost_done += cost;
        call->cost_left -= cost;
    }
    mesopin_status status =
        clock_seconds() - call->last_commit > SECONDS_BETWEEN_COMMITS ? commit(call) : MESOPIN_OK;
    const engine *e = call->e;
    return status
               ? status
               : tell_backend_note(e, e->cost_done / (e->cost_done + fmax(call->cost_left, 0) + e->cost_ahead));
}

static bool use_wait(void *context)
{
    const side_work *meanwhile = &((const engine_call *)context)->e->meanwhile;
    return meanwhile->step && meanwhile->step(meanwhile->context);
}

static mesopin_status compute(engine_call *call)
{
    engine *e = call->e;
    mesopin_status status = engine_open_backend(e);
    call->last_commit = clock_seconds();
    status = status ? status
                    : e->counter->count(e->counter, &call->missing, &(monitor){records_done, call, use_wait});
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
    engine_call call = {e, {work->setting, queries, calloc(work->count + 1, sizeof(mesopin_record)), 0}};
    mesopin_status status = places && queries && call.missing.records ? MESOPIN_OK : no_memory();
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
    return status;
}
