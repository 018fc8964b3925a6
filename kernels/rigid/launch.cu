/* The rigid model's kernels as one program, for nvcc and for OpenCL. */
#include "rigid/candidates.cu"
#include "rigid/clusters.cu"
#include "rigid/rows.cu"
#include "rigid/screen.cu"
#include "rigid/sites.cu"
#include "rigid/tile.cu"

#ifdef __CUDACC__
extern "C" const void *const rigid_functions[] = {STAGES(STAGE_FUNCTION)};
#endif
