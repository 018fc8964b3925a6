/* Builds the tables that commands return. Every function takes a NULL table, and a failure is remembered, so
 * that one call of table_check at the end is enough. */
#ifndef TABLE_TABLE_H
#define TABLE_TABLE_H

#include "base/array.h"
#include "base/error.h"
#include "table/columns.h"

typedef ARRAY(char *) string_array;

/* A column that was text and has become whole numbers keeps both. */
typedef struct {
    char *name, *unit;
    mesopin_type type;
    double_array numbers; /* NaN for text */
    string_array texts;
} table_column;

struct mesopin_table {
    char *name;
    ARRAY(table_column) columns;
    string_array setting_names, setting_values;
    string_array notes;
    mesopin_table *first_part, *next_part;
    const mesopin_table *whole; /* of a part, which shares its settings and notes */
    size_t ended_rows;          /* see table_end_row */
    bool shown;                 /* a part that the "table" format prints below the whole */
    bool lacks_memory, is_miswritten;
};

mesopin_table *table_create(const char *name);
mesopin_table *table_copy(const mesopin_table *table);

typedef struct {
    column_id column;
    double number;
    const char *text;
} table_cell;

/* Appends each cell to its column, which comes into being with its first cell. A row may take several calls. A
 * cell of the wrong type, or a row that leaves a column out, fails table_check. */
void table_put(mesopin_table *table, const table_cell *cells, size_t count);
#define TABLE_PUT(table, ...)                           \
    table_put(table, (const table_cell[]){__VA_ARGS__}, \
              sizeof((table_cell[]){__VA_ARGS__}) / sizeof(table_cell))

/* For tables whose rows differ in their columns: call it after every row, and the cells that a row lacks are
 * blank. */
void table_end_row(mesopin_table *table);

/* For such a table: adds to the current row those cells of another table's row that it lacks. */
void table_put_row(mesopin_table *table, const mesopin_table *from, size_t row);

void table_rename(mesopin_table *table, column_id from, column_id to);

/* Keeps those of the columns that a list with commas names, in its order. No part is shown below it then. */
void table_keep_columns(mesopin_table *table, const char *names);

/* Makes a text column whole-numbered, here and in the parts, if all its cells are plain whole numbers. */
void table_prefer_numbers(mesopin_table *table, column_id column);

/* The part of this name, which is added if there is none yet. */
mesopin_table *table_part(mesopin_table *table, const char *name, bool shown);
void table_adopt(mesopin_table *table, mesopin_table *part, bool shown);

void table_drop_parts(mesopin_table *table);

/* Replaces a setting of the same name. The second moves one behind all others. */
void table_set(mesopin_table *table, const char *name, const char *value);
void table_set_last(mesopin_table *table, const char *name);

/* Empty, and NaN, if the table has no such setting. */
const char *table_setting_text(const mesopin_table *table, const char *name);
double table_setting_number(const mesopin_table *table, const char *name);

/* A warning is a note that says why a number may be wrong, and begins with the mark. A note that is there
 * already is not repeated. */
#define WARNING_MARK "warning: "
void table_note(mesopin_table *table, const char *format, ...) PRINTF_LIKE(2);
void table_warn(mesopin_table *table, const char *format, ...) PRINTF_LIKE(2);
void table_remove_note(mesopin_table *table, size_t index);
void table_copy_notes(mesopin_table *to, const mesopin_table *from);
void table_copy_settings(mesopin_table *to, const mesopin_table *from);

mesopin_status table_check(const mesopin_table *table);

/* NULL, NaN and "" where the table has no such column or cell. */
const table_column *table_column_named(const mesopin_table *table, const char *name);
double table_number(const mesopin_table *table, size_t row, column_id column);
const char *table_text(const mesopin_table *table, size_t row, column_id column);

/* Whether two rows agree in the columns of a list that ends with NO_COLUMN. */
bool table_rows_agree(const mesopin_table *table, size_t a, size_t b, const column_id *columns);
#define COLUMNS(...) ((const column_id[]){__VA_ARGS__, NO_COLUMN})

/* For callers that build a table from columns of their own. NULL if memory runs out. */
table_column *table_add_column(mesopin_table *table, const char *name, const char *unit, mesopin_type type);
void table_append(mesopin_table *table, table_column *column, double number, const char *string);

#endif
