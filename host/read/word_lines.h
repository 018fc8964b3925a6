/* Formats that are no tables: lines of words with blanks between, and comments after #. */
#ifndef READ_WORD_LINES_H
#define READ_WORD_LINES_H

#include "read/sheet_cells.h"

/* A caller may set the status, which ends the reading. */
typedef struct {
    const char *name;
    text contents;
    char *rest;
    int line;
    field_array fields;
    mesopin_status status;
} word_lines;

word_lines word_lines_open(const char *name, bytes raw);

/* Moves to the next line that has any words. False at the end, and after a failure. */
bool word_lines_next(word_lines *r);
mesopin_status word_lines_close(word_lines *r);

#endif
