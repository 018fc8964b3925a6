/* The CUDA build's one translation unit. The table is typed, so a kernel with other parameters fails
 * to build. */
#include "launch.h"

#include "candidates.cu"
#include "clusters.cu"
#include "rows.cu"
#include "screen.cu"
#include "sites.cu"
#include "tile.cu"

#define LISTED(name, threads) name,

stage_function *const stage_functions[] = {STAGES(LISTED)};
