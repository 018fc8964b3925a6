/* The GPU back end: one pipeline over the device interface, for CUDA and OpenCL alike. */
#ifndef ENGINE_GPU_GPU_H
#define ENGINE_GPU_GPU_H

#include "engine/backend.h"

/* What `auto` takes: CUDA, else OpenCL on a real GPU, else the CPU. If `insist`, CUDA instead of the CPU, so
 * that opening it says what is missing. */
backend_kind gpu_preferred_kind(bool insist);

/* 0, with the reason as the last error, if there is none. */
int gpu_device_count(backend_kind kind);

/* Opens the chosen devices and checks each against the CPU. */
mesopin_status gpu_open(backend_kind kind, const backend_choice *choice, backend **opened);

#endif
