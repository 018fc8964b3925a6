#include "read/sheet_layout.h"

#include "read/lines.h"
#include "read/sheet_rows.h"

#include <math.h>
#include <string.h>

enum { MOST_HEADER_LINES = 60, MOST_REMARKS = 400 };

typedef struct {
    size_t index, count, known;
    heading headings[MAX_COLUMNS];
} header;

/* With blanks between the columns, "r [fm]" is one heading. */
static void read_header(line_list *l, size_t index, char separator, header *h)
{
    const line *at = &l->lines.items[index];
    lines_peek(l, line_words(at), separator, false);
    h->index = index;
    h->count = h->known = 0;
    for (size_t i = 0; i < l->fields.count && h->count < MAX_COLUMNS; i++) {
        const char *field = l->fields.items[i], *place = line_words(at) + (field - l->scratch);
        heading own = heading_parse(field), bracketed = unit_parse(field);
        own.from = screen_column(at->start, place);
        heading *last = h->headings + h->count - (h->count > 0);
        if (separator != ' ' || !h->count || !field[0] || !strchr("[(", field[0]) ||
            !heading_add_unit(last, &bracketed))
            h->headings[h->count++] = own;
        else
            format_into(strchr(last->written, '\0'), HEADING_SIZE - strlen(last->written), " %s", field);
        h->headings[h->count - 1].to = screen_column(at->start, place + strlen(field));
    }
    while (h->count && !h->headings[h->count - 1].name[0] && !h->headings[h->count - 1].unit[0])
        h->count--;
    for (size_t i = 0; i < h->count; i++)
        h->known += kind_named(l->s->kinds, h->headings[i].name) != NULL;
}

/* The line above `end` with the most known names, and the lowest of equals. One with as many names as the row
 * has fields counts for more, so that a sentence about the columns is not taken for their header. */
static void find_header(line_list *l, size_t end, header *best, header *tried)
{
    size_t width = 0, best_score = 0;
    if (end < l->lines.count)
        lines_peek(l, l->lines.items[end].text, l->separator, true), width = l->fields.count;
    best->known = best->count = 0;
    for (size_t i = end; i-- > 0 && end - i <= MOST_HEADER_LINES;) {
        const char separators[] = {l->separator, ' ', ','};
        for (size_t k = 0; k < (l->separator == ' ' || l->lines.items[i].is_comment ? 3 : 1); k++) {
            read_header(l, i, separators[k], tried);
            heading first = unit_parse(l->fields.count ? l->fields.items[0] : "");
            bool fits = tried->count == width && !field_number(first.written, &(double){0}) &&
                        !heading_has_known_unit(&first);
            size_t score = fits ? 3 * tried->known + 1 : 2 * tried->known;
            if (tried->count >= 2 && score > best_score)
                *best = *tried, best_score = score;
        }
    }
}

static size_t next_row(line_list *l, size_t from)
{
    while (from < l->lines.count && !line_is_row(l, &l->lines.items[from]))
        from++;
    return from;
}

static size_t rows_in_block(line_list *l, size_t first)
{
    size_t rows = 0;
    for (const line *at = l->lines.items + first;
         at < array_end(&l->lines) && (at->is_comment || !line_is_prose(l, at, 0)); at++)
        rows += !at->is_comment;
    return rows;
}

/* The line's whole number that is nearest to `rows`, or NaN if it has any other number. */
static double count_in(line_list *l, const line *at, size_t rows)
{
    double nearest = NAN, value = 0;
    lines_peek(l, at->text, l->separator, true);
    if (l->fields.count == 1)
        lines_peek(l, at->text, ' ', true);
    for (size_t i = 0; i < l->fields.count && !at->is_comment; i++) {
        const char *field = l->fields.items[i];
        if (!field_number(field, &value) && i > 0)
            continue;
        if (!field[0] || field[strspn(field, "0123456789")])
            return NAN;
        nearest = fabs(nearest - (double)rows) <= fabs(value - (double)rows) ? nearest : value;
    }
    return nearest;
}

/* Fortran programs begin a table with its sizes. Those are no row if the header follows them, or if one is the
 * number of rows and these look otherwise. */
static bool is_line_of_counts(line_list *l, size_t index, header *above, header *tried)
{
    size_t first = next_row(l, index + 1);
    if (first == l->lines.count || above->known >= 2)
        return false;
    size_t rows = rows_in_block(l, first);
    double count = count_in(l, &l->lines.items[index], rows);
    if (isnan(count))
        return false;
    find_header(l, first, above, tried);
    return above->known >= 2 || (count == (double)rows && isnan(count_in(l, &l->lines.items[first], rows)));
}

static bool is_line_of_units(line_list *l, const line *at)
{
    size_t numbers = lines_peek(l, at->text, l->separator, false), units = 0;
    for (size_t i = 0; i < l->fields.count; i++) {
        const char *field = l->fields.items[i];
        heading h = unit_parse(field);
        bool is_number = field_number(field, &(double){0});
        numbers -= is_number && (!strcmp(field, "1") || strchr(field, '^') || !strncmp(field, "1e", 2));
        units += !is_number && (heading_has_known_unit(&h) || (field[0] && strchr("[(", field[0])));
    }
    return units && !numbers;
}

