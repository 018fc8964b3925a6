/* Finds a table in a text: its separator, where its rows begin, and its header. Below the first row, every line
 * that is not blank, a rule or a comment must be a row, so that no damaged row is dropped in silence. */
#include "io/decode.h"
#include "io/sheet.h"

#include <math.h>
#include <string.h>

enum { LINES_SAMPLED = 400, MOST_HEADER_LINES = 60, MOST_BREAKS_IN_A_ROW = 16 };

typedef struct {
    char *text;
    int number;
    bool is_comment;
} line;

typedef struct {
    sheet *s;
    const char *names;
    ARRAY(line) lines;
    char separator;
    char scratch[MAX_LINE_BYTES + 1];
    field_array fields; /* of the line in `scratch` */
    bool out_of_memory;
} layout;

/* A spreadsheet quotes a cell that has a line break in it. If this line leaves such a cell open and the next
 * closes it, the break becomes a blank. */
static bool join_broken_cell(char *start)
{
    size_t quotes = 0, length = strcspn(start, "\n"), opened = 0;
    for (size_t i = 0; i < length; i++)
        if (start[i] == '"' && quotes++ % 2 == 0)
            opened = i;
    if (quotes % 2 == 0 || !start[length] || (opened && !strchr(",;\t", start[opened - 1])))
        return false;
    const char *closing = start + length + 1 + strcspn(start + length + 1, "\"\n");
    if (*closing != '"' || !strchr(",;\t\n", closing[1]))
        return false;
    start[length] = ' ';
    return true;
}

static mesopin_status cut_lines(layout *l)
{
    char *rest = l->s->contents.items;
    for (int number = 1, joined = 0; rest; number += 1 + joined) {
        for (joined = 0; joined < MOST_BREAKS_IN_A_ROW && join_broken_cell(rest);)
            joined++;
        char *start = strsep(&rest, "\n");
        if (strlen(start) > MAX_LINE_BYTES)
            return bad_input(
                "%s, line %d: longer than the limit of %d bytes. Put each row on a line of its own", l->s->name,
                number, MAX_LINE_BYTES);
        if (start[strspn(start, " \t")] == '`')
            continue;
        start = line_without_markup(start);
        /* A spreadsheet quotes a comment that has its separator in it. */
        const char *first = start + strspn(start, " \t");
        bool is_comment =
            (*first && strchr("#%!", *first)) || !strncmp(first, "//", 2) || !strncmp(first, "\"# ", 3);
        if (!start[strspn(start, " \t,;&|\"-=_+:#*")])
            continue;
        if (l->lines.count >= MAX_ROWS + 1000)
            return bad_input("%s has more than the limit of %d rows: thin the table out", l->s->name, MAX_ROWS);
        if (!array_push(&l->lines, ((line){start, number, is_comment})))
            return no_memory();
    }
    return MESOPIN_OK;
}

/* Drops the empty fields that trailing separators leave, and a comment after the last number. */
static void drop_tail(field_array *fields, size_t first, char separator)
{
    for (size_t i = first + 1; i < fields->count; i++) {
        char *field = fields->items[i], *remark = strstr(field, " #");
        double number = 0;
        if (separator == ' ' && (strchr("#!", field[0]) || !strncmp(field, "<-", 2)) && field[0])
            fields->count = i;
        if (!remark)
            continue;
        *remark = '\0';
        if (field_number(field, &number))
            fields->count = i + 1;
        else
            *remark = ' ';
    }
    while (fields->count > first && !fields->items[fields->count - 1][0])
        fields->count--;
}

/* Splits a copy of the text into l->fields, and returns how many are numbers. */
static size_t peek(layout *l, const char *string, char separator, bool is_row)
{
    memcpy(l->scratch, string, strlen(string) + 1);
    l->fields.count = 0;
    l->out_of_memory |= !fields_split(l->scratch, separator, &l->fields);
    if (is_row)
        drop_tail(&l->fields, 0, separator);
    size_t numbers = 0;
    double value = 0;
    for (size_t i = 0; i < l->fields.count; i++)
        numbers += field_number(l->fields.items[i], &value);
    return numbers;
}

/* The separator that explains the most text as numbers. "1,5;2,5" has two numbers under ',' too, but short
 * ones. */
static void choose_separator(layout *l)
{
    size_t best = 0;
    l->separator = ' ';
    for (const char *separator = "&;|,\t "; *separator; separator++) {
        size_t score = 0;
        for (size_t i = l->lines.count, sampled = 0; i-- > 0 && sampled < LINES_SAMPLED;) {
            if (l->lines.items[i].is_comment)
                continue;
            sampled++;
            peek(l, l->lines.items[i].text, *separator, true);
            double value = 0;
            for (size_t k = 0; k < l->fields.count && l->fields.count > 1; k++) {
                const char *field = l->fields.items[k];
                if (field_number(field, &value) && field[strlen(field) - 1] != ',' && field[0] != ',')
                    score += strlen(field) + 1;
            }
        }
        if (score > best) {
            best = score;
            l->separator = *separator;
        }
    }
}

