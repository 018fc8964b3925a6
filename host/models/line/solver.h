/* Makes back ends of a line's solver: one core, or one lane of a GPU. A solver works on a *job* in an *arena*,
 * and leaves an *outcome*, which begins with a line_verdict. */
#ifndef MODELS_LINE_SOLVER_H
#define MODELS_LINE_SOLVER_H

#include "models/line/line.h"

typedef struct {
    double height, lambda, kappa;
    double gap;  /* of a nucleus, from the vortex */
    double time; /* of a moving vortex's shape */
} line_point;

/* Where the centre is, from where it started, and for a moving vortex how fast it has been going. */
typedef struct {
    double drive, lambda, kappa, time, speed;
    bool is_falling;
} line_moment;

/* The story of one vortex. All zero is empty. */
typedef struct {
    ARRAY(line_point) shape, nuclei;
    ARRAY(line_moment) history;
} line_trace;

/* On the calling thread. The trace may be NULL. False if memory ran out or the work was stopped. */
typedef bool job_solver(const void *job, i32 *arena, void *outcome, line_trace *trace);

typedef struct {
    const model *kind;

    /* With room for `capacity` sites in a list, or for the usual number if that is more. The job's arrays get
     * their places from *bytes on, which is left past them. Returns the number of the job's kernel. */
    int (*pose)(const line_setting *s, const line_query *q, i32 capacity, void *job, size_t *bytes);
    void (*record_of)(const line_query *q, const void *job, const void *outcome, void *record);
    job_solver *plain, *portable, *avx2;      /* the last may be NULL */
    int jobs_in_processor;                    /* that a multiprocessor needs to be busy */
    double (*longest_piece)(const void *job); /* the most instructions that a launch cannot stop within */
} line_solver;

/* For `pose`. Returns where the array starts, in words of the arena. */
i64 place_array(size_t *bytes, size_t count, size_t size);

/* Without a choice, the core has the plain solver. */
mesopin_status line_core_open(const line_solver *solver, const backend_choice *choice, backend **opened);

enum { MOST_LINE_JOBS = 2048 };
mesopin_status line_lane_open(const line_solver *solver, device *lane, backend **opened);

/* Holds a back end against the portable solver, byte for byte, and leaves its records in `found`. */
mesopin_status line_agreement(const line_solver *solver, backend *tried, const line_setting *s,
                              const line_query *cases, size_t count, void *found);

/* By the solver that the setting names. The watcher may be NULL. */
mesopin_status line_follow(const line_solver *solver, const line_setting *s, const line_query *q,
                           const monitor *watcher, line_trace *trace);
void line_trace_free(line_trace *trace);

#endif
