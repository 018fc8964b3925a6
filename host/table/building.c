/* The public functions with which callers make tables of their own. */
#include "table/table.h"

#include <math.h>

mesopin_table *mesopin_table_create(const char *name)
{
    return table_create(name ? name : "table");
}

static mesopin_status check_new_column(const mesopin_table *table, const char *column, const void *values,
                                       size_t count)
{
    if (!table || !column || (count && !values))
        return bad_input("adding a column needs a table, a name and values, not NULL");
    if (table_column_named(table, column))
        return bad_input("the table has a column '%.60s' already: give each another name", column);
    if (table->columns.count && count != mesopin_table_rows(table))
        return bad_input("the column '%.60s' has %zu rows, and the others have %zu: make them equally long",
                         column, count, mesopin_table_rows(table));
    return MESOPIN_OK;
}

mesopin_status mesopin_table_add_numbers(mesopin_table *table, const char *column, const char *unit,
                                         mesopin_type type, const double *values, size_t count)
{
    if (check_new_column(table, column, values, count))
        return MESOPIN_BAD_INPUT;
    if (type != MESOPIN_REAL && type != MESOPIN_INTEGER)
        return bad_input("a column of numbers is MESOPIN_REAL or MESOPIN_INTEGER");
    table_column *added = table_add_column(table, column, unit ? unit : "", type);
    for (size_t i = 0; i < count; i++)
        table_append(table, added, values[i], NULL);
    return table_check(table);
}

mesopin_status mesopin_table_add_texts(mesopin_table *table, const char *column, const char *const *texts,
                                       size_t count)
{
    if (check_new_column(table, column, texts, count))
        return MESOPIN_BAD_INPUT;
    table_column *added = table_add_column(table, column, "", MESOPIN_TEXT);
    for (size_t i = 0; i < count; i++)
        table_append(table, added, NAN, texts[i] ? texts[i] : "");
    return table_check(table);
}

mesopin_status mesopin_table_add_part(mesopin_table *table, const mesopin_table *part, int shown)
{
    if (!table || !part || part->first_part)
        return bad_input("mesopin_table_add_part needs a table, and a part that has no parts of its own");
    table_adopt(table, table_copy(part), shown);
    return table_check(table);
}

mesopin_status mesopin_table_add_setting(mesopin_table *table, const char *name, const char *value)
{
    if (!table || !name || !value)
        return bad_input("mesopin_table_add_setting needs a table, a name and a value, not NULL");
    table_set(table, name, value);
    return table_check(table);
}

mesopin_status mesopin_table_add_note(mesopin_table *table, const char *note)
{
    if (!table || !note)
        return bad_input("mesopin_table_add_note needs a table and a note, not NULL");
    table_note(table, "%s", note);
    return table_check(table);
}
