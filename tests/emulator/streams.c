/* Streams and events. Nothing that is queued happens until the host waits for it, so a missing wait shows. */
#include "emulator/gpus.h"

#include <string.h>

enum { MOST_PARAMETER_BYTES = 256, MOST_GRID_ROWS = 65535 };

/* A launch if it has a kernel, and otherwise a copy. */
typedef struct {
    launch_request launch;
    unsigned char parameters[MOST_PARAMETER_BYTES];
    void *to;
    const void *from;
    size_t bytes;
    bool to_device;
} queued;

struct CUstream_st {
    int gpu;
    ARRAY(queued) queue;
    u64 finished; /* how many have left the queue */
};

struct CUevent_st {
    cudaStream_t stream;
    u64 after;
};

static void copy(const queued *work, buffer_array buffers)
{
    uintptr_t address = (uintptr_t)(work->to_device ? work->to : work->from);
    for (const device_buffer *b = buffers.items; b < buffers.items + buffers.count; b++) {
        size_t offset = address - (uintptr_t)b->bytes;
        if (offset >= b->size || work->bytes > b->size - offset)
            continue;
        if (work->to_device)
            memset(b->written + offset, 1, work->bytes);
        else if (memchr(b->written + offset, 0, work->bytes))
            emulator_stop("a copy from uninitialised global memory");
        memcpy(work->to, work->from, work->bytes);
        return;
    }
    emulator_stop("a copy outside every buffer of the device");
}

static void launch(const queued *work, buffer_array buffers, u64 number)
{
    launch_request request = work->launch;
    request.parameters = work->parameters;
    request.buffers = buffers.items;
    request.buffer_count = buffers.count;
    request.seed = schedule_seed() * (2 * number + 1);
    work_counts counts;
    if (launch_run(&request, &counts))
        emulator_stop(mesopin_last_error());
    program_record(request.kernel, counts);
}

static cudaError_t run_until(cudaStream_t stream, u64 end)
{
    buffer_array buffers = gpu_buffers(stream->gpu);
    size_t done = 0;
    for (; stream->finished < end; stream->finished++) {
        const queued *work = &stream->queue.items[done++];
        if (work->launch.kernel)
            launch(work, buffers, stream->finished);
        else
            copy(work, buffers);
    }
    stream->queue.count -= done;
    if (done)
        memmove(stream->queue.items, stream->queue.items + done, stream->queue.count * sizeof(queued));
    free(buffers.items);
    return cudaSuccess;
}

static cudaError_t enqueue(cudaStream_t stream, const queued *work)
{
    int gpu = 0;
    cudaError_t error = gpu_enter(&gpu);
    if (!error && (!stream || stream->gpu != gpu))
        emulator_stop("work for a stream that the current device does not have");
    return error || array_push(&stream->queue, *work) ? error : cudaErrorMemoryAllocation;
}

cudaError_t cudaMemcpyAsync(void *dst, const void *src, size_t count, enum cudaMemcpyKind kind,
                            cudaStream_t stream)
{
    return enqueue(
        stream, &(queued){.to = dst, .from = src, .bytes = count, .to_device = kind == cudaMemcpyHostToDevice});
}

cudaError_t cudaLaunchKernel(const void *func, dim3 gridDim, dim3 blockDim, void **args, size_t sharedMem,
                             cudaStream_t stream)
{
    const ptx_kernel *kernel = program_kernel(func);
    if (sharedMem || gridDim.z != 1 || blockDim.y * blockDim.z != 1 ||
        kernel->parameter_bytes > MOST_PARAMETER_BYTES)
        emulator_stop("a shape of launch that the emulator does not know");
    if (stream && !gpu_has_kernel_image(stream->gpu))
        return cudaErrorNoKernelImageForDevice;
    if (!gridDim.x || !gridDim.y || gridDim.y > MOST_GRID_ROWS || !blockDim.x ||
        blockDim.x > (unsigned)kernel->most_threads)
        return cudaErrorInvalidConfiguration;
    queued work = {{kernel, gridDim.x, gridDim.y, blockDim.x}};
    for (int i = 0; i < kernel->parameter_count; i++)
        memcpy(work.parameters + kernel->parameters[i].offset, args[i], kernel->parameters[i].size);
    return enqueue(stream, &work);
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t *pStream, unsigned flags)
{
    (void)flags;
    int gpu = 0;
    cudaError_t error = gpu_enter(&gpu);
    if (!error) {
        *pStream = allocated(1, sizeof **pStream);
        (*pStream)->gpu = gpu;
    }
    return error;
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream)
{
    return run_until(stream, stream->finished + stream->queue.count);
}

cudaError_t cudaStreamDestroy(cudaStream_t stream)
{
    if (stream->queue.count)
        emulator_stop("a stream is destroyed that nothing has waited for");
    free(stream->queue.items);
    free(stream);
    return cudaSuccess;
}

cudaError_t cudaEventCreateWithFlags(cudaEvent_t *event, unsigned flags)
{
    (void)flags;
    int gpu = 0;
    cudaError_t error = gpu_enter(&gpu);
    if (!error)
        *event = allocated(1, sizeof **event);
    return error;
}

cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream)
{
    *event = (struct CUevent_st){stream, stream->finished + stream->queue.count};
    return cudaSuccess;
}

cudaError_t cudaEventSynchronize(cudaEvent_t event)
{
    return event->stream ? run_until(event->stream, event->after) : cudaSuccess;
}

cudaError_t cudaEventDestroy(cudaEvent_t event)
{
    free(event);
    return cudaSuccess;
}
