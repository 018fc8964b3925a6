/* The one reader of users' tables. It finds the encoding, the separator, the header, the rows and the units;
 * what the columns mean is the caller's business. docs/input-files.md lists what it takes. */
#ifndef READ_SHEET_H
#define READ_SHEET_H

#include "read/sheet_cells.h"

/* A table in memory if there is one, and otherwise a file. `columns` may name them, as in "2=density[g/cm3]",
 * and `where` may pick rows, as in "e_p=-2,gap_model=SFB". */
typedef struct {
    const char *path;
    const mesopin_table *table;
    const char *columns, *where;
} sheet_source;

/* The kinds tell the header from a title. Notes go to `report`. Call sheet_free on failure too. */
mesopin_status sheet_read(sheet_source source, const column_kind *kinds, mesopin_table *report, sheet **s);
mesopin_status sheet_parse(sheet_source source, bytes raw, const column_kind *kinds, mesopin_table *report,
                           sheet **s);
void sheet_free(sheet *s);

/* A column of numbers, with the factor that converts them. `index` is -1 if the sheet lacks it. */
typedef struct {
    int index;
    double factor;
} sheet_column;

/* Finds the column of this kind, if there is one; two are an error. A name that serves several kinds goes to
 * the one whose unit the column has, and without a unit to the first. Both say what they took, unless the
 * column's own heading says it exactly. The second is for a column that the caller has found. */
mesopin_status sheet_find(const sheet *s, const column_kind *kind, sheet_column *column);
mesopin_status sheet_take_column(const sheet *s, int index, const column_kind *kind, sheet_column *column);

/* The first `count` of the sheet's kinds. */
mesopin_status sheet_find_all(const sheet *s, size_t count, sheet_column *columns);

/* With any unit that the file gives it elsewhere. */
heading sheet_heading(const sheet *s, int column);

mesopin_status sheet_number(const sheet *s, size_t row, sheet_column column, double *value);

/* A name as it was before a CSV file guarded it against spreadsheets. Empty without the column. */
const char *sheet_label(const sheet *s, size_t row, sheet_column column);

/* Whether a cell is empty, or says that it has no value. */
bool is_missing(const char *field);

/* By a name as heading_parse reduces it. */
bool sheet_has_column(const sheet *s, const char *name);

/* NaN if the cell is no number. */
double sheet_raw_number(const sheet *s, size_t row, int column);

/* Adds to the last error which columns were not recognised and how to name them. Returns MESOPIN_BAD_INPUT. */
mesopin_status sheet_advise_names(const sheet *s);

/* Puts the file and the row's line before the last error, and returns `status`. */
mesopin_status sheet_blame(const sheet *s, size_t row, mesopin_status status);

#endif
