#include "engine/engine.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

/* A commit waits for the disk, and a run that is killed loses what came after the last. */
#define SECONDS_BETWEEN_COMMITS 1.0

/* The queries that the store did not have. */
typedef struct {
    engine *e;
    const model *kind;
    batch missing;
    double cost_left, last_commit, last_report;
    bool *is_seen, *is_unstored; /* marks on its finished records */
} engine_call;

static mesopin_status tell(engine *e, mesopin_progress progress)
{
    int answer = e->listening.callback ? e->listening.callback(&progress, e->listening.user) : 0;
    e->keeps_rows |= answer == MESOPIN_STOP_AND_KEEP;
    if (answer)
        return fail(MESOPIN_CANCELLED, "stopped on request%s",
                    e->kept ? "; run again to resume from the store" : "");
    return MESOPIN_OK;
}

mesopin_status engine_tell(engine *e, double fraction, const char *note, const mesopin_table *provisional)
{
    e->fraction = fraction;
    return tell(e, (mesopin_progress){sizeof(mesopin_progress), fraction, note, provisional});
}

mesopin_status engine_warn(engine *e, const char *format, ...)
{
    char note[ERROR_LENGTH];
    va_list arguments;
    va_start(arguments, format);
    format_arguments(note, sizeof note, format, arguments);
    va_end(arguments);
    mask_unprintable(note);
    return tell(e, (mesopin_progress){sizeof(mesopin_progress), e->fraction, note, NULL, true});
}

static mesopin_status tell_again(void *context)
{
    engine *e = context;
    return engine_tell(e, e->fraction, NULL, NULL);
}

monitor engine_monitor(engine *e)
{
    return (monitor){tell_again, e};
}

/* Reports progress, with the back end's note if it has one. */
static mesopin_status tell_backend_note(engine *e, double fraction)
{
    char *note = e->counter->note;
    mesopin_status status = engine_tell(e, fraction, *note ? note : NULL, NULL);
    *note = '\0';
    return status;
}

mesopin_status engine_open_backend(engine *e, const model *kind)
{
    /* A guide needs double precision, which an OpenCL device may lack, and its records must not depend on which
     * solver checks the more expensive model. */
    bool stands_in = e->is_guiding && (e->choice.kind == BACKEND_REFERENCE || e->choice.kind == BACKEND_OPENCL);
    if (e->counter && e->kind == kind && e->has_stand_in == stands_in)
        return MESOPIN_OK;
    backend_close(e->counter);
    e->counter = NULL;
    e->has_stand_in = stands_in;
    const backend_choice cores = {BACKEND_CPU, .threads = e->choice.threads, e->choice.threads_are_default};
    mesopin_status status = e->open(e->kind = kind, stands_in ? &cores : &e->choice, &e->counter);
    if (status)
        return status;
    if (e->is_guiding || e->named == kind) {
        *e->counter->note = '\0';
        return MESOPIN_OK;
    }
    e->named = kind;
    char note[sizeof e->counter->description + 16];
    format_into(note, sizeof note, "back end: %s", e->counter->description);
    status = *e->counter->note ? tell_backend_note(e, 0) : MESOPIN_OK;
    return status ? status : engine_tell(e, 0, note, NULL);
}

mesopin_status engine_check_choice(engine *e, const model *kind)
{
    return e->choice.kind >= BACKEND_CUDA ? engine_open_backend(e, kind) : MESOPIN_OK;
}

void engine_close(engine *e)
{
    backend_close(e->counter);
    store_close(e->kept);
}

void engine_rest(engine *e)
{
    if (e->counter && e->counter->rest)
        e->counter->rest(e->counter);
}

static void count_finished(engine_call *call)
{
    for (size_t i = 0; i < call->missing.count; i++) {
        if (!call->missing.finished[i] || call->is_seen[i])
            continue;
        double cost = batch_cost(call->kind, &call->missing, i, 1);
        call->e->cost_done += cost;
        call->cost_left -= cost;
        call->is_seen[i] = call->is_unstored[i] = true;
    }
}

static mesopin_status commit(engine_call *call)
{
    call->last_commit = clock_seconds();
    if (!call->e->kept || !memchr(call->is_unstored, true, call->missing.count))
        return MESOPIN_OK;
    mesopin_status status = store_add(call->e->kept, call->kind, &call->missing, call->is_unstored);
    memset(call->is_unstored, false, call->missing.count);
    return status;
}

