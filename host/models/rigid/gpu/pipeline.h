/* One lane of a GPU as a back end. It cuts a batch into launches that fit the device's memory and end soon. */
#ifndef MODELS_RIGID_GPU_PIPELINE_H
#define MODELS_RIGID_GPU_PIPELINE_H

#include "models/rigid/gpu/layout.h"

/* Takes the device over, also when it fails. */
mesopin_status pipeline_open(device *lane, pipeline_tuning tuning, backend **opened);
void pipeline_set_method(backend *opened, method_kind method);

#endif
