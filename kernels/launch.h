/* The one name by which C reaches the CUDA kernels. */
#ifndef KERNELS_LAUNCH_H
#define KERNELS_LAUNCH_H

#include "job.h"

/* In the order of STAGES, for cudaLaunchKernel. */
typedef void stage_function(const job *jobs, i32 *arena, outcome *outcomes, launch_part part);
#ifdef __cplusplus
extern "C" stage_function *const stage_functions[];
#else
extern stage_function *const stage_functions[];
#endif

#endif
