#include "engine/team.h"

#include "engine/device_selection.h"
#include "engine/thread_pool.h"

#include <string.h>
#include <time.h>

/* The search for a GPU, on a thread of its own. */
typedef struct {
    const device_driver *const *drivers; /* the first is being tried, or is the next to be */
    pthread_t thread;
    bool has_thread;
    atomic_bool has_ended, is_called_off;
    gpu_selection found;
} gpu_search;

typedef struct {
    backend base;
    backend_choice choice;
    backend_array workers;
    thread_pool shared; /* its first members are the cores */
    int groups;
    gpu_search search;
} team;

static void add_member(team *self, backend *worker, size_t place)
{
    thread_pool *c = &self->shared;
    bool is_core = !worker || worker->role == CORE_WORKER;
    self->groups += !is_core && !worker->shares_device;
    c->schedule.slots[place] =
        (worker_slot){is_core ? CORES : self->groups, false, worker && worker->width ? worker->width : 1,
                      worker ? worker->most_queries : 0};
    c->members[place] = (member){c, worker, &c->schedule.slots[place]};
    self->base.width += worker ? c->schedule.slots[place].width : 0;
}

static void *search_for_gpu(void *argument)
{
    team *self = argument;
    gpu_search *s = &self->search;
    work_stops_with(&s->is_called_off);
    gpu_select_first(*s->drivers, self->shared.schedule.kind, &self->choice, &s->found);
    atomic_store(&s->has_ended, true);
    return NULL;
}

static void end_search(team *self)
{
    gpu_search *s = &self->search;
    pthread_join(s->thread, NULL);
    for (size_t i = 0; i < s->found.lanes.count; i++) {
        add_member(self, self->workers.items[self->workers.count++] = s->found.lanes.items[i],
                   self->shared.schedule.size++);
    }
    text *note = &s->found.passed_over;
    if (s->found.lanes.count)
        text_add(note, "%s%s now works beside the CPU", note->count ? "; " : "",
                 text_string(&s->found.description));
    if (note->count)
        format_into(self->shared.note, sizeof self->shared.note, "%s", text_string(note));
    const device_driver *const *untried = s->found.lanes.count ? NULL : s->drivers + 1;
    free(s->found.lanes.items);
    free(s->found.description.items);
    free(note->items);
    *s = (gpu_search){untried};
}

/* If the system refuses a thread, those that did start do its share. */
static void start_members(team *self)
{
    thread_pool *c = &self->shared;
    bool has_worker = false, has_host = !c->schedule.kind->host_part;
    for (size_t i = 0; i < c->schedule.size; i++) {
        member *m = &c->members[i];
        bool is_core = m->slot->group == CORES;
        if (is_core && (i >= c->schedule.work->count || !(m->worker || c->schedule.kind->host_part)))
            continue;
        has_host |= member_start(m) && is_core;
        has_worker |= m->slot->is_present;
    }
    if (!has_worker || !has_host)
        thread_pool_fail(c, no_thread());
}

static void look_for_gpu(team *self)
{
    gpu_search *s = &self->search;
    if (s->has_thread && atomic_load(&s->has_ended)) {
        end_search(self);
        start_members(self);
    }
    if (!s->has_thread && s->drivers && *s->drivers &&
        scheduler_has_time_for(&self->shared.schedule, (*s->drivers)->start_seconds, clock_seconds()))
        s->has_thread = !pthread_create(&s->thread, NULL, search_for_gpu, self);
}

static bool is_running(const thread_pool *c)
{
    return c->status ? c->parts_running > 0 : c->complete.count < c->schedule.work->count;
}

/* Does the watcher's side work, or sleeps, until a report is due. */
static void wait_for_report(thread_pool *c, const monitor *watcher)
{
    double due = clock_seconds() + REPORT_SECONDS;
    for (bool has_side_work = true; has_side_work && is_running(c) && clock_seconds() < due;) {
        pthread_mutex_unlock(&c->lock);
        has_side_work = monitor_use_wait(watcher);
        pthread_mutex_lock(&c->lock);
    }
    const struct timespec until = {(time_t)due, (long)(fmod(due, 1) * 1e9)};
    while (is_running(c) && !pthread_cond_timedwait(&c->round_changed, &c->lock, &until))
        continue;
}

