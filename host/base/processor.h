/* The build assumes no vector instructions. A function that wants them says so, and its caller checks. */
#ifndef BASE_PROCESSOR_H
#define BASE_PROCESSOR_H

#include <stdbool.h>

#ifdef __x86_64__
#define TARGET_AVX2 __attribute__((target("avx2")))

static inline bool has_avx2(void)
{
    return __builtin_cpu_supports("avx2");
}
#else
#define TARGET_AVX2

static inline bool has_avx2(void)
{
    return false;
}
#endif

#endif
