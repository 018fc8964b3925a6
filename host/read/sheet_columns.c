/* The callers' side of a sheet: columns by name, and cells as numbers. */
#include "read/sheet.h"

#include <math.h>
#include <string.h>

heading sheet_heading(const sheet *s, int column)
{
    heading h = s->headings[column];
    for (const loose_unit *u = s->loose_units.items; u < array_end(&s->loose_units); u++)
        if (u->column == column && !h.unit_is_given)
            heading_add_unit(&h, &u->unit);
    return h;
}

/* A count has no unit, but its own name may stand beside it, as in "Z (protons)", and so may a citation. */
static bool is_remark_on_count(const heading *h, const column_kind *kind)
{
    const char *last = strrchr(h->unit, ' ') ? strrchr(h->unit, ' ') + 1 : h->unit;
    return (h->is_label && number_parse(last, &(double){0})) || word_index(kind->names, h->unit) >= 0 ||
           (h->scale == 1 &&
            word_index("dimensionless|count|number|cell|e|r ws|rws|e p|ep|e p/r/ws|e p/r ws", h->unit) >= 0);
}

/* NaN if the unit is missing, unknown or of another quantity. */
static double factor_of(const heading *h, const column_kind *kind)
{
    if (h->unit[0])
        return kind->units ? heading_factor(h, kind->units) : is_remark_on_count(h, kind) ? h->scale : NAN;
    return kind->needs_unit ? NAN : h->scale;
}

mesopin_status sheet_advise_unit(const sheet *s, int index, const column_kind *kind)
{
    text known = {0};
    for (const unit *u = kind->units; u && u->spellings; u++)
        text_add(&known, "%s%s%s", known.count ? ", " : "", u->spellings[0] == '/' ? "1" : "",
                 word_at(u->spellings, 0).letters);
    error_set("%s. If the column is %s itself, give its true unit in the header, or as in --columns "
              "'%d=%s[UNIT]'%s. %s%s",
              mesopin_last_error(), kind_name(kind).letters, index + 1, kind_name(kind).letters,
              s->columns_are_given ? " beside the other columns" : "",
              kind->units ? "The units are " : "It is a pure number, or in R_ws: its unit is 1, or a scale",
              text_string(&known));
    free(known.items);
    return MESOPIN_BAD_INPUT;
}

static bool contradicts(const loose_unit *u, const heading *h, int index, const column_kind *kind,
                        double factor)
{
    if (u->column >= 0 && u->column != index)
        return false;
    bool may_be_scaled = kind->units && kind->units != day_units && u->unit.scale != kind->usual_scale;
    if (!u->unit.unit[0])
        return u->unit.scale != h->scale && (u->column == index || (may_be_scaled && h->scale == 1));
    if (!kind->units || (u->column < 0 && h->unit[0] && u->unit.scale == 1))
        return false;
    double own = heading_factor(&u->unit, kind->units);
    if (isnan(own))
        return !h->unit[0] && !heading_has_known_unit(&u->unit);
    return fabs(own / factor - 1) > 1e-9 && fabs(own * h->scale / factor - 1) > 1e-9;
}

