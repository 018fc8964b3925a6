#include "table/columns.h"

#include <string.h>

const column_spec column_specs[COLUMN_COUNT] = {
#define COLUMN(id, name, unit, type, symbol, label, meaning) \
    {name, unit, MESOPIN_##type, symbol, label, meaning},
    {"", "", MESOPIN_REAL, "", "", ""},
#include "table/column_list.h"
};

const char *column_meaning(const char *name, const char *unit, mesopin_type type)
{
    const char *meaning = NULL;
    for (const column_spec *c = column_specs + 1; c < column_specs + COLUMN_COUNT; c++)
        if (!strcmp(c->name, name) && !strcmp(c->unit, unit) && (!meaning || c->type == type))
            meaning = c->meaning;
    return meaning;
}

column_id column_id_of(const char *name)
{
    for (column_id id = NO_COLUMN + 1; id < COLUMN_COUNT; id++)
        if (!strcmp(column_specs[id].name, name))
            return id;
    return NO_COLUMN;
}
