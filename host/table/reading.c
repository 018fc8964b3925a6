/* The functions that only look at a table. */
#include "table/table.h"

#include <math.h>
#include <string.h>

const table_column *table_column_named(const mesopin_table *table, const char *name)
{
    for (size_t i = 0; table && name && !table->lacks_memory && i < table->columns.count; i++)
        if (table->columns.items[i].name[0] == name[0] && !strcmp(table->columns.items[i].name, name))
            return &table->columns.items[i];
    return NULL;
}

const char *mesopin_table_name(const mesopin_table *table)
{
    return table ? table->name : NULL;
}

size_t mesopin_table_rows(const mesopin_table *table)
{
    return table && table->columns.count ? table->columns.items->numbers.count : 0;
}

size_t mesopin_table_columns(const mesopin_table *table)
{
    return table ? table->columns.count : 0;
}

const char *mesopin_table_column_name(const mesopin_table *table, size_t column)
{
    return column < mesopin_table_columns(table) ? table->columns.items[column].name : NULL;
}

const char *mesopin_table_column_unit(const mesopin_table *table, const char *column)
{
    const table_column *found = table_column_named(table, column);
    return found ? found->unit : NULL;
}

mesopin_type mesopin_table_column_type(const mesopin_table *table, const char *column)
{
    const table_column *found = table_column_named(table, column);
    return found ? found->type : MESOPIN_REAL;
}

const char *mesopin_table_column_meaning(const mesopin_table *table, const char *column)
{
    const table_column *found = table_column_named(table, column);
    return found ? column_meaning(found->name, found->unit, found->type) : NULL;
}

const double *mesopin_table_numbers(const mesopin_table *table, const char *column)
{
    const table_column *found = table_column_named(table, column);
    return found ? found->numbers.items : NULL;
}

double mesopin_table_number(const mesopin_table *table, size_t row, const char *column)
{
    const table_column *found = table_column_named(table, column);
    return found && row < found->numbers.count ? found->numbers.items[row] : NAN;
}

static const char *string_at(const string_array *strings, size_t index)
{
    return index < strings->count ? strings->items[index] : NULL;
}

const char *mesopin_table_text(const mesopin_table *table, size_t row, const char *column)
{
    const table_column *found = table_column_named(table, column);
    return found ? string_at(&found->texts, row) : NULL;
}

const mesopin_table *mesopin_table_part(const mesopin_table *table, const char *name)
{
    const mesopin_table *part = table && name ? table->first_part : NULL;
    while (part && strcmp(part->name, name) != 0)
        part = part->next_part;
    return part;
}

const mesopin_table *mesopin_table_part_at(const mesopin_table *table, size_t index)
{
    const mesopin_table *part = table ? table->first_part : NULL;
    for (; part && index > 0; index--)
        part = part->next_part;
    return part;
}

int mesopin_table_is_shown(const mesopin_table *part)
{
    return part && part->shown;
}

static const mesopin_table *whole_of(const mesopin_table *table)
{
    return table->whole ? table->whole : table;
}

const char *mesopin_table_setting_name(const mesopin_table *table, size_t index)
{
    return table ? string_at(&whole_of(table)->setting_names, index) : NULL;
}

const char *mesopin_table_setting_value(const mesopin_table *table, size_t index)
{
    return table ? string_at(&whole_of(table)->setting_values, index) : NULL;
}

const char *mesopin_table_note(const mesopin_table *table, size_t index)
{
    return table ? string_at(&whole_of(table)->notes, index) : NULL;
}

int mesopin_table_note_casts_doubt(const mesopin_table *table, size_t index)
{
    const char *note = mesopin_table_note(table, index);
    return note && !strncmp(note, WARNING_MARK, strlen(WARNING_MARK));
}
