/* Runs one launch of a kernel, warp by warp, and counts its work. */
#ifndef EMULATOR_LAUNCH_H
#define EMULATOR_LAUNCH_H

#include "emulator/ptx.h"

typedef struct {
    u64 instructions;        /* summed over the threads that reach them */
    u64 warp_instructions;   /* issued, however few of the lanes take part */
    u64 bank_conflicts;      /* passes over shared memory beyond the fewest possible */
    u64 global_transactions; /* sectors of 32 bytes */
    u64 atomics;             /* summed over threads, in both memories */
} work_counts;

/* Device memory. Its addresses are those of `bytes`. */
typedef struct {
    unsigned char *bytes, *written; /* written: 1 for each byte that has been */
    size_t size;
} device_buffer;

typedef struct {
    const ptx_kernel *kernel;
    unsigned blocks_x, blocks_y, threads;
    const unsigned char *parameters;
    const device_buffer *buffers; /* all that the kernel may touch */
    size_t buffer_count;
    u64 seed; /* 0 runs the warps in turn; others shuffle blocks and warps, and blur approximate results */
} launch_request;

/* Fails with MESOPIN_DEVICE_ERROR at the first fault, and says where it is. */
mesopin_status launch_run(const launch_request *request, work_counts *counts);

#endif
