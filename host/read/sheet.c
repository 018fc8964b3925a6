#include "read/sheet.h"

#include "read/decode.h"
#include "read/sheet_cases.h"
#include "read/sheet_layout.h"
#include "read/sheet_units.h"

#include <math.h>
#include <string.h>

list_walk sheet_columns_of(sheet_source source)
{
    list_walk walk = {source.columns, "\n"};
    bool is_own = source.columns && !strchr(source.columns, '\n');
    while (!is_own && list_next(&walk))
        is_own = !strcmp(walk.item, source.path) || !list_next(&walk);
    return is_own && list_next(&walk) ? walk : (list_walk){0};
}

/* The column that the left side of a pick means: a position from 1, or a heading. -1 if none, or several. */
static int picked_column(const sheet *s, const heading *before, const char *key)
{
    double position = 0;
    if (number_parse(key, &position))
        return position >= 1 && position <= (double)s->columns && position == round(position)
                   ? (int)position - 1
                   : -1;
    int found = -1, alike = 0;
    for (int i = 0; i < (int)s->columns; i++) {
        if (!strcmp(before[i].written, key))
            return i;
        if (before[i].name[0] && !strcmp(before[i].name, heading_parse(key).name))
            found = i, alike++;
    }
    return alike == 1 ? found : -1;
}

/* A name without a unit keeps the one that the header has. Columns that had this meaning before lose it. */
static void rename_column(sheet *s, size_t column, const char *name)
{
    heading given = heading_parse(name), *old = &s->headings[column];
    given.unit_is_given = given.unit[0] || given.scale != 1 || strchr(name, '[');
    const column_kind *kind = kind_named(s->kinds, given.name), *old_kind = kind_named(s->kinds, old->name);
    if (!given.unit_is_given)
        heading_add_unit(&given, old);
    else if (kind && ((old->unit[0] && !old->is_label) || old->scale != 1) &&
             (strcmp(old->unit, given.unit) != 0 || old->scale != given.scale))
        table_warn(s->report, "%s: --columns reads column %zu as %s, but its heading is %s", s->name,
                   column + 1, given.written, old->written);
    if (kind && old_kind && kind != old_kind)
        text_add(&s->overruled, "%s;", old->written);
    given.is_given = true, given.from = old->from, given.to = old->to;
    for (heading *h = s->headings; h < s->headings + s->columns; h++) {
        if (h == old || h->is_given || kind_named(s->kinds, h->name) != kind)
            continue;
        if (kind)
            text_add(&s->overruled, "%s for %s;", old->written, h->written);
        h->name[0] = '\0';
    }
    *old = given;
}

/* It cuts up the list. */
static mesopin_status name_columns(sheet *s, char *list)
{
    bool picks = strchr(list, '=');
    heading *before = malloc(sizeof s->headings);
    field_array names = {0};
    mesopin_status status = before && fields_split(list, ',', &names) ? MESOPIN_OK : no_memory();
    if (!status && !picks && names.count != s->columns)
        status = bad_input(
            "--columns names %zu columns, but %s has %zu: pick them by number, as in NUMBER=NAME,NUMBER=NAME",
            names.count, s->name, s->columns);
    if (!status)
        memcpy(before, s->headings, sizeof s->headings);
    for (size_t i = 0; i < names.count && !status; i++) {
        char *key = names.items[i], *name = picks ? strrchr(key, '=') : key;
        if (picks && name)
            *name++ = '\0';
        int column = !picks ? (int)i : name ? picked_column(s, before, trimmed(key)) : -1;
        if (column < 0 || s->headings[column].is_given)
            status = bad_input(
                "--columns has '%.40s', but each entry must pick another of the %zu columns of %s, by its "
                "number or its heading, as in NUMBER=NAME or HEADING=NAME",
                key, s->columns, s->name);
        else if (picks && strcmp(trimmed(name), "-") != 0 && !kind_named(s->kinds, heading_parse(name).name))
            status = sheet_lacks(s, "--columns has the unknown name '%.40s'", name);
        else
            rename_column(s, (size_t)column, trimmed(name));
    }
    s->has_header = true;
    s->header_line = s->header_line || !s->lines.count ? s->header_line : s->lines.items[0];
    free(names.items);
    free(before);
    return status;
}

