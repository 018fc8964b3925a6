#include "io/table.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

static table_column column_from(char *word)
{
    table_column column = {word + strspn(word, " "), "", MESOPIN_REAL};
    char *mark = word + strcspn(word, "#$[");
    if (*mark == '[') {
        column.unit = mark + 1;
        mark[strcspn(mark, "]")] = '\0';
    } else if (*mark) {
        column.type = *mark == '#' ? MESOPIN_INTEGER : MESOPIN_TEXT;
    }
    *mark = '\0';
    return column;
}

mesopin_table *table_create(const char *name, const char *layout)
{
    mesopin_table *table = calloc(1, sizeof *table);
    if (!table)
        return NULL;
    table->name = strdup(name);
    table->layout = strdup(layout);
    bool ok = table->name && table->layout;
    for (char *rest = table->layout; ok && rest;)
        ok = array_push(&table->columns, column_from(strsep(&rest, ",")));
    if (ok)
        return table;
    mesopin_table_destroy(table);
    return NULL;
}

void table_add_row(mesopin_table *table, const char *const *texts, const double *numbers, size_t number_count)
{
    if (!table || (table->failed |= !array_reserve(&table->cells, table->cells.count + table->columns.count)))
        return;
    for (size_t i = 0, used = 0; i < table->columns.count; i++) {
        table_cell cell = {NAN, NULL};
        if (table->columns.items[i].type == MESOPIN_TEXT) {
            cell.text = texts ? strdup(*texts++) : NULL;
            table->failed |= !cell.text;
        } else if (used < number_count) {
            cell.number = numbers[used++];
        }
        table->cells.items[table->cells.count++] = cell;
    }
}

static const table_column *column_named(const mesopin_table *table, const char *name)
{
    for (size_t i = 0; table && name && i < table->columns.count; i++)
        if (!strcmp(table->columns.items[i].name, name))
            return &table->columns.items[i];
    return NULL;
}

void table_prefer_numbers(mesopin_table *table, const char *column)
{
    if (!table || table->failed)
        return;
    size_t index = (size_t)(column_named(table, column) - table->columns.items);
    for (size_t i = index; i < table->cells.count; i += table->columns.count) {
        const char *word = table->cells.items[i].text;
        if (!word[0] || (word[0] == '0' && word[1]) || word[strspn(word, "0123456789")] || strlen(word) > 9)
            return;
    }
    for (size_t i = index; i < table->cells.count; i += table->columns.count)
        number_parse(table->cells.items[i].text, &table->cells.items[i].number);
    table->columns.items[index].type = MESOPIN_INTEGER;
}

void table_adopt(mesopin_table *table, mesopin_table *part, bool shown)
{
    if (!table || (table->failed |= !part)) {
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

mesopin_table *table_add_part(mesopin_table *table, const char *name, const char *layout, bool shown)
{
    mesopin_table *part = table && !table->failed ? table_create(name, layout) : NULL;
    if (part)
        table_adopt(table, part, shown);
    else if (table)
        table->failed = true;
    return part;
}

static void add_string(mesopin_table *table, string_array *strings, const char *string)
{
    char *copy = strdup(string);
    if (!copy || !array_push(strings, copy)) {
        table->failed = true;
        free(copy);
    }
}

static size_t setting_index(const mesopin_table *table, const char *name)
{
    size_t i = 0;
    while (i < table->setting_names.count && strcmp(table->setting_names.items[i], name) != 0)
        i++;
    return i;
}

void table_set(mesopin_table *table, const char *name, const char *value)
{
    if (!table || table->failed)
        return;
    size_t index = setting_index(table, name);
    string_array *values = &table->setting_values;
    add_string(table, values, value);
    if (index == table->setting_names.count) {
        add_string(table, &table->setting_names, name);
    } else if (!table->failed) {
        free(values->items[index]);
        values->items[index] = values->items[--values->count];
    }
}

const char *table_setting(const mesopin_table *table, const char *name)
{
    return table ? mesopin_table_setting_value(table, setting_index(table, name)) : NULL;
}

void table_note(mesopin_table *table, const char *format, ...)
{
    char note[ERROR_LENGTH];
    va_list arguments;
    va_start(arguments, format);
    format_arguments(note, sizeof note, format, arguments);
    va_end(arguments);
    mask_unprintable(note);
    if (table)
        add_string(table, &table->notes, note);
}

void table_set_artist(mesopin_table *table, table_artist draw, const void *subject, size_t subject_size)
{
    if (!table)
        return;
    table->draw = draw;
    if (subject && !(table->failed |= !(table->subject = malloc(subject_size))))
        memcpy(table->subject, subject, subject_size);
}

mesopin_status table_check(const mesopin_table *table)
{
    bool failed = !table || table->failed;
    for (const mesopin_table *part = failed ? NULL : table->first_part; part; part = part->next_part)
        failed |= part->failed;
    return failed ? no_memory() : MESOPIN_OK;
}

const table_cell *table_cell_at(const mesopin_table *table, size_t row, const char *column)
{
    const table_column *found = column_named(table, column);
    if (!found || row >= mesopin_table_rows(table))
        return NULL;
    return &table->cells.items[row * table->columns.count + (size_t)(found - table->columns.items)];
}

bool table_rows_agree(const mesopin_table *table, size_t a, size_t b, const char *const *columns)
{
    for (; *columns; columns++) {
        const table_cell *p = table_cell_at(table, a, *columns), *q = table_cell_at(table, b, *columns);
        if (p && q &&
            (p->text && q->text ? strcmp(p->text, q->text) != 0 : islessgreater(p->number, q->number)))
            return false;
    }
    return true;
}

const char *mesopin_table_name(const mesopin_table *table)
{
    return table ? table->name : NULL;
}

size_t mesopin_table_rows(const mesopin_table *table)
{
    return table ? table->cells.count / table->columns.count : 0;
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
    const table_column *found = column_named(table, column);
    return found ? found->unit : NULL;
}

mesopin_type mesopin_table_column_type(const mesopin_table *table, const char *column)
{
    const table_column *found = column_named(table, column);
    return found ? found->type : MESOPIN_REAL;
}

double mesopin_table_number(const mesopin_table *table, size_t row, const char *column)
{
    const table_cell *cell = table_cell_at(table, row, column);
    return cell ? cell->number : NAN;
}

const char *mesopin_table_text(const mesopin_table *table, size_t row, const char *column)
{
    const table_cell *cell = table_cell_at(table, row, column);
    return cell ? cell->text : NULL;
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

static const mesopin_table *whole_of(const mesopin_table *table)
{
    return table->whole ? table->whole : table;
}

static const char *string_at(const string_array *strings, size_t index)
{
    return index < strings->count ? strings->items[index] : NULL;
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

static void free_strings(string_array *strings)
{
    for (size_t i = 0; i < strings->count; i++)
        free(strings->items[i]);
    free(strings->items);
}

/* Parts have no parts of their own. */
void mesopin_table_destroy(mesopin_table *table)
{
    for (mesopin_table *next = table ? table->first_part : NULL; table;
         table = next, next = next ? next->next_part : NULL) {
        for (size_t i = 0; i < table->cells.count; i++)
            free(table->cells.items[i].text);
        free_strings(&table->setting_names);
        free_strings(&table->setting_values);
        free_strings(&table->notes);
        free(table->cells.items);
        free(table->columns.items);
        free(table->layout);
        free(table->name);
        free(table->subject);
        free(table);
    }
}
