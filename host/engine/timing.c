#include "engine/timing.h"

#include "base/text.h"

#include <string.h>

/* A GPU needs seconds for its first static vortex, however many it works on. */
enum { PATIENCE = 4, MOST_IN_BATCH = 1 << 17 };

typedef struct {
    engine *e;
    double deadline;
    bool is_overdue;
} stopwatch;

static mesopin_status watch(void *context)
{
    stopwatch *w = context;
    mesopin_status status = engine_tell(w->e, w->e->fraction, NULL, NULL);
    return status || !(w->is_overdue = clock_seconds() > w->deadline) ? status : MESOPIN_CANCELLED;
}

mesopin_status timed_job_prepare(const model *kind, engine *e, timed_job *job)
{
    const bench_job *b = &kind->bench;
    *job = (timed_job){kind, calloc(b->vortices, kind->query_size), calloc(b->vortices, kind->record_size)};
    if (!job->queries || !job->records)
        return no_memory();
    for (size_t i = 0; i < b->vortices; i++) {
        /* A spiral by the golden angle covers the sphere evenly. */
        void *query = memcpy((char *)job->queries + i * kind->query_size, b->query, kind->query_size);
        double height = 1 - 2 * ((double)i + 0.5) / (double)b->vortices;
        kind->aim(b->setting, query,
                  (vortex_draw){acos(height) * 180 / M_PI, fmod(137.508 * ((double)i + 1), 360), 1, i});
        if (kind->tailor)
            kind->tailor(b->setting, query, NAN);
    }
    backend *core = NULL;
    mesopin_status status =
        backend_open(kind, &(backend_choice){BACKEND_CPU, e->choice.isa, .threads = 1}, &core);
    const monitor watcher = engine_monitor(e);
    status = status
                 ? status
                 : core->count(core, &(batch){b->setting, job->queries, job->records, b->vortices}, &watcher);
    backend_close(core);
    return status;
}

void timed_job_free(timed_job *job)
{
    free(job->queries);
    free(job->records);
}

/* A record may have padding, so it is compared as the store would keep it. */
static job_agreement compare(const timed_job *job, const batch *work, bool on_average)
{
    const model *kind = job->kind;
    double count = 0, level = 0, sum = 0, squares = 0;
    bool are_same = true;
    for (size_t i = 0; i < work->count; i++) {
        if (!work->finished[i])
            continue;
        const void *query = query_at(kind, work, i),
                   *records[] = {record_at(kind, work, i),
                                 (const char *)job->records + i % kind->bench.vortices * kind->record_size};
        stored_value values[2][MOST_STORED_COLUMNS] = {{0}};
        double samples[2];
        for (int side = 0; side < 2; side++) {
            kind->stored.values_of(query, records[side], values[side]);
            samples[side] = kind->sample(work->setting, query, records[side], kind->bench.quantity);
        }
        for (int column = 0; column < MOST_STORED_COLUMNS; column++)
            are_same &= values[0][column] == values[1][column];
        count++, level += samples[1], sum += samples[0] - samples[1],
            squares += pow(samples[0] - samples[1], 2);
    }
    double error = sqrt((squares - sum * sum / count) / count / (count - 1));
    return count == 0                                                                 ? NOTHING_FINISHED
           : are_same                                                                 ? SAME_BYTES
           : on_average && fabs(sum / count) < 4 * error + 0.02 * fabs(level / count) ? SAME_ON_AVERAGE
                                                                                      : DIFFERENT;
}

static mesopin_status time_batch(const timed_job *job, backend *opened, size_t count, bool on_average,
                                 stopwatch *w, job_timing *found)
{
    const model *kind = job->kind;
    char *queries = malloc(count * kind->query_size);
    const batch work = {kind->bench.setting, queries, calloc(count, kind->record_size), count,
                        calloc(count, sizeof(bool))};
    mesopin_status status = queries && work.records && work.finished ? MESOPIN_OK : no_memory();
    for (size_t i = 0; i < count && !status; i++)
        memcpy(queries + i * kind->query_size,
               (char *)job->queries + i % kind->bench.vortices * kind->query_size, kind->query_size);
    double start = clock_seconds();
    status = status ? status : opened->count(opened, &work, &(monitor){watch, w});
    status = status == MESOPIN_CANCELLED && w->is_overdue ? MESOPIN_OK : status;
    found->seconds = clock_seconds() - start, found->finished = 0;
    for (size_t i = 0; i < count && !status; i++)
        found->finished += work.finished[i];
    found->is_cut_short = found->finished < count;
    found->agreement = status ? NOTHING_FINISHED : compare(job, &work, on_average);
    free(queries);
    free(work.records);
    free(work.finished);
    return status;
}

mesopin_status time_backend(const timed_job *job, const backend_choice *choice, double seconds, engine *e,
                            job_timing *found)
{
    const bench_job *b = &job->kind->bench;
    backend *opened = NULL;
    double start = clock_seconds();
    mesopin_status status = backend_open(job->kind, choice, &opened);
    if (status)
        return status;
    *found = (job_timing){.opening = clock_seconds() - start};
    format_into(found->description, sizeof found->description, "%s", opened->description);
    /* The reference is slow, and runs once. An exact one takes as long for any orientation, so one is enough.
     */
    if (choice->kind == BACKEND_REFERENCE)
        status = time_batch(job, opened, b->reference_is_exact ? 1 : b->vortices, !b->reference_is_exact,
                            &(stopwatch){e, INFINITY}, found);
    for (double wanted = (double)opened->width; choice->kind != BACKEND_REFERENCE && !status;) {
        size_t count = (size_t)ceil(fmin(fmax(wanted, 1), MOST_IN_BATCH) / (double)b->vortices) * b->vortices;
        status =
            time_batch(job, opened, count, false, &(stopwatch){e, clock_seconds() + PATIENCE * seconds}, found);
        if (found->is_cut_short || found->agreement == DIFFERENT || found->seconds > seconds / 2 ||
            count >= MOST_IN_BATCH)
            break;
        wanted = (double)count * seconds / found->seconds;
    }
    backend_close(opened);
    return status;
}