/* Two tabs in a row either line columns up or leave a cell empty. It is the first if every line agrees. */
static bool tabs_align(layout *l)
{
    size_t count = 0;
    for (const line *at = l->lines.items; at < l->lines.items + l->lines.count; at++) {
        if (at->is_comment)
            continue;
        peek(l, at->text, TAB_RUNS, true);
        if (l->fields.count > 1 && count && l->fields.count != count)
            return false;
        count = l->fields.count > 1 ? l->fields.count : count;
    }
    return true;
}

static const char *without_comment_mark(const line *at)
{
    const char *string = at->text;
    return at->is_comment ? string + strspn(string, " \t") + strspn(string + strspn(string, " \t"), "#%!/")
                          : string;
}

/* With blanks between the columns, "r [fm]" is one heading. */
static size_t read_headings(layout *l, const line *at, char separator, heading *headings)
{
    peek(l, without_comment_mark(at), separator, false);
    size_t count = 0;
    for (size_t i = 0; i < l->fields.count && count < MAX_COLUMNS; i++) {
        const char *field = l->fields.items[i];
        if (separator == ' ' && count && field[0] && strchr("[(", field[0]))
            heading_set_unit(&headings[count - 1], field);
        else
            headings[count++] = heading_parse(field);
    }
    while (count && !headings[count - 1].name[0] && !headings[count - 1].unit[0])
        count--;
    return count;
}

static size_t known_names(const layout *l, const heading *headings, size_t count)
{
    size_t known = 0;
    for (size_t i = 0; i < count; i++)
        known += word_index(l->names, headings[i].name) >= 0;
    return known;
}

/* A row has two numbers or more, and no more words than numbers; or one number in each of its fields
 * but one. */
static bool is_row(layout *l, const line *at)
{
    size_t numbers = at->is_comment ? 0 : peek(l, at->text, l->separator, true), filled = 0;
    for (size_t i = 0; i < l->fields.count; i++)
        filled += l->fields.items[i][0] != '\0';
    return numbers >= 2 && 2 * numbers >= filled;
}

typedef struct {
    size_t index, count, known;
    heading headings[MAX_COLUMNS];
} header;

/* The line above `end` with the most known names, and the lowest of equals. */
static void find_header(layout *l, size_t end, header *best, header *tried)
{
    for (size_t i = end; i-- > 0 && end - i <= MOST_HEADER_LINES;) {
        const char separators[] = {l->separator, ' ', ','};
        for (size_t k = 0; k < (l->separator == ' ' || l->lines.items[i].is_comment ? 3 : 1); k++) {
            tried->index = i;
            tried->count = read_headings(l, &l->lines.items[i], separators[k], tried->headings);
            tried->known = known_names(l, tried->headings, tried->count);
            if (tried->count >= 2 && tried->known > best->known)
                *best = *tried;
        }
    }
}

/* A line of units under the names: brackets or blanks under each, or known units alone. */
static bool take_units(layout *l, const line *at, header *h)
{
    static const unit *const kinds[] = {length_units,         energy_units,   density_units,
                                        number_density_units, pressure_units, force_units};
    if (peek(l, without_comment_mark(at), l->separator, false) > 1)
        return false;
    size_t units = 0;
    for (size_t i = 0; i < l->fields.count; i++) {
        heading written = {0};
        heading_set_unit(&written, l->fields.items[i]);
        for (size_t k = 0; k < COUNT_OF(kinds); k++)
            units += !isnan(heading_factor(&written, kinds[k]));
    }
    if (!units || (l->separator == ' ' || l->separator == TAB_RUNS ? l->fields.count != h->count
                                                                   : l->fields.count > h->count + 8))
        return false;
    for (size_t i = 0; i < l->fields.count && i < h->count; i++)
        if (!h->headings[i].unit[0])
            heading_set_unit(&h->headings[i], l->fields.items[i]);
    return true;
}

static mesopin_status add_row(layout *l, const line *at, size_t columns_named)
{
    sheet *s = l->s;
    size_t first = s->cells.count;
    if (!fields_split(at->text, l->separator, &s->cells) || !array_push(&s->lines, at->number))
        return no_memory();
    size_t with_blanks = s->cells.count - first;
    drop_tail(&s->cells, first, l->separator);
    size_t count = s->cells.count - first;
    if (!first)
        s->columns = count < columns_named && with_blanks >= columns_named ? columns_named : count;
    if (s->columns > MAX_COLUMNS || s->lines.count > MAX_ROWS)
        return bad_input("%s has more than the limit of %d rows or %d columns: thin the table out", s->name,
                         MAX_ROWS, MAX_COLUMNS);
    if (!count || count > s->columns || (count < s->columns && with_blanks < s->columns))
        return bad_input(
            "%s, line %d: %zu field%s, where line %d has %zu. Mend the row, or make it a comment with #",
            s->name, at->number, count, count == 1 ? "" : "s", s->lines.items[0], s->columns);
    /* The slots of the blank fields that were dropped still hold them. */
    s->cells.count = first + s->columns;
    return MESOPIN_OK;
}

