/* The few words in which CUDA C, OpenCL C 1.2 and host C differ. */
#ifndef KERNELS_COMMON_PRELUDE_H
#define KERNELS_COMMON_PRELUDE_H

/* The first stands before a short loop over an array that is to stay in registers, and the second before a loop
 * that seldom has more than a few turns. */
#if defined(__OPENCL_VERSION__) || defined(__CUDACC__) || defined(__clang__)
#define UNROLLED _Pragma("unroll")
#define NOT_UNROLLED _Pragma("unroll 1")
#else
#define UNROLLED _Pragma("GCC unroll 16")
#define NOT_UNROLLED _Pragma("GCC unroll 1")
#endif

#ifdef __OPENCL_VERSION__
typedef int i32;
typedef uint u32;
typedef long i64;
typedef ulong u64;
/* Not static: the optimiser would fold a kernel's __local array into a static function that only it calls, and
 * PoCL then shares that array between work-groups. */
#define INLINE
#define KERNEL(threads) __kernel __attribute__((reqd_work_group_size(threads, 1, 1))) void
#define GLOBAL __global
#define SHARED __local
#define SHARED_POINTER __local
#define THREAD ((i32)get_local_id(0))
#define BLOCK_IN_LAUNCH ((i32)get_group_id(0))
#define JOB ((i32)get_group_id(1))
#define __syncthreads() barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE)
#define atomicAdd atomic_add
#define atomicMax atomic_max
#define atomicMin atomic_min
#define atomicOr atomic_or
#define atomicCAS atomic_cmpxchg
#define ATOMIC_LOAD(pointer) atomic_or(pointer, 0)
#define ROUGH_SQRT sqrt
#define POSITIVE_PART(x) fmax(x, 0.0F)
#define MAGNITUDE fabs
#define ROUNDED convert_int_rte
#define BITS_SET(word) ((i32)popcount(word))
#define HIGHEST_BIT(word) (31 - (i32)clz(word))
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
#define HAS_WARPS
#define INLINE static __device__ __forceinline__
#ifdef TAKES_ALL_REGISTERS
#define KERNEL(threads) extern "C" __global__ void __launch_bounds__(threads, 1)
#else
#define KERNEL(threads) extern "C" __global__ void __launch_bounds__(threads)
#endif
#define SHARED __shared__
#define SHARED_POINTER
#define THREAD ((i32)threadIdx.x)
#define BLOCK_IN_LAUNCH ((i32)blockIdx.x)
#define JOB ((i32)blockIdx.y)
#define ATOMIC_LOAD(pointer) (*(volatile i32 *)(pointer))
#define POSITIVE_PART(x) fmaxf(x, 0.0F)
#define MAGNITUDE fabsf
#define ROUNDED __float2int_rn
#define BITS_SET __popc
#define HIGHEST_BIT(word) (31 - __clz(word))
#else
#define INLINE static inline
#define POSITIVE_PART(x) ((x) > 0.0F ? (x) : 0.0F)
#define MAGNITUDE fabsf
#define SHARED_POINTER
#define BITS_SET __builtin_popcount
#endif
#endif

#endif
