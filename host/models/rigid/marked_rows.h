/* A set of grid points, as a bit for each in the rows that have any. A plateau of millions is then no more
 * expensive than its rows. Only the first `rows` rows are kept: the others are their images through the
 * window's centre.
 */
#ifndef MODELS_RIGID_MARKED_ROWS_H
#define MODELS_RIGID_MARKED_ROWS_H

#include "base/array.h"
#include "models/rigid/problem.h"

enum { WORD = 64 };

/* All zero is ready for marked_rows_start. */
typedef struct {
    i32 points, rows;
    ARRAY(i32) places; /* for each row, 1 + where its words begin, or 0 */
    ARRAY(i32) used;
    ARRAY(u64) words;
} marked_rows;

static inline i32 words_in_row(i32 points)
{
    return (points + WORD - 1) / WORD;
}

static inline u64 last_word_mask(i32 points)
{
    return ~(u64)0 >> (-points & (WORD - 1));
}

bool marked_rows_start(marked_rows *marks, i32 points, i32 rows);
void marked_rows_clear(marked_rows *marks);

/* The words of a new row, for the caller to fill. NULL if memory runs out. */
u64 *marked_rows_add(marked_rows *marks, i32 row);

/* Marks one point anywhere in the window. */
bool marked_rows_set(marked_rows *marks, i32 column, i32 row);

i64 marked_rows_count(const marked_rows *marks);
void marked_rows_free(marked_rows *marks);

/* The words that stand for a row, which are mirrored from row `rows` on. NULL if it is empty. */
static inline const u64 *marked_rows_words(const marked_rows *marks, i32 row)
{
    i32 place = marks->places.items[row < marks->rows ? row : marks->points - 1 - row];
    return place ? marks->words.items + place - 1 : NULL;
}

/* The first of the columns from ... last whose bit is `wanted`, or one past the last. */
static inline i32 next_bit(const u64 *words, i32 from, i32 last, bool wanted)
{
    for (; from <= last; from = (from | (WORD - 1)) + 1) {
        u64 bits = (wanted ? words[(u32)from / WORD] : ~words[(u32)from / WORD]) >> (u32)from % WORD;
        if (bits)
            return lesser(from + __builtin_ctzll(bits), last + 1);
    }
    return last + 1;
}

/* Takes one run of marks out of `rest`, whose row `words` stand for: the leftmost, or in a mirrored row the
 * rightmost. False if there is none. */
static inline bool take_run(const marked_rows *marks, const u64 *words, run *rest, run *taken)
{
    bool is_image = rest->row >= marks->rows;
    run own = is_image ? mirrored(*rest, marks->points) : *rest;
    i32 first = next_bit(words, own.first, own.last, true);
    if (first > own.last)
        return false;
    own.first = next_bit(words, first, own.last, false);
    *taken = (run){own.row, first, own.first - 1};
    *taken = is_image ? mirrored(*taken, marks->points) : *taken;
    *rest = is_image ? mirrored(own, marks->points) : own;
    return true;
}

static inline bool has_mark(const marked_rows *marks, run within)
{
    const u64 *words = marked_rows_words(marks, within.row);
    run own = within.row < marks->rows ? within : mirrored(within, marks->points);
    return words && next_bit(words, own.first, own.last, true) <= own.last;
}

#endif
