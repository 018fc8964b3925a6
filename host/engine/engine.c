#include "engine/engine.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

/* A commit waits for the disk, and a run that is killed loses what came after the last. */
#define SECONDS_BETWEEN_COMMITS 1.0

#define SECONDS_WORTH_TELLING 20

/* The queries that the store did not have. */
typedef struct {
    engine *e;
    const model *kind;
    batch missing;
    double cost_left, last_commit;
    bool *is_seen, *is_unstored; /* marks on its finished records */
} engine_call;

static mesopin_status tell(const engine *e, mesopin_progress progress)
{
    if (e->listening.callback && e->listening.callback(&progress, e->listening.user))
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

mesopin_status engine_foretell(engine *e, double cost)
{
    double seconds = 1e-9 * (cost + e->cost_ahead) / e->choice.threads;
    if (e->is_pilot || e->has_foretold || seconds < SECONDS_WORTH_TELLING)
        return MESOPIN_OK;
    e->has_foretold = true;
    char note[ERROR_LENGTH];
    format_into(note, sizeof note, "this will take roughly %.0f %s on %d core%s, by an estimate. %s",
                seconds < 100    ? 10 * round(seconds / 10)
                : seconds < 6000 ? seconds / 60
                                 : seconds / 3600,
                seconds < 100    ? "seconds"
                : seconds < 6000 ? "minutes"
                                 : "hours",
                e->choice.threads, e->choice.threads == 1 ? "" : "s",
                e->kept ? "What the store has already takes no time"
                        : "With --store it can be stopped and resumed");
    return engine_tell(e, e->fraction, note, NULL);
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
    if (e->counter && e->kind == kind)
        return MESOPIN_OK;
    backend_close(e->counter);
    e->counter = NULL;
    mesopin_status status = e->open(e->kind = kind, &e->choice, &e->counter);
    if (status || e->is_pilot)
        return status;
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

static mesopin_status take_report(void *context)
{
    engine_call *call = context;
    count_finished(call);
    mesopin_status status =
        clock_seconds() - call->last_commit > SECONDS_BETWEEN_COMMITS ? commit(call) : MESOPIN_OK;
    engine *e = call->e;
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
    mesopin_status status = engine_open_backend(e, call->kind);
    call->cost_left = batch_cost(call->kind, &call->missing, 0, call->missing.count);
    call->last_commit = clock_seconds();
    status = status ? status
                    : e->counter->count(e->counter, &call->missing, &(monitor){take_report, call, use_wait});
    /* What was finished before a failure or a Ctrl-C is worth keeping. */
    count_finished(call);
    mesopin_status kept = commit(call);
    return kept ? kept : status;
}

mesopin_status engine_count(engine *e, const model *kind, const batch *work)
{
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
    }
    if (!status && missing->count) {
        missing->finished = is_stored + work->count;
        call.is_seen = missing->finished + work->count;
        call.is_unstored = call.is_seen + work->count;
        status = compute(&call);
    }
    for (size_t i = 0; i < missing->count && !status; i++) {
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
