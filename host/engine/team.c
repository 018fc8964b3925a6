#include "engine/team.h"

#include "base/text.h"

#include <pthread.h>
#include <string.h>
#include <time.h>

/* A device's share takes between these times: long enough to hide a launch's delay, short enough for the store
 * to keep up. Its first, which measures its speed, is a few queries. */
#define SHORTEST_SHARE_SECONDS 0.005
#define LONGEST_SHARE_SECONDS 0.25
enum { FIRST_SHARE = 8, PARTS_AT_ONCE = 4 };

typedef struct team_call team_call;

typedef struct {
    backend *worker; /* NULL for a core that only takes host parts, and for a device that has failed */
    bool is_core, has_thread, is_at_work;
    double cost_done, seconds; /* of its recent shares */
    double busy_until;
    team_call *call;
    pthread_t thread;
} member;

typedef struct {
    backend base;
    const model *kind;
    backend_array workers;
    int threads, devices, size; /* the cores come first */
    member members[];
} team;

enum { DEALT = 1, COUNTED = 2, HAS_HOST_PART = 4 };

/* The lock guards all that changes, in the members too. */
struct team_call {
    team *self;
    const batch *work;
    pthread_mutex_t lock;
    pthread_cond_t member_left;
    unsigned char *states;
    double *parts, cost_left;
    size_t next, next_part, done;
    int running;
    atomic_bool is_stopped;
    mesopin_status status;
    char message[ERROR_LENGTH];
};

static double cost_of(const team_call *call, size_t first, size_t count)
{
    return batch_cost(call->self->kind, call->work, first, count);
}

static double speed_of(const member *m)
{
    return m->seconds > 0 ? m->cost_done / m->seconds : 0;
}

/* How long all that is left would take the members at work, or only the devices that are faster than `least`.
 */
static double seconds_left(const team_call *call, double least)
{
    double now = clock_seconds(), cost = call->cost_left, speed = 0;
    const team *self = call->self;
    for (const member *m = self->members + (least > 0 ? self->threads : 0); m < self->members + self->size;
         m++) {
        if (m->worker && m->is_at_work && speed_of(m) > least) {
            speed += speed_of(m);
            cost += fmax(m->busy_until - now, 0) * speed_of(m);
        }
    }
    return speed > 0 ? cost / speed : INFINITY;
}

/* How many queries from call->next on suit the member. None, if faster devices would finish all before it had
 * done the first. */
static size_t share_for(const team_call *call, const member *m)
{
    const batch *work = call->work;
    size_t most = 0, takers = (size_t)(m->is_core ? call->self->threads : call->self->devices);
    while (most < m->worker->most_queries && call->next + most < work->count &&
           !(call->states[call->next + most] & DEALT))
        most++;
    /* Sharing an orientation's work saves less than an idle member loses. */
    size_t even = work->count / takers ? work->count / takers : 1;
    size_t count = m->is_core ? batch_group(call->self->kind, work, call->next, most < even ? most : even) : 1;
    double speed = speed_of(m), cost = cost_of(call, call->next, count);
    if (speed > 0 && cost / speed > seconds_left(call, 2 * speed))
        return 0;
    if (m->is_core)
        return count;
    double seconds = fmin(fmax(seconds_left(call, 0), SHORTEST_SHARE_SECONDS), LONGEST_SHARE_SECONDS);
    size_t fewest = speed > 0 || m->worker->fewest_queries ? m->worker->fewest_queries : FIRST_SHARE;
    while (count < most && (cost < speed * seconds || (count < fewest && count < even)))
        cost += cost_of(call, call->next + count++, 1);
    return count;
}

static void set_states(team_call *call, size_t first, size_t count, int added, int removed)
{
    for (size_t i = first; i < first + count; i++)
        call->states[i] = (unsigned char)((call->states[i] | added) & ~removed);
}

