/* The one rule that assigns a round's queries to cores, GPU lanes and MPI ranks. It has no threads and no clock
 * of its own: the caller says what time it is.
 *
 * A member that comes free gets the next queries, as many as its measured speed earns it. When all are
 * assigned, it redoes what others still hold, and whoever finishes a query first supplies the record. A round
 * therefore never waits for a slow member, and a wrong guess at a speed costs little. */
#ifndef ENGINE_SCHEDULER_H
#define ENGINE_SCHEDULER_H

#include "engine/model.h"

/* All cores are in this group. A GPU's lanes form another, and so does each rank. */
enum { CORES = 0 };

typedef struct {
    /* The caller sets these. Members of one group are equally fast, so none redoes another's work. */
    int group;
    bool is_present;
    size_t width;        /* the queries that it works on side by side */
    size_t most_queries; /* in one share */
    size_t *share;       /* room for that many */

    size_t count, checked; /* of the current share; those before `checked` are finished */
    double assigned_at;
    double recent_cost, recent_seconds; /* for one of the queries that it works on side by side */
    double cost_supplied, host_seconds;
} worker_slot;

typedef struct {
    unsigned char holders;
    bool is_finished, is_with_core;
    int first_group;
    double cost;
} assigned_query;

/* Set the first three, and leave the rest zero. More slots may be added at any time. */
typedef struct {
    const model *kind;
    worker_slot *slots;
    size_t size;

    const batch *work; /* NULL between rounds */
    ARRAY(assigned_query) queries;
    size_t next, end, left; /* the first that may be unassigned, past the last unfinished, and their number */
    bool is_redoing;        /* some query has been assigned twice */
    double cost_left, started_at, earlier_seconds;
} scheduler;

/* False if memory runs out. */
bool scheduler_start_round(scheduler *self, const batch *work, double now);

/* Every share must have been given back. */
void scheduler_end_round(scheduler *self, double now);

/* Fills the member's share. False if there is nothing for it. */
bool scheduler_assign(scheduler *self, worker_slot *member, double now);

/* True if the member is the first to finish this query of the round. */
bool scheduler_finish(scheduler *self, worker_slot *member, size_t query);

/* Whether any query of the member's share is unfinished. */
bool scheduler_needs(const scheduler *self, worker_slot *member);

/* Ends the member's share, which it has completed or not. What nobody else holds is assigned again. */
void scheduler_take_back(scheduler *self, worker_slot *member, bool is_complete, double now);

/* A device also keeps a host thread busy, at the cores' expense. It must pause while that has cost them
 * noticeably more than it has saved them. */
bool scheduler_can_afford(const scheduler *self, const worker_slot *member, double now);

/* The part of the remaining and the foreseen work that should come to this member after its present share. */
double scheduler_cost_ahead(const scheduler *self, const worker_slot *member);

/* Whether a device that takes this long to start would be worth starting now. */
bool scheduler_has_time_for(const scheduler *self, double start_seconds, double now);

void scheduler_free(scheduler *self);

#endif
