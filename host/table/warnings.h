/* Warnings: notes that say why a number may be wrong. A warning is known by its first word alone, so it stays
 * one in every format and language that keeps notes, and a command that reads a result hands its warnings on.
 */
#ifndef TABLE_WARNINGS_H
#define TABLE_WARNINGS_H

#include "table/table.h"

/* Columns whose value calls for a warning once it passes a limit. The list ends with NO_COLUMN. */
typedef struct {
    column_id column;
    double limit;
    const char *words;
} column_warning;
extern const column_warning column_warnings[];

/* Adds the warnings that a row's own columns call for. */
void table_warn_row(mesopin_table *table, size_t row);

/* A warning about one line of a file. Lines with the same reason share one warning, as in "lines 4-6, 9". */
void table_warn_line(mesopin_table *table, const char *file, int line, const char *format, ...) PRINTF_LIKE(4);

/* Hands on the warnings in a note, or in a line of a saved result, of the input called `name`. */
void table_inherit_warnings(mesopin_table *table, const char *name, const char *line);

/* Whether any warning has these words. */
bool table_warns_of(const mesopin_table *table, const char *words);

/* Puts the warnings last, where they are seen, and keeps the order otherwise. */
void table_sort_notes(mesopin_table *table);

/* Whether two notes differ only in their numbers, and in the zones that they name. */
bool notes_are_alike(const char *a, const char *b);

#endif
