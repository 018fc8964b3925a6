/* Times a back end on a model's fixed job, and holds its records against those of one core. */
#ifndef ENGINE_TIMING_H
#define ENGINE_TIMING_H

#include "engine/engine.h"

typedef struct {
    const model *kind;
    void *queries, *records; /* the job's vortices, and what one core found for them */
} timed_job;

typedef enum { SAME_BYTES, SAME_ON_AVERAGE, DIFFERENT, NOTHING_FINISHED } job_agreement;

typedef struct {
    char description[256];
    double opening, seconds; /* the second is for the last batch */
    size_t finished;         /* of that batch */
    bool is_cut_short;
    job_agreement agreement;
} job_timing;

/* Free it on failure too. */
mesopin_status timed_job_prepare(const model *kind, engine *e, timed_job *job);
void timed_job_free(timed_job *job);

/* The batch fills the back end, and grows until it takes about `seconds`. One that takes several times as long
 * is cut short. */
mesopin_status time_backend(const timed_job *job, const backend_choice *choice, double seconds, engine *e,
                            job_timing *found);

#endif
