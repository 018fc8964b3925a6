/* Work that the threads of one block do together. Every thread of the block must make the call. */
#ifndef KERNELS_BLOCK_H
#define KERNELS_BLOCK_H

#include "job.h"

#define SCAN_GROUP 16

typedef struct {
    i32 values[MAX_THREADS], groups[MAX_THREADS / SCAN_GROUP];
} scan_space;

/* The sum of the values of the threads before this one. Two levels need only two barriers, and the space can
 * be used again after one more. */
INLINE i32 sum_before(SHARED_POINTER scan_space *space, i32 value)
{
    space->values[THREAD] = value;
    __syncthreads();
    if (THREAD < THREADS / SCAN_GROUP) {
        i32 total = 0;
        for (i32 i = 0; i < SCAN_GROUP; i++)
            total += space->values[THREAD * SCAN_GROUP + (i + THREAD) % SCAN_GROUP];
        space->groups[THREAD] = total;
    }
    __syncthreads();
    i32 sum = 0;
    for (i32 group = 0; group < THREAD / SCAN_GROUP; group++)
        sum += space->groups[group];
    for (i32 i = THREAD - THREAD % SCAN_GROUP; i < THREAD; i++)
        sum += space->values[i];
    return sum;
}

typedef struct {
    i32 first, end;
} share;

/* Consecutive items for this thread. An odd length keeps neighbours in different banks of shared memory. */
INLINE share share_of(i32 count)
{
    i32 length = ((count + THREADS - 1) / THREADS) | 1;
    share mine = {lesser(THREAD * length, count), lesser((THREAD + 1) * length, count)};
    return mine;
}

INLINE i64 first_item(void)
{
    return (i64)BLOCK * THREADS + THREAD;
}

INLINE i64 item_stride(void)
{
    return (i64)BLOCKS * THREADS;
}

#endif
