#include "models/rigid/cpu/byte_rows.h"

#ifdef __x86_64__
#include <immintrin.h>

#define LANES 8
#define TARGET __attribute__((target("avx2,bmi,bmi2,popcnt")))
#define LOOPS avx2_loops
#define LOOPS_NAME "avx2"
#define BYTE_LOOPS scan_bytes_avx2, mark_equal_bytes_avx2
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

PRIMITIVE ints lanes_prefix_sum(ints a, ints *total)
{
    a += (ints)_mm256_slli_epi64((__m256i)a, 32);
    a += (ints)_mm256_shuffle_epi8((__m256i)a,
                                   _mm256_setr_epi64x(-1, 0x0706050407060504, -1, 0x0706050407060504));
    __m256i own = _mm256_shuffle_epi32((__m256i)a, 0xFF), other = _mm256_permute2x128_si256(own, own, 1);
    *total = (ints)own + (ints)other;
    return a + (ints)_mm256_blend_epi32(_mm256_setzero_si256(), other, 0xF0);
}

PRIMITIVE ints lanes_gather(const i32 *from, ints places)
{
    return (ints)_mm256_i32gather_epi32(from, (__m256i)places, 4);
}
#endif
