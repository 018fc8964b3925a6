/* What the threads of a team share. team.c has the calling thread's side, and member.c that of the workers. */
#ifndef ENGINE_THREAD_POOL_H
#define ENGINE_THREAD_POOL_H

#include "engine/scheduler.h"

#include <pthread.h>

typedef struct thread_pool thread_pool;

typedef struct {
    thread_pool *shared;
    backend *worker; /* NULL for a core that only takes host parts */
    worker_slot *slot;
    pthread_t thread;
    bool has_thread, has_failed;
    atomic_bool is_called_off;

    /* A copy of its share, since a round that others have finished does not wait for the member. */
    batch own;
    double host_clock;
} member;

typedef struct {
    bool wants_part, has_part, is_counted;
    double part;
} query_state;

typedef ARRAY(size_t) index_array;

/* The lock guards all that changes, but for a member's own batch. */
struct thread_pool {
    pthread_mutex_t lock;
    pthread_cond_t work_came, round_changed;
    scheduler schedule;
    member *members;
    bool is_dismissed;

    ARRAY(query_state) states;
    index_array wanting_parts, complete; /* both only grow during a round */
    size_t parts_taken, parts_running;
    mesopin_status status;
    char message[ERROR_LENGTH], note[ERROR_LENGTH];
    size_t searched;
};

/* The next three are called with the lock. This stops every share that is still running. */
void thread_pool_call_off(thread_pool *self);

/* Keeps the round's first failure, and calls all members off. */
void thread_pool_fail(thread_pool *self, mesopin_status status);

/* False if the system refuses a thread or the memory. Call member_free on failure too. */
bool member_start(member *self);

/* Without the lock, once the pool is dismissed. The member may be started again. */
void member_join(member *self);
void member_free(member *self);

#endif
