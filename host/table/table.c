#include "table/table.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

static char *copy_of(mesopin_table *table, const char *string)
{
    char *copy = strdup(string);
    table->lacks_memory |= !copy;
    return copy;
}

static void add_string(mesopin_table *table, string_array *strings, const char *string)
{
    table->lacks_memory |= !array_reserve(strings, strings->count + 1);
    if (!table->lacks_memory)
        strings->items[strings->count++] = copy_of(table, string);
}

mesopin_table *table_create(const char *name)
{
    mesopin_table *table = calloc(1, sizeof *table);
    if (table && !(table->name = strdup(name))) {
        free(table);
        return NULL;
    }
    return table;
}

table_column *table_add_column(mesopin_table *table, const char *name, const char *unit, mesopin_type type)
{
    if ((table->lacks_memory |= !array_reserve(&table->columns, table->columns.count + 1)))
        return NULL;
    table_column *column = &table->columns.items[table->columns.count++];
    *column = (table_column){copy_of(table, name), copy_of(table, unit), type};
    return table->lacks_memory ? NULL : column;
}

void table_append(mesopin_table *table, table_column *column, double number, const char *string)
{
    if (!column)
        return;
    table->lacks_memory |= !array_push(&column->numbers, number);
    if (string)
        add_string(table, &column->texts, string);
}

static void pad_column(mesopin_table *table, table_column *column)
{
    while (column && column->numbers.count < table->ended_rows && !table->lacks_memory)
        table_append(table, column, column->type == MESOPIN_INTEGER ? 0 : NAN,
                     column->type == MESOPIN_TEXT ? "-" : NULL);
}

void table_end_row(mesopin_table *table)
{
    if (!table)
        return;
    table->ended_rows++;
    for (table_column *c = table->columns.items; c < array_end(&table->columns); c++)
        pad_column(table, c);
}

void table_put(mesopin_table *table, const table_cell *cells, size_t count)
{
    for (const table_cell *c = cells; table && !table->lacks_memory && c < cells + count; c++) {
        const column_spec *spec = &column_specs[c->column];
        table_column *column = (table_column *)table_column_named(table, spec->name);
        column = column ? column : table_add_column(table, spec->name, spec->unit, spec->type);
        table->is_miswritten |=
            (spec->type == MESOPIN_TEXT) != (c->text != NULL) ||
            (column && (column->type != spec->type || strcmp(column->unit, spec->unit) != 0));
        pad_column(table, column);
        table_append(table, column, c->text ? NAN : c->number, c->text);
    }
}

void table_put_row(mesopin_table *table, const mesopin_table *from, size_t row)
{
    for (size_t i = 0; table && row < mesopin_table_rows(from) && i < from->columns.count; i++) {
        const table_column *c = &from->columns.items[i];
        table_column *own = (table_column *)table_column_named(table, c->name);
        own = own ? own : table_add_column(table, c->name, c->unit, c->texts.count ? MESOPIN_TEXT : c->type);
        pad_column(table, own);
        if (!own || own->numbers.count > table->ended_rows)
            continue;
        table->is_miswritten |= (own->type == MESOPIN_TEXT) != (c->texts.count > 0);
        table_append(table, own, c->texts.count ? NAN : c->numbers.items[row],
                     c->texts.count ? c->texts.items[row] : NULL);
    }
}

static mesopin_table *copy_columns(const mesopin_table *from)
{
    mesopin_table *to = table_create(from->name);
    for (size_t i = 0; to && i < from->columns.count; i++) {
        const table_column *c = &from->columns.items[i];
        table_column *own = table_add_column(to, c->name, c->unit, c->type);
        for (size_t row = 0; row < c->numbers.count; row++)
            table_append(to, own, c->numbers.items[row], c->texts.count ? c->texts.items[row] : NULL);
    }
    return to;
}

mesopin_table *table_copy(const mesopin_table *table)
{
    mesopin_table *copy = copy_columns(table);
    for (const mesopin_table *part = table->first_part; part; part = part->next_part)
        table_adopt(copy, copy_columns(part), part->shown);
    table_copy_settings(copy, table);
    table_copy_notes(copy, table);
    return copy;
}

static bool is_plain_number(const char *word)
{
    return word[0] && (word[0] != '0' || !word[1]) && !word[strspn(word, "0123456789")] && strlen(word) <= 9;
}

void table_prefer_numbers(mesopin_table *table, column_id column)
{
    for (mesopin_table *t = table; t && !t->lacks_memory; t = t == table ? t->first_part : t->next_part) {
        table_column *c = (table_column *)table_column_named(t, column_specs[column].name);
        size_t plain = 0;
        while (c && plain < c->texts.count && is_plain_number(c->texts.items[plain]))
            plain++;
        for (size_t i = 0; c && plain == c->texts.count && i < plain; i++) {
            number_parse(c->texts.items[i], &c->numbers.items[i]);
            c->type = MESOPIN_INTEGER;
        }
    }
}

void table_adopt(mesopin_table *table, mesopin_table *part, bool shown)
{
    if (!table || (table->lacks_memory |= !part)) {
        mesopin_table_destroy(part);
        return;
    }
    mesopin_table **last = &table->first_part;
    while (*last)
        last = &(*last)->next_part;
    *last = part;
    part->whole = table;
    part->shown = shown;
}

mesopin_table *table_part(mesopin_table *table, const char *name, bool shown)
{
    if (!mesopin_table_part(table, name))
        table_adopt(table, table_create(name), shown);
    return (mesopin_table *)mesopin_table_part(table, name);
}

void table_drop_parts(mesopin_table *table)
{
    for (mesopin_table *part = NULL; table && (part = table->first_part);) {
        table->first_part = part->next_part;
        mesopin_table_destroy(part);
    }
}