static void keep_first_failure(team_call *call, mesopin_status status)
{
    if (status && !call->status) {
        call->status = status;
        atomic_store(&call->is_stopped, true);
        format_into(call->message, sizeof call->message, "%s", mesopin_last_error());
    }
}

/* These two are called with the lock, which they release while they compute. False if there is nothing to do.
 */
static bool count_share(team_call *call, member *m)
{
    while (call->states[call->next] & DEALT)
        call->next++;
    size_t first = call->next, count = m->worker && first < call->work->count ? share_for(call, m) : 0;
    if (!count)
        return false;
    double cost = cost_of(call, first, count), start = clock_seconds();
    m->busy_until = start + (speed_of(m) > 0 ? cost / speed_of(m) : 0);
    call->cost_left -= cost;
    call->next += count;
    set_states(call, first, count, DEALT, 0);
    pthread_mutex_unlock(&call->lock);
    batch share = batch_part(call->self->kind, call->work, first, count);
    mesopin_status status = m->worker->count(m->worker, &share, NULL);
    pthread_mutex_lock(&call->lock);
    m->cost_done = m->cost_done / 2 + cost;
    m->seconds = m->seconds / 2 + clock_seconds() - start;
    if (status && !call->status && !m->is_core && call->self->members->worker) {
        backend_note(&call->self->base, "%s failed, so the rest is computed without it: %s",
                     m->worker->description, mesopin_last_error());
        m->worker = NULL;
        call->cost_left += cost;
        call->next = first < call->next ? first : call->next;
        set_states(call, first, count, 0, DEALT);
    } else {
        keep_first_failure(call, status);
        set_states(call, first, count, status ? 0 : COUNTED, 0);
    }
    return true;
}

static bool take_host_parts(team_call *call, size_t limit)
{
    const model *kind = call->self->kind;
    while (call->next_part < limit && call->states[call->next_part] & HAS_HOST_PART)
        call->next_part++;
    size_t first = call->next_part, end = first + PARTS_AT_ONCE < limit ? first + PARTS_AT_ONCE : limit;
    if (first >= limit)
        return false;
    call->next_part = end;
    pthread_mutex_unlock(&call->lock);
    for (size_t i = first; i < end; i++)
        call->parts[i] = kind->host_part(call->work->setting, query_at(kind, call->work, i));
    pthread_mutex_lock(&call->lock);
    set_states(call, first, end - first, HAS_HOST_PART, 0);
    return true;
}

/* The host parts of queries that have been dealt come first, so that records are finished in order. */
static void *work_as_member(void *argument)
{
    member *m = argument;
    team_call *call = m->call;
    work_stops_with(&call->is_stopped);
    pthread_mutex_lock(&call->lock);
    while (!call->status && ((m->is_core && take_host_parts(call, call->next)) || count_share(call, m) ||
                             (m->is_core && take_host_parts(call, call->work->count))))
        continue;
    m->is_at_work = false;
    call->running--;
    pthread_cond_signal(&call->member_left);
    pthread_mutex_unlock(&call->lock);
    return NULL;
}

static void report(team_call *call, const monitor *watcher)
{
    const model *kind = call->self->kind;
    for (; call->states[call->done] == (DEALT | COUNTED | HAS_HOST_PART); call->done++)
        if (kind->host_part && !isnan(call->parts[call->done]))
            kind->add_host_part(record_at(kind, call->work, call->done), call->parts[call->done]);
    if (call->status)
        return;
    pthread_mutex_unlock(&call->lock);
    mesopin_status status = monitor_reached(watcher, call->done);
    pthread_mutex_lock(&call->lock);
    keep_first_failure(call, status);
}

