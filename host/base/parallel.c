#include "base/parallel.h"

#include "base/error.h"
#include "base/text.h"

#include <math.h>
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
    atomic_int status;
    atomic_bool is_stopped;
    char message[ERROR_LENGTH];
} task_list;

typedef struct {
    task_list *shared;
    int index;
    pthread_t handle;
} member;

mesopin_status monitor_report(const monitor *watcher)
{
    return watcher ? watcher->report(watcher->context) : MESOPIN_OK;
}

bool monitor_use_wait(const monitor *watcher)
{
    return watcher && watcher->use_wait && watcher->use_wait(watcher->context);
}

static _Thread_local const atomic_bool *stop_flag;

void work_stops_with(const atomic_bool *flag)
{
    stop_flag = flag;
}

bool work_is_stopped(void)
{
    return stop_flag && atomic_load_explicit(stop_flag, memory_order_relaxed);
}

static void keep_first_failure(task_list *t, mesopin_status status)
{
    int none = MESOPIN_OK;
    if (status && atomic_compare_exchange_strong(&t->status, &none, (int)status))
        format_into(t->message, sizeof t->message, "%s", mesopin_last_error());
}

static void *help(void *argument)
{
    const member *self = argument;
    task_list *t = self->shared;
    for (size_t task = 0; (task = atomic_fetch_add(&t->next, 1)) < t->tasks && !atomic_load(&t->status);)
        keep_first_failure(t, t->work(t->context, task, self->index));
    return NULL;
}

static mesopin_status result_of(task_list *t)
{
    mesopin_status status = (mesopin_status)atomic_load(&t->status);
    return status ? fail(status, "%s", t->message) : MESOPIN_OK;
}

mesopin_status parallel_for(int threads, size_t tasks, parallel_task work, void *context)
{
    task_list t = {.work = work, .context = context, .tasks = tasks};
    member *members = calloc((size_t)threads, sizeof *members);
    if (!members)
        return no_memory();
    /* If the system refuses a thread, those that did start do its share. */
    int started = 1;
    for (; started < threads && (size_t)started < tasks; started++) {
        members[started] = (member){.shared = &t, .index = started};
        if (pthread_create(&members[started].handle, NULL, help, &members[started]))
            break;
    }
    help(&(member){.shared = &t});
    for (int i = 1; i < started; i++)
        pthread_join(members[i].handle, NULL);
    free(members);
    return result_of(&t);
}

typedef struct {
    mesopin_status (*work)(void *context);
    void *context;
    task_list *list;
} single_task;

static mesopin_status run_single(void *context, size_t task, int thread)
{
    (void)task, (void)thread;
    const single_task *single = context;
    work_stops_with(&single->list->is_stopped);
    return single->work(single->context);
}

static bool has_ended_soon(pthread_t thread)
{
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    long nanoseconds = until.tv_nsec + (long)(1e9 * REPORT_SECONDS);
    until = (struct timespec){until.tv_sec + nanoseconds / 1000000000, nanoseconds % 1000000000};
    return !pthread_timedjoin_np(thread, NULL, &until);
}

mesopin_status run_apart(mesopin_status (*work)(void *context), void *context, const monitor *watcher)
{
    task_list t = {.work = run_single, .context = &(single_task){work, context, &t}, .tasks = 1};
    member apart = {.shared = &t};
    if (pthread_create(&apart.handle, NULL, help, &apart))
        return no_thread();
    while (!has_ended_soon(apart.handle)) {
        keep_first_failure(&t, monitor_report(watcher));
        atomic_store(&t.is_stopped, atomic_load(&t.status) != MESOPIN_OK);
    }
    return result_of(&t);
}

int available_cores(void)
{
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) ? 1 : CPU_COUNT(&allowed);
}

static double seconds_on(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double clock_seconds(void)
{
    return seconds_on(CLOCK_MONOTONIC);
}

double thread_seconds(void)
{
    return seconds_on(CLOCK_THREAD_CPUTIME_ID);
}

void pause_in_wait(double since)
{
    double seconds = fmin(fmax((clock_seconds() - since) / 32, 5e-5), REPORT_SECONDS);
    nanosleep(&(struct timespec){0, (long)(1e9 * seconds)}, NULL);
}
