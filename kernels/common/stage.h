/* The form of every kernel. One job is one query, and a launch has a row of blocks for each job. All kernels
 * take the same parameters, so one launch function fits them all. Each model defines `job` and `outcome`. */
#ifndef KERNELS_COMMON_STAGE_H
#define KERNELS_COMMON_STAGE_H

#include "common/geometry.h"

/* The threads of a block. A narrow one is a single warp. */
#define WIDE 256
#define NARROW 32

/* A kernel's work is cut into `blocks`, of which a launch runs some, so that no launch takes long. */
typedef struct {
    i32 first_block, blocks, round;
    i32 work; /* for a kernel that resumes its jobs: the instructions that each may take. `round` have begun */
} launch_part;

#define STAGE(name, threads) \
    KERNEL(threads) name(GLOBAL const job *jobs, GLOBAL i32 *arena, GLOBAL outcome *outcomes, launch_part part)
#define STAGE_BUFFERS 3

/* A job's arrays are in the arena. */
#define ARRAY_AT(type, start) ((GLOBAL type *)(arena + (start)))

/* For a model's list of its kernels and their threads. */
#define STAGE_NUMBER(name, threads) STAGE_##name,
#define STAGE_SPEC(name, threads) {#name, threads},
#define STAGE_FUNCTION(name, threads) (const void *)(name),

#endif
