#include "emulator/gpus.h"

#include "base/text.h"

#include <pthread.h>
#include <string.h>

typedef enum { WORKING, BUSY, SMALL, OLD, LARGE } gpu_kind;

#define USUAL_MEMORY ((size_t)4 << 30)
enum { LARGE_PROCESSORS = 48, ALIGNMENT = 256, POISON = 0xA5 };

typedef struct {
    gpu_kind kind;
    bool has_context;
    size_t free_bytes;
    buffer_array buffers;
} played_gpu;

static played_gpu gpus[MOST_GPUS];
static int gpu_count;
static u64 shuffle_seed;
static _Thread_local int current;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static size_t memory_of(gpu_kind kind)
{
    return kind == SMALL ? SMALL_MEMORY : USUAL_MEMORY;
}

void emulator_play(const char *list)
{
    char words[128], *rest = words;
    format_into(words, sizeof words, "%s", list);
    for (int i = 0; i < gpu_count; i++)
        if (gpus[i].buffers.count)
            emulator_stop("device memory was never freed");
    gpu_count = current = 0;
    for (const char *word = NULL; (word = strtok_r(rest, ",", &rest));) {
        int kind = word_index(GPU_KINDS, word);
        if (kind < 0 || gpu_count == MOST_GPUS)
            emulator_stop("MESOPIN_EMULATOR_DEVICES takes a short list of " GPU_KINDS ", with commas");
        played_gpu *gpu = &gpus[gpu_count++];
        *gpu = (played_gpu){(gpu_kind)kind, false, memory_of((gpu_kind)kind), gpu->buffers};
    }
}

void emulator_shuffle(u64 seed)
{
    shuffle_seed = seed;
}

__attribute__((constructor)) static void read_environment(void)
{
    const char *list = getenv("MESOPIN_EMULATOR_DEVICES"), *seed = getenv("MESOPIN_EMULATOR_SEED");
    emulator_play(list ? list : "working");
    emulator_shuffle(seed ? strtoull(seed, NULL, 10) : 0);
}

u64 schedule_seed(void)
{
    return shuffle_seed;
}

bool emulator_has_context(int gpu)
{
    return gpus[gpu].has_context;
}

bool gpu_has_kernel_image(int gpu)
{
    return gpus[gpu].kind != OLD;
}

static cudaError_t make_context(int gpu)
{
    if (gpu < 0 || gpu >= gpu_count)
        return gpu_count ? cudaErrorInvalidDevice : cudaErrorNoDevice;
    if (gpus[gpu].kind == BUSY)
        return cudaErrorDevicesUnavailable;
    pthread_mutex_lock(&lock);
    gpus[gpu].has_context = true;
    pthread_mutex_unlock(&lock);
    return cudaSuccess;
}

cudaError_t gpu_enter(int *gpu)
{
    *gpu = current;
    return make_context(current);
}

cudaError_t cudaSetDevice(int device)
{
    cudaError_t error = make_context(device);
    current = error ? current : device;
    return error;
}

cudaError_t cudaGetDevice(int *device)
{
    *device = current;
    return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int *count)
{
    *count = gpu_count;
    return gpu_count ? cudaSuccess : cudaErrorNoDevice;
}

cudaError_t cudaDriverGetVersion(int *driverVersion)
{
    *driverVersion = CUDART_VERSION;
    return cudaSuccess;
}

cudaError_t cudaGetDeviceProperties(struct cudaDeviceProp *prop, int device)
{
    if (device < 0 || device >= gpu_count)
        return cudaErrorInvalidDevice;
    *prop = (struct cudaDeviceProp){.name = "PTX emulator", .major = 7};
    prop->multiProcessorCount = gpus[device].kind == LARGE ? LARGE_PROCESSORS : 1;
    prop->minor = gpus[device].kind == OLD ? 0 : 5;
    return cudaSuccess;
}

const char *cudaGetErrorString(cudaError_t error)
{
    switch (error) {
    case cudaErrorMemoryAllocation: return "out of memory";
    case cudaErrorDevicesUnavailable: return "CUDA-capable device(s) is/are busy or unavailable";
    case cudaErrorNoKernelImageForDevice: return "no kernel image is available for execution on the device";
    case cudaErrorNoDevice: return "no CUDA-capable device is detected";
    default: return "invalid argument";
    }
}

cudaError_t cudaMemGetInfo(size_t *free, size_t *total)
{
    cudaError_t error = make_context(current);
    pthread_mutex_lock(&lock);
    *free = gpus[current].free_bytes;
    *total = memory_of(gpus[current].kind);
    pthread_mutex_unlock(&lock);
    return error;
}

cudaError_t cudaMalloc(void **devPtr, size_t size)
{
    cudaError_t error = make_context(current);
    played_gpu *gpu = &gpus[current];
    pthread_mutex_lock(&lock);
    if (!error && (size > gpu->free_bytes || !array_reserve(&gpu->buffers, gpu->buffers.count + 1) ||
                   posix_memalign(devPtr, ALIGNMENT, size + ALIGNMENT)))
        error = cudaErrorMemoryAllocation;
    if (!error) {
        gpu->buffers.items[gpu->buffers.count++] = (device_buffer){*devPtr, allocated(size, 1), size};
        gpu->free_bytes -= size;
    }
    pthread_mutex_unlock(&lock);
    return error;
}

cudaError_t cudaFree(void *devPtr)
{
    cudaError_t error = make_context(current);
    if (error || !devPtr)
        return error;
    played_gpu *gpu = &gpus[current];
    pthread_mutex_lock(&lock);
    size_t i = 0;
    while (i < gpu->buffers.count && gpu->buffers.items[i].bytes != devPtr)
        i++;
    if (i == gpu->buffers.count)
        emulator_stop("cudaFree of memory that the current device does not have");
    device_buffer *buffer = &gpu->buffers.items[i];
    gpu->free_bytes += buffer->size;
    free(buffer->bytes);
    free(buffer->written);
    *buffer = gpu->buffers.items[--gpu->buffers.count];
    pthread_mutex_unlock(&lock);
    return cudaSuccess;
}

cudaError_t cudaMallocHost(void **ptr, size_t size)
{
    cudaError_t error = make_context(current);
    if (!error)
        *ptr = memset(allocated(size, 1), POISON, size);
    return error;
}

cudaError_t cudaFreeHost(void *ptr)
{
    free(ptr);
    return make_context(current);
}

buffer_array gpu_buffers(int gpu)
{
    pthread_mutex_lock(&lock);
    size_t count = gpus[gpu].buffers.count;
    buffer_array copy = {allocated(count, sizeof(device_buffer)), count, count};
    for (size_t i = 0; i < count; i++)
        copy.items[i] = gpus[gpu].buffers.items[i];
    pthread_mutex_unlock(&lock);
    return copy;
}
