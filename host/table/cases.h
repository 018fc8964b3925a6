/* A case is one choice of all the inputs of a sweep: in a result of `force` or `friction`, one profile. A
 * result records which inputs were swept in its setting "swept", and has a column for each. */
#ifndef TABLE_CASES_H
#define TABLE_CASES_H

#include "table/groups.h"

#define SWEPT_SETTING "swept"

/* It ends with NO_COLUMN. All zero is empty. */
enum { MOST_LISTED_COLUMNS = 40 };
typedef struct {
    column_id at[MOST_LISTED_COLUMNS + 1];
} column_set;

bool columns_have(const column_id *columns, column_id column);
void column_set_add(column_set *set, column_id column);

/* The inputs that can tell profiles apart. Each stands before those that follow from it. */
extern const column_id case_inputs[];

/* From a list of names with commas between, as in the setting. */
column_set columns_listed(const char *names);

/* Those of the recorded columns that the table, or this part of it, has. */
column_set table_swept(const mesopin_table *table);
void table_mark_swept(mesopin_table *table, column_id column);

/* `labels` has a row for each case, with the columns that tell them apart. Without any, it has no rows. */
typedef struct {
    row_groups rows;
    mesopin_table *labels;
} table_cases;

/* The places tell the rows of one case apart. Rows are split by the recorded inputs first, and by others only
 * where a place still repeats, so a table without a record has its cases too. Call cases_free on failure too.
 */
bool cases_find(const mesopin_table *table, const column_id *places, table_cases *cases);
void cases_free(table_cases *cases);
column_set labels_columns(const mesopin_table *labels);

/* Gives the current row the labels of a case, where it has no such cells of its own, and records them as swept.
 */
void table_put_labels(mesopin_table *table, const mesopin_table *labels, size_t which);

/* Adds the rows, parts and notes of one case's own result, with its labels. These may be NULL. */
void table_add_case(mesopin_table *table, const mesopin_table *own, const mesopin_table *labels, size_t which);

/* As in "SFB, e_p -2". Only the columns listed, or all if that is NULL. */
void case_name(const mesopin_table *labels, size_t which, const column_id *only, char *name, size_t size);

#endif
