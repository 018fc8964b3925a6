/* The columns that results can have. */
#ifndef TABLE_COLUMNS_H
#define TABLE_COLUMNS_H

#include "mesopin.h"

typedef enum {
#define COLUMN(id, ...) COL_##id,
    NO_COLUMN,
#include "table/column_list.h"
    COLUMN_COUNT
} column_id;

/* The symbol and the label are in the markup of figures, and may be empty. */
typedef struct {
    const char *name, *unit;
    mesopin_type type;
    const char *symbol, *label, *meaning;
} column_spec;

extern const column_spec column_specs[COLUMN_COUNT];

/* The first of this name. NO_COLUMN if there is none. */
column_id column_id_of(const char *name);

/* NULL for a column that a user has added. */
const char *column_meaning(const char *name, const char *unit, mesopin_type type);

#endif
