#include "base/text.h"
#include "engine/gpu/device.h"

#ifdef MESOPIN_CUDA
#include "launch.h"

#include <stdlib.h>

typedef struct {
    cudaStream_t stream;
    void *jobs, *arena, *outcomes;
} cuda_lane;

typedef struct {
    device base;
    int index, callers_index;
    cuda_lane lanes[DEVICE_LANES];
} cuda_device;

static mesopin_status explain(cudaError_t error, mesopin_status status, const char *action)
{
    int driver = 0;
    cudaDriverGetVersion(&driver);
    if (!driver)
        return fail(status, "CUDA found no NVIDIA driver: install one, or use --backend cpu");
    return fail(error == cudaErrorMemoryAllocation ? MESOPIN_NO_MEMORY : status,
                "CUDA could not %s: %s (driver for CUDA %d.%d, built with %d.%d). Update the driver, rebuild "
                "with a toolkit that suits the GPU, or use --backend cpu",
                action, cudaGetErrorString(error), driver / 1000, driver % 1000 / 10, CUDART_VERSION / 1000,
                CUDART_VERSION % 1000 / 10);
}

/* Every call makes its own device current, and leaves the caller's as it found it. */
static cudaError_t enter(cuda_device *self)
{
    cudaError_t error = cudaGetDevice(&self->callers_index);
    return error ? error : cudaSetDevice(self->index);
}

static mesopin_status leave(const cuda_device *self, cudaError_t error, const char *action)
{
    cudaSetDevice(self->callers_index);
    return error ? explain(error, MESOPIN_DEVICE_ERROR, action) : MESOPIN_OK;
}

static mesopin_status allocate(device *base, int lane, size_t bytes)
{
    cuda_device *self = (cuda_device *)base;
    void **arena = &self->lanes[lane].arena;
    cudaError_t error = enter(self);
    error = error ? error : cudaFree(*arena);
    *arena = NULL;
    return leave(self, error ? error : cudaMalloc(arena, bytes), "allocate memory");
}

static mesopin_status upload(device *base, int lane, const job *jobs, size_t count)
{
    cuda_device *self = (cuda_device *)base;
    const cuda_lane *l = &self->lanes[lane];
    cudaError_t error = enter(self);
    error =
        error ? error : cudaMemcpyAsync(l->jobs, jobs, count * sizeof *jobs, cudaMemcpyHostToDevice, l->stream);
    return leave(self, error, "send a batch");
}

static mesopin_status launch(device *base, int lane, stage kernel, int blocks, size_t jobs, int threads)
{
    cuda_device *self = (cuda_device *)base;
    const cuda_lane *l = &self->lanes[lane];
    cudaError_t error = enter(self);
    if (!error)
        error =
            launch_stage((int)kernel, blocks, (int)jobs, threads, l->stream, l->jobs, l->arena, l->outcomes);
    return leave(self, error, "launch a kernel");
}

static mesopin_status download(device *base, int lane, outcome *outcomes, size_t count)
{
    cuda_device *self = (cuda_device *)base;
    const cuda_lane *l = &self->lanes[lane];
    cudaError_t error = enter(self);
    if (!error)
        error =
            cudaMemcpyAsync(outcomes, l->outcomes, count * sizeof *outcomes, cudaMemcpyDeviceToHost, l->stream);
    return leave(self, error ? error : cudaStreamSynchronize(l->stream), "finish a batch");
}

static void close_device(device *base)
{
    cuda_device *self = (cuda_device *)base;
    enter(self);
    for (cuda_lane *l = self->lanes; l < self->lanes + DEVICE_LANES; l++) {
        cudaFree(l->jobs);
        cudaFree(l->arena);
        cudaFree(l->outcomes);
        if (l->stream)
            cudaStreamDestroy(l->stream);
    }
    leave(self, cudaSuccess, "close");
    free(self);
}

int cuda_device_count(void)
{
    int count = 0;
    cudaError_t error = cudaGetDeviceCount(&count);
    if (!error && count)
        return count;
    explain(error ? error : cudaErrorNoDevice, MESOPIN_UNAVAILABLE, "find a GPU");
    return 0;
}

mesopin_status cuda_device_open(int index, device **opened)
{
    static const device_calls calls = {allocate, upload, launch, download, close_device};
    cuda_device *self = calloc(1, sizeof *self);
    if (!self)
        return no_memory();
    self->index = index;
    struct cudaDeviceProp properties = {0};
    size_t free_bytes = 0, total_bytes = 0;
    cudaError_t error = enter(self);
    error = error ? error : cudaGetDeviceProperties(&properties, index);
    for (cuda_lane *l = self->lanes; l < self->lanes + DEVICE_LANES; l++) {
        error = error ? error : cudaStreamCreateWithFlags(&l->stream, cudaStreamNonBlocking);
        error = error ? error : cudaMalloc(&l->jobs, MAX_JOBS * sizeof(job));
        error = error ? error : cudaMalloc(&l->outcomes, MAX_JOBS * sizeof(outcome));
    }
    error = error ? error : cudaMemGetInfo(&free_bytes, &total_bytes);
    self->base = (device){
        &calls, "", free_bytes / (DEVICE_LANES + 1), MAX_THREADS, TILE_CAPACITY, properties.multiProcessorCount,
        true};
    format_into(self->base.name, sizeof self->base.name, "%s", properties.name);
    mesopin_status status = leave(self, error, "open the GPU");
    if (status)
        close_device(&self->base);
    else
        *opened = &self->base;
    return status;
}
#else
int cuda_device_count(void)
{
    error_set("this build has no CUDA: put nvcc on the PATH and run make again, or use --backend cpu");
    return 0;
}

mesopin_status cuda_device_open(int index, device **opened)
{
    (void)index, (void)opened;
    cuda_device_count();
    return MESOPIN_UNAVAILABLE;
}
#endif
