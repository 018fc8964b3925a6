/* A query as a job for the solver, and the three back ends that take jobs. */
#ifndef MODELS_FLEXIBLE_PROBLEM_H
#define MODELS_FLEXIBLE_PROBLEM_H

#include "flexible/job.h"
#include "models/flexible/flexible.h"

/* With room for this many sites in a segment, or for the usual number if that is more. */
void line_pose(const line_setting *s, const line_query *q, i32 capacity, job *j);

/* Gives the job's arrays their places from *bytes on, and leaves that past them. */
void line_lay_out(job *j, size_t *bytes);

/* The sites that a segment lists, on average. */
double line_listed_sites(const job *j);

/* Roughly, in nanoseconds. */
double line_cost(const line_setting *s, const line_query *q);

line_record line_record_of(const outcome *o);

/* Solves a job in memory that suits it, on the calling thread. The trace, if there is one, gets the forces and
 * the displacements, and the segments keep the last pinned shape. It gives up if the work is stopped. */
typedef outcome line_solver(line_memory m, line_trace *trace);
line_solver line_solve_plainly, line_solve;

bool line_trace_add(line_trace *trace, double force, pair displacement);

mesopin_status line_reference_open(backend **opened);
mesopin_status line_cpu_open(const backend_choice *choice, backend **opened);
mesopin_status line_lane_open(device *lane, const backend_choice *choice, backend **opened);
extern const kernel_table flexible_kernels;

/* These hold a back end against the CPU's solver, byte for byte. The last has the exact cases too. */
enum { MOST_CASES = 4 };
mesopin_status line_agreement(backend *tried, const line_setting *s, const line_query *cases, size_t count,
                              line_record *found);
mesopin_status line_check_quickly(backend *tried, const backend_choice *choice);
mesopin_status line_check_thoroughly(backend *tried);

#endif
