/* The GPUs that the stand-in plays, and their memory. */
#ifndef EMULATOR_GPUS_H
#define EMULATOR_GPUS_H

#include "emulator/program.h"

#include <cuda_runtime_api.h>

typedef ARRAY(device_buffer) buffer_array;

/* This thread's GPU. As in CUDA 12 and later, its context is made at first use. */
cudaError_t gpu_enter(int *gpu);
bool gpu_has_kernel_image(int gpu);

/* A copy of the list, which the caller frees. */
buffer_array gpu_buffers(int gpu);

u64 schedule_seed(void);

#endif
