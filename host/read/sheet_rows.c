#include "read/sheet_rows.h"

#include <string.h>

static bool is_number(const char *field)
{
    return field_number(field, &(double){0});
}

static size_t filled_fields(const line_list *l)
{
    size_t filled = 0;
    for (size_t i = 0; i < l->fields.count; i++)
        filled += l->fields.items[i][0] != '\0';
    return filled;
}

bool line_is_row(line_list *l, const line *at)
{
    size_t numbers = at->is_comment ? 0 : lines_peek(l, at->text, l->separator, true);
    return numbers >= 2 && 2 * numbers >= filled_fields(l);
}

bool line_has_measurement(line_list *l, const line *at)
{
    lines_peek(l, at->text, l->separator, false);
    for (size_t i = 0; i < l->fields.count; i++)
        if (strpbrk(l->fields.items[i], ".eEdD") && is_number(l->fields.items[i]))
            return true;
    return false;
}

bool line_is_prose(line_list *l, const line *at, size_t width)
{
    size_t numbers = lines_peek(l, at->text, l->separator, true), filled = filled_fields(l), words = 0;
    bool begins_as_row = filled >= 2 && is_number(l->fields.items[0]) && is_number(l->fields.items[1]);
    for (size_t i = 0; i < l->fields.count; i++)
        words += lower_case(l->fields.items[i][0]) >= 'a' || (strpbrk(l->fields.items[i], "aiou") != NULL);
    return words && !begins_as_row && (filled == width ? numbers == 0 : 3 * numbers <= filled);
}

typedef struct {
    const line *at;
    size_t first, width; /* in the list of all fields */
    size_t left_out;     /* at the start, which the width includes */
} split_row;

typedef struct {
    line_list *l;
    field_array fields;
    ARRAY(split_row) rows;
} split_table;

static bool is_by_blanks(const line_list *l)
{
    return l->separator == ' ' || l->separator == TAB_RUNS;
}

static mesopin_status split(split_table *t, const line *at, size_t expected)
{
    size_t first = t->fields.count;
    if (!fields_split(at->text, t->l->separator, &t->fields))
        return no_memory();
    size_t with_blanks = t->fields.count - first;
    fields_drop_tail(&t->fields, first, t->l->separator);
    size_t width = t->fields.count - first;
    char *const *own = t->fields.items + first;
    /* Words after a whole row are a remark. A name with a blank in it would have pushed a number there. */
    bool has_remark = is_by_blanks(t->l) && expected && width > expected && is_number(own[expected - 1]);
    if (has_remark && !is_number(own[expected]) && !is_number(own[width - 1])) {
        width = expected;
        if (strchr("0123456789.", own[expected][0]))
            table_warn_line(t->l->s->report, t->l->s->name, at->number,
                            "what follows the last column is taken for a remark");
    }
    /* The slots of the blank fields that were dropped still hold them. */
    width = width < expected && with_blanks >= expected ? expected : width;
    t->fields.count = first + width;
    if (width > MAX_COLUMNS || t->rows.count == MAX_ROWS)
        return bad_input("%s has more than the limit of %d rows or %d columns: thin the table out",
                         t->l->s->name, MAX_ROWS, MAX_COLUMNS);
    /* In aligned text, a row that goes on from the one above leaves its names out. */
    size_t names = 0;
    while (t->rows.count && names < t->rows.items->width && !is_number(t->fields.items[names]) &&
           is_by_blanks(t->l))
        names++;
    names = width && width + names == expected && strchr(BLANKS, *at->start) && is_number(own[0]) ? names : 0;
    return array_push(&t->rows, ((split_row){at, first, width + names, names})) ? MESOPIN_OK : no_memory();
}

