#include "engine/scheduler.h"

/* Models give their costs in nanoseconds of one core. */
#define NOMINAL_SPEED 1e9

/* A share that is this long hides the delay of a launch or a message. */
#define SHORTEST_SHARE_SECONDS 0.005

/* Each lane's host thread may waste this part of the cores' time. */
#define AFFORDABLE_WASTE 0.02

/* A start cannot be interrupted, and takes a core. So the work that is left must be several times as long, or
 * the run so long already that one more start would not be noticed. */
#define STARTS_LEFT 3
#define STARTS_SPENT 10

/* 0 until one has been timed. */
static double measured_core_speed(const scheduler *self)
{
    double cost = 0, seconds = 0;
    for (const worker_slot *h = self->slots; h < self->slots + self->size; h++) {
        cost += h->group == CORES ? h->recent_cost : 0;
        seconds += h->group == CORES ? h->recent_seconds : 0;
    }
    return seconds > 0 ? cost / seconds : 0;
}

static double core_speed(const scheduler *self)
{
    double measured = measured_core_speed(self);
    return measured > 0 ? measured : NOMINAL_SPEED;
}

/* The speed on a single query. A member that has not been timed is taken to be as fast as a core. */
static double speed_of(const worker_slot *member, double of_core)
{
    return member->group != CORES && member->recent_seconds > 0 ? member->recent_cost / member->recent_seconds
                                                                : of_core;
}

static double throughput_of(const worker_slot *member, double of_core)
{
    return member->is_present ? speed_of(member, of_core) * (double)member->width : 0;
}

static double total_throughput(const scheduler *self)
{
    double of_core = core_speed(self), sum = 0;
    for (const worker_slot *h = self->slots; h < self->slots + self->size; h++)
        sum += throughput_of(h, of_core);
    return sum;
}

static double part_of_throughput(const scheduler *self, const worker_slot *member)
{
    return throughput_of(member, core_speed(self)) / total_throughput(self);
}

static size_t cores_present(const scheduler *self)
{
    size_t cores = 0;
    for (const worker_slot *h = self->slots; h < self->slots + self->size; h++)
        cores += h->group == CORES && h->is_present;
    return cores;
}

static double seconds_spent(const scheduler *self, double now)
{
    return self->earlier_seconds + (self->work ? now - self->started_at : 0);
}

bool scheduler_start_round(scheduler *self, const batch *work, double now)
{
    if (!array_reserve(&self->queries, work->count))
        return false;
    self->work = work;
    self->next = 0;
    self->end = self->left = work->count;
    self->is_redoing = false;
    self->cost_left = 0;
    self->started_at = now;
    for (size_t i = 0; i < work->count; i++) {
        self->queries.items[i] = (assigned_query){.cost = batch_cost(self->kind, work, i, 1)};
        self->cost_left += self->queries.items[i].cost;
    }
    return true;
}

void scheduler_end_round(scheduler *self, double now)
{
    self->earlier_seconds = seconds_spent(self, now);
    self->work = NULL;
}

static bool is_unassigned(const assigned_query *q)
{
    return !q->is_finished && !q->holders;
}

/* The cores may always join in, so a round is never later than with the cores alone. */
static bool may_redo(const assigned_query *q, const worker_slot *member)
{
    if (q->is_finished)
        return false;
    return member->group == CORES ? !q->is_with_core : q->holders == 1 && q->first_group != member->group;
}

/* A share grows until its cost reaches the first limit or, if it fills the member's width, the second. */
typedef struct {
    size_t most;
    double fair_cost, full_cost;
} share_limits;

/* Shares are half of what would keep the member busy to the end, so they shrink as the end comes. */
static share_limits limits_for(const scheduler *self, const worker_slot *member)
{
    if (member->group == CORES) {
        /* Sharing an orientation's work saves less than an idle core loses. */
        size_t cores = cores_present(self), even = self->work->count / (cores ? cores : 1);
        return (share_limits){even < member->most_queries ? even : member->most_queries, INFINITY, INFINITY};
    }
    double fair = self->cost_left * part_of_throughput(self, member),
           least = throughput_of(member, 0) * SHORTEST_SHARE_SECONDS;
    return (share_limits){member->most_queries, fair,
                          member->recent_seconds > 0 ? fmin(fmax(fair / 2, least), fair) : 0};
}

static bool has_room(const scheduler *self, const worker_slot *member, share_limits limits, double cost,
                     size_t query)
{
    if (!member->count)
        return true;
    if (member->count >= limits.most)
        return false;
    if (member->group != CORES)
        return cost < (member->count < member->width ? limits.fair_cost : limits.full_cost);
    const model *kind = self->kind;
    return kind->share_work &&
           kind->share_work(query_at(kind, self->work, member->share[0]), query_at(kind, self->work, query));
}

