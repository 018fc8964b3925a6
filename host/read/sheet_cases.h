/* The cases of a saved result, or of any table with the same columns. */
#ifndef READ_SHEET_CASES_H
#define READ_SHEET_CASES_H

#include "read/sheet.h"
#include "table/cases.h"

/* For sheet_read. The table is the one that the sheet is a copy of, or NULL. */
void sheet_take_record(sheet *s, const mesopin_table *table);
mesopin_status sheet_keep_where(sheet *s, const char *where);

/* A column of the sheet that tells the rows of one case apart. A list of them ends with NO_COLUMN. */
typedef struct {
    column_id column;
    int index; /* -1 if the sheet lacks it */
} sheet_place;

/* A band has three values in each row, which are read as three cases. So there are `entries` for each row. */
typedef struct {
    table_cases found; /* of the entries */
    size_t entries;
    sheet_column values[3];
} sheet_cases;

/* `value` is the column of the quantity that a case is a profile of. `always` may name a column that parts
 * cases as if it were recorded. Call cases_free on failure too. */
mesopin_status sheet_cases_find(const sheet *s, sheet_column value, const sheet_place *places, column_id always,
                                sheet_cases *cases);

/* A slip in a label would take one row out of its case, and make a case of it. */
mesopin_status sheet_cases_check(const sheet *s, const sheet_cases *cases);

#endif
