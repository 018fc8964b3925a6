/* The CUDA build's one translation unit. The table is typed, so a kernel with other parameters fails
 * to build. */
#include "launch.h"

#include "clusters.cu"
#include "extremes.cu"
#include "rows.cu"
#include "runs.cu"
#include "sites.cu"

#define LISTED(name) name,

cudaError_t launch_stage(int stage, int blocks, int job_count, int threads, cudaStream_t stream,
                         const job *jobs, i32 *arena, outcome *outcomes)
{
    void (*const kernels[])(const job *, i32 *, outcome *) = {STAGES(LISTED)};
    cudaGetLastError(); /* an earlier failure that was handled must not be blamed on this launch */
    kernels[stage]<<<dim3(blocks, job_count), threads, 0, stream>>>(jobs, arena, outcomes);
    return cudaGetLastError();
}