/* Below a header, a row may not look like one, as when it has a slip in it. */
static size_t first_row_below(line_list *l, const header *h, size_t first)
{
    for (size_t i = h->index + 1; i < l->lines.count; i++) {
        const line *at = &l->lines.items[i];
        if (at->is_comment || is_line_of_units(l, at))
            continue;
        size_t numbers = lines_peek(l, at->text, l->separator, true);
        bool ends_empty = numbers && l->fields.count == 1 && h->count == 2 && strchr(",;", l->separator) &&
                          strchr(at->text, l->separator);
        if (i >= first || ends_empty ||
            (l->fields.count > 1 && (l->fields.count == h->count || 2 * numbers + 2 > l->fields.count) &&
             (numbers || l->fields.count == h->count)))
            return i;
    }
    return l->lines.count;
}

/* Without a header, lines just above the first row are rows too if they are as wide and hold a measured number.
 */
static size_t first_damaged_row(line_list *l, size_t first)
{
    lines_peek(l, l->lines.items[first].text, l->separator, true);
    for (size_t width = l->fields.count, i = first; i-- > 0;) {
        if (l->lines.items[i].is_comment)
            continue;
        if (!line_has_measurement(l, &l->lines.items[i]) || l->fields.count != width)
            break;
        first = i;
    }
    return first;
}

static mesopin_status keep_header(line_list *l, const header *h, const row_widths *widths)
{
    sheet *s = l->s;
    const line *at = &l->lines.items[h->index];
    /* pandas and LORENE leave their first column, a row number, without a name. */
    size_t unnamed = s->columns == h->count + 1 && widths->least == s->columns;
    for (size_t row = 0; unnamed && row < s->lines.count; row++)
        unnamed = !sheet_text(s, row, 0)[strspn(sheet_text(s, row, 0), "0123456789")];
    if (h->count + unnamed != s->columns && h->count != widths->least) {
        if (at->is_comment || h->known < 2 || s->columns_are_given)
            return MESOPIN_OK;
        return bad_input(
            "%s, line %d: the header has %zu names, but line %d has %zu fields. Give each column one "
            "name, and do not use the separator inside names or numbers",
            s->name, at->number, h->count, s->lines.items[0], widths->first);
    }
    memcpy(s->headings + unnamed, h->headings, h->count * sizeof *s->headings);
    s->header_line = at->number;
    s->has_header = h->known > 0;
    return MESOPIN_OK;
}

static mesopin_status keep_remarks(const line_list *l, size_t first, size_t end)
{
    sheet *s = l->s;
    for (size_t i = first > MOST_REMARKS ? first - MOST_REMARKS : 0;
         i < l->lines.count && s->remarks.count < 2UL * MOST_REMARKS; i++) {
        const line *at = &l->lines.items[i];
        if ((i < first || i >= end || at->is_comment) && at->number != s->header_line &&
            !array_push(&s->remarks, ((remark){at->start, line_words(at), at->number, i < first})))
            return no_memory();
    }
    return MESOPIN_OK;
}

static mesopin_status find_table(line_list *l, header *h, header *tried)
{
    sheet *s = l->s;
    size_t first = next_row(l, 0);
    find_header(l, first, h, tried);
    if (first < l->lines.count && is_line_of_counts(l, first, h, tried))
        first = next_row(l, first + 1);
    find_header(l, first, h, tried);
    first = h->known >= 2            ? first_row_below(l, h, first)
            : first < l->lines.count ? first_damaged_row(l, first)
                                     : first;
    if (first == l->lines.count)
        return bad_input(
            "%s has no rows of two or more numbers: it should have a header line, and a line for each row",
            s->name);
    size_t rows = rows_in_block(l, first);
    /* A damaged first row may pass for a title, or for a header of unknown names. */
    size_t doubtful = h->count ? h->index + (h->known > 0) : first - (first > 0);
    for (size_t i = 0; i < first; i++) {
        const line *at = &l->lines.items[i];
        double count = count_in(l, at, rows);
        if (!isnan(count) &&
            (count == (double)rows || (l->fields.count == 1 && i < doubtful + !h->count) || line_is_row(l, at)))
            s->declared_rows = count;
        else if (i >= doubtful && !at->is_comment && !is_line_of_units(l, at) &&
                 lines_peek(l, at->text, l->separator, true))
            table_warn_line(s->report, s->name, at->number, "this is taken for a remark, and not for a row");
    }
    row_widths widths = {0};
    size_t end = first;
    mesopin_status status = sheet_add_rows(l, h->known >= 2 ? h->count : 0, &end, &widths);
    if (!status && islessgreater(s->declared_rows, (double)s->lines.count))
        table_warn(s->report, "%s declares %g rows and has %zu; all are used", s->name, s->declared_rows,
                   s->lines.count);
    status = status || !h->count ? status : keep_header(l, h, &widths);
    return status ? status : keep_remarks(l, first, end);
}

mesopin_status sheet_lay_out(sheet *s)
{
    line_list *l = calloc(1, sizeof *l);
    header *headers = calloc(2, sizeof *headers);
    mesopin_status status = l && headers ? MESOPIN_OK : no_memory();
    if (!status) {
        l->s = s;
        status = lines_cut(l);
        status = status ? status : find_table(l, headers, headers + 1);
        status = l->out_of_memory ? no_memory() : status;
        s->separator = l->separator;
        free(l->lines.items);
        free(l->fields.items);
    }
    for (size_t i = 0; i < s->cells.count && !status && !s->has_decimal_comma; i++) {
        const char *field = s->cells.items[i];
        s->has_decimal_comma =
            strchr(field, ',') && !may_mark_thousands(field, ',') && field_number(field, &(double){0});
    }
    free(l);
    free(headers);
    return status;
}