/* The calling thread does the watcher's side work or sleeps, and reports now and then. */
static void supervise(team_call *call, const monitor *watcher)
{
    /* Members may leave during a report, so the last one comes after all have gone. */
    for (bool is_last = false; !is_last;) {
        double due = clock_seconds() + REPORT_SECONDS;
        for (bool has_side_work = true; has_side_work && call->running && clock_seconds() < due;) {
            pthread_mutex_unlock(&call->lock);
            has_side_work = monitor_use_wait(watcher);
            pthread_mutex_lock(&call->lock);
        }
        const struct timespec until = {(time_t)due, (long)(fmod(due, 1) * 1e9)};
        while (call->running && !pthread_cond_timedwait(&call->member_left, &call->lock, &until))
            continue;
        is_last = !call->running;
        report(call, watcher);
    }
}

/* If the system refuses a thread, those that did start do its share. */
static void run_members(team_call *call, const monitor *watcher)
{
    team *self = call->self;
    pthread_mutex_lock(&call->lock);
    /* Devices start first, and get the first queries. */
    for (int i = self->size; i-- > 0;) {
        member *m = &self->members[i];
        bool is_needed = m->is_core ? (size_t)i < call->work->count : m->worker != NULL;
        m->call = call;
        m->has_thread = m->is_at_work = is_needed && !pthread_create(&m->thread, NULL, work_as_member, m);
        call->running += m->is_at_work;
    }
    supervise(call, watcher);
    pthread_mutex_unlock(&call->lock);
    for (member *m = self->members; m < self->members + self->size; m++)
        if (m->has_thread)
            pthread_join(m->thread, NULL);
}

static mesopin_status count_batch(backend *base, const batch *work, const monitor *watcher)
{
    team_call call = {(team *)base,
                      work,
                      PTHREAD_MUTEX_INITIALIZER,
                      .states = calloc(work->count + 1, 1),
                      .parts = calloc(work->count + 1, sizeof(double)),
                      .cost_left = batch_cost(((team *)base)->kind, work, 0, work->count)};
    pthread_condattr_t steady;
    pthread_condattr_init(&steady);
    pthread_condattr_setclock(&steady, CLOCK_MONOTONIC);
    pthread_cond_init(&call.member_left, &steady);
    pthread_condattr_destroy(&steady);
    keep_first_failure(&call, call.states && call.parts ? MESOPIN_OK : no_memory());
    for (size_t i = 0; i < work->count && !call.status; i++)
        call.states[i] = call.self->kind->host_part ? 0 : HAS_HOST_PART;
    /* A device that fails may leave its share after the cores have gone. */
    for (int tries = 0; call.done < work->count && !call.status; tries++) {
        if (tries > call.self->devices)
            keep_first_failure(&call, no_thread());
        else
            run_members(&call, watcher);
    }
    base->searched = 0;
    for (size_t i = 0; i < call.self->workers.count; i++)
        base->searched += call.self->workers.items[i]->searched;
    pthread_cond_destroy(&call.member_left);
    free(call.states);
    free(call.parts);
    return call.status ? fail(call.status, "%s", call.message) : MESOPIN_OK;
}

static mesopin_status close_each(void *context)
{
    const backend_array *workers = context;
    for (size_t i = 0; i < workers->count; i++)
        backend_close(workers->items[i]);
    return MESOPIN_OK;
}

void workers_close(backend_array workers)
{
    if (run_apart(close_each, &workers, NULL))
        close_each(&workers);
    free(workers.items);
}

static void close_team(backend *base)
{
    workers_close(((team *)base)->workers);
    free(base);
}

mesopin_status team_open(const model *kind, backend_array workers, int threads, backend **opened)
{
    team *self = calloc(1, sizeof *self + (workers.count + (size_t)threads) * sizeof(member));
    if (!self) {
        workers_close(workers);
        return no_memory();
    }
    *self = (team){{.count = count_batch, .close = close_team}, kind, workers, threads, .size = threads};
    for (int i = 0; i < threads; i++)
        self->members[i].is_core = true;
    for (size_t i = 0, cores = 0; i < workers.count; i++)
        self->members[workers.items[i]->is_device ? (size_t)self->size++ : cores++].worker = workers.items[i];
    self->devices = self->size - threads;
    *opened = &self->base;
    return MESOPIN_OK;
}
