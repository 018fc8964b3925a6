/* The numbers of the moving vortex. A `real` is one float in a GPU's thread, and a vector of WIDTH floats on a
 * CPU, so one source serves both. They give the same bytes because it only adds and multiplies, in a fixed
 * order, and never fuses the two. */
#ifndef KERNELS_MOVING_LANES_H
#define KERNELS_MOVING_LANES_H

#include "moving/job.h"

#if defined(__OPENCL_VERSION__) || defined(__CUDACC__)
#define WIDTH 1
#define SIDE_BY_SIDE NARROW
typedef float real;
typedef float loose_real;
typedef u32 real_bits;
typedef u32 lane_bits;
#define LANE(vector, lane) (vector)
#define LOWEST_LANE_BIT(bits) HIGHEST_BIT((bits) & (0U - (bits)))
#define LANES_WHERE(condition) ((lane_bits)(condition))
#define ONLY_WHERE(condition, value) ((condition) ? (value) : 0.0F)
#define LARGER(a, b) ((a) > (b) ? (a) : (b))
#define LOOK_UP(table, index) phasor_from((table)[(index) < TABLE_ENTRIES ? (index) : TABLE_ENTRIES])
#ifdef __CUDACC__
#define BITS_OF __float_as_uint
#else
#define BITS_OF as_uint
#endif
#else
#ifdef __x86_64__
#include <immintrin.h>
#endif
#ifndef WIDTH
#define WIDTH 4
#endif
#define SIDE_BY_SIDE WIDTH
typedef float real __attribute__((vector_size(4 * WIDTH), may_alias));
typedef float loose_real __attribute__((vector_size(4 * WIDTH), may_alias, aligned(4)));
typedef u32 real_bits __attribute__((vector_size(4 * WIDTH)));
typedef u64 lane_bits;
#define LANE(vector, lane) (vector)[lane]
#define LOWEST_LANE_BIT __builtin_ctzll
#define LANES_WHERE(condition) ((lane_bits)signs_of((real)(condition)))
#define ONLY_WHERE(condition, value) ((real)((real_bits)(condition) & (real_bits)(value)))
#define LARGER larger_lanes
#define LOOK_UP look_up_lanes
#define BITS_OF(value) ((real_bits)(value))
#endif

/* A complex number in each lane: x along lambda, and y along kappa. */
typedef struct {
    real x, y;
} phasor;

INLINE phasor phasor_of(real x, real y)
{
    phasor made = {x, y};
    return made;
}

INLINE phasor phasor_from(factor same)
{
    real zero = {0};
    return phasor_of(same.x - zero, same.y - zero);
}

INLINE phasor plus(phasor a, phasor b)
{
    return phasor_of(a.x + b.x, a.y + b.y);
}

INLINE phasor minus(phasor a, phasor b)
{
    return phasor_of(a.x - b.x, a.y - b.y);
}

INLINE phasor times(phasor a, phasor b)
{
    return phasor_of(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

INLINE phasor scaled(phasor a, real by)
{
    return phasor_of(a.x * by, a.y * by);
}

INLINE real square_of(phasor a)
{
    return a.x * a.x + a.y * a.y;
}

#if WIDTH == 8 && defined(__x86_64__)
INLINE i32 signs_of(real value)
{
    return _mm256_movemask_ps(value);
}

INLINE real larger_lanes(real a, real b)
{
    return _mm256_max_ps(a, b);
}

INLINE __m128 two_entries(const factor *table, u32 first, u32 second)
{
    return _mm_loadh_pi(_mm_castsi128_ps(_mm_loadl_epi64((const __m128i *)&table[first])),
                        (const __m64 *)&table[second]);
}

/* Plain loads, with the indices passed through memory, are faster than the gather instruction. */
INLINE phasor look_up_lanes(const factor *table, real_bits index)
{
    volatile real_bits kept = (real_bits)_mm256_min_epu32((__m256i)index, _mm256_set1_epi32(TABLE_ENTRIES));
    __m256 low = _mm256_set_m128(two_entries(table, kept[4], kept[5]), two_entries(table, kept[0], kept[1]));
    __m256 high = _mm256_set_m128(two_entries(table, kept[6], kept[7]), two_entries(table, kept[2], kept[3]));
    return phasor_of(_mm256_shuffle_ps(low, high, 0x88), _mm256_shuffle_ps(low, high, 0xDD));
}
#elif WIDTH > 1
INLINE i32 signs_of(real value)
{
    i32 signs = 0;
    for (i32 lane = 0; lane < WIDTH; lane++)
        signs |= (i32)(BITS_OF(value)[lane] >> 31) << lane;
    return signs;
}

INLINE real larger_lanes(real a, real b)
{
    return (real)(BITS_OF(ONLY_WHERE(a > b, a)) | BITS_OF(ONLY_WHERE(~(a > b), b)));
}

INLINE phasor look_up_lanes(const factor *table, real_bits index)
{
    float x[WIDTH], y[WIDTH];
    for (i32 lane = 0; lane < WIDTH; lane++) {
        factor entry = table[index[lane] < TABLE_ENTRIES ? index[lane] : TABLE_ENTRIES];
        x[lane] = entry.x, y[lane] = entry.y;
    }
    return phasor_of((real){x[0], x[1], x[2], x[3]}, (real){y[0], y[1], y[2], y[3]});
}
#endif

#endif
