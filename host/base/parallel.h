/* Spreads numbered tasks over threads that live for one call. */
#ifndef BASE_PARALLEL_H
#define BASE_PARALLEL_H

#include "mesopin.h"

#include <stdatomic.h>
#include <stdbool.h>

/* Called now and then, on the calling thread. A failure stops the work. */
typedef struct {
    mesopin_status (*report)(void *context);
    void *context;
    bool (*use_wait)(void *context); /* NULL, or a short step of other work; false if there is none */
} monitor;

/* `watcher` may be NULL. */
mesopin_status monitor_report(const monitor *watcher);
bool monitor_use_wait(const monitor *watcher);

/* How often a thread that waits for others reports: often enough for a bar and for Ctrl-C. */
#define REPORT_SECONDS 0.02

/* Long loops ask the second, and give up as if memory had run out. Whoever set the flag knows why. */
void work_stops_with(const atomic_bool *flag);
bool work_is_stopped(void);

/* Calls `work` on a new thread, and waits for it. What libraries keep for each thread stays as it was. The
 * watcher, which may be NULL, can stop the work. */
mesopin_status run_apart(mesopin_status (*work)(void *context), void *context, const monitor *watcher);

/* No two tasks run at once with the same `thread`, which is below `threads`. */
typedef mesopin_status (*parallel_task)(void *context, size_t task, int thread);

mesopin_status parallel_for(int threads, size_t tasks, parallel_task work, void *context);

/* The cores that this process may use, which under a batch system is fewer than the machine has. */
int available_cores(void);

/* Seconds since some fixed moment. */
double clock_seconds(void);

/* The processor time that the calling thread has used. */
double thread_seconds(void);

/* Sleeps between two polls of something awaited since that time. The longer the wait, the longer the sleep, so
 * polling delays the caller by a few percent and leaves the core to others. */
void pause_in_wait(double since);

#endif