/* Warnings come from the notes of a saved result, and from its columns, which outlast any editing. */
static void inherit_warnings(const sheet *s, const mesopin_table *table)
{
    for (size_t i = 0; mesopin_table_note(table, i); i++)
        table_inherit_warnings(s->report, s->name, mesopin_table_note(table, i));
    for (const remark *r = s->remarks.items; r < array_end(&s->remarks); r++)
        table_inherit_warnings(s->report, s->name, r->words);
    for (const column_warning *d = column_warnings; d->column; d++)
        for (int i = 0; i < (int)s->columns; i++)
            for (size_t row = 0;
                 !strcmp(s->headings[i].written, column_specs[d->column].name) && row < s->lines.count; row++)
                if (sheet_raw_number(s, row, i) > d->limit)
                    table_warn(s->report, "%s: %s", s->name, d->words);
}

/* Its rows count as lines. */
static mesopin_status copy_table(const mesopin_table *table, sheet *s)
{
    size_t rows = mesopin_table_rows(table);
    if (!rows || rows > MAX_ROWS || table->columns.count > MAX_COLUMNS)
        return bad_input("%s must have from 1 to %d rows, and at most %d columns", s->name, MAX_ROWS,
                         MAX_COLUMNS);
    s->columns = table->columns.count;
    s->has_header = true;
    for (size_t i = 0; i < rows * s->columns; i++) {
        const table_column *c = &table->columns.items[i % s->columns];
        double number = c->numbers.items[i / s->columns];
        const char *words = c->texts.count ? c->texts.items[i / s->columns] : NULL;
        text_add(&s->contents, "%s", words ? words : isfinite(number) ? number_format(number).digits : "nan");
        text_add_bytes(&s->contents, "", 1);
    }
    if (s->contents.failed || !array_reserve(&s->cells, rows * s->columns) || !array_reserve(&s->lines, rows))
        return no_memory();
    for (char *cell = s->contents.items; s->cells.count < rows * s->columns; cell += strlen(cell) + 1)
        s->cells.items[s->cells.count++] = cell;
    for (int row = 1; s->lines.count < rows; row++)
        s->lines.items[s->lines.count++] = row;
    for (size_t i = 0; i < s->columns; i++) {
        heading own = unit_parse(table->columns.items[i].unit);
        s->headings[i] = heading_parse(table->columns.items[i].name);
        if (!heading_add_unit(&s->headings[i], &own))
            return bad_input("%s: the column '%s' has one unit in its name, and another beside it: keep one",
                             s->name, s->headings[i].written);
    }
    return MESOPIN_OK;
}

static mesopin_status read_file(sheet_source source, sheet *s)
{
    text file = {0};
    mesopin_status status = source.contents.start ? MESOPIN_OK : file_read(source.path, MAX_FILE_BYTES, &file);
    const bytes raw = source.contents.start ? source.contents : (bytes){file.items, file.count};
    status = status ? status : decode_text(s->name, raw, s->report, &s->contents);
    free(file.items);
    return status ? status : sheet_lay_out(s);
}

mesopin_status sheet_read(sheet_source source, const column_kind *kinds, mesopin_table *report, sheet **made)
{
    sheet *s = *made = calloc(1, sizeof *s);
    if (!s)
        return no_memory();
    format_into(s->name, sizeof s->name, "%s",
                is_standard_stream(source.path) ? "the standard input" : source.path);
    s->kinds = kinds, s->report = report, s->declared_rows = NAN;
    list_walk names = sheet_columns_of(source);
    s->columns_are_given = *names.item;
    for (size_t i = 0; i < MAX_COLUMNS; i++)
        s->headings[i].scale = 1;
    /* A band in memory still has the cases that it is over. */
    const mesopin_table *cases = mesopin_table_part(source.table, "cases"),
                        *table = cases ? cases : source.table;
    mesopin_status status = table ? copy_table(table, s) : read_file(source, s);
    status = status || !s->columns_are_given ? status : name_columns(s, names.item);
    if (status || (status = sheet_find_units(s)))
        return status;
    inherit_warnings(s, table);
    sheet_take_record(s, table);
    return source.where ? sheet_keep_where(s, source.where) : MESOPIN_OK;
}

void sheet_free(sheet **owned)
{
    sheet *s = *owned;
    if (s) {
        free(s->contents.items);
        free(s->cells.items);
        free(s->lines.items);
        free(s->remarks.items);
        free(s->loose_units.items);
        free(s->overruled.items);
    }
    free(s);
    *owned = NULL;
}
