#include "engine/gpu/gpu.h"

#include "base/text.h"
#include "engine/agreement.h"
#include "engine/gpu/pipeline.h"

#include <stdlib.h>
#include <unistd.h>

/* Asking OpenCL starts every driver installed, and those for CPUs bring threads and signal handlers
 * with them. */
static bool machine_has_graphics(void)
{
    return !access("/dev/dri", F_OK) || !access("/dev/kfd", F_OK) || !access("/dev/nvidiactl", F_OK) ||
           !access("/dev/dxg", F_OK);
}

backend_kind gpu_preferred_kind(bool insist)
{
    if (cuda_device_count())
        return BACKEND_CUDA;
    if (machine_has_graphics() && opencl_device_count(true))
        return BACKEND_OPENCL;
    return insist ? BACKEND_CUDA : BACKEND_CPU;
}

int gpu_device_count(backend_kind kind)
{
    return kind == BACKEND_CUDA ? cuda_device_count() : opencl_device_count(false);
}

static mesopin_status open_devices(backend_kind kind, const backend_choice *choice, device **devices, int count)
{
    int found = gpu_device_count(kind), gpus = kind == BACKEND_CUDA ? found : opencl_device_count(true);
    mesopin_status status = found ? MESOPIN_OK : MESOPIN_UNAVAILABLE;
    for (int i = 0; i < count && !status; i++) {
        int index = choice->device_count ? choice->devices[i] : choice->local_rank % (gpus ? gpus : found);
        if (index >= found)
            status =
                bad_input("there is no device %d: --device takes 0 to %d here, as `mesopin selftest` shows",
                          index, found - 1);
        else if (kind == BACKEND_CUDA)
            status = cuda_device_open(index, &devices[i]);
        else
            status = opencl_device_open(index, TILE_CAPACITY, &devices[i]);
        for (int opened = 0; status && opened < i; opened++)
            devices[opened]->calls->close(devices[opened]);
    }
    return status;
}

mesopin_status gpu_open(backend_kind kind, const backend_choice *choice, backend **opened)
{
    device *devices[MAX_DEVICES];
    int count = choice->device_count ? choice->device_count : 1;
    backend *self = NULL;
    mesopin_status status = open_devices(kind, choice, devices, count);
    status = status ? status : pipeline_open(devices, count, (pipeline_tuning){0}, &self);
    if (status)
        return status;
    text names = {0};
    for (int i = 0; i < count; i++)
        text_add(&names, "%s%s", i ? ", " : "", devices[i]->name);
    format_into(self->description, sizeof self->description, "%s (%s)",
                kind == BACKEND_CUDA ? "cuda" : "opencl", text_string(&names));
    free(names.items);
    status = agreement_check_quick(self, count);
    if (status)
        backend_close(self);
    else
        *opened = self;
    return status;
}