static mesopin_status predict(engine_call *call, double cost_left)
{
    engine *e = call->e;
    char note[ERROR_LENGTH], words[128];
    bool is_first = e->expected.told_at == 0;
    double now = clock_seconds();
    e->expected.spent += now - call->last_report;
    call->last_report = now;
    /* What a guide finds changes the cost of the work that it guides. */
    if (e->is_guiding ||
        !forecast_revise(&e->expected, e->cost_done, cost_left, e->choice.threads, words, sizeof words))
        return MESOPIN_OK;
    format_into(note, sizeof note, "%s%s", words,
                !is_first ? ""
                : e->kept ? ". What the store has already takes no time"
                          : ". With --store it can be stopped and resumed");
    return engine_tell(e, e->fraction, note, NULL);
}

static mesopin_status take_report(void *context)
{
    engine_call *call = context;
    count_finished(call);
    mesopin_status status =
        clock_seconds() - call->last_commit > SECONDS_BETWEEN_COMMITS ? commit(call) : MESOPIN_OK;
    engine *e = call->e;
    double cost_left = fmax(call->cost_left, 0) + e->cost_ahead;
    status = status ? status : predict(call, cost_left);
    return status ? status : tell_backend_note(e, e->cost_done / (e->cost_done + cost_left));
}

static bool use_wait(void *context)
{
    const side_work *meanwhile = &((const engine_call *)context)->e->meanwhile;
    return meanwhile->step && meanwhile->step(meanwhile->context);
}

static mesopin_status compute(engine_call *call)
{
    engine *e = call->e;
    mesopin_status status = engine_open_backend(e, call->kind);
    call->cost_left = batch_cost(call->kind, &call->missing, 0, call->missing.count);
    call->last_commit = call->last_report = clock_seconds();
    status = status ? status
                    : e->counter->count(e->counter, &call->missing, &(monitor){take_report, call, use_wait});
    /* What was finished before a failure or a Ctrl-C is worth keeping. */
    count_finished(call);
    e->expected.spent += clock_seconds() - call->last_report;
    mesopin_status kept = commit(call);
    return kept ? kept : status;
}

mesopin_status engine_dry_run(engine *e, double cost)
{
    e->cost_done += cost + e->cost_ahead;
    return MESOPIN_CANCELLED;
}

mesopin_status engine_count(engine *e, const model *kind, const batch *work)
{
    if (e->is_dry_run)
        return engine_dry_run(e, batch_cost(kind, work, 0, work->count));
    size_t *places = calloc(work->count + 1, sizeof *places);
    bool *is_stored = calloc(4, work->count + 1); /* followed by the marks of the call */
    char *queries = calloc(work->count + 1, kind->query_size);
    engine_call call = {
        e,
        kind,
        {work->setting, queries, calloc(work->count + 1, kind->record_size), .cost_ahead = e->cost_ahead}};
    batch *missing = &call.missing;
    mesopin_status status = places && is_stored && queries && missing->records ? MESOPIN_OK : no_memory();
    if (!status && e->kept)
        status = store_find(e->kept, kind, work, is_stored);
    for (size_t i = 0; i < work->count && !status; i++) {
        void *query =
            memcpy(queries + missing->count * kind->query_size, query_at(kind, work, i), kind->query_size);
        if (!is_stored[i] || (kind->narrow && kind->narrow(query, record_at(kind, work, i))))
            places[missing->count++] = i;
        else
            batch_mark_finished(work, i);
    }
    if (!status && missing->count) {
        missing->finished = is_stored + work->count;
        call.is_seen = missing->finished + work->count;
        call.is_unstored = call.is_seen + work->count;
        status = compute(&call);
    }
    for (size_t i = 0; i < missing->count; i++) {
        if (status && !(missing->finished && missing->finished[i]))
            continue;
        batch_mark_finished(work, places[i]);
        if (is_stored[places[i]])
            kind->complete(record_at(kind, work, places[i]), query_at(kind, missing, i),
                           record_at(kind, missing, i));
        else
            memcpy(record_at(kind, work, places[i]), record_at(kind, missing, i), kind->record_size);
    }
    e->computed += missing->count;
    e->reused += work->count - missing->count;
    free(places);
    free(is_stored);
    free(queries);
    free(missing->records);
    return status;
}
