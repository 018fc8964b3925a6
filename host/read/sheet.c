#include "read/sheet.h"

#include "read/decode.h"
#include "read/sheet_layout.h"
#include "read/sheet_units.h"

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

/* A name without a unit keeps the one that the header has. */
static mesopin_status name_columns(sheet *s, const char *list)
{
    char *copy = strdup(list);
    field_array names = {0};
    mesopin_status status = copy && fields_split(copy, ',', &names) ? MESOPIN_OK : no_memory();
    if (!status && names.count != s->columns)
        status =
            bad_input("--columns names %zu columns, but %s has %zu: name each in order, with - for one to skip",
                      names.count, s->name, s->columns);
    for (size_t i = 0; i < names.count && !status; i++) {
        heading given = heading_parse(names.items[i]), *old = &s->headings[i];
        if (!given.unit[0] && given.scale == 1)
            heading_add_unit(&given, old);
        given.from = old->from;
        given.to = old->to;
        *old = given;
    }
    s->has_header = true;
    s->header_line = s->header_line || !s->lines.count ? s->header_line : s->lines.items[0];
    free(names.items);
    free(copy);
    return status;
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
    mesopin_status status =
        source.table ? start(source, kinds, report, s) : file_read(source.path, MAX_FILE_BYTES, &raw);
    if (!status)
        status = source.table ? copy_table(source.table, *s)
                              : sheet_parse(source, (bytes){raw.items, raw.count}, kinds, report, s);
    if (!status && source.table && source.columns)
        status = name_columns(*s, source.columns);
    free(raw.items);
    return status;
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
