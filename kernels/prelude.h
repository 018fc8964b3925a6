/* The few words in which CUDA C, OpenCL C 1.2 and host C differ. */
#ifndef KERNELS_PRELUDE_H
#define KERNELS_PRELUDE_H

#ifdef __OPENCL_VERSION__
typedef int i32;
typedef uint u32;
typedef long i64;
typedef ulong u64;
/* Not static: the optimiser would fold a kernel's __local array into a static function that only it calls, and
 * PoCL then shares that array between work-groups. */
#define INLINE
#define KERNEL __kernel void
#define GLOBAL __global
#define SHARED __local
#define SHARED_POINTER __local
#define THREAD ((i32)get_local_id(0))
#define THREADS ((i32)get_local_size(0))
#define BLOCK ((i32)get_group_id(0))
#define BLOCKS ((i32)get_num_groups(0))
#define JOB ((i32)get_group_id(1))
#define __syncthreads() barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE)
#define atomicAdd atomic_add
#define atomicMax atomic_max
#define atomicMin atomic_min
#define atomicOr atomic_or
#define atomicCAS atomic_cmpxchg
#define ATOMIC_LOAD(pointer) atomic_or(pointer, 0)
#define ROUGH_SQRT sqrt
#else
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
typedef int32_t i32;
typedef uint32_t u32;
typedef int64_t i64;
typedef uint64_t u64;
#define GLOBAL
#define ROUGH_SQRT sqrtf
#ifdef __CUDACC__
#define INLINE static __device__ __forceinline__
#define KERNEL __global__ void __launch_bounds__(1024, 1)
#define SHARED __shared__
#define SHARED_POINTER
#define THREAD ((i32)threadIdx.x)
#define THREADS ((i32)blockDim.x)
#define BLOCK ((i32)blockIdx.x)
#define BLOCKS ((i32)gridDim.x)
#define JOB ((i32)blockIdx.y)
#define ATOMIC_LOAD(pointer) (*(volatile i32 *)(pointer))
#else
#define INLINE static inline
#endif
#endif

#endif
