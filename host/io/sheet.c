/* The callers' side of a sheet: columns by name, and cells as numbers. */
#include "io/sheet.h"

#include <math.h>
#include <string.h>

mesopin_status sheet_read(const char *path, const char *names, sheet *s)
{
    text raw = {0};
    *s = (sheet){0};
    mesopin_status status = file_read(path, MAX_FILE_BYTES, &raw);
    status = status ? status : sheet_parse(path, (bytes){raw.items, raw.count}, names, s);
    free(raw.items);
    return status;
}

void sheet_free(sheet *s)
{
    free(s->contents.items);
    free(s->cells.items);
    free(s->lines.items);
    free(s->headings);
}

mesopin_status sheet_name_columns(sheet *s, const char *list)
{
    char *copy = strdup(list);
    field_array names = {0};
    free(s->headings);
    s->headings = calloc(s->columns, sizeof *s->headings);
    mesopin_status status = copy && s->headings && fields_split(copy, ',', &names) ? MESOPIN_OK : no_memory();
    if (!status && names.count > s->columns)
        status = bad_input("--columns names %zu columns, but %s has %zu", names.count, s->name, s->columns);
    for (size_t i = 0; i < names.count && !status; i++)
        s->headings[i] = heading_parse(names.items[i]);
    s->header_line = s->lines.items[0];
    free(names.items);
    free(copy);
    return status;
}

mesopin_status sheet_find(const sheet *s, const char *names, int *column)
{
    *column = -1;
    for (int i = 0; s->headings && i < (int)s->columns; i++) {
        if (word_index(names, s->headings[i].name) < 0)
            continue;
        if (*column >= 0)
            return bad_input(
                "%s, line %d: columns %d (%s) and %d (%s) name the same quantity: rename or remove one",
                s->name, s->header_line, *column + 1, s->headings[*column].written, i + 1,
                s->headings[i].written);
        *column = i;
    }
    return MESOPIN_OK;
}

mesopin_status sheet_find_numbers(const sheet *s, const char *names, const unit *units, bool unit_is_needed,
                                  sheet_column *column)
{
    column->factor = 1;
    mesopin_status status = sheet_find(s, names, &column->index);
    if (status || column->index < 0 || !units)
        return status;
    const heading *h = &s->headings[column->index];
    column->factor = h->unit[0] || unit_is_needed ? heading_factor(h, units) : h->scale;
    if (!isnan(column->factor))
        return MESOPIN_OK;
    text known = {0};
    for (; units->spellings; units++)
        text_add(&known, "%s%s%.*s", known.count ? ", " : "", units->spellings[0] == '/' ? "1" : "",
                 (int)strcspn(units->spellings, "|"), units->spellings);
    error_set(
        "%s, line %d: column %d (%s) has %s%s. Write one of %s in brackets after its name, in the header or "
        "with --columns",
        s->name, s->header_line, column->index + 1, h->written, h->unit[0] ? "the unknown unit " : "no unit",
        h->unit, text_string(&known));
    free(known.items);
    return MESOPIN_BAD_INPUT;
}

const char *sheet_text(const sheet *s, size_t row, int column)
{
    return s->cells.items[row * s->columns + (size_t)column];
}

mesopin_status sheet_number(const sheet *s, size_t row, sheet_column column, double *value)
{
    const char *field = sheet_text(s, row, column.index), *problem = NULL;
    if (!field_number(field, value))
        problem = "is not a finite number: write one like 1.5e12";
    else if (may_mark_thousands(field, s->has_decimal_comma ? '.' : ','))
        problem =
            "has a mark that could stand for decimals or thousands: write the file with decimal points only";
    else if (!isfinite(*value *= column.factor))
        problem = "is too large: check the column's unit";
    if (!problem)
        return MESOPIN_OK;
    char place[HEADING_SIZE + 32];
    const char *title = s->headings ? s->headings[column.index].written : "";
    format_into(place, sizeof place, *title ? "column %d (%s)" : "column %d%s", column.index + 1, title);
    if (!*field)
        return bad_input("%s, line %d: %s is empty: fill it in, or make the row a comment with #", s->name,
                         s->lines.items[row], place);
    return bad_input("%s, line %d: '%.40s' in %s %s", s->name, s->lines.items[row], field, place, problem);
}

mesopin_status sheet_blame(const sheet *s, size_t row, mesopin_status status)
{
    return status ? fail(status, "%s, line %d: %s", s->name, s->lines.items[row], mesopin_last_error())
                  : status;
}
