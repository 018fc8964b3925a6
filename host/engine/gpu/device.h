/* All that the pipeline needs of CUDA or OpenCL. A device here is one queue of a GPU, with its own buffers.
 *
 * CUDA's calls make their GPU the thread's current one and leave it so, since going back would open a context
 * on GPU 0. Open, use and close devices on threads of the library's own. */
#ifndef ENGINE_GPU_DEVICE_H
#define ENGINE_GPU_DEVICE_H

#include "job.h"
#include "mesopin.h"

enum { MAX_JOBS = 256 };

#define STAGE_NUMBER(name, threads) STAGE_##name,
typedef enum { STAGES(STAGE_NUMBER) STAGE_COUNT } stage;

static inline int stage_threads(stage kernel)
{
#define STAGE_THREADS(name, threads) threads,
    static const int threads[] = {STAGES(STAGE_THREADS)};
    return threads[kernel];
}

/* `blocks` of part.blocks, for each job. */
typedef struct {
    stage kernel;
    launch_part part;
    int blocks;
    size_t jobs;
} launch_order;

typedef struct device device;

typedef struct {
    /* Replaces the arena. After MESOPIN_NO_MEMORY there is none, and a smaller one may be tried. */
    mesopin_status (*allocate)(device *self, size_t bytes);
    mesopin_status (*upload)(device *self, const job *jobs, size_t count);
    mesopin_status (*launch)(device *self, launch_order order);
    /* Waits for all that was launched. */
    mesopin_status (*download)(device *self, outcome *outcomes, size_t count);
    void (*close)(device *self);
} device_calls;

struct device {
    const device_calls *calls;
    char name[128];
    size_t memory, largest_buffer; /* in bytes; the first is what was free */
    int processors;
    bool is_gpu;
};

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
    mesopin_status (*open)(int index, device **opened);
} device_driver;

extern const device_driver cuda_driver, opencl_driver;

#endif
