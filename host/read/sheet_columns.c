/* The callers' side of a sheet: columns by name, and cells as numbers. */
#include "read/sheet.h"

#include <math.h>
#include <string.h>

heading sheet_heading(const sheet *s, int column)
{
    heading h = s->headings[column];
    for (const stray_unit *u = s->strays.items; u < array_end(&s->strays); u++)
        if (u->column == column && !h.unit_is_given)
            heading_add_unit(&h, &u->unit);
    return h;
}

/* NaN if the unit is missing or of another quantity. Words that are no unit, as in "Z (protons)" and "Z
 * (1973)", do no harm to a pure number. */
static double factor_of(const heading *h, const column_kind *kind)
{
    if (h->unit[0] && kind->units)
        return heading_factor(h, kind->units);
    bool is_unclear = h->unit[0] && (heading_has_known_unit(h) || fabs(remainder(log10(h->scale), 1)) > 1e-9);
    return kind->needs_unit || is_unclear ? NAN : h->scale;
}

/* Ends an error with the --columns that would settle this column, and returns MESOPIN_BAD_INPUT. */
static mesopin_status advise_unit(const sheet *s, int index, const column_kind *kind)
{
    text known = {0};
    size_t first = 0;
    for (const unit *u = kind->units; u && u->spellings; u++, first = first ? first : known.count)
        text_add(&known, "%s%s%.*s", known.count ? ", " : "", u->spellings[0] == '/' ? "1" : "",
                 (int)strcspn(u->spellings, "|"), u->spellings);
    error_set("%s. Give it in the header, or as in --columns '%d=%.*s[%.*s]'%s. %s%s", mesopin_last_error(),
              index + 1, (int)strcspn(kind->names, "|"), kind->names, first ? (int)first : 1,
              first ? known.items : "1", s->columns_are_given ? " beside the other columns" : "",
              first ? "The units are " : "It is a pure number, or in R_ws", text_string(&known));
    free(known.items);
    return MESOPIN_BAD_INPUT;
}

static bool contradicts(const stray_unit *u, const heading *h, int index, const column_kind *kind,
                        double factor)
{
    if (u->column >= 0 && u->column != index)
        return false;
    if (!u->unit.unit[0])
        return u->unit.scale != h->scale && (u->column == index || (kind->units && h->scale == 1));
    if (!kind->units || (u->column < 0 && h->unit[0] && u->unit.scale == 1))
        return false;
    double own = heading_factor(&u->unit, kind->units);
    if (isnan(own))
        return !h->unit[0] && !heading_has_known_unit(&u->unit);
    return fabs(own / factor - 1) > 1e-9 && fabs(own * h->scale / factor - 1) > 1e-9;
}

static bool is_exact(const heading *h, const column_kind *kind)
{
    char first[HEADING_SIZE];
    format_into(first, sizeof first, "%.*s", (int)strcspn(kind->names, "|"), kind->names);
    return !strcmp(heading_parse(first).name, h->name);
}

mesopin_status sheet_take_column(const sheet *s, int index, const column_kind *kind, sheet_column *column)
{
    *column = (sheet_column){index, 1};
    if (index < 0)
        return MESOPIN_OK;
    const heading h = sheet_heading(s, index), *own = &s->headings[index];
    if (isnan(column->factor = factor_of(&h, kind))) {
        error_set("%s, line %d: column %d (%s) has %s%s", s->name, s->header_line, index + 1, h.written,
                  !h.unit[0]                   ? "no unit"
                  : heading_has_known_unit(&h) ? "the wrong kind of unit, "
                                               : "the unknown unit ",
                  h.unit);
        return advise_unit(s, index, kind);
    }
    for (const stray_unit *u = s->strays.items; u < array_end(&s->strays) && !h.unit_is_given; u++) {
        if (contradicts(u, &h, index, kind, column->factor)) {
            error_set("%s, line %d: '%s' looks like a unit or a scale, and may be meant for column %d (%s)",
                      s->name, u->line, u->unit.written, index + 1, h.written);
            return advise_unit(s, index, kind);
        }
        if (u->column == index && (h.scale != own->scale || strcmp(h.unit, own->unit) != 0))
            table_note(s->report, "%s: column %d (%s) is taken to be in %s, as line %d says", s->name,
                       index + 1, h.written, u->unit.written, u->line);
    }
    if (!is_exact(&h, kind) && !h.is_given)
        table_note(s->report, "%s: column %d (%s) is taken for %.*s", s->name, index + 1, h.written,
                   (int)strcspn(kind->names, "|"), kind->names);
    return MESOPIN_OK;
}

