#include "base/text.h"
#include "engine/gpu/device.h"

#ifdef MESOPIN_OPENCL
#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>
#include <pthread.h>
#include <stdlib.h>

/* The files of kernels/, joined by the Makefile. */
extern const char kernel_source[];

enum { MOST_PLATFORMS = 16, MOST_FOUND = 64 };

typedef struct {
    cl_command_queue queue;
    cl_mem buffers[STAGE_PARAMETERS];
} opencl_lane;
enum { JOBS, ARENA, OUTCOMES };

typedef struct {
    device base;
    cl_context context;
    cl_program program;
    cl_kernel kernels[STAGE_COUNT];
    opencl_lane lanes[DEVICE_LANES];
} opencl_device;

static mesopin_status checked(cl_int error, const char *action)
{
    if (error == CL_SUCCESS)
        return MESOPIN_OK;
    bool memory = error == CL_MEM_OBJECT_ALLOCATION_FAILURE || error == CL_OUT_OF_HOST_MEMORY ||
                  error == CL_INVALID_BUFFER_SIZE;
    return fail(memory ? MESOPIN_NO_MEMORY : MESOPIN_DEVICE_ERROR,
                "OpenCL could not %s (error %d): update the driver, or use --backend cpu", action, error);
}

static void release(cl_mem *buffer)
{
    if (*buffer)
        clReleaseMemObject(*buffer);
    *buffer = NULL;
}

static mesopin_status allocate(device *base, int lane, size_t bytes)
{
    opencl_device *self = (opencl_device *)base;
    opencl_lane *l = &self->lanes[lane];
    cl_int error = CL_SUCCESS, zero = 0;
    release(&l->buffers[ARENA]);
    l->buffers[ARENA] = clCreateBuffer(self->context, CL_MEM_READ_WRITE, bytes, NULL, &error);
    /* Drivers allocate at first use, and a shortage must show now. */
    if (!error)
        error =
            clEnqueueWriteBuffer(l->queue, l->buffers[ARENA], CL_TRUE, 0, sizeof zero, &zero, 0, NULL, NULL);
    if (error)
        release(&l->buffers[ARENA]);
    return checked(error, "allocate memory");
}

static mesopin_status upload(device *base, int lane, const job *jobs, size_t count)
{
    const opencl_lane *l = &((opencl_device *)base)->lanes[lane];
    return checked(
        clEnqueueWriteBuffer(l->queue, l->buffers[JOBS], CL_TRUE, 0, count * sizeof *jobs, jobs, 0, NULL, NULL),
        "send a batch");
}

static mesopin_status launch(device *base, int lane, stage kernel, int blocks, size_t jobs, int threads)
{
    const opencl_device *self = (opencl_device *)base;
    const opencl_lane *l = &self->lanes[lane];
    cl_int error = CL_SUCCESS;
    for (cl_uint i = 0; i < STAGE_PARAMETERS && !error; i++)
        error = clSetKernelArg(self->kernels[kernel], i, sizeof(cl_mem), &l->buffers[i]);
    const size_t all[] = {(size_t)blocks * (size_t)threads, jobs}, block[] = {(size_t)threads, 1};
    if (!error)
        error = clEnqueueNDRangeKernel(l->queue, self->kernels[kernel], 2, NULL, all, block, 0, NULL, NULL);
    return checked(error ? error : clFlush(l->queue), "launch a kernel");
}

static mesopin_status download(device *base, int lane, outcome *outcomes, size_t count)
{
    const opencl_lane *l = &((opencl_device *)base)->lanes[lane];
    return checked(clEnqueueReadBuffer(l->queue, l->buffers[OUTCOMES], CL_TRUE, 0, count * sizeof *outcomes,
                                       outcomes, 0, NULL, NULL),
                   "finish a batch");
}

static void close_device(device *base)
{
    opencl_device *self = (opencl_device *)base;
    for (opencl_lane *l = self->lanes; l < self->lanes + DEVICE_LANES && l->queue; l++) {
        clFinish(l->queue);
        for (int i = 0; i < STAGE_PARAMETERS; i++)
            release(&l->buffers[i]);
        clReleaseCommandQueue(l->queue);
    }
    for (int i = 0; i < STAGE_COUNT && self->kernels[i]; i++)
        clReleaseKernel(self->kernels[i]);
    if (self->program)
        clReleaseProgram(self->program);
    if (self->context)
        clReleaseContext(self->context);
    free(self);
}

static int find_devices(bool gpus_only, cl_device_id found[MOST_FOUND])
{
    /* Some drivers start up on the first call, and not safely from two threads. */
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    cl_platform_id platforms[MOST_PLATFORMS];
    cl_uint platform_count = 0, count = 0;
    if (clGetPlatformIDs(MOST_PLATFORMS, platforms, &platform_count))
        platform_count = 0;
    for (int pass = 0; pass < (gpus_only ? 1 : 2); pass++) {
        for (cl_uint i = 0; i < platform_count && i < MOST_PLATFORMS && count < MOST_FOUND; i++) {
            cl_device_type type = pass ? CL_DEVICE_TYPE_CPU | CL_DEVICE_TYPE_ACCELERATOR : CL_DEVICE_TYPE_GPU;
            cl_uint more = 0;
            if (!clGetDeviceIDs(platforms[i], type, MOST_FOUND - count, found + count, &more))
                count = count + more < MOST_FOUND ? count + more : MOST_FOUND;
        }
    }
    pthread_mutex_unlock(&lock);
    if (!count)
        error_set("OpenCL found no device: install your GPU's OpenCL driver, or use --backend cpu");
    return (int)count;
}

