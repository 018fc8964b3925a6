#include "base/parallel.h"
#include "base/text.h"
#include "engine/device.h"

#ifdef MESOPIN_OPENCL
#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_PLATFORMS = 16, MOST_FOUND = 64 };

enum { JOBS, ARENA, OUTCOMES };

typedef struct {
    device base;
    cl_device_id id;
    cl_context context;
    cl_program program;
    cl_kernel kernels[MOST_KERNELS];
    cl_command_queue queue;
    cl_mem buffers[STAGE_BUFFERS];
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

/* Copies to or from a buffer, after all that is queued. A blocking call would spin on NVIDIA's and Intel's
 * drivers, and take a core from the counting. */
static cl_int copy(const opencl_device *self, int buffer, const void *from, void *to, size_t bytes)
{
    cl_event done = NULL;
    cl_int state = CL_QUEUED;
    cl_mem own = self->buffers[buffer];
    cl_int error = from ? clEnqueueWriteBuffer(self->queue, own, CL_FALSE, 0, bytes, from, 0, NULL, &done)
                        : clEnqueueReadBuffer(self->queue, own, CL_FALSE, 0, bytes, to, 0, NULL, &done);
    if (error)
        return error;
    error = clFlush(self->queue);
    for (double since = clock_seconds(); !error; pause_in_wait(since)) {
        error = clGetEventInfo(done, CL_EVENT_COMMAND_EXECUTION_STATUS, sizeof state, &state, NULL);
        if (state <= CL_COMPLETE)
            break;
    }
    /* Only a wait makes sure that the host sees the bytes. It returns at once by now. */
    cl_int waited = clWaitForEvents(1, &done);
    clReleaseEvent(done);
    return error ? error : state < CL_COMPLETE ? state : waited;
}

static mesopin_status allocate(device *base, size_t bytes)
{
    opencl_device *self = (opencl_device *)base;
    cl_mem *arena = &self->buffers[ARENA];
    cl_int error = CL_SUCCESS, zero = 0;
    release(arena);
    *arena = clCreateBuffer(self->context, CL_MEM_READ_WRITE, bytes, NULL, &error);
    /* Drivers allocate at first use, and a shortage must show now. */
    error = error ? error : copy(self, ARENA, &zero, NULL, sizeof zero);
    if (error)
        release(arena);
    return checked(error, "allocate memory");
}

static mesopin_status upload(device *base, const void *jobs, size_t count)
{
    const opencl_device *self = (opencl_device *)base;
    return checked(copy(self, JOBS, jobs, NULL, count * base->kernels->job_size), "send a batch");
}

static mesopin_status launch(device *base, launch_order order)
{
    const opencl_device *self = (opencl_device *)base;
    cl_kernel kernel = self->kernels[order.kernel];
    cl_int error = clSetKernelArg(kernel, STAGE_BUFFERS, sizeof order.part, &order.part);
    for (cl_uint i = 0; i < STAGE_BUFFERS && !error; i++)
        error = clSetKernelArg(kernel, i, sizeof(cl_mem), &self->buffers[i]);
    const size_t block[] = {(size_t)base->kernels->specs[order.kernel].threads, 1},
                 all[] = {(size_t)order.blocks * block[0], order.jobs};
    error = error ? error : clEnqueueNDRangeKernel(self->queue, kernel, 2, NULL, all, block, 0, NULL, NULL);
    return checked(error ? error : clFlush(self->queue), "launch a kernel");
}

static mesopin_status download(device *base, void *outcomes, size_t count)
{
    const opencl_device *self = (opencl_device *)base;
    return checked(copy(self, OUTCOMES, NULL, outcomes, count * base->kernels->outcome_size), "finish a batch");
}

static void close_device(device *base)
{
    opencl_device *self = (opencl_device *)base;
    if (self->queue) {
        clFinish(self->queue);
        clReleaseCommandQueue(self->queue);
    }
    for (int i = 0; i < STAGE_BUFFERS; i++)
        release(&self->buffers[i]);
    for (int i = 0; i < MOST_KERNELS && self->kernels[i]; i++)
        clReleaseKernel(self->kernels[i]);
    if (self->program)
        clReleaseProgram(self->program);
    if (self->context)
        clReleaseContext(self->context);
    free(self);
}

static int find_devices(cl_device_id found[MOST_FOUND])
{
    /* Some drivers start up on the first call, and not safely from two threads. */
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static atomic_int owner;
    if (is_forked_from_user_of("OpenCL", &owner))
        return 0;
    pthread_mutex_lock(&lock);
    cl_platform_id platforms[MOST_PLATFORMS];
    cl_uint platform_count = 0, count = 0;
    if (clGetPlatformIDs(MOST_PLATFORMS, platforms, &platform_count))
        platform_count = 0;
    for (int pass = 0; pass < 2; pass++) {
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

/* Asking OpenCL starts every driver installed, and those for CPUs bring threads and signal handlers
 * with them. */
static bool is_installed(void)
{
    return !access("/dev/dri", F_OK) || !access("/dev/kfd", F_OK) || !access("/dev/nvidiactl", F_OK) ||
           !access("/dev/dxg", F_OK);
}

static int count_devices(void)
{
    cl_device_id found[MOST_FOUND];
    return find_devices(found);
}

static device_class class_of(int index)
{
    cl_device_id found[MOST_FOUND];
    cl_device_type type = 0;
    cl_bool is_unified = CL_FALSE;
    if (index >= find_devices(found) ||
        clGetDeviceInfo(found[index], CL_DEVICE_TYPE, sizeof type, &type, NULL) || !(type & CL_DEVICE_TYPE_GPU))
        return NOT_A_GPU;
    clGetDeviceInfo(found[index], CL_DEVICE_HOST_UNIFIED_MEMORY, sizeof is_unified, &is_unified, NULL);
    return is_unified ? INTEGRATED_GPU : DISCRETE_GPU;
}

static mesopin_status check_abilities(const device *base, cl_device_id id)
{
    char version[256] = "";
    clGetDeviceInfo(id, CL_DEVICE_VERSION, sizeof version - 1, version, NULL);
    if (!strncmp(version, "OpenCL 1.0", 10) || !strncmp(version, "OpenCL 1.1", 10))
        return fail(MESOPIN_UNAVAILABLE,
                    "%s has %.10s, and mesopin needs 1.2: update its driver, or use --backend cpu", base->name,
                    version);
    cl_device_fp_config doubles = 0;
    clGetDeviceInfo(id, CL_DEVICE_DOUBLE_FP_CONFIG, sizeof doubles, &doubles, NULL);
    if (base->kernels->needs_doubles && !doubles)
        return fail(MESOPIN_UNAVAILABLE,
                    "%s has no double precision, which the static flexible vortex needs: use --backend cpu",
                    base->name);
    return MESOPIN_OK;
}

static mesopin_status build(opencl_device *self, cl_device_id id)
{
    const char *source = self->base.kernels->source;
    cl_int error = CL_SUCCESS;
    self->context = clCreateContext(NULL, 1, &id, NULL, NULL, &error);
    if (!error)
        self->program = clCreateProgramWithSource(self->context, 1, &source, NULL, &error);
    error = error ? error : clBuildProgram(self->program, 1, &id, "-cl-std=CL1.2 -w", NULL, NULL);
    if (error == CL_BUILD_PROGRAM_FAILURE) {
        char log[16 * ERROR_LENGTH] = "";
        clGetProgramBuildInfo(self->program, id, CL_PROGRAM_BUILD_LOG, sizeof log - 1, log, NULL);
        return fail(MESOPIN_DEVICE_ERROR, "OpenCL could not compile the kernels, so use --backend cpu: %s",
                    log);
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
    base->memory = memory;
    base->largest_buffer = largest;
    base->processors = (int)processors;
    base->is_gpu = (type & CL_DEVICE_TYPE_GPU) != 0;
    return error;
}

static mesopin_status make_queue(opencl_device *self)
{
    const kernel_table *k = self->base.kernels;
    cl_int error = CL_SUCCESS;
    self->queue = clCreateCommandQueue(self->context, self->id, 0, &error);
    for (int i = 0; i < k->count && !error; i++)
        self->kernels[i] = clCreateKernel(self->program, k->specs[i].name, &error);
    if (!error)
        self->buffers[JOBS] =
            clCreateBuffer(self->context, CL_MEM_READ_ONLY, k->most_jobs * k->job_size, NULL, &error);
    if (!error)
        self->buffers[OUTCOMES] =
            clCreateBuffer(self->context, CL_MEM_READ_WRITE, k->most_jobs * k->outcome_size, NULL, &error);
    return checked(error, "open the device");
}

/* A kernel that needs many registers may be allowed fewer threads than the device's limit. */
static mesopin_status check_work_groups(const opencl_device *self)
{
    for (int i = 0; i < self->base.kernels->count; i++) {
        const kernel_spec *spec = &self->base.kernels->specs[i];
        size_t most = 0;
        cl_int error = clGetKernelWorkGroupInfo(self->kernels[i], self->id, CL_KERNEL_WORK_GROUP_SIZE,
                                                sizeof most, &most, NULL);
        if (error)
            return checked(error, "describe a kernel");
        if (most < (size_t)spec->threads)
            return fail(MESOPIN_UNAVAILABLE,
                        "%s allows the kernel %s work-groups of %zu, and it needs %d: use --backend cpu",
                        self->base.name, spec->name, most, spec->threads);
    }
    return MESOPIN_OK;
}

static mesopin_status finish_opening(opencl_device *self, mesopin_status status, device **opened)
{
    status = status ? status : make_queue(self);
    status = status ? status : check_work_groups(self);
    if (status)
        close_device(&self->base);
    else
        *opened = &self->base;
    return status;
}

static mesopin_status add_lane(device *base, device **opened)
{
    const opencl_device *first = (opencl_device *)base;
    opencl_device *self = calloc(1, sizeof *self);
    if (!self)
        return no_memory();
    *self = (opencl_device){first->base, first->id, first->context, first->program};
    clRetainContext(self->context);
    clRetainProgram(self->program);
    return finish_opening(self, MESOPIN_OK, opened);
}

static mesopin_status open_device(int index, const kernel_table *kernels, device **opened)
{
    static const device_calls calls = {allocate, upload, launch, download, close_device, add_lane};
    cl_device_id found[MOST_FOUND];
    if (index >= find_devices(found))
        return fail(MESOPIN_UNAVAILABLE, "OpenCL has no device %d: `mesopin selftest` lists them", index);
    opencl_device *self = calloc(1, sizeof *self);
    if (!self)
        return no_memory();
    *self = (opencl_device){{&calls, .kernels = kernels}, found[index]};
    mesopin_status status = checked(describe(&self->base, self->id), "describe the device");
    status = status ? status : check_abilities(&self->base, self->id);
    return finish_opening(self, status ? status : build(self, self->id), opened);
}

/* Most of its start is the compiler's. */
const device_driver opencl_driver = {"opencl", is_installed, count_devices, class_of, open_device, 4};
#else
static bool is_installed(void)
{
    return false;
}

static int count_devices(void)
{
    error_set("this build has no OpenCL: run `make deps` and make again, or use --backend cpu");
    return 0;
}

const device_driver opencl_driver = {"opencl", is_installed, count_devices};
#endif
