/* The build assumes no vector instructions. A function that wants them says so, and its caller checks. */
#ifndef BASE_PROCESSOR_H
#define BASE_PROCESSOR_H

#include <stdbool.h>

#ifdef __x86_64__
#define TARGET_AVX2 __attribute__((target("avx2")))
#define TARGET_AVX512 __attribute__((target("avx512f")))
#define HAS_INSTRUCTIONS(name) __builtin_cpu_supports(name)
#else
#define TARGET_AVX2
#define TARGET_AVX512
#define HAS_INSTRUCTIONS(name) false
#endif

static inline bool has_avx2(void)
{
    return HAS_INSTRUCTIONS("avx2") && HAS_INSTRUCTIONS("bmi2");
}

static inline bool has_avx512(void)
{
    return HAS_INSTRUCTIONS("avx512f");
}

/* The first processors that had it, which lack VBMI, slow down for it. They count up to 1.4 times faster with
 * AVX2. */
static inline bool gains_by_avx512(void)
{
    return HAS_INSTRUCTIONS("avx512vbmi");
}

#endif
