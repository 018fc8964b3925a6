/* The rigid model's entries for devices. */
#ifndef MODELS_RIGID_GPU_LANE_H
#define MODELS_RIGID_GPU_LANE_H

#include "engine/model.h"

extern const kernel_table rigid_kernels;

mesopin_status rigid_lane_open(device *lane, const backend_choice *choice, backend **opened);
mesopin_status rigid_lane_check(backend *lane, const backend_choice *choice);

#endif
