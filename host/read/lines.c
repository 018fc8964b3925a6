#include "read/lines.h"

#include <string.h>

enum { LINES_SAMPLED = 400, MOST_BREAKS_IN_A_ROW = 16 };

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

/* What a spreadsheet leaves in a cell that it could not compute or show, as in #REF!, #NAME?, #N/A and ######.
 */
static bool is_spreadsheet_error(const char *cell)
{
    size_t length = strcspn(cell, ",;\t &|"), marks = strspn(cell, "#");
    if (marks == length)
        return marks > 2 && strchr(",;\t", cell[length]) && cell[length];
    return length > 2 && strcspn(cell, "abcdefghijklmnopqrstuvwxyz.") >= length &&
           strpbrk(cell + length, "0123456789#") &&
           (strchr("!?", cell[length - 1]) ||
            (cell[1] == 'N' && length <= 4 && (length == 3 ? cell[2] == 'V' : cell[2] == '/')));
}

static mesopin_status cut_lines(line_list *l)
{
    /* TEMPO2 prints its fit before this, and the table after it. */
    char *rest = l->s->contents.items, *preamble_end = strstr(rest, "Starting general2 plugin");
    for (int number = 1, joined = 0; rest; number += 1 + joined) {
        for (joined = 0; joined < MOST_BREAKS_IN_A_ROW && join_broken_cell(rest);)
            joined++;
        char *start = strsep(&rest, "\n");
        if (strlen(start) > MAX_LINE_BYTES)
            return bad_input(
                "%s, line %d: longer than the limit of %d bytes. Put each row on a line of its own", l->s->name,
                number, MAX_LINE_BYTES);
        if (start[strspn(start, " \t")] == '`' || (preamble_end && start <= preamble_end))
            continue;
        const char *whole = start;
        start = line_without_markup(start);
        /* A spreadsheet quotes a comment that has its separator in it. */
        const char *first = start + strspn(start, " \t");
        bool is_comment =
            (*first && strchr("#%!", *first)) || !strncmp(first, "//", 2) || !strncmp(first, "\"# ", 3);
        if (*first == '#' && is_spreadsheet_error(first))
            return bad_input(
                "%s, line %d: '%.*s' is a spreadsheet's error in place of a number: mend the cell, or make "
                "the row a comment with # and a blank",
                l->s->name, number, (int)strcspn(first, ",;\t &|"), first);
        if (!start[strspn(start, " \t,;&|\"-=_+:#*")])
            continue;
        if (l->lines.count >= MAX_ROWS + 1000)
            return bad_input("%s has more than the limit of %d rows: thin the table out", l->s->name, MAX_ROWS);
        if (!array_push(&l->lines, ((line){whole, start, number, is_comment})))
            return no_memory();
    }
    return MESOPIN_OK;
}

void fields_drop_tail(field_array *fields, size_t first, char separator)
{
    for (size_t i = first + 1; i < fields->count; i++) {
        char *field = fields->items[i], *aside = strstr(field, " #");
        double number = 0;
        if (separator == ' ' && (strchr("#!", field[0]) || !strncmp(field, "<-", 2)) && field[0])
            fields->count = i;
        if (!aside)
            continue;
        *aside = '\0';
        if (field_number(field, &number))
            fields->count = i + 1;
        else
            *aside = ' ';
    }
    while (fields->count > first && !fields->items[fields->count - 1][0])
        fields->count--;
}

size_t lines_peek(line_list *l, const char *string, char separator, bool is_row)
{
    memcpy(l->scratch, string, strlen(string) + 1);
    l->fields.count = 0;
    l->out_of_memory |= !fields_split(l->scratch, separator, &l->fields);
    if (is_row)
        fields_drop_tail(&l->fields, 0, separator);
    size_t numbers = 0;
    double value = 0;
    for (size_t i = 0; i < l->fields.count; i++)
        numbers += field_number(l->fields.items[i], &value);
    return numbers;
}

/* The separator that explains the most text as numbers. "1,5;2,5" has two numbers under ',' too, but short
 * ones. */
static void choose_separator(line_list *l)
{
    size_t best = 0;
    l->separator = ' ';
    for (const char *separator = "&;|,\t "; *separator; separator++) {
        size_t score = 0;
        for (size_t i = l->lines.count, sampled = 0; i-- > 0 && sampled < LINES_SAMPLED;) {
            if (l->lines.items[i].is_comment)
                continue;
            sampled++;
            lines_peek(l, l->lines.items[i].text, *separator, true);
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
static bool tabs_align(line_list *l)
{
    size_t count = 0;
    for (const line *at = l->lines.items; at < array_end(&l->lines); at++) {
        if (at->is_comment)
            continue;
        lines_peek(l, at->text, TAB_RUNS, true);
        if (l->fields.count > 1 && count && l->fields.count != count)
            return false;
        count = l->fields.count > 1 ? l->fields.count : count;
    }
    return true;
}

mesopin_status lines_cut(line_list *l)
{
    mesopin_status status = cut_lines(l);
    if (status)
        return status;
    choose_separator(l);
    if (l->separator == '\t' && tabs_align(l))
        l->separator = TAB_RUNS;
    return MESOPIN_OK;
}

const char *line_words(const line *at)
{
    const char *string = at->text + strspn(at->text, at->is_comment ? BLANKS : "");
    return at->is_comment ? string + strspn(string, "#%!/") : string;
}
