#include "models/rigid/cpu/byte_rows.h"

#ifdef __x86_64__
#include <immintrin.h>

#define LANES 16
#define TARGET __attribute__((target("avx512f,bmi,bmi2,popcnt")))
#define LOOPS avx512_loops
#define LOOPS_NAME "avx512"
#define BYTE_LOOPS scan_bytes_avx2, mark_equal_bytes_avx2
#include "models/rigid/cpu/inner_loops_template.h"

PRIMITIVE ints lanes_min(ints a, ints b)
{
    return (ints)_mm512_min_epi32((__m512i)a, (__m512i)b);
}

PRIMITIVE ints lanes_max(ints a, ints b)
{
    return (ints)_mm512_max_epi32((__m512i)a, (__m512i)b);
}

PRIMITIVE floats lanes_root(floats square)
{
    return _mm512_sqrt_ps(_mm512_max_ps(square, _mm512_setzero_ps()));
}

PRIMITIVE u32 lanes_below(ints a, ints b)
{
    return _mm512_cmplt_epi32_mask((__m512i)a, (__m512i)b);
}

PRIMITIVE ints lanes_prefix_sum(ints a, ints *total)
{
    __m512i zero = _mm512_setzero_si512();
    a += (ints)_mm512_alignr_epi32((__m512i)a, zero, 15);
    a += (ints)_mm512_alignr_epi32((__m512i)a, zero, 14);
    a += (ints)_mm512_alignr_epi32((__m512i)a, zero, 12);
    a += (ints)_mm512_alignr_epi32((__m512i)a, zero, 8);
    *total = (ints)_mm512_permutexvar_epi32(_mm512_set1_epi32(15), (__m512i)a);
    return a;
}

PRIMITIVE ints lanes_gather(const i32 *from, ints places)
{
    return (ints)_mm512_i32gather_epi32((__m512i)places, from, 4);
}
#endif
