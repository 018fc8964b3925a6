/* Doubts: notes that say why a number may be wrong. A doubt is known by its first word alone, so it stays one
 * in every format and language that keeps notes, and a command that reads a result hands its doubts on. */
#ifndef TABLE_DOUBTS_H
#define TABLE_DOUBTS_H

#include "table/table.h"

/* Columns whose value casts doubt once it passes a limit. The list ends with NO_COLUMN. */
typedef struct {
    column_id column;
    double limit;
    const char *words;
} column_doubt;
extern const column_doubt column_doubts[];

/* Adds the doubts that a row's own columns cast. */
void table_doubt_row(mesopin_table *table, size_t row);

/* A doubt about one line of a file. Lines with the same reason share one doubt, as in "lines 4-6, 9". */
void table_doubt_line(mesopin_table *table, const char *file, int line, const char *format, ...) PRINTF_LIKE(4);

/* Hands on the doubts in a note, or in a line of a saved result, of the input called `name`. */
void table_inherit_doubts(mesopin_table *table, const char *name, const char *line);

#endif
