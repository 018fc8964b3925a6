#include "models/rigid/cpu/byte_rows.h"

#ifdef __x86_64__
#include "base/processor.h"

#include <immintrin.h>
#include <string.h>

enum { BYTES = sizeof(__m256i) };

/* A difference too large for a byte becomes INT8_MAX, and so shows in the maximum. */
TARGET_AVX2 static inline __m256i load_as_bytes(const i32 *differences)
{
    const __m256i *from = (const __m256i *)differences;
    __m256i low = _mm256_packs_epi32(from[0], from[1]), high = _mm256_packs_epi32(from[2], from[3]);
    return _mm256_permutevar8x32_epi32(_mm256_packs_epi16(low, high),
                                       _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
}

TARGET_AVX2 static inline __m256i running_sum(__m256i a, __m256i *carry)
{
    a = _mm256_add_epi8(a, _mm256_slli_epi16(a, 8));
    a = _mm256_add_epi8(
        a, _mm256_shuffle_epi8(a, _mm256_broadcastsi128_si256(_mm_setr_epi8(-1, -1, 1, 1, -1, -1, 5, 5, -1, -1,
                                                                            9, 9, -1, -1, 13, 13))));
    a = _mm256_add_epi8(
        a, _mm256_shuffle_epi8(a, _mm256_broadcastsi128_si256(_mm_setr_epi32(-1, 0x03030303, -1, 0x0B0B0B0B))));
    a = _mm256_add_epi8(
        a, _mm256_shuffle_epi8(a, _mm256_setr_epi64x(-1, 0x0707070707070707, -1, 0x0707070707070707)));
    __m256i own = _mm256_shuffle_epi8(a, _mm256_set1_epi8(15)), other = _mm256_permute2x128_si256(own, own, 1);
    a = _mm256_add_epi8(_mm256_add_epi8(a, _mm256_blend_epi32(_mm256_setzero_si256(), other, 0xF0)), *carry);
    *carry = _mm256_add_epi8(*carry, _mm256_add_epi8(own, other));
    return a;
}

TARGET_AVX2 static inline i32 least_byte(__m256i a)
{
    __m128i half = _mm_min_epu8(_mm256_castsi256_si128(a), _mm256_extracti128_si256(a, 1));
    return _mm_extract_epi16(_mm_minpos_epu16(_mm_min_epu8(half, _mm_srli_epi16(half, 8))), 0);
}

TARGET_AVX2 row_summary scan_bytes_avx2(i32 *differences, i32 columns, uint8_t *counts)
{
    i32 before = 0, column = 0;
    for (int i = -ROW_MARGIN; i < 0; i++)
        before += differences[i];
    if (before >= INT8_MAX)
        return (row_summary){.max = before};
    memset(differences + columns, 0, BYTES * sizeof *differences);
    const __m256i zero = _mm256_setzero_si256(), ones = _mm256_set1_epi8(-1);
    __m256i carry = _mm256_set1_epi8((char)before), max = zero, min = ones, sum = zero;
    for (; column < columns; column += BYTES) {
        __m256i count = running_sum(load_as_bytes(differences + column), &carry);
        _mm256_storeu_si256((__m256i *)(counts + column), count);
        max = _mm256_max_epu8(max, count);
        min = _mm256_min_epu8(min, count);
        sum += _mm256_sad_epu8(count, zero);
    }
    i64 total = sum[0] + sum[1] + sum[2] + sum[3] - (i64)(column - columns) * counts[columns - 1];
    return (row_summary){(u32)total, UINT8_MAX - least_byte(max ^ ones), least_byte(min)};
}

TARGET_AVX2 void mark_equal_bytes_avx2(const uint8_t *counts, i32 columns, i32 value, u64 *words)
{
    const __m256i wanted = _mm256_set1_epi8((char)value);
    for (i32 column = 0; column < columns; column += WORD) {
        const __m256i *from = (const __m256i *)(counts + column);
        u64 low = (u32)_mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_loadu_si256(from), wanted));
        u64 high = (u32)_mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_loadu_si256(from + 1), wanted));
        *words++ = low | high << BYTES;
    }
    words[-1] &= last_word_mask(columns);
}
#endif
