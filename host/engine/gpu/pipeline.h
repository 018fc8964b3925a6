/* Cuts a batch into launches that fit the devices' memory, and keeps every lane of every device busy. */
#ifndef ENGINE_GPU_PIPELINE_H
#define ENGINE_GPU_PIPELINE_H

#include "engine/backend.h"
#include "engine/gpu/device.h"

/* None of these changes a result. A 0 takes the default. */
typedef struct {
    int threads;      /* in a block */
    int tile;         /* grid points of a row in shared memory at once */
    double site_room; /* first room for a job's sites, relative to the expected number */
    int run_room;     /* first room for its extremal runs */
} pipeline_tuning;

/* Takes the devices over, also when it fails. */
mesopin_status pipeline_open(device **devices, int count, pipeline_tuning tuning, backend **opened);

#endif
