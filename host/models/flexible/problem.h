/* A query as a job for the static solver. */
#ifndef MODELS_FLEXIBLE_PROBLEM_H
#define MODELS_FLEXIBLE_PROBLEM_H

#include "flexible/job.h"
#include "models/flexible/flexible.h"

/* See line_solver. */
int flexible_pose(const line_setting *s, const line_query *q, i32 capacity, void *posed, size_t *bytes);

/* The sites that a segment lists, on average. */
double line_listed_sites(const job *j);

/* Roughly, in nanoseconds. */
double flexible_cost(const void *setting, const void *asked);

/* These solve a job on the calling thread, and give up if the work is stopped. The trace, if there is one, gets
 * the history, and the segments keep the last pinned shape. */
outcome line_solve(line_memory m, line_trace *trace);
outcome line_solve_plainly(line_memory m, line_trace *trace);

/* These hold a back end against the CPU's solver. The second has the exact cases too. */
mesopin_status flexible_check_quickly(backend *tried, const backend_choice *choice);
mesopin_status flexible_check_thoroughly(backend *tried);

#endif