static bool is_of_kind(const sheet *s, int index, const column_kind *kind)
{
    heading h = sheet_heading(s, index);
    const column_kind *first = kind_named(s->kinds, h.name), *k = first;
    while (k && (!k->units || isnan(heading_factor(&h, k->units))))
        k = kind_named(k + 1, h.name);
    return kind == (k ? k : first);
}

mesopin_status sheet_find(const sheet *s, const column_kind *kind, sheet_column *column)
{
    int found = column->index = -1;
    for (int i = 0; i < (int)s->columns; i++) {
        if (word_index(kind->names, s->headings[i].name) < 0 || !is_of_kind(s, i, kind))
            continue;
        if (found >= 0)
            return bad_input(
                "%s, line %d: columns %d (%s) and %d (%s) name the same quantity: pick one, as in --columns "
                "%d=%.*s",
                s->name, s->header_line, found + 1, s->headings[found].written, i + 1, s->headings[i].written,
                found + 1, (int)strcspn(kind->names, "|"), kind->names);
        found = i;
    }
    return sheet_take_column(s, found, kind, column);
}

mesopin_status sheet_find_all(const sheet *s, size_t count, sheet_column *columns)
{
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < count && !status; i++)
        status = sheet_find(s, &s->kinds[i], &columns[i]);
    return status;
}

const char *sheet_label(const sheet *s, size_t row, sheet_column column)
{
    const char *label = column.index < 0 ? "" : sheet_text(s, row, column.index);
    return label + (label[0] == '\'' && label[1] && strchr("=+-@'.0123456789", label[1]));
}

mesopin_status sheet_advise_names(const sheet *s)
{
    enum { MOST_LISTED = 8 };
    text advice = {0};
    for (size_t i = 0, listed = 0; i < s->columns && listed < MOST_LISTED; i++)
        if (s->headings[i].name[0] && !kind_named(s->kinds, s->headings[i].name))
            text_add(&advice, "%s'%s'", listed++ ? ", " : "Not recognised: ", s->headings[i].written);
    text_add(&advice,
             "%sPick among its %zu columns by position or heading, as in --columns '1=%.*s%s'. The names are",
             advice.count ? ". " : "", s->columns, (int)strcspn(s->kinds->names, "|"), s->kinds->names,
             s->kinds->needs_unit ? "[unit]" : "");
    for (const column_kind *k = s->kinds; k->names; k++)
        text_add(&advice, "%s %.*s%s", k == s->kinds ? "" : ",", (int)strcspn(k->names, "|"), k->names,
                 k->needs_unit ? "[unit]" : "");
    error_set("%s. %s", mesopin_last_error(), text_string(&advice));
    free(advice.items);
    return MESOPIN_BAD_INPUT;
}

bool is_missing(const char *field)
{
    return !field[0] || word_index("nan|-|--|na|n/a|null", field) >= 0;
}

bool sheet_has_column(const sheet *s, const char *name)
{
    size_t i = 0;
    while (i < s->columns && strcmp(s->headings[i].name, name) != 0)
        i++;
    return i < s->columns;
}

double sheet_raw_number(const sheet *s, size_t row, int column)
{
    double value = 0;
    return field_number(sheet_text(s, row, column), &value) ? value : NAN;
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
    const char *title = s->headings[column.index].written;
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
