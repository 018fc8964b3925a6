/* All that a model needs of CUDA or OpenCL. A device here is one queue of a GPU, with its own buffers.
 *
 * CUDA's calls make their GPU the thread's current one and leave it so, since going back would open a context
 * on GPU 0. Open, use and close devices on threads of the library's own. */
#ifndef ENGINE_DEVICE_H
#define ENGINE_DEVICE_H

#include "common/stage.h"
#include "mesopin.h"

#include <stdatomic.h>

/* While one lane of a GPU computes, the host fills or reads the other. */
enum { DEVICE_LANES = 2, MOST_KERNELS = 32 };

typedef struct {
    const char *name;
    int threads;
} kernel_spec;

/* A model's kernels. The functions are CUDA's and the source is OpenCL's; a build without one has NULL. */
typedef struct {
    const kernel_spec *specs;
    int count;
    size_t job_size, outcome_size, most_jobs;
    const void *const *functions;
    const char *source;
    bool needs_doubles;
} kernel_table;

#ifdef MESOPIN_CUDA
#define WITH_CUDA(functions) functions
#else
#define WITH_CUDA(functions) NULL
#endif
#ifdef MESOPIN_OPENCL
#define WITH_OPENCL(source) source
#else
#define WITH_OPENCL(source) NULL
#endif

/* `blocks` of part.blocks, for each job. */
typedef struct {
    int kernel;
    launch_part part;
    int blocks;
    size_t jobs;
} launch_order;

typedef struct device device;

typedef struct {
    /* Replaces the arena. After MESOPIN_NO_MEMORY there is none, and a smaller one may be tried. */
    mesopin_status (*allocate)(device *self, size_t bytes);
    mesopin_status (*upload)(device *self, const void *jobs, size_t count);
    mesopin_status (*launch)(device *self, launch_order order);
    /* Waits for all that was launched. */
    mesopin_status (*download)(device *self, void *outcomes, size_t count);
    void (*close)(device *self);
    /* Another queue of the same GPU, which shares the compiled kernels. */
    mesopin_status (*add_lane)(device *self, device **opened);
} device_calls;

struct device {
    const device_calls *calls;
    char name[128];
    size_t memory, largest_buffer; /* in bytes; the first is what was free */
    int processors;
    bool is_gpu;
    const kernel_table *kernels;
    u32 launched,
        unchecked;       /* a bit for each kernel that has run, and that the check at the opening left out */
    double work_in_time; /* see device_launch_work; 0 until a launch has been timed */
};

/* No record may come from a kernel that has not agreed with the CPU on this device, so it refuses those. */
mesopin_status device_launch(device *lane, launch_order order);

/* The instructions for one launch, which should take some hundredths of a second. That is short enough for a
 * display's watchdog, for Ctrl-C, and for calling off a share that others have finished. */
double device_launch_work(const device *lane);

/* Tells it how long launches took, which did run this many instructions. */
void device_timed(device *lane, double work, double seconds);

/* The bytes for one lane's arena. More than a gigabyte gains nothing, and the GPU may have other users. */
static inline size_t device_room(const device *lane)
{
    return (size_t)fmin(fmin((double)lane->memory / (DEVICE_LANES + 1), (double)lane->largest_buffer), 0x1p30);
}

typedef enum {
    DISCRETE_GPU,
    INTEGRATED_GPU, /* it shares the CPU's memory and power, and is seldom the faster of the two */
    NOT_A_GPU
} device_class;

/* A way to reach devices. OpenCL numbers its GPUs first. */
typedef struct {
    const char *name;
    bool (*is_installed)(void); /* cheap, and false where asking further is pointless */
    int (*count)(void);         /* 0, with the reason as the last error, if there is none */
    device_class (*class_of)(int index);
    mesopin_status (*open)(int index, const kernel_table *kernels, device **opened);
    double start_seconds; /* about how long its first device takes to open */
} device_driver;

/* A driver's threads do not survive a fork, and a child that called it would wait for them for ever. Keeps the
 * first process that asks in *owner. It is true for any other, with the reason as the last error. */
bool is_forked_from_user_of(const char *driver, atomic_int *owner);

extern const device_driver cuda_driver, opencl_driver;

#endif