static double take(scheduler *self, worker_slot *member, size_t query)
{
    assigned_query *q = &self->queries.items[query];
    self->is_redoing |= q->holders > 0;
    q->first_group = q->holders++ ? q->first_group : member->group;
    q->is_with_core |= member->group == CORES;
    member->share[member->count++] = query;
    return q->cost;
}

/* Takes work to redo from the end of other workers' shares, since they reach that last. The share is then put
 * in the round's order. */
static void assign_again(scheduler *self, worker_slot *member, share_limits limits)
{
    const assigned_query *all = self->queries.items;
    double cost = 0;
    while (self->end > 0 && all[self->end - 1].is_finished)
        self->end--;
    for (size_t i = self->end; i-- > 0;) {
        if (!may_redo(&all[i], member))
            continue;
        if (!has_room(self, member, limits, cost, i))
            break;
        cost += take(self, member, i);
    }
    for (size_t low = 0, high = member->count; low + 1 < high; low++, high--) {
        size_t kept = member->share[low];
        member->share[low] = member->share[high - 1];
        member->share[high - 1] = kept;
    }
}

bool scheduler_assign(scheduler *self, worker_slot *member, double now)
{
    if (!self->work || !self->left || !member->is_present)
        return false;
    share_limits limits = limits_for(self, member);
    member->count = member->checked = 0;
    member->assigned_at = now;
    for (double cost = 0; self->next < self->work->count; self->next++) {
        if (!is_unassigned(&self->queries.items[self->next]))
            continue;
        if (!has_room(self, member, limits, cost, self->next))
            break;
        cost += take(self, member, self->next);
    }
    if (!member->count)
        assign_again(self, member, limits);
    return member->count > 0;
}

bool scheduler_finish(scheduler *self, worker_slot *member, size_t query)
{
    assigned_query *q = &self->queries.items[query];
    if (q->is_finished)
        return false;
    q->is_finished = true;
    self->left--;
    self->cost_left = fmax(self->cost_left - q->cost, 0);
    member->cost_supplied += q->cost;
    return true;
}

bool scheduler_needs(const scheduler *self, worker_slot *member)
{
    while (member->checked < member->count && self->queries.items[member->share[member->checked]].is_finished)
        member->checked++;
    return member->checked < member->count;
}

void scheduler_take_back(scheduler *self, worker_slot *member, bool is_complete, double now)
{
    double sum = 0, largest = 0, seconds = now - member->assigned_at;
    for (size_t i = 0; i < member->count; i++) {
        assigned_query *q = &self->queries.items[member->share[i]];
        q->holders--;
        q->is_with_core &= member->group != CORES;
        self->next = is_unassigned(q) && member->share[i] < self->next ? member->share[i] : self->next;
        sum += q->cost;
        largest = fmax(largest, q->cost);
    }
    member->count = 0;
    /* A share takes at least as long as its largest query. One that was cut short shows only that the member is
     * no faster than this. */
    double cost = fmax(largest, sum / (double)member->width);
    if (is_complete || cost < seconds * speed_of(member, core_speed(self))) {
        member->recent_cost = member->recent_cost / 2 + cost;
        member->recent_seconds = member->recent_seconds / 2 + seconds;
    }
}

bool scheduler_can_afford(const scheduler *self, const worker_slot *member, double now)
{
    size_t cores = member->group == CORES ? 0 : cores_present(self);
    return !cores || member->host_seconds <= member->cost_supplied / core_speed(self) +
                                                 AFFORDABLE_WASTE * (double)cores * seconds_spent(self, now);
}

double scheduler_cost_ahead(const scheduler *self, const worker_slot *member)
{
    double cost = self->work->cost_ahead;
    for (size_t i = self->next; i < self->work->count; i++)
        cost += is_unassigned(&self->queries.items[i]) ? self->queries.items[i].cost : 0;
    return cost * part_of_throughput(self, member);
}

bool scheduler_has_time_for(const scheduler *self, double start_seconds, double now)
{
    double spent = seconds_spent(self, now);
    if (spent > STARTS_SPENT * start_seconds)
        return true;
    /* The models' costs are rough, so a core is timed first, unless its queries are long. */
    return (measured_core_speed(self) > 0 || spent > start_seconds / 2) &&
           (self->cost_left + self->work->cost_ahead) / total_throughput(self) > STARTS_LEFT * start_seconds;
}

void scheduler_free(scheduler *self)
{
    free(self->queries.items);
}
