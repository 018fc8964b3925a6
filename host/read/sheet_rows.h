/* Turns lines into a sheet's rows, which may have several widths and be followed by notes. */
#ifndef READ_SHEET_ROWS_H
#define READ_SHEET_ROWS_H

#include "read/lines.h"

/* A row has two numbers or more, and no more words than numbers. */
bool line_is_row(line_list *l, const line *at);

/* Whether it has a number with a point or an exponent, which a title's years and counts lack. */
bool line_has_measurement(line_list *l, const line *at);

/* Words that cannot be a damaged row of this width. */
bool line_is_prose(line_list *l, const line *at, size_t width);

typedef struct {
    size_t first, least;
} row_widths;

/* Takes the rows from line *next on, and leaves it past the last. `named` is the header's width, or 0. */
mesopin_status sheet_add_rows(line_list *l, size_t named, size_t *next, row_widths *widths);

#endif
