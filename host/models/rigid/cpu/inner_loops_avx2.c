#include "models/rigid/cpu/inner_loops.h"

#ifdef __x86_64__
#include <immintrin.h>

#define LANES 8
#define TARGET __attribute__((target("avx2,bmi,bmi2,popcnt")))
#define LOOPS avx2_loops
#define LOOPS_NAME "avx2"
#include "models/rigid/cpu/inner_loops_template.h"

PRIMITIVE ints lanes_min(ints a, ints b)
{
    return (ints)_mm256_min_epi32((__m256i)a, (__m256i)b);
}

PRIMITIVE ints lanes_max(ints a, ints b)
{
    return (ints)_mm256_max_epi32((__m256i)a, (__m256i)b);
}

PRIMITIVE floats lanes_root(floats square)
{
    return _mm256_sqrt_ps(_mm256_max_ps(square, _mm256_setzero_ps()));
}

PRIMITIVE u32 lanes_below(ints a, ints b)
{
    return (u32)_mm256_movemask_ps((__m256)(a < b));
}

PRIMITIVE u32 lanes_equal(ints a, ints b)
{
    return (u32)_mm256_movemask_ps((__m256)(a == b));
}

PRIMITIVE ints lanes_prefix_sum(ints a)
{
    a += (ints)_mm256_slli_epi64((__m256i)a, 32);
    a += (ints)_mm256_slli_si256(_mm256_shuffle_epi32((__m256i)a, 0x55), 8);
    __m256i totals = _mm256_shuffle_epi32((__m256i)a, 0xFF);
    return a + (ints)_mm256_permute2x128_si256(totals, totals, 0x08);
}

PRIMITIVE ints lanes_last(ints a)
{
    return (ints)_mm256_permutevar8x32_epi32((__m256i)a, _mm256_set1_epi32(7));
}

PRIMITIVE ints lanes_gather(const i32 *from, ints places)
{
    return (ints)_mm256_i32gather_epi32(from, (__m256i)places, 4);
}
#endif