static mesopin_status keep_header(layout *l, const header *h)
{
    sheet *s = l->s;
    const line *at = &l->lines.items[h->index];
    /* pandas and LORENE leave their first column, a row number, without a name. */
    size_t unnamed = s->columns == h->count + 1;
    for (size_t row = 0; unnamed && row < s->lines.count; row++)
        unnamed = !sheet_text(s, row, 0)[strspn(sheet_text(s, row, 0), "0123456789")];
    if (h->count + unnamed != s->columns) {
        if (at->is_comment || h->known < 2)
            return MESOPIN_OK;
        return bad_input(
            "%s, line %d: the header has %zu names, but line %d has %zu fields. Give each column one "
            "name, and do not use the separator inside names or numbers",
            s->name, at->number, h->count, s->lines.items[0], s->columns);
    }
    s->headings = calloc(s->columns, sizeof *s->headings);
    if (!s->headings)
        return no_memory();
    memcpy(s->headings + unnamed, h->headings, h->count * sizeof *s->headings);
    s->header_line = at->number;
    return MESOPIN_OK;
}

static void find_declared_rows(layout *l, size_t first_row)
{
    for (size_t i = 0; i < first_row; i++) {
        double count = 0;
        const line *at = &l->lines.items[i];
        if (at->is_comment || peek(l, at->text, l->separator, true) != 1 || l->fields.count != 1)
            continue;
        if (field_number(l->fields.items[0], &count) && count == round(count))
            l->s->declared_rows = count;
    }
}

/* Moves *first up to a row that did not look like one, such as one with a slip in it. */
static mesopin_status settle_first_row(layout *l, header *h, size_t *first)
{
    size_t below = h->index + 1;
    if (below < *first && take_units(l, &l->lines.items[below], h))
        below++;
    for (; below < *first; below++) {
        const line *at = &l->lines.items[below];
        size_t numbers = at->is_comment ? 0 : peek(l, at->text, l->separator, true);
        if (!at->is_comment && l->fields.count > 1 && (numbers || l->fields.count == h->count)) {
            *first = below;
            break;
        }
        if (!numbers && l->separator == ' ' && strpbrk(at->text, "[(") && !at->is_comment)
            return bad_input(
                "%s, line %d: cannot tell which unit belongs to which column. Write each beside its name, "
                "as in r_ws[fm]",
                l->s->name, at->number);
    }
    return MESOPIN_OK;
}

static mesopin_status find_table(layout *l, header *h, header *tried)
{
    size_t first = 0;
    choose_separator(l);
    if (l->separator == '\t' && tabs_align(l))
        l->separator = TAB_RUNS;
    while (first < l->lines.count && !is_row(l, &l->lines.items[first]))
        first++;
    find_header(l, first, h, tried);
    mesopin_status status = h->known >= 2 ? settle_first_row(l, h, &first) : MESOPIN_OK;
    if (!status && first == l->lines.count)
        return bad_input(
            "%s has no rows of two or more numbers: it should have a header line, and a line for each row",
            l->s->name);
    find_declared_rows(l, first);
    for (size_t i = first; i < l->lines.count && !status; i++)
        if (!l->lines.items[i].is_comment)
            status = add_row(l, &l->lines.items[i], h->count);
    return status || !h->known ? status : keep_header(l, h);
}

mesopin_status sheet_parse(const char *name, bytes raw, const char *names, sheet *s)
{
    *s = (sheet){.declared_rows = NAN, .encoding_is_assumed = encoding_is_assumed(raw)};
    format_into(s->name, sizeof s->name, "%s", name);
    layout *l = calloc(1, sizeof *l);
    header *headers = calloc(2, sizeof *headers);
    mesopin_status status = l && headers ? decode_text(s->name, raw, &s->contents) : no_memory();
    if (!status) {
        l->s = s;
        l->names = names;
        status = cut_lines(l);
        status = status ? status : find_table(l, headers, headers + 1);
        status = l->out_of_memory ? no_memory() : status;
        free(l->lines.items);
        free(l->fields.items);
    }
    double value = 0;
    for (size_t i = 0; i < s->cells.count && !status && !s->has_decimal_comma; i++) {
        const char *field = s->cells.items[i];
        s->has_decimal_comma =
            strchr(field, ',') && !may_mark_thousands(field, ',') && field_number(field, &value);
    }
    free(l);
    free(headers);
    return status;
}