static void supervise(team *self, const batch *work, const monitor *watcher)
{
    thread_pool *c = &self->shared;
    size_t told = 0;
    /* The round may end during a report, so the last one comes after that. */
    for (bool is_last = false; !is_last;) {
        /* This also wakes a device that has had to pause. */
        pthread_cond_broadcast(&c->work_came);
        wait_for_report(c, watcher);
        is_last = !is_running(c);
        for (; told < c->complete.count && work->finished; told++)
            work->finished[c->complete.items[told]] = true;
        if (c->status)
            continue;
        look_for_gpu(self);
        if (*c->note)
            backend_note(&self->base, "%s", c->note);
        *c->note = '\0';
        pthread_mutex_unlock(&c->lock);
        mesopin_status status = monitor_report(watcher);
        pthread_mutex_lock(&c->lock);
        thread_pool_fail(c, status);
    }
}

static bool start_round(thread_pool *c, const batch *work)
{
    c->status = MESOPIN_OK;
    c->wanting_parts.count = c->complete.count = c->parts_taken = 0;
    if (!array_reserve(&c->states, work->count) || !array_reserve(&c->wanting_parts, work->count) ||
        !array_reserve(&c->complete, work->count))
        return false;
    for (size_t i = 0; i < work->count; i++)
        c->states.items[i] = (query_state){0};
    return scheduler_start_round(&c->schedule, work, clock_seconds());
}

static mesopin_status count_batch(backend *base, const batch *work, const monitor *watcher)
{
    team *self = (team *)base;
    thread_pool *c = &self->shared;
    if (!work->count)
        return MESOPIN_OK;
    pthread_mutex_lock(&c->lock);
    if (start_round(c, work)) {
        start_members(self);
        supervise(self, work, watcher);
        thread_pool_call_off(c);
        scheduler_end_round(&c->schedule, clock_seconds());
    } else {
        thread_pool_fail(c, no_memory());
    }
    base->searched = c->searched;
    mesopin_status status = c->status ? fail(c->status, "%s", c->message) : MESOPIN_OK;
    pthread_mutex_unlock(&c->lock);
    return status;
}

static void rest(backend *base)
{
    team *self = (team *)base;
    thread_pool *c = &self->shared;
    pthread_mutex_lock(&c->lock);
    c->is_dismissed = true;
    pthread_cond_broadcast(&c->work_came);
    pthread_mutex_unlock(&c->lock);
    for (size_t i = 0; i < c->schedule.size; i++)
        member_join(&c->members[i]);
    if (self->search.has_thread)
        end_search(self);
    c->is_dismissed = false;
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
    team *self = (team *)base;
    thread_pool *c = &self->shared;
    atomic_store(&self->search.is_called_off, true);
    rest(base);
    for (size_t i = 0; i < c->schedule.size; i++)
        member_free(&c->members[i]);
    workers_close(self->workers);
    pthread_cond_destroy(&c->round_changed);
    scheduler_free(&c->schedule);
    free(c->states.items);
    free(c->wanting_parts.items);
    free(c->complete.items);
    free(c->schedule.slots);
    free(c->members);
    free(self);
}

mesopin_status team_open(const model *kind, const backend_choice *choice, backend_array workers,
                         const device_driver *const *reserves, backend **opened)
{
    size_t threads = (size_t)choice->threads, most = threads + workers.count + DEVICE_LANES;
    team *self = calloc(1, sizeof *self);
    member *members = calloc(most, sizeof *members);
    worker_slot *slots = calloc(most, sizeof *slots);
    if (!self || !members || !slots || !array_reserve(&workers, workers.count + DEVICE_LANES)) {
        free(self);
        free(members);
        free(slots);
        workers_close(workers);
        return no_memory();
    }
    *self = (team){{count_batch, close_team, rest},
                   *choice,
                   workers,
                   {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, .schedule = {kind, slots, threads},
                    .members = members},
                   .search = {reserves}};
    pthread_condattr_t steady;
    pthread_condattr_init(&steady);
    pthread_condattr_setclock(&steady, CLOCK_MONOTONIC);
    pthread_cond_init(&self->shared.round_changed, &steady);
    pthread_condattr_destroy(&steady);
    for (size_t i = 0; i < threads; i++)
        add_member(self, NULL, i);
    for (size_t i = 0, cores = 0; i < workers.count; i++)
        add_member(self, workers.items[i],
                   workers.items[i]->role == CORE_WORKER ? cores++ : self->shared.schedule.size++);
    *opened = &self->base;
    return MESOPIN_OK;
}
