/* A query as a job for the moving vortex's solvers. */
#ifndef MODELS_MOVING_PROBLEM_H
#define MODELS_MOVING_PROBLEM_H

#include "models/moving/moving.h"
#include "moving/job.h"

/* The time step itself damps short waves a little. Below this drag, that false damping would rival the true
 * one, so the step shrinks as the root of the drag. */
#define WEAK_DRAG 0.1

/* The sites in an element's far list, roughly. */
double moving_sites_listed(const line_setting *s, const line_query *q);

/* See line_solver. */
int moving_pose(const line_setting *s, const line_query *q, i32 capacity, void *posed, size_t *bytes);

/* Roughly, in nanoseconds. */
double moving_cost(const void *setting, const void *asked);

/* S, a stiffness against any change of the step, which lets the step be longer than a nucleus's ringing. */
double moving_stabiliser(const line_setting *s, const line_query *q);

/* Travels and holds are measured in this: 1, or less if the wall is very thin. */
double distance_unit(const potential *v);

/* The steps in an interval of this time. */
i32 steps_in_interval(double time, double step);

job_solver move_plainly, move_portably, move_by_avx2;

/* Adds an interval to the trace, before end_interval. The line's nodes are in the trace's `nuclei`, which it
 * empties. */
bool trace_interval(line_trace *trace, const job *j, const protocol *c, line_survey seen);

/* These hold a back end against the portable solver. The second has an exact case too. */
mesopin_status moving_check_quickly(backend *tried, const backend_choice *choice);
mesopin_status moving_check_thoroughly(backend *tried);

#endif
