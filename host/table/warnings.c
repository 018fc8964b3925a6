#include "table/warnings.h"

#include "base/text.h"

#include <string.h>

const column_warning column_warnings[] = {
#define WARNING(column, limit, words) {COL_##column, limit, words},
#include "models/declarations.h"
    {NO_COLUMN}};

void table_warn_row(mesopin_table *table, size_t row)
{
    for (const column_warning *d = column_warnings; d->column; d++)
        if (table_number(table, row, d->column) > d->limit)
            table_warn(table, "%s", d->words);
}

/* `list` is as " 4" or "s 4-6, 9", and has room for `size` characters. */
static void add_line(char *list, size_t size, long line)
{
    static const char more[] = " and more";
    char *end = list + (*list == 's'), *range_end = end;
    long last = 0;
    for (bool goes_on = true; goes_on; end += goes_on = *end == ',') {
        long first = strtol(end, &range_end, 10);
        last = *(end = range_end) == '-' ? strtol(end + 1, &end, 10) : first;
        if (line >= first && line <= last)
            return;
    }
    if (*end)
        return;
    end = line == last + 1 ? range_end : end;
    size_t room = size - 1 - (size_t)(end - list);
    format_into(end, room,
                room < 3 * sizeof more && line != last + 1 ? more
                : line == last + 1                         ? "-%ld"
                                                           : ", %ld",
                line);
    if (*list != 's') {
        memmove(list + 1, list, strlen(list) + 1);
        *list = 's';
    }
}

void table_warn_line(mesopin_table *table, const char *file, int line, const char *format, ...)
{
    char start[256], end[256] = ": ", list[256];
    va_list arguments;
    va_start(arguments, format);
    format_arguments(end + strlen(end), sizeof end - strlen(end), format, arguments);
    va_end(arguments);
    size_t length = (size_t)format_into(start, sizeof start, WARNING_MARK "%.200s, line", file), index = 0;
    mask_unprintable(start);
    mask_unprintable(end);
    const char *own = NULL;
    while ((own = mesopin_table_note(table, index)) &&
           !(!strncmp(own, start, length) && has_ending(own + length, end)))
        index++;
    format_into(list, sizeof list, " %d", line);
    if (own) {
        format_into(list, sizeof list, "%.*s", (int)(strlen(own + length) - strlen(end)), own + length);
        add_line(list, sizeof list, line);
        table_remove_note(table, index);
    }
    table_note(table, "%s%s%s", start, list, end);
}

/* A warning ends with its line, or with the JSON string that holds it. */
static const char *inherit_one(mesopin_table *table, const char *name, const char *from, bool is_quoted)
{
    text words = {0};
    for (; *from && !(is_quoted && *from == '"'); from++) {
        from += is_quoted && *from == '\\' && from[1];
        text_add_char(&words, *from);
    }
    table_warn(table, "%s: %s", name, text_string(&words));
    free(words.items);
    return from;
}

void table_inherit_warnings(mesopin_table *table, const char *name, const char *line)
{
    /* Version 1.1.0 did not mark its warnings. No column shows this one. */
    const char *unmarked = strstr(line, "a Gaussian averages out along a perfect crystal");
    if (unmarked && !strstr(line, WARNING_MARK))
        inherit_one(table, name, unmarked, unmarked > line && unmarked[-1] == '"');
    for (const char *at = line; (at = strstr(at, WARNING_MARK));)
        at = inherit_one(table, name, at + strlen(WARNING_MARK), at > line && at[-1] == '"');
}

bool table_warns_of(const mesopin_table *table, const char *words)
{
    size_t i = 0;
    while (mesopin_table_note(table, i) &&
           !(mesopin_table_note_casts_doubt(table, i) && strstr(mesopin_table_note(table, i), words)))
        i++;
    return mesopin_table_note(table, i);
}

void table_sort_notes(mesopin_table *table)
{
    for (size_t i = 0, informing = 0; table && i < table->notes.count; i++) {
        if (mesopin_table_note_casts_doubt(table, i))
            continue;
        char **notes = table->notes.items, *own = notes[i];
        memmove(notes + informing + 1, notes + informing, (i - informing) * sizeof *notes);
        notes[informing++] = own;
    }
}

/* Moves past a number, or past a list of zones up to its colon. */
static const char *past_details(const char *at)
{
    for (size_t length = 1; length; at += length) {
        bool lists_zones =
            !strncmp(at, " zone", 5) && at[strcspn(at, ":;")] == ':' && at[5] && strchr("s ", at[5]);
        length = lists_zones ? strcspn(at, ":") : strspn(at, "0123456789.+-");
    }
    return at;
}

bool notes_are_alike(const char *a, const char *b)
{
    if (!strncmp(a, "zone", 4) && !strncmp(b, "zone", 4))
        a += strcspn(a, ":"), b += strcspn(b, ":");
    while (*(a = past_details(a)) == *(b = past_details(b)) && *a)
        a++, b++;
    return *a == *b;
}
