/* One lane of a GPU as a back end. It cuts a batch into launches that fit the device's memory and end soon. */
#ifndef ENGINE_GPU_PIPELINE_H
#define ENGINE_GPU_PIPELINE_H

#include "engine/gpu/layout.h"

/* While one lane of a GPU computes, the host fills or reads the other. */
enum { DEVICE_LANES = 2 };

/* Takes the device over, also when it fails. */
mesopin_status pipeline_open(device *lane, pipeline_tuning tuning, backend **opened);
void pipeline_set_method(backend *opened, method_kind method);

#endif
