/* Work that the threads of one block do together: by shuffles and votes where there are warps, and through
 * shared memory in OpenCL 1.2. Every thread of the block must make the call.
 *
 * Kernels keep these calls, and barriers, in loops that may run no times rather than in branches, which some
 * OpenCL compilers get wrong. */
#ifndef KERNELS_COMMON_BLOCK_H
#define KERNELS_COMMON_BLOCK_H

#include "common/stage.h"

#ifdef HAS_WARPS
#define ALL_LANES 0xFFFFFFFFU

typedef struct {
    i32 totals[WIDE / NARROW];
} scan_space;

typedef struct {
    i32 unused;
} lane_space;

INLINE i32 sum_up_to_lane(i32 value, i32 lanes)
{
#pragma unroll
    for (i32 distance = 1; distance < lanes; distance *= 2) {
        i32 below = __shfl_up_sync(ALL_LANES, value, distance);
        value += (THREAD & (NARROW - 1)) >= distance ? below : 0;
    }
    return value;
}

/* The sum of the values of the threads before this one, in a wide block. The space can be used again after one
 * more barrier. */
INLINE i32 sum_before(scan_space *space, i32 value)
{
    i32 within = sum_up_to_lane(value, NARROW), warp = (u32)THREAD / NARROW;
    if ((THREAD & (NARROW - 1)) == NARROW - 1)
        space->totals[warp] = within;
    __syncthreads();
    i32 total = space->totals[THREAD & (WIDE / NARROW - 1)];
    return __shfl_sync(ALL_LANES, sum_up_to_lane(total, WIDE / NARROW) - total, warp) + within - value;
}

/* These three are for a narrow block. */
INLINE u32 lanes_where(lane_space *, bool condition)
{
    return __ballot_sync(ALL_LANES, condition);
}

template <typename number> INLINE number lanes_sum(lane_space *, number value)
{
#pragma unroll
    for (i32 distance = 1; distance < NARROW; distance *= 2)
        value += __shfl_xor_sync(ALL_LANES, value, distance);
    return value;
}

INLINE i32 lanes_greatest(lane_space *, i32 value)
{
#pragma unroll
    for (i32 distance = 1; distance < NARROW; distance *= 2)
        value = greater(value, __shfl_xor_sync(ALL_LANES, value, distance));
    return value;
}

/* Leaves a warp's sum with one of its lanes, which saves atomics. */
INLINE u64 gathered(u64 value)
{
    value = lanes_sum(NULL, value);
    return THREAD & (NARROW - 1) ? 0 : value;
}
#else
#define SCAN_GROUP 16

typedef struct {
    i32 values[WIDE], totals[WIDE / SCAN_GROUP];
} scan_space;

typedef struct {
    i32 values[NARROW];
} lane_space;

INLINE i32 sum_before(SHARED_POINTER scan_space *space, i32 value)
{
    space->values[THREAD] = value;
    __syncthreads();
    if (THREAD < WIDE / SCAN_GROUP) {
        i32 total = 0;
        for (i32 i = 0; i < SCAN_GROUP; i++)
            total += space->values[THREAD * SCAN_GROUP + (i + THREAD) % SCAN_GROUP];
        space->totals[THREAD] = total;
    }
    __syncthreads();
    i32 sum = 0;
    for (i32 group = 0; group < THREAD / SCAN_GROUP; group++)
        sum += space->totals[group];
    for (i32 i = THREAD - THREAD % SCAN_GROUP; i < THREAD; i++)
        sum += space->values[i];
    return sum;
}

INLINE i32 lanes_folded(SHARED_POINTER lane_space *space, i32 value, bool by_sum)
{
    space->values[THREAD] = value;
    __syncthreads();
    i32 folded = space->values[0];
    for (i32 i = 1; i < NARROW; i++)
        folded = by_sum ? (i32)((u32)folded + (u32)space->values[i]) : greater(folded, space->values[i]);
    __syncthreads();
    return folded;
}

#define lanes_where(space, condition) ((u32)lanes_folded(space, (i32)((u32)(bool)(condition) << THREAD), true))
#define lanes_sum(space, value) lanes_folded(space, value, true)
#define lanes_greatest(space, value) lanes_folded(space, value, false)
#define gathered(value) (value)
#endif

INLINE void add_to_sum(GLOBAL u32 *sum, u64 value)
{
    value = gathered(value);
    if (value != 0) {
        u32 low = (u32)value, high = (u32)(value >> 32) + (atomicAdd(sum, low) + low < low ? 1 : 0);
        if (high != 0)
            atomicAdd(sum + 1, high);
    }
}

INLINE i32 lowest_bit(u32 word)
{
    return HIGHEST_BIT(word & (0U - word));
}

INLINE i32 first_task(launch_part part)
{
    return part.first_block + BLOCK_IN_LAUNCH;
}

/* A task is a block's, and an item a thread's. */
#define EACH_TASK(task, count) \
    for (i32 task = first_task(part), end_ = (count); task < end_; task += part.blocks)
#define EACH_ITEM(item, count, threads)                                                 \
    for (i32 item = first_task(part) * (threads) + THREAD, end_ = (count); item < end_; \
         item += part.blocks * (threads))

#endif
