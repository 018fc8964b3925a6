/* All that the pipeline needs of CUDA or OpenCL. */
#ifndef ENGINE_GPU_DEVICE_H
#define ENGINE_GPU_DEVICE_H

#include "job.h"
#include "mesopin.h"

/* A lane is a queue with its own buffers. While one computes, the host fills or reads the other. */
enum { DEVICE_LANES = 2, MAX_JOBS = 256 };

#define STAGE_NUMBER(name) STAGE_##name,
typedef enum { STAGES(STAGE_NUMBER) STAGE_COUNT } stage;

typedef struct device device;

typedef struct {
    /* Replaces the lane's arena. After MESOPIN_NO_MEMORY it has none, and a smaller one may be tried. */
    mesopin_status (*allocate)(device *self, int lane, size_t bytes);
    mesopin_status (*upload)(device *self, int lane, const job *jobs, size_t count);
    mesopin_status (*launch)(device *self, int lane, stage kernel, int blocks, size_t jobs, int threads);
    /* Waits for the lane. */
    mesopin_status (*download)(device *self, int lane, outcome *outcomes, size_t count);
    void (*close)(device *self);
} device_calls;

struct device {
    const device_calls *calls;
    char name[128];
    size_t lane_memory; /* the most that an arena should take, in bytes */
    int max_threads, tile_capacity, processors;
    bool is_gpu;
};

/* The counts are 0, with the reason as the last error, if there is none. OpenCL numbers its GPUs first. */
int cuda_device_count(void);
int opencl_device_count(bool gpus_only);
mesopin_status cuda_device_open(int index, device **opened);
mesopin_status opencl_device_open(int index, int tile_capacity, device **opened);

#endif
