#include "table/doubts.h"

#include "base/text.h"

#include <string.h>

const column_doubt column_doubts[] = {
#define DOUBT(column, limit, words) {COL_##column, limit, words},
#include "models/declarations.h"
    {NO_COLUMN}};

void table_doubt_row(mesopin_table *table, size_t row)
{
    for (const column_doubt *d = column_doubts; d->column; d++)
        if (table_number(table, row, d->column) > d->limit)
            table_doubt(table, "%s", d->words);
}

/* A doubt ends with its line, or with the JSON string that holds it. */
static const char *inherit_one(mesopin_table *table, const char *name, const char *from, bool is_quoted)
{
    text words = {0};
    for (; *from && !(is_quoted && *from == '"'); from++) {
        from += is_quoted && *from == '\\' && from[1];
        text_add_char(&words, *from);
    }
    table_doubt(table, "%s: %s", name, text_string(&words));
    free(words.items);
    return from;
}

void table_inherit_doubts(mesopin_table *table, const char *name, const char *line)
{
    /* Version 1.1.0 did not mark its doubts. No column shows this one. */
    const char *unmarked = strstr(line, "a Gaussian averages out along a perfect crystal");
    if (unmarked && !strstr(line, DOUBT_MARK))
        inherit_one(table, name, unmarked, unmarked > line && unmarked[-1] == '"');
    for (const char *at = line; (at = strstr(at, DOUBT_MARK));)
        at = inherit_one(table, name, at + strlen(DOUBT_MARK), at > line && at[-1] == '"');
}
