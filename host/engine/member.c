/* The thread of one of a team's workers. */
#include "base/text.h"
#include "engine/thread_pool.h"

#include <string.h>

enum { PARTS_AT_ONCE = 4 };

static void call_off(member *self)
{
    atomic_store(&self->is_called_off, true);
    scheduler_take_back(&self->shared->schedule, self->slot, false, clock_seconds());
}

void thread_pool_call_off(thread_pool *self)
{
    for (size_t i = 0; i < self->schedule.size; i++)
        if (self->members[i].slot->count)
            call_off(&self->members[i]);
}

void thread_pool_fail(thread_pool *self, mesopin_status status)
{
    if (!status || self->status)
        return;
    self->status = status;
    format_into(self->message, sizeof self->message, "%s", mesopin_last_error());
    thread_pool_call_off(self);
    pthread_cond_signal(&self->round_changed);
}

static void complete_if_ready(thread_pool *c, size_t index)
{
    const query_state *s = &c->states.items[index];
    if (!s->is_counted || s->wants_part != s->has_part)
        return;
    if (s->has_part && !isnan(s->part))
        c->schedule.kind->add_host_part(record_at(c->schedule.kind, c->schedule.work, index), s->part);
    c->complete.items[c->complete.count++] = index;
    if (c->complete.count == c->schedule.work->count)
        pthread_cond_signal(&c->round_changed);
}

/* Submits all of the share's records, or those that the worker has marked. */
static void hand_in(member *self, bool is_whole)
{
    thread_pool *c = self->shared;
    const model *kind = c->schedule.kind;
    for (size_t i = 0; i < self->slot->count; i++) {
        size_t index = self->slot->share[i];
        if (!(is_whole || self->own.finished[i]) || !scheduler_finish(&c->schedule, self->slot, index))
            continue;
        memcpy(record_at(kind, c->schedule.work, index), record_at(kind, &self->own, i), kind->record_size);
        c->states.items[index].is_counted = true;
        complete_if_ready(c, index);
    }
    for (member *other = c->members; c->schedule.is_redoing && other < c->members + c->schedule.size; other++)
        if (other != self && other->slot->count && !scheduler_needs(&c->schedule, other->slot))
            call_off(other);
}

static void charge_host_time(member *self)
{
    double now = thread_seconds();
    self->slot->host_seconds += now - self->host_clock;
    self->host_clock = now;
}

/* The monitor of a worker that finishes its share bit by bit. */
static mesopin_status take_report(void *context)
{
    member *self = context;
    thread_pool *c = self->shared;
    pthread_mutex_lock(&c->lock);
    charge_host_time(self);
    hand_in(self, false);
    while (scheduler_needs(&c->schedule, self->slot) &&
           !scheduler_can_afford(&c->schedule, self->slot, clock_seconds()))
        pthread_cond_wait(&c->work_came, &c->lock);
    bool is_called_off = atomic_load(&self->is_called_off);
    pthread_mutex_unlock(&c->lock);
    return is_called_off ? fail(MESOPIN_CANCELLED, "stopped on request") : MESOPIN_OK;
}

/* Another rank works out the host parts of its own queries. */
static void copy_share(member *self)
{
    thread_pool *c = self->shared;
    const model *kind = c->schedule.kind;
    size_t wanted_before = c->wanting_parts.count;
    self->own.count = self->slot->count;
    self->own.cost_ahead =
        self->worker->role == RANK_WORKER ? scheduler_cost_ahead(&c->schedule, self->slot) : 0;
    memcpy((void *)self->own.setting, c->schedule.work->setting, kind->setting_size);
    for (size_t i = 0; i < self->own.count; i++) {
        size_t index = self->slot->share[i];
        memcpy((void *)query_at(kind, &self->own, i), query_at(kind, c->schedule.work, index),
               kind->query_size);
        memset(record_at(kind, &self->own, i), 0, kind->record_size);
        self->own.finished[i] = false;
        if (kind->host_part && self->worker->role != RANK_WORKER && !c->states.items[index].wants_part) {
            c->states.items[index].wants_part = true;
            c->wanting_parts.items[c->wanting_parts.count++] = index;
        }
    }
    if (self->worker->role != CORE_WORKER && c->wanting_parts.count > wanted_before)
        pthread_cond_broadcast(&c->work_came);
}

