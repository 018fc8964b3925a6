/* Rows of a table that agree in some columns. The time is linear in the rows. */
#ifndef TABLE_GROUPS_H
#define TABLE_GROUPS_H

#include "table/table.h"

/* Groups are numbered in the order of their first rows, and `next` leads through each in the table's order. All
 * zero is empty, which is also what is left if memory runs out. */
typedef struct {
    size_t *of, *next; /* for each row; the last of a group has the number of rows as its next */
    size_t *first;     /* for each group */
    size_t count;
} row_groups;

/* Splits the groups of `within` further, or all rows if that is NULL. If `is_split` is not NULL, it says which
 * of them are split. Columns that the table lacks are passed over. False if memory runs out. */
bool table_group(const mesopin_table *table, const column_id *columns, const row_groups *within,
                 const bool *is_split, row_groups *groups);
void groups_free(row_groups *groups);

/* A cell without a value: NaN, or the text "-". */
bool table_is_blank(const mesopin_table *table, size_t row, column_id column);
bool table_varies(const mesopin_table *table, column_id column);

#endif