mesopin_status sheet_take_column(const sheet *s, int index, const column_kind *kind, sheet_column *column)
{
    *column = (sheet_column){index, 1};
    if (index < 0)
        return MESOPIN_OK;
    const heading h = sheet_heading(s, index), *own = &s->headings[index];
    if (strcmp(heading_parse(kind_name(kind).letters).name, h.name) != 0 && !h.is_given)
        table_note(s->report, "%s: column %d (%s) is taken for %s", s->name, index + 1, h.written,
                   kind_name(kind).letters);
    column->is_blank = s->lines.count > 1;
    for (size_t row = 0; row < s->lines.count && column->is_blank; row++)
        column->is_blank = is_missing(sheet_text(s, row, index));
    if (kind->is_text)
        return MESOPIN_OK;
    if (isnan(column->factor = factor_of(&h, kind)))
        return sheet_lacks_unit(s, index, kind, "%s, line %d: column %d (%s) has %s%s", s->name, s->header_line,
                                index + 1, h.written,
                                !h.unit[0]                   ? "no unit"
                                : heading_has_known_unit(&h) ? "the wrong kind of unit, "
                                                             : "the unknown unit ",
                                h.unit);
    for (const loose_unit *u = s->loose_units.items; u < array_end(&s->loose_units) && !h.unit_is_given; u++) {
        if (contradicts(u, &h, index, kind, column->factor))
            return sheet_lacks_unit(
                s, index, kind,
                "%s, line %d: '%s' looks like a unit or a scale, and may be meant for column %d (%s)", s->name,
                u->line, u->unit.written, index + 1, h.written);
        if (u->column == index && (h.scale != own->scale || strcmp(h.unit, own->unit) != 0))
            (field_number(u->unit.written, &(double){0}) ? table_warn : table_note)(
                s->report, "%s: column %d (%s) is taken to be in %s, as line %d says", s->name, index + 1,
                h.written, u->unit.written, u->line);
    }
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
            return bad_input("%s, line %d: columns %d (%s) and %d (%s) name the same quantity: pick the one "
                             "that is %s, as in --columns 'NUMBER=%s'",
                             s->name, s->header_line, found + 1, s->headings[found].written, i + 1,
                             s->headings[i].written, kind_name(kind).letters, kind_name(kind).letters);
        found = i;
    }
    return sheet_take_column(s, found, kind, column);
}

mesopin_status sheet_find_any(const sheet *s, size_t first, size_t last, sheet_column *column, size_t *found)
{
    *found = first;
    for (int must_be_given = 0; must_be_given < 2; must_be_given++)
        for (size_t k = last + 1; k-- > first;)
            for (int i = 0; i < (int)s->columns; i++)
                *found =
                    is_of_kind(s, i, &s->kinds[k]) && s->headings[i].is_given >= must_be_given ? k : *found;
    return sheet_find(s, &s->kinds[*found], column);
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
             "%sPick among its %zu columns by number or heading, as in --columns 'NUMBER=NAME,NUMBER=NAME'. "
             "The names are",
             advice.count ? ". " : "", s->columns);
    for (const column_kind *k = s->kinds; k->names; k++)
        if (kind_named(s->kinds, kind_name(k).letters) == k)
            text_add(&advice, "%s %s%s", k == s->kinds ? "" : ",", kind_name(k).letters,
                     k->needs_unit ? "[UNIT]" : "");
    error_set("%s. %s", mesopin_last_error(), text_string(&advice));
    free(advice.items);
    return MESOPIN_BAD_INPUT;
}

bool is_missing(const char *field)
{
    return !field[0] || word_index("nan|-|--|na|n/a|null", field) >= 0;
}

int sheet_column_called(const sheet *s, const char *name)
{
    const heading wanted = heading_parse(name);
    int index = (int)s->columns - 1;
    while (index >= 0 && strcmp(s->headings[index].name, wanted.name) != 0)
        index--;
    return index;
}

double sheet_raw_number(const sheet *s, size_t row, int column)
{
    double value = 0;
    return column >= 0 && field_number(sheet_text(s, row, column), &value) ? value : NAN;
}

mesopin_status sheet_cell(const sheet *s, size_t row, sheet_column column, cell_need need, double *value)
{
    *value = NAN;
    if (column.index < 0)
        return MESOPIN_OK;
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
    if (need >= CELL_CHECK || (need == CELL_OPTIONAL && is_missing(field))) {
        *value = NAN;
        if (need != CELL_UNUSED && !column.is_blank && !(s->is_result && *field && is_missing(field)))
            table_warn_line(s->report, s->name, s->lines.items[row], "%s has no number, and is left out",
                            place);
        return MESOPIN_OK;
    }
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
