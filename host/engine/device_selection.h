/* Finds the GPUs that a run is to use, opens them and checks each against the CPU. */
#ifndef ENGINE_DEVICE_SELECTION_H
#define ENGINE_DEVICE_SELECTION_H

#include "base/text.h"
#include "engine/model.h"

/* All zero is empty. The caller releases all three, also after a failure. */
typedef struct {
    backend_array lanes;
    text description, passed_over;
} gpu_selection;

/* Adds the devices that are named, or else the named back end's first that works. */
mesopin_status gpu_select(const model *kind, const backend_choice *choice, gpu_selection *selected);

/* For `auto`: the driver's first GPU that works, if there is one. It opens it on the calling thread. */
void gpu_select_first(const device_driver *driver, const model *kind, const backend_choice *choice,
                      gpu_selection *selected);

const device_driver *driver_of(backend_kind kind);

#endif