static void end_share(member *self, mesopin_status status)
{
    thread_pool *c = self->shared;
    bool is_dispensable = self->worker->role == LANE_WORKER && c->members->worker;
    if (!status)
        hand_in(self, true);
    scheduler_take_back(&c->schedule, self->slot, !status, clock_seconds());
    if (status && is_dispensable) {
        format_into(c->note, sizeof c->note, "%s failed, so the rest is computed without it: %s",
                    self->worker->description, mesopin_last_error());
        self->has_failed = true;
        self->slot->is_present = false;
        pthread_cond_broadcast(&c->work_came);
    } else {
        thread_pool_fail(c, status);
    }
}

/* This and the next release the lock while they compute. False if there is nothing to do. */
static bool count_share(member *self)
{
    thread_pool *c = self->shared;
    backend *worker = self->worker;
    double now = clock_seconds();
    if (!worker || !scheduler_can_afford(&c->schedule, self->slot, now) ||
        !scheduler_assign(&c->schedule, self->slot, now))
        return false;
    atomic_store(&self->is_called_off, false);
    copy_share(self);
    size_t searched = worker->searched;
    pthread_mutex_unlock(&c->lock);
    mesopin_status status =
        worker->count(worker, &self->own, worker->role == CORE_WORKER ? NULL : &(monitor){take_report, self});
    pthread_mutex_lock(&c->lock);
    if (worker->role != CORE_WORKER)
        charge_host_time(self);
    c->searched += worker->searched - searched;
    /* Ranks on like machines have like notes, so one that waits is not replaced. */
    if (!*c->note && *worker->note)
        format_into(c->note, sizeof c->note, "%s", worker->note);
    *worker->note = '\0';
    /* Work that was stopped leaves nothing of use, whatever its status. */
    if (!atomic_load(&self->is_called_off))
        end_share(self, status);
    self->slot->width = worker->width ? worker->width : 1;
    return true;
}

static bool take_host_parts(member *self)
{
    thread_pool *c = self->shared;
    const model *kind = c->schedule.kind;
    size_t waiting = c->wanting_parts.count - c->parts_taken,
           count = waiting < PARTS_AT_ONCE ? waiting : PARTS_AT_ONCE;
    if (self->slot->group != CORES || !count)
        return false;
    const batch *work = c->schedule.work;
    const size_t *taken = c->wanting_parts.items + c->parts_taken;
    c->parts_taken += count;
    c->parts_running++;
    atomic_store(&self->is_called_off, false);
    pthread_mutex_unlock(&c->lock);
    for (size_t i = 0; i < count; i++)
        c->states.items[taken[i]].part = kind->host_part(work->setting, query_at(kind, work, taken[i]));
    pthread_mutex_lock(&c->lock);
    for (size_t i = 0; i < count; i++) {
        c->states.items[taken[i]].has_part = true;
        complete_if_ready(c, taken[i]);
    }
    if (!--c->parts_running && c->status)
        pthread_cond_signal(&c->round_changed);
    return true;
}

static void *work_until_dismissed(void *argument)
{
    member *self = argument;
    thread_pool *c = self->shared;
    work_stops_with(&self->is_called_off);
    pthread_mutex_lock(&c->lock);
    self->host_clock = thread_seconds();
    while (!c->is_dismissed)
        if (!c->schedule.work || c->status || !(take_host_parts(self) || count_share(self)))
            pthread_cond_wait(&c->work_came, &c->lock);
    pthread_mutex_unlock(&c->lock);
    return NULL;
}

bool member_start(member *self)
{
    const model *kind = self->shared->schedule.kind;
    size_t most = self->slot->most_queries;
    if (self->worker && !self->own.setting) {
        self->own = (batch){malloc(kind->setting_size), calloc(most, kind->query_size),
                            calloc(most, kind->record_size), .finished = calloc(most, sizeof(bool))};
        self->slot->share = calloc(most, sizeof(size_t));
    }
    bool has_memory = !self->worker || (self->own.setting && self->own.queries && self->own.records &&
                                        self->own.finished && self->slot->share);
    if (!self->has_thread && !self->has_failed && has_memory)
        self->has_thread = !pthread_create(&self->thread, NULL, work_until_dismissed, self);
    self->slot->is_present = self->has_thread && self->worker && !self->has_failed;
    return self->has_thread;
}

void member_join(member *self)
{
    if (self->has_thread)
        pthread_join(self->thread, NULL);
    self->has_thread = false;
}

void member_free(member *self)
{
    free((void *)self->own.setting);
    free((void *)self->own.queries);
    free(self->own.records);
    free(self->own.finished);
    free(self->slot->share);
}
