/* The one reader of users' tables. It finds the encoding, the separator, the header, the rows and the units;
 * what the columns mean is the caller's business. docs/input-files.md lists what it takes. */
#ifndef READ_SHEET_H
#define READ_SHEET_H

#include "read/sheet_cells.h"

/* A table in memory if there is one, and otherwise a file. `columns` may name them, as in "-,density[g/cm3]".
 */
typedef struct {
    const char *path;
    const mesopin_table *table;
    const char *columns;
} sheet_source;

/* The kinds tell the header from a title. Notes go to `report`. Call sheet_free on failure too. */
mesopin_status sheet_read(sheet_source source, const column_kind *kinds, mesopin_table *report, sheet **s);
mesopin_status sheet_parse(sheet_source source, bytes raw, const column_kind *kinds, mesopin_table *report,
                           sheet **s);
void sheet_free(sheet *s);

/* Sets *column to the one with any of the `names`, or to -1. Two such columns are an error. */
mesopin_status sheet_find(const sheet *s, const char *names, int *column);

/* A column of numbers, with the factor that converts them. `index` is -1 if the sheet lacks it. */
typedef struct {
    int index;
    double factor;
} sheet_column;

/* The second is for a column that the caller has found. Both say what they took, unless its name was exact. */
mesopin_status sheet_find_numbers(const sheet *s, const column_kind *kind, sheet_column *column);
mesopin_status sheet_take_column(const sheet *s, int index, const column_kind *kind, sheet_column *column);

/* With any unit that the file gives it elsewhere. */
heading sheet_heading(const sheet *s, int column);

mesopin_status sheet_number(const sheet *s, size_t row, sheet_column column, double *value);

/* NaN if the cell is no number. */
double sheet_raw_number(const sheet *s, size_t row, int column);

/* Adds to the last error which columns were not recognised and how to name them. Returns MESOPIN_BAD_INPUT. */
mesopin_status sheet_advise_names(const sheet *s);

/* Puts the file and the row's line before the last error, and returns `status`. */
mesopin_status sheet_blame(const sheet *s, size_t row, mesopin_status status);

#endif
