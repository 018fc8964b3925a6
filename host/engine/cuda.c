#include "base/text.h"
#include "engine/device.h"

#ifdef MESOPIN_CUDA
#include <cuda_runtime_api.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    device base;
    int index, major, minor;
    cudaStream_t stream;
    cudaEvent_t drained;
    void *jobs, *arena, *outcomes;
    void *sent, *received; /* pinned, so that copies do not hold up the host */
} cuda_device;

static int driver_version(void)
{
    int version = 0;
    cudaDriverGetVersion(&version);
    return version;
}

static mesopin_status explain(cudaError_t error, mesopin_status status, const char *action)
{
    int driver = driver_version();
    if (!driver)
        return fail(status, "CUDA found no NVIDIA driver: install one, or use --backend cpu");
    if (error == cudaErrorMemoryAllocation || error == cudaErrorDevicesUnavailable)
        return fail(
            error == cudaErrorMemoryAllocation ? MESOPIN_NO_MEMORY : status,
            "CUDA could not %s: %s. Wait for the programs that use it, choose another with --device, or use "
            "--backend cpu",
            action, cudaGetErrorString(error));
    return fail(status,
                "CUDA could not %s: %s (driver for CUDA %d.%d, built with %d.%d). Update the driver, rebuild "
                "with a toolkit that suits the GPU, or use --backend cpu",
                action, cudaGetErrorString(error), driver / 1000, driver % 1000 / 10, CUDART_VERSION / 1000,
                CUDART_VERSION % 1000 / 10);
}

static mesopin_status checked(const cuda_device *self, cudaError_t error, const char *action)
{
    char whole[128];
    if (!error)
        return MESOPIN_OK;
    format_into(whole, sizeof whole, "%s GPU %d (compute capability %d.%d)", action, self->index, self->major,
                self->minor);
    return explain(error, MESOPIN_DEVICE_ERROR, whole);
}

/* A wait for the stream itself would spin, and take a core from the counting. */
static cudaError_t drain(const cuda_device *self)
{
    cudaError_t error = cudaEventRecord(self->drained, self->stream);
    return error ? error : cudaEventSynchronize(self->drained);
}

/* A failure may have left work in the stream that still uses the buffers. */
static cudaError_t enter_idle(const cuda_device *self)
{
    cudaError_t error = cudaSetDevice(self->index);
    return error || !self->stream ? error : cudaStreamSynchronize(self->stream);
}

static mesopin_status allocate(device *base, size_t bytes)
{
    cuda_device *self = (cuda_device *)base;
    cudaError_t error = enter_idle(self);
    error = error ? error : cudaFree(self->arena);
    self->arena = NULL;
    return checked(self, error ? error : cudaMalloc(&self->arena, bytes), "allocate memory on");
}

static mesopin_status upload(device *base, const void *jobs, size_t count)
{
    const cuda_device *self = (cuda_device *)base;
    cudaError_t error = enter_idle(self);
    size_t bytes = count * base->kernels->job_size;
    memcpy(self->sent, jobs, bytes);
    if (!error)
        error = cudaMemcpyAsync(self->jobs, self->sent, bytes, cudaMemcpyHostToDevice, self->stream);
    return checked(self, error, "send a batch to");
}

static mesopin_status launch(device *base, launch_order order)
{
    cuda_device *self = (cuda_device *)base;
    void *arguments[] = {&self->jobs, &self->arena, &self->outcomes, &order.part};
    const dim3 blocks = {(unsigned)order.blocks, (unsigned)order.jobs, 1};
    const dim3 threads = {(unsigned)base->kernels->specs[order.kernel].threads, 1, 1};
    cudaError_t error = cudaSetDevice(self->index);
    if (!error)
        error = cudaLaunchKernel(base->kernels->functions[order.kernel], blocks, threads, arguments, 0,
                                 self->stream);
    return checked(self, error, "launch a kernel on");
}

