/* A query as a job for the moving vortex's solvers. */
#ifndef MODELS_MOVING_PROBLEM_H
#define MODELS_MOVING_PROBLEM_H

#include "models/moving/times.h"
#include "moving/job.h"

/* See line_solver. */
int moving_pose(const line_setting *s, const line_query *q, i32 capacity, void *posed, size_t *bytes);

job_solver move_plainly, move_portably, move_by_avx2;

/* Adds an interval to the trace, before end_interval. The line's nodes are in the trace's `nuclei`, which it
 * empties. */
bool trace_interval(line_trace *trace, const job *j, const protocol *c, line_survey seen);

/* These hold a back end against the portable solver. The second has an exact case too. */
mesopin_status moving_check_quickly(backend *tried, const backend_choice *choice);
mesopin_status moving_check_thoroughly(backend *tried);

#endif
