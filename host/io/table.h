/* Builds the tables that commands return. Every function takes a NULL table, and running out of memory is
 * remembered, so that one call of table_check at the end is enough. */
#ifndef IO_TABLE_H
#define IO_TABLE_H

#include "base/array.h"
#include "base/error.h"

typedef struct figure figure;
typedef mesopin_status (*table_artist)(const mesopin_table *table, figure *picture);

typedef struct {
    const char *name, *unit;
    mesopin_type type;
} table_column;

typedef struct {
    double number;
    char *text;
} table_cell;

typedef ARRAY(char *) string_array;

struct mesopin_table {
    char *name, *layout;
    ARRAY(table_column) columns;
    ARRAY(table_cell) cells;
    string_array setting_names, setting_values, notes;
    mesopin_table *first_part, *next_part;
    const mesopin_table *whole; /* of a part, which shares its settings and notes */
    bool shown;                 /* a part that the "table" format prints below the whole */
    bool failed;
    table_artist draw; /* may be NULL */
    void *subject;     /* for `draw`; freed with the table */
};

/* `layout` lists the columns with commas between: "name" is real, "name#" whole, "name$" text, and
 * "name[unit]" real with a unit. */
mesopin_table *table_create(const char *name, const char *layout);

/* Fills the text columns from `texts` and the others from `numbers`, each in order. */
void table_add_row(mesopin_table *table, const char *const *texts, const double *numbers, size_t number_count);
#define TEXTS(...) ((const char *const[]){__VA_ARGS__})
#define TABLE_ROW(table, texts, ...) \
    table_add_row(table, texts, (const double[]){__VA_ARGS__}, sizeof((double[]){__VA_ARGS__}) / sizeof(double))

/* Makes a text column whole-numbered if all its cells are plain whole numbers. */
void table_prefer_numbers(mesopin_table *table, const char *column);

/* Returns the part, which now belongs to `table`. */
mesopin_table *table_add_part(mesopin_table *table, const char *name, const char *layout, bool shown);
void table_adopt(mesopin_table *table, mesopin_table *part, bool shown);

/* Replaces a setting of the same name. */
void table_set(mesopin_table *table, const char *name, const char *value);
const char *table_setting(const mesopin_table *table, const char *name);
void table_note(mesopin_table *table, const char *format, ...) PRINTF_LIKE(2);
void table_set_artist(mesopin_table *table, table_artist draw, const void *subject, size_t subject_size);
mesopin_status table_check(const mesopin_table *table);

/* NULL if there is no such cell. */
const table_cell *table_cell_at(const mesopin_table *table, size_t row, const char *column);

/* Whether two rows agree in the columns of the NULL-terminated list. */
bool table_rows_agree(const mesopin_table *table, size_t a, size_t b, const char *const *columns);

#endif
