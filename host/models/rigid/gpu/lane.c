#include "models/rigid/gpu/lane.h"

#include "models/rigid/agreement.h"
#include "models/rigid/gpu/pipeline.h"

/* From kernels/rigid/launch.cu. */
extern const void *const rigid_functions[];
extern const char rigid_source[];

static const kernel_spec specs[] = {STAGES(STAGE_SPEC)};
const kernel_table rigid_kernels = {specs,
                                    STAGE_COUNT,
                                    sizeof(job),
                                    sizeof(outcome),
                                    MAX_JOBS,
                                    WITH_CUDA(rigid_functions),
                                    WITH_OPENCL(rigid_source)};

mesopin_status rigid_lane_open(device *lane, const backend_choice *choice, backend **opened)
{
    return pipeline_open(lane, (pipeline_tuning){choice->method}, opened);
}

/* A case that is small enough for this check is never worth a search, so the lane is made to. */
mesopin_status rigid_lane_check(backend *lane, const backend_choice *choice)
{
    pipeline_set_method(lane, METHOD_BOUNDS);
    mesopin_status status = agreement_check_quick(lane);
    pipeline_set_method(lane, choice->method);
    lane->searched = 0;
    return status;
}
