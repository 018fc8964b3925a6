/* The one reader of users' tables. It finds the encoding, the separator, the header, the rows and the units;
 * what the columns mean is the caller's business. docs/input-files.md lists what it takes. */
#ifndef READ_SHEET_H
#define READ_SHEET_H

#include "read/sheet_cells.h"

/* A table in memory if there is one, and otherwise a file. `columns` may name them, as in "2=density[g/cm3]".
 * For several files it has lines, with a path and its list by turns. `where` may pick rows, as in
 * "e_p=-2,gap_model=SFB". */
typedef struct {
    const char *path;
    const mesopin_table *table;
    const char *columns, *where;
    bytes contents; /* of the file, if it has been read already */
} sheet_source;

/* Its item is the list for this file, or is empty. */
list_walk sheet_columns_of(sheet_source source);

/* A pointer of this type frees its sheet when it goes out of scope. */
void sheet_free(sheet **owned);
#define OWNED_SHEET __attribute__((cleanup(sheet_free))) sheet

/* The kinds tell the header from a title. Notes go to `report`. The sheet must be freed on failure too. */
mesopin_status sheet_read(sheet_source source, const column_kind *kinds, mesopin_table *report, sheet **made);

/* A column of numbers, with the factor that converts them. `index` is -1 if the sheet lacks it. */
typedef struct {
    int index;
    double factor;
    bool is_blank; /* throughout */
} sheet_column;

/* Finds the column of this kind, if there is one; two are an error. A name that serves several kinds goes to
 * the one whose unit the column has, and without a unit to the first. Both say what they took, unless the
 * column's own heading says it exactly. The second is for a column that the caller has found. */
mesopin_status sheet_find(const sheet *s, const column_kind *kind, sheet_column *column);
mesopin_status sheet_take_column(const sheet *s, int index, const column_kind *kind, sheet_column *column);

/* Of kinds that stand in for one another, the one that --columns names, or else the first that the sheet has.
 */
mesopin_status sheet_find_any(const sheet *s, size_t first, size_t last, sheet_column *column, size_t *found);

/* The first `count` of the sheet's kinds. */
mesopin_status sheet_find_all(const sheet *s, size_t count, sheet_column *columns);

/* With any unit that the file gives it elsewhere. */
heading sheet_heading(const sheet *s, int column);

/* What a reader does without a cell. An optional one may be empty, and one that only serves as a check may be
 * damaged too. Either is NaN then, and a warning names its line, unless the row has no use for it. */
typedef enum { CELL_REQUIRED, CELL_OPTIONAL, CELL_CHECK, CELL_UNUSED } cell_need;

/* The value is NaN if the sheet lacks the column. The second is for a required cell. */
mesopin_status sheet_cell(const sheet *s, size_t row, sheet_column column, cell_need need, double *value);
static inline mesopin_status sheet_number(const sheet *s, size_t row, sheet_column column, double *value)
{
    return sheet_cell(s, row, column, CELL_REQUIRED, value);
}

/* A name as it was before a CSV file guarded it against spreadsheets. Empty without the column. */
const char *sheet_label(const sheet *s, size_t row, sheet_column column);

/* Whether a cell is empty, or says that it has no value. */
bool is_missing(const char *field);

/* By the name that a result gives it. -1 if there is none. */
int sheet_column_called(const sheet *s, const char *name);

/* NaN if the cell is no number. */
double sheet_raw_number(const sheet *s, size_t row, int column);

/* These add to the last error how to name the columns, or give one its unit, and return MESOPIN_BAD_INPUT. They
 * leave the choice to the user, as a wrong one would give wrong numbers. */
mesopin_status sheet_advise_names(const sheet *s);
mesopin_status sheet_advise_unit(const sheet *s, int index, const column_kind *kind);
#define sheet_lacks(s, ...) (error_set(__VA_ARGS__), sheet_advise_names(s))
#define sheet_lacks_unit(s, index, kind, ...) (error_set(__VA_ARGS__), sheet_advise_unit(s, index, kind))

/* Puts the file and the row's line before the last error, and returns `status`. */
mesopin_status sheet_blame(const sheet *s, size_t row, mesopin_status status);

#endif
