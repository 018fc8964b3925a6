/* A sheet's text as lines, and the separator of its fields. */
#ifndef READ_LINES_H
#define READ_LINES_H

#include "read/sheet_cells.h"

typedef struct {
    const char *start;
    char *text; /* without markup */
    int number;
    bool is_comment;
} line;

typedef struct {
    sheet *s;
    ARRAY(line) lines; /* but for blank ones and rules */
    char separator;
    char scratch[MAX_LINE_BYTES + 1];
    field_array fields; /* of the line in `scratch` */
    bool out_of_memory;
} line_list;

/* Cuts l->s->contents in place. */
mesopin_status lines_cut(line_list *l);

/* Splits a copy of the text into l->fields, and returns how many are numbers. */
size_t lines_peek(line_list *l, const char *string, char separator, bool is_row);

/* Past the comment mark, if there is one. */
const char *line_words(const line *at);

/* Drops the empty fields that trailing separators leave, and a comment after the last number. */
void fields_drop_tail(field_array *fields, size_t first, char separator);

#endif
