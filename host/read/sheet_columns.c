/* The callers' side of a sheet: columns by name, and cells as numbers. */
#include "read/sheet.h"

#include <math.h>
#include <string.h>

mesopin_status sheet_find(const sheet *s, const char *names, int *column)
{
    *column = -1;
    for (int i = 0; i < (int)s->columns; i++) {
        if (word_index(names, s->headings[i].name) < 0)
            continue;
        if (*column >= 0)
            return bad_input("%s, line %d: columns %d (%s) and %d (%s) name the same quantity: rename one, or "
                             "skip it with - in --columns",
                             s->name, s->header_line, *column + 1, s->headings[*column].written, i + 1,
                             s->headings[i].written);
        *column = i;
    }
    return MESOPIN_OK;
}

heading sheet_heading(const sheet *s, int column)
{
    heading h = s->headings[column];
    for (const stray_unit *u = s->strays.items; u < array_end(&s->strays); u++)
        if (u->column == column)
            heading_add_unit(&h, &u->unit);
    return h;
}

/* NaN if the unit is missing or of another quantity. Words that are no unit, as in "Z (protons)", do no harm to
 * a pure number. */
static double factor_of(const heading *h, const column_kind *kind)
{
    if (!h->unit[0] || !kind->units)
        return kind->needs_unit || (h->unit[0] && heading_has_known_unit(h)) ? NAN : h->scale;
    return heading_factor(h, kind->units);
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

static mesopin_status refuse_unit(const sheet *s, int index, const heading *h, const unit *units)
{
    text known = {0};
    for (; units && units->spellings; units++)
        text_add(&known, "%s%s%.*s", known.count ? ", " : "Write one of ",
                 units->spellings[0] == '/' ? "1" : "", (int)strcspn(units->spellings, "|"), units->spellings);
    text_add(&known, known.count ? " in brackets after its name"
                                 : "It is a pure number, or in R_ws: convert it, and take the unit off");
    error_set("%s, line %d: column %d (%s) has %s%s. %s, in the header or with --columns", s->name,
              s->header_line, index + 1, h->written,
              !h->unit[0]                 ? "no unit"
              : heading_has_known_unit(h) ? "the wrong kind of unit, "
                                          : "the unknown unit ",
              h->unit, text_string(&known));
    free(known.items);
    return MESOPIN_BAD_INPUT;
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
    if (isnan(column->factor = factor_of(&h, kind)))
        return refuse_unit(s, index, &h, kind->units);
    for (const stray_unit *u = s->strays.items; u < array_end(&s->strays); u++) {
        if (contradicts(u, &h, index, kind, column->factor) && !(s->columns_are_given && h.unit[0]))
            return bad_input("%s, line %d: '%s' looks like a unit or a scale, and may be meant for column %d "
                             "(%s). Write each "
                             "column's unit beside its name, as in r_ws[fm], in the header or with --columns",
                             s->name, u->line, u->unit.written, index + 1, h.written);
        if (u->column == index && (h.scale != own->scale || strcmp(h.unit, own->unit) != 0))
            table_note(s->report, "%s: column %d (%s) is taken to be in %s, as line %d says", s->name,
                       index + 1, h.written, u->unit.written, u->line);
    }
    if (!is_exact(&h, kind))
        table_note(s->report, "%s: column %d (%s) is taken for %.*s", s->name, index + 1, h.written,
                   (int)strcspn(kind->names, "|"), kind->names);
    return MESOPIN_OK;
}

mesopin_status sheet_find_numbers(const sheet *s, const column_kind *kind, sheet_column *column)
{
    mesopin_status status = sheet_find(s, kind->names, &column->index);
    return status ? status : sheet_take_column(s, column->index, kind, column);
}

mesopin_status sheet_advise_names(const sheet *s)
{
    enum { MOST_LISTED = 8 };
    text advice = {0};
    for (size_t i = 0, listed = 0; i < s->columns && listed < MOST_LISTED; i++)
        if (s->headings[i].name[0] && !kind_named(s->kinds, s->headings[i].name))
            text_add(&advice, "%s'%s'", listed++ ? ", " : "Not recognised: ", s->headings[i].written);
    text_add(&advice, "%s--columns names all %zu columns in order, with - for one to skip. The names are",
             advice.count ? ". " : "", s->columns);
    for (const column_kind *k = s->kinds; k->names; k++)
        text_add(&advice, "%s %.*s%s", k == s->kinds ? "" : ",", (int)strcspn(k->names, "|"), k->names,
                 k->needs_unit ? "[unit]" : "");
    error_set("%s. %s", mesopin_last_error(), text_string(&advice));
    free(advice.items);
    return MESOPIN_BAD_INPUT;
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
