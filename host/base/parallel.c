#include "base/parallel.h"

#include "base/error.h"
#include "base/text.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

typedef struct {
    parallel_task work;
    void *context;
    size_t tasks;
    atomic_size_t next;
    atomic_bool *finished;
    atomic_int status;
    char message[ERROR_LENGTH];
} team;

typedef struct {
    team *shared;
    int index;
    pthread_t handle;
} member;

mesopin_status monitor_reached(const monitor *watcher, size_t done)
{
    return watcher ? watcher->reached(watcher->context, done) : MESOPIN_OK;
}

static void keep_first_failure(team *t, mesopin_status status)
{
    int none = MESOPIN_OK;
    if (status && atomic_compare_exchange_strong(&t->status, &none, (int)status))
        format_into(t->message, sizeof t->message, "%s", mesopin_last_error());
}

static bool run_next_task(team *t, int thread)
{
    size_t task = atomic_fetch_add(&t->next, 1);
    if (task >= t->tasks || atomic_load(&t->status))
        return false;
    mesopin_status status = t->work(t->context, task, thread);
    keep_first_failure(t, status);
    atomic_store(&t->finished[task], !status);
    return true;
}

static void *help(void *argument)
{
    member *self = argument;
    while (run_next_task(self->shared, self->index))
        continue;
    return NULL;
}

static size_t report(team *t, const monitor *watcher, size_t reported)
{
    size_t done = reported;
    while (done < t->tasks && atomic_load(&t->finished[done]))
        done++;
    if (done > reported && !atomic_load(&t->status))
        keep_first_failure(t, monitor_reached(watcher, done));
    return done;
}

mesopin_status parallel_for(int threads, size_t tasks, parallel_task work, void *context,
                            const monitor *watcher)
{
    team t = {.work = work, .context = context, .tasks = tasks};
    t.finished = calloc(tasks + 1, sizeof *t.finished);
    member *members = calloc((size_t)threads, sizeof *members);
    if (t.finished && members) {
        /* If the system refuses a thread, those that did start do its share. */
        int started = 1;
        for (; started < threads && (size_t)started < tasks; started++) {
            members[started] = (member){.shared = &t, .index = started};
            if (pthread_create(&members[started].handle, NULL, help, &members[started]))
                break;
        }
        size_t reported = 0;
        while (run_next_task(&t, 0))
            reported = report(&t, watcher, reported);
        for (int i = 1; i < started; i++)
            pthread_join(members[i].handle, NULL);
        report(&t, watcher, reported);
    } else {
        keep_first_failure(&t, no_memory());
    }
    free(t.finished);
    free(members);
    mesopin_status status = (mesopin_status)atomic_load(&t.status);
    return status ? fail(status, "%s", t.message) : MESOPIN_OK;
}

int available_cores(void)
{
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) ? 1 : CPU_COUNT(&allowed);
}

double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
