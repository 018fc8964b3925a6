#include "read/sheet.h"

#include "read/decode.h"
#include "read/sheet_cases.h"
#include "read/sheet_layout.h"
#include "read/sheet_units.h"
#include "table/doubts.h"

#include <math.h>
#include <string.h>

static mesopin_status start(sheet_source source, const column_kind *kinds, mesopin_table *report, sheet **made)
{
    sheet *s = *made = calloc(1, sizeof *s);
    if (!s)
        return no_memory();
    format_into(s->name, sizeof s->name, "%s",
                is_standard_stream(source.path) ? "the standard input" : source.path);
    s->kinds = kinds;
    s->report = report;
    s->declared_rows = NAN;
    s->columns_are_given = source.columns != NULL;
    for (size_t i = 0; i < MAX_COLUMNS; i++)
        s->headings[i].scale = 1;
    return MESOPIN_OK;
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
    if (!given.unit_is_given)
        heading_add_unit(&given, old);
    given.is_given = true, given.from = old->from, given.to = old->to;
    *old = given;
    for (heading *h = s->headings; h < s->headings + s->columns; h++)
        if (!h->is_given && kind_named(s->kinds, h->name) == kind_named(s->kinds, given.name))
            h->name[0] = '\0';
}

static mesopin_status name_columns(sheet *s, const char *list)
{
    char *copy = strdup(list);
    heading *before = malloc(sizeof s->headings);
    field_array names = {0};
    mesopin_status status = copy && before && fields_split(copy, ',', &names) ? MESOPIN_OK : no_memory();
    bool picks = strchr(list, '=');
    if (!status && !picks && names.count != s->columns)
        status = bad_input(
            "--columns names %zu columns, but %s has %zu: pick them by position, as in 1=density,3=force",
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
                "position or its heading, as in 1=density or rho=density",
                key, s->columns, s->name);
        else if (picks && strcmp(trimmed(name), "-") != 0 && !kind_named(s->kinds, heading_parse(name).name))
            status = (error_set("--columns has the unknown name '%.40s'", name), sheet_advise_names(s));
        else
            rename_column(s, (size_t)column, trimmed(name));
    }
    s->has_header = true;
    s->header_line = s->header_line || !s->lines.count ? s->header_line : s->lines.items[0];
    free(names.items);
    free(before);
    free(copy);
    return status;
}

/* Doubts come from the notes of a saved result, and from its columns, which outlast any editing. */
static void inherit_doubts(const sheet *s, const mesopin_table *table)
{
    for (size_t i = 0; mesopin_table_note(table, i); i++)
        table_inherit_doubts(s->report, s->name, mesopin_table_note(table, i));
    for (const remark *r = s->remarks.items; r < array_end(&s->remarks); r++)
        table_inherit_doubts(s->report, s->name, r->words);
    for (const column_doubt *d = column_doubts; d->column; d++)
        for (int i = 0; i < (int)s->columns; i++)
            for (size_t row = 0;
                 !strcmp(s->headings[i].written, column_specs[d->column].name) && row < s->lines.count; row++)
                if (sheet_raw_number(s, row, i) > d->limit)
                    table_doubt(s->report, "%s: %s", s->name, d->words);
}

mesopin_status sheet_parse(sheet_source source, bytes raw, const column_kind *kinds, mesopin_table *report,
                           sheet **s)
{
    mesopin_status status = start(source, kinds, report, s);
    status = status ? status : decode_text((*s)->name, raw, &(*s)->contents);
    status = status ? status : sheet_lay_out(*s);
    if (!status && source.columns)
        status = name_columns(*s, source.columns);
    if (!status && encoding_is_assumed(raw))
        table_note(report,
                   "%s is not in UTF-8, and was read as Windows-1252: if a name looks wrong, save it as UTF-8",
                   (*s)->name);
    if (!status)
        inherit_doubts(*s, NULL);
    return status ? status : sheet_find_units(*s);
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

mesopin_status sheet_read(sheet_source source, const column_kind *kinds, mesopin_table *report, sheet **s)
{
    *s = NULL;
    text raw = {0};
    /* A band in memory still has the cases that it is over. */
    const mesopin_table *cases = mesopin_table_part(source.table, "cases");
    source.table = cases ? cases : source.table;
    mesopin_status status =
        source.table ? start(source, kinds, report, s) : file_read(source.path, MAX_FILE_BYTES, &raw);
    if (!status)
        status = source.table ? copy_table(source.table, *s)
                              : sheet_parse(source, (bytes){raw.items, raw.count}, kinds, report, s);
    if (!status && source.table && source.columns)
        status = name_columns(*s, source.columns);
    if (!status && source.table)
        inherit_doubts(*s, source.table);
    free(raw.items);
    if (!status)
        sheet_take_record(*s, source.table);
    return status || !source.where ? status : sheet_keep_where(*s, source.where);
}

void sheet_free(sheet *s)
{
    if (s) {
        free(s->contents.items);
        free(s->cells.items);
        free(s->lines.items);
        free(s->remarks.items);
        free(s->strays.items);
    }
    free(s);
}