int opencl_device_count(bool gpus_only)
{
    cl_device_id found[MOST_FOUND];
    return find_devices(gpus_only, found);
}

static mesopin_status build(opencl_device *self, cl_device_id id)
{
    const char *source = kernel_source;
    char flags[64];
    format_into(flags, sizeof flags, "-cl-std=CL1.2 -w -DTILE_CAPACITY=%d", self->base.tile_capacity);
    cl_int error = CL_SUCCESS;
    self->program = clCreateProgramWithSource(self->context, 1, &source, NULL, &error);
    error = error ? error : clBuildProgram(self->program, 1, &id, flags, NULL, NULL);
    if (error == CL_BUILD_PROGRAM_FAILURE) {
        char log[16 * ERROR_LENGTH] = "";
        clGetProgramBuildInfo(self->program, id, CL_PROGRAM_BUILD_LOG, sizeof log - 1, log, NULL);
        return fail(MESOPIN_DEVICE_ERROR, "OpenCL could not compile the kernels, so use --backend cpu: %s",
                    log);
    }
#define STAGE_NAME(name) #name,
    static const char *const names[] = {STAGES(STAGE_NAME)};
    for (int i = 0; i < STAGE_COUNT && !error; i++) {
        size_t threads = MAX_THREADS;
        self->kernels[i] = clCreateKernel(self->program, names[i], &error);
        if (!error)
            error = clGetKernelWorkGroupInfo(self->kernels[i], id, CL_KERNEL_WORK_GROUP_SIZE, sizeof threads,
                                             &threads, NULL);
        if (threads < (size_t)self->base.max_threads)
            self->base.max_threads = (int)threads;
    }
    return checked(error, "load the kernels");
}

static cl_int describe(device *base, cl_device_id id)
{
    cl_ulong memory = 0, largest = 0;
    cl_uint processors = 0;
    cl_device_type type = 0;
    char name[1024] = "";
    cl_int error = clGetDeviceInfo(id, CL_DEVICE_NAME, sizeof name - 1, name, NULL);
    error = error ? error : clGetDeviceInfo(id, CL_DEVICE_GLOBAL_MEM_SIZE, sizeof memory, &memory, NULL);
    error = error ? error : clGetDeviceInfo(id, CL_DEVICE_MAX_MEM_ALLOC_SIZE, sizeof largest, &largest, NULL);
    error =
        error ? error : clGetDeviceInfo(id, CL_DEVICE_MAX_COMPUTE_UNITS, sizeof processors, &processors, NULL);
    error = error ? error : clGetDeviceInfo(id, CL_DEVICE_TYPE, sizeof type, &type, NULL);
    format_into(base->name, sizeof base->name, "%s", name);
    memory /= DEVICE_LANES + 1;
    base->lane_memory = memory < largest ? memory : largest;
    base->processors = (int)processors;
    base->is_gpu = type == CL_DEVICE_TYPE_GPU;
    return error;
}

mesopin_status opencl_device_open(int index, int tile_capacity, device **opened)
{
    static const device_calls calls = {allocate, upload, launch, download, close_device};
    cl_device_id found[MOST_FOUND];
    if (index >= find_devices(false, found))
        return fail(MESOPIN_UNAVAILABLE, "OpenCL has no device %d: `mesopin selftest` lists them", index);
    opencl_device *self = calloc(1, sizeof *self);
    if (!self)
        return no_memory();
    self->base = (device){.calls = &calls, .max_threads = MAX_THREADS, .tile_capacity = tile_capacity};
    cl_int error = describe(&self->base, found[index]);
    if (!error)
        self->context = clCreateContext(NULL, 1, &found[index], NULL, NULL, &error);
    for (opencl_lane *l = self->lanes; l < self->lanes + DEVICE_LANES && !error; l++) {
        l->queue = clCreateCommandQueue(self->context, found[index], 0, &error);
        if (!error)
            l->buffers[JOBS] =
                clCreateBuffer(self->context, CL_MEM_READ_ONLY, MAX_JOBS * sizeof(job), NULL, &error);
        if (!error)
            l->buffers[OUTCOMES] =
                clCreateBuffer(self->context, CL_MEM_READ_WRITE, MAX_JOBS * sizeof(outcome), NULL, &error);
    }
    mesopin_status status = error ? checked(error, "open the device") : build(self, found[index]);
    if (status)
        close_device(&self->base);
    else
        *opened = &self->base;
    return status;
}
#else
int opencl_device_count(bool gpus_only)
{
    (void)gpus_only;
    error_set("this build has no OpenCL: run `make deps` and make again, or use --backend cpu");
    return 0;
}

mesopin_status opencl_device_open(int index, int tile_capacity, device **opened)
{
    (void)index, (void)tile_capacity, (void)opened;
    opencl_device_count(false);
    return MESOPIN_UNAVAILABLE;
}
#endif
