#include "models/rigid/marked_rows.h"

#include "base/processor.h"

#include <string.h>

bool marked_rows_start(marked_rows *marks, i32 points, i32 rows)
{
    if (!array_reserve(&marks->places, rows))
        return false;
    memset(marks->places.items, 0, (size_t)rows * sizeof(i32));
    marks->points = points;
    marks->rows = rows;
    marks->used.count = marks->words.count = 0;
    return true;
}

void marked_rows_clear(marked_rows *marks)
{
    for (size_t i = 0; i < marks->used.count; i++)
        marks->places.items[marks->used.items[i]] = 0;
    marks->used.count = marks->words.count = 0;
}

u64 *marked_rows_add(marked_rows *marks, i32 row)
{
    size_t first = marks->words.count, end = first + (size_t)words_in_row(marks->points);
    if (!array_reserve(&marks->words, end) || !array_push(&marks->used, row))
        return NULL;
    marks->words.count = end;
    marks->places.items[row] = (i32)first + 1;
    return marks->words.items + first;
}

static bool set_if_kept(marked_rows *marks, i32 column, i32 row)
{
    if (row >= marks->rows)
        return true;
    if (!marks->places.items[row]) {
        u64 *words = marked_rows_add(marks, row);
        if (!words)
            return false;
        memset(words, 0, (size_t)words_in_row(marks->points) * sizeof *words);
    }
    marks->words.items[marks->places.items[row] - 1 + column / WORD] |= (u64)1 << column % WORD;
    return true;
}

/* The middle row is kept, and is its own image. */
bool marked_rows_set(marked_rows *marks, i32 column, i32 row)
{
    i32 last = marks->points - 1;
    return set_if_kept(marks, column, row) &&
           (marks->rows == marks->points || set_if_kept(marks, last - column, last - row));
}

__attribute__((always_inline)) static inline i64 count_bits(const marked_rows *marks)
{
    i64 count = 0;
    const u64 *word = marks->words.items;
    for (size_t i = 0; i < marks->used.count; i++) {
        i64 in_row = 0;
        for (const u64 *end = word + words_in_row(marks->points); word < end; word++)
            in_row += __builtin_popcountll(*word);
        count += in_row * (marks->points - 1 - marks->used.items[i] >= marks->rows ? 2 : 1);
    }
    return count;
}

TARGET_AVX2 static i64 count_bits_with_avx2(const marked_rows *marks)
{
    return count_bits(marks);
}

i64 marked_rows_count(const marked_rows *marks)
{
    return has_avx2() ? count_bits_with_avx2(marks) : count_bits(marks);
}

void marked_rows_free(marked_rows *marks)
{
    free(marks->places.items);
    free(marks->used.items);
    free(marks->words.items);
}
