/* Extremal points as a bit for each, in the rows that have any. Most of a plateau then never becomes runs. */
#ifndef MODELS_RIGID_MARKED_ROWS_H
#define MODELS_RIGID_MARKED_ROWS_H

#include "models/rigid/clusters.h"

enum { WORD = 64 };

/* All zero is empty. */
typedef struct {
    ARRAY(i32) rows; /* rising */
    ARRAY(u64) words;
    run_array runs;
} marked_rows;

static inline i32 words_in_row(i32 points)
{
    return (points + WORD - 1) / WORD;
}

static inline u64 last_word_mask(i32 points)
{
    return ~(u64)0 >> (-points & (WORD - 1));
}

void marked_rows_clear(marked_rows *marks);

/* The words of one more row, for the caller to fill. NULL if memory runs out. */
u64 *marked_rows_add(marked_rows *marks, i32 row, i32 points);

/* As `cluster`, for marks in the first `rows` rows and their mirror images. */
bool marked_rows_cluster(marked_rows *marks, const grid *g, i32 rows, count_extreme *found);
void marked_rows_free(marked_rows *marks);

#endif