/* Whether the fields that two rows have in common stand under one another, so that none is missing between. */
static bool line_up(const split_table *t, const split_row *a, const split_row *b)
{
    bool are_padded = false;
    for (size_t i = 0; i < a->width && i < b->width && !a->left_out && !b->left_out; i++) {
        const char *p = t->fields.items[a->first + i], *q = t->fields.items[b->first + i];
        ptrdiff_t offset = (p - a->at->start) - (q - b->at->start);
        if (offset && offset != (ptrdiff_t)strlen(q) - (ptrdiff_t)strlen(p))
            return false;
        are_padded |= i > 0 && (p[-1] == ' ' || q[-1] == ' ');
    }
    return are_padded && is_by_blanks(t->l);
}

/* One row of another width has probably lost or gained a field. A block of them is meant. */
static mesopin_status check_widths(const split_table *t, row_widths *widths)
{
    const split_row *first = t->rows.items, *last = first + t->rows.count - 1;
    sheet *s = t->l->s;
    widths->first = widths->least = s->columns = first->width;
    for (const split_row *r = first + 1; r <= last; r++) {
        if (r->width == r[-1].width)
            continue;
        bool is_block = r < last && r[1].width == r->width && (r > first + 1 || line_up(t, r - 1, r));
        if (r->width < 2 || !(is_block || r->width == first->width || line_up(t, r - 1, r)))
            return bad_input(
                "%s, line %d: %zu field%s, where line %d has %zu. Mend the row, or make it a comment with #",
                s->name, r->at->number, r->width, r->width == 1 ? "" : "s", r[-1].at->number, r[-1].width);
        if (widths->least == s->columns)
            table_warn(s->report,
                       "%s, line %d: %zu fields, where line %d has %zu. Shorter rows are taken to lack the "
                       "last columns",
                       s->name, r->at->number, r->width, r[-1].at->number, r[-1].width);
        widths->least = r->width < widths->least ? r->width : widths->least;
        s->columns = r->width > s->columns ? r->width : s->columns;
    }
    return MESOPIN_OK;
}

/* Notes end the table if the rows that were declared have come, or if none follows. */
static bool ends_table(line_list *l, size_t index, size_t rows, size_t width)
{
    if (!line_is_prose(l, &l->lines.items[index], width))
        return false;
    for (size_t i = index + 1; i < l->lines.count && (double)rows != l->s->declared_rows; i++)
        if (line_is_row(l, &l->lines.items[i]))
            return false;
    return true;
}

static mesopin_status fill_cells(const split_table *t)
{
    static char nothing[] = "";
    sheet *s = t->l->s;
    if (t->rows.count * s->columns > MAX_FILE_BYTES)
        return bad_input("%s has too many cells: thin the table out", s->name);
    for (const split_row *r = t->rows.items; r < array_end(&t->rows); r++) {
        if (!array_push(&s->lines, r->at->number) || !array_reserve(&s->cells, s->cells.count + s->columns))
            return no_memory();
        for (size_t i = 0; i < s->columns; i++)
            s->cells.items[s->cells.count++] =
                i < r->width && i >= r->left_out ? t->fields.items[r->first + i - r->left_out] : nothing;
    }
    return MESOPIN_OK;
}

mesopin_status sheet_add_rows(line_list *l, size_t named, size_t *next, row_widths *widths)
{
    split_table t = {l};
    mesopin_status status = split(&t, &l->lines.items[(*next)++], named);
    for (; *next < l->lines.count && !status; ++*next) {
        const line *at = &l->lines.items[*next];
        size_t width = t.rows.items[t.rows.count - 1].width;
        if (at->is_comment)
            continue;
        if (ends_table(l, *next, t.rows.count, width)) {
            bool may_be_row =
                (double)t.rows.count != l->s->declared_rows &&
                (lines_peek(l, at->text, l->separator, false) || !is_by_blanks(l) || width == 2) &&
                l->fields.count <= width;
            (may_be_row ? table_warn : table_note)(
                l->s->report, "%s: the text from line %d on is taken for notes, and not for rows", l->s->name,
                at->number);
            break;
        }
        status = split(&t, at, width);
    }
    status = status ? status : check_widths(&t, widths);
    status = status ? status : fill_cells(&t);
    free(t.fields.items);
    free(t.rows.items);
    return status;
}