static mesopin_status download(device *base, void *outcomes, size_t count)
{
    const cuda_device *self = (cuda_device *)base;
    size_t bytes = count * base->kernels->outcome_size;
    cudaError_t error = cudaSetDevice(self->index);
    if (!error)
        error = cudaMemcpyAsync(self->received, self->outcomes, bytes, cudaMemcpyDeviceToHost, self->stream);
    error = error ? error : drain(self);
    memcpy(outcomes, self->received, bytes);
    return checked(self, error, "finish a batch on");
}

static void close_device(device *base)
{
    cuda_device *self = (cuda_device *)base;
    /* Without a stream the GPU never opened, and any call now would open GPU 0. */
    if (self->stream) {
        enter_idle(self);
        cudaFree(self->jobs);
        cudaFree(self->arena);
        cudaFree(self->outcomes);
        cudaFreeHost(self->sent);
        cudaFreeHost(self->received);
        if (self->drained)
            cudaEventDestroy(self->drained);
        cudaStreamDestroy(self->stream);
    }
    free(self);
}

static bool is_installed(void)
{
    return driver_version() > 0;
}

static int count_devices(void)
{
    static atomic_int owner;
    if (is_installed() && is_forked_from_user_of("CUDA", &owner))
        return 0;
    int count = 0;
    cudaError_t error = cudaGetDeviceCount(&count);
    if (!error && count)
        return count;
    explain(error ? error : cudaErrorNoDevice, MESOPIN_UNAVAILABLE, "find a GPU");
    return 0;
}

/* NVIDIA's integrated GPUs are far ahead of the processors that they come with. */
static device_class class_of(int index)
{
    (void)index;
    return DISCRETE_GPU;
}

static mesopin_status add_lane(device *base, device **opened)
{
    return cuda_driver.open(((cuda_device *)base)->index, base->kernels, opened);
}

static mesopin_status open_device(int index, const kernel_table *kernels, device **opened)
{
    static const device_calls calls = {allocate, upload, launch, download, close_device, add_lane};
    cuda_device *self = calloc(1, sizeof *self);
    if (!self)
        return no_memory();
    struct cudaDeviceProp properties = {0};
    size_t free_bytes = 0, total_bytes = 0;
    cudaError_t error = cudaGetDeviceProperties(&properties, index);
    *self = (cuda_device){.index = index, .major = properties.major, .minor = properties.minor};
    error = error ? error : cudaSetDevice(index);
    error = error ? error : cudaStreamCreateWithFlags(&self->stream, cudaStreamNonBlocking);
    error = error ? error
                  : cudaEventCreateWithFlags(&self->drained, cudaEventBlockingSync | cudaEventDisableTiming);
    size_t job_bytes = kernels->most_jobs * kernels->job_size;
    size_t outcome_bytes = kernels->most_jobs * kernels->outcome_size;
    error = error ? error : cudaMallocHost(&self->sent, job_bytes);
    error = error ? error : cudaMallocHost(&self->received, outcome_bytes);
    error = error ? error : cudaMalloc(&self->jobs, job_bytes);
    error = error ? error : cudaMalloc(&self->outcomes, outcome_bytes);
    error = error ? error : cudaMemGetInfo(&free_bytes, &total_bytes);
    self->base = (device){&calls, "", free_bytes, free_bytes, properties.multiProcessorCount, true, kernels};
    format_into(self->base.name, sizeof self->base.name, "%s", properties.name);
    mesopin_status status = checked(self, error, "open");
    if (status)
        close_device(&self->base);
    else
        *opened = &self->base;
    return status;
}

const device_driver cuda_driver = {"cuda", is_installed, count_devices, class_of, open_device, 0.5};
#else
static bool is_installed(void)
{
    return false;
}

static int count_devices(void)
{
    error_set("this build has no CUDA: put nvcc on the PATH and run make again, or use --backend cpu");
    return 0;
}

const device_driver cuda_driver = {"cuda", is_installed, count_devices};
#endif
