/* From a query to a job: its method, its shapes and the places of its arrays. */
#ifndef MODELS_RIGID_GPU_LAYOUT_H
#define MODELS_RIGID_GPU_LAYOUT_H

#include "models/rigid/rigid.h"
#include "rigid/job.h"

enum { MAX_JOBS = 256 };
typedef enum { STAGES(STAGE_NUMBER) STAGE_COUNT } stage;

/* None of these changes a result. A 0 takes the default. */
typedef struct {
    method_kind method;
    int row_threads;    /* the most for one row: a power of two, from 4 to WIDE / 2 */
    double room;        /* a factor on the first room for sites, candidates and nodes */
    double launch_work; /* the most instructions that a launch is expected to take */
} pipeline_tuning;

/* A query, with what earlier tries have shown it to need. */
typedef struct {
    size_t index;
    i32 sites, nodes;
    bool must_sweep;
} attempt;

/* The job's arrays begin at *bytes in the arena, which then moves past them. */
job job_of(const batch *work, attempt t, const pipeline_tuning *tuning, size_t *bytes);

/* The blocks that a kernel can keep busy with a job, and an estimate of their instructions, on the high side.
 * There are none if the job does not need the kernel. */
typedef struct {
    i32 blocks;
    double work;
} stage_load;

stage_load stage_load_of(const job *j, stage kernel, int round);

#endif
