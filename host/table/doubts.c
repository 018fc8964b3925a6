#include "table/doubts.h"

#include "base/text.h"

#include <string.h>

/* From a slope of 0.3 on, the true length of a stretch is 4% more than the model's. */
const column_doubt column_doubts[] = {
    {COL_SLOPE, 0.3, "some shapes have slopes above 0.3, and the model needs small ones: see the column slope"},
    {COL_NEVER_PINNED, 0,
     "some vortices never pinned: they moved off at the least force tried, and count as 0. See the column "
     "never_pinned"},
    {COL_UNCONVERGED, 0,
     "some relaxations did not converge within their steps. They count as pinned, so the force may be too "
     "high: see "
     "the column unconverged"},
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