static size_t setting_index(const mesopin_table *table, const char *name)
{
    size_t i = 0;
    while (mesopin_table_setting_name(table, i) && strcmp(mesopin_table_setting_name(table, i), name) != 0)
        i++;
    return i;
}

void table_set(mesopin_table *table, const char *name, const char *value)
{
    if (!table || table->lacks_memory)
        return;
    size_t index = setting_index(table, name);
    string_array *values = &table->setting_values;
    add_string(table, values, value);
    if (index == table->setting_names.count) {
        add_string(table, &table->setting_names, name);
    } else if (!table->lacks_memory) {
        free(values->items[index]);
        values->items[index] = values->items[--values->count];
    }
}

void table_set_last(mesopin_table *table, const char *name)
{
    for (size_t i = setting_index(table, name);
         table && !table->lacks_memory && i + 1 < table->setting_names.count; i++) {
        for (int side = 0; side < 2; side++) {
            char **pair = (side ? table->setting_values.items : table->setting_names.items) + i,
                 *first = pair[0];
            pair[0] = pair[1], pair[1] = first;
        }
    }
}

const char *table_setting_text(const mesopin_table *table, const char *name)
{
    const char *value = mesopin_table_setting_value(table, setting_index(table, name));
    return value ? value : "";
}

double table_setting_number(const mesopin_table *table, const char *name)
{
    double value = 0;
    return number_parse(table_setting_text(table, name), &value) ? value : NAN;
}

static void add_note(mesopin_table *table, const char *mark, const char *format, va_list arguments)
{
    char words[ERROR_LENGTH];
    size_t length = (size_t)format_into(words, sizeof words, "%s", mark);
    format_arguments(words + length, sizeof words - length, format, arguments);
    mask_unprintable(words);
    if (!table || table->lacks_memory)
        return;
    for (size_t i = 0; i < table->notes.count; i++)
        if (!strcmp(table->notes.items[i], words))
            return;
    add_string(table, &table->notes, words);
}

void table_note(mesopin_table *table, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_note(table, "", format, arguments);
    va_end(arguments);
}

void table_warn(mesopin_table *table, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_note(table, WARNING_MARK, format, arguments);
    va_end(arguments);
}

void table_remove_note(mesopin_table *table, size_t index)
{
    char **own = &table->notes.items[index];
    free(*own);
    memmove(own, own + 1, (--table->notes.count - index) * sizeof *own);
}

void table_copy_notes(mesopin_table *to, const mesopin_table *from)
{
    for (size_t i = 0; mesopin_table_note(from, i); i++)
        table_note(to, "%s", mesopin_table_note(from, i));
}

void table_copy_settings(mesopin_table *to, const mesopin_table *from)
{
    for (size_t i = 0; mesopin_table_setting_name(from, i); i++)
        table_set(to, mesopin_table_setting_name(from, i), mesopin_table_setting_value(from, i));
}

mesopin_status table_check(const mesopin_table *table)
{
    for (const mesopin_table *t = table; t; t = t == table ? t->first_part : t->next_part) {
        if (t->lacks_memory)
            return no_memory();
        for (const table_column *c = t->columns.items; c < array_end(&t->columns); c++)
            if (t->is_miswritten || c->numbers.count != mesopin_table_rows(t))
                return fail(MESOPIN_NO_SOLUTION, "the table '%s' has a cell in the wrong column: report this",
                            t->name);
    }
    return table ? MESOPIN_OK : no_memory();
}

double table_number(const mesopin_table *table, size_t row, column_id column)
{
    return mesopin_table_number(table, row, column_specs[column].name);
}

const char *table_text(const mesopin_table *table, size_t row, column_id column)
{
    const char *words = mesopin_table_text(table, row, column_specs[column].name);
    return words ? words : "";
}

bool table_rows_agree(const mesopin_table *table, size_t a, size_t b, const column_id *columns)
{
    for (; *columns; columns++)
        if (strcmp(table_text(table, a, *columns), table_text(table, b, *columns)) != 0 ||
            islessgreater(table_number(table, a, *columns), table_number(table, b, *columns)))
            return false;
    return true;
}

static void free_strings(string_array *strings)
{
    for (size_t i = 0; i < strings->count; i++)
        free(strings->items[i]);
    free(strings->items);
}

static void free_column(table_column *c)
{
    free(c->name);
    free(c->unit);
    free(c->numbers.items);
    free_strings(&c->texts);
}

void table_rename(mesopin_table *table, column_id from, column_id to)
{
    table_column *c = (table_column *)table_column_named(table, column_specs[from].name);
    if (c) {
        free(c->name);
        c->name = copy_of(table, column_specs[to].name);
    }
}

void table_keep_columns(mesopin_table *table, const char *names)
{
    table_column *all = table->columns.items;
    size_t kept = 0;
    FOR_EACH_ITEM (name, names, ",") {
        for (size_t i = kept; i < table->columns.count; i++) {
            if (!strcmp(all[i].name, name.item)) {
                table_column found = all[i];
                all[i] = all[kept];
                all[kept++] = found;
            }
        }
    }
    for (mesopin_table *part = table->first_part; part && kept; part = part->next_part)
        part->shown = false;
    while (kept && table->columns.count > kept)
        free_column(&all[--table->columns.count]);
}

/* Parts have no parts of their own. */
void mesopin_table_destroy(mesopin_table *table)
{
    for (mesopin_table *next = table ? table->first_part : NULL; table;
         table = next, next = next ? next->next_part : NULL) {
        for (table_column *c = table->columns.items; c < array_end(&table->columns); c++)
            free_column(c);
        free_strings(&table->notes);
        free_strings(&table->setting_names);
        free_strings(&table->setting_values);
        free(table->columns.items);
        free(table->name);
        free(table);
    }
}
