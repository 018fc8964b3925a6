/* The one function by which C reaches the CUDA kernels. */
#ifndef KERNELS_LAUNCH_H
#define KERNELS_LAUNCH_H

#include "job.h"

#include <cuda_runtime_api.h>

#ifdef __cplusplus
extern "C"
#endif
    cudaError_t
    launch_stage(int stage, int blocks, int job_count, int threads, cudaStream_t stream, const job *jobs,
                 i32 *arena, outcome *outcomes);

#endif
