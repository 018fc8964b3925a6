/* A user's table as text: its cells, its headings, and the units that stand near them. */
#ifndef READ_SHEET_CELLS_H
#define READ_SHEET_CELLS_H

#include "base/files.h"
#include "read/fields.h"
#include "read/heading.h"
#include "table/warnings.h"

enum { MAX_FILE_BYTES = 32 << 20, MAX_LINE_BYTES = 16384, MAX_ROWS = 100000, MAX_COLUMNS = 256 };

/* A quantity that a reader knows. The names are as "a|b", and the first is the one that the manual gives. With
 * NULL units it is a count, or is in the model's own units. A list of kinds ends with NULL names. */
typedef struct {
    const char *names;
    const unit *units;
    bool needs_unit; /* if not, a column without one is in the first of the units */
    bool is_text;
    double usual_scale; /* 0, or one that the reader assumes, so that a remark may repeat it */
} column_kind;

/* A unit or a scale in the file that is not beside a column's name. */
typedef struct {
    heading unit;
    int line, column; /* the column is -1 unless the text names one */
} loose_unit;

/* A line that is not a row. */
typedef struct {
    const char *start, *words; /* of the whole line, and past its comment mark */
    int number;
    bool is_above;
} remark;

typedef struct {
    char name[256];
    const column_kind *kinds;
    mesopin_table *report; /* gets the notes; may be NULL */
    text contents;
    char separator;
    field_array cells; /* `columns` a row */
    ARRAY(int) lines;  /* of each row, from 1 */
    size_t columns;
    heading headings[MAX_COLUMNS];
    int header_line;
    bool has_header;        /* with a name that the reader knows */
    bool columns_are_given; /* by the user, in place of the header */
    ARRAY(remark) remarks;
    ARRAY(loose_unit) loose_units;
    char swept[512];        /* the inputs that a saved result records as swept */
    double declared_rows;   /* from a line of counts above the rows, or NaN */
    bool is_result;         /* of mesopin's, in which nan says that a value does not apply */
    text overruled;         /* the headings whose meaning --columns has changed */
    bool has_decimal_comma; /* some number shows that commas are not thousands */
} sheet;

static inline const char *sheet_text(const sheet *s, size_t row, int column)
{
    return s->cells.items[row * s->columns + (size_t)column];
}

/* The first kind that has this name, or NULL. */
static inline const column_kind *kind_named(const column_kind *kinds, const char *name)
{
    while (kinds->names && word_index(kinds->names, name) < 0)
        kinds++;
    return kinds->names ? kinds : NULL;
}

static inline word_text kind_name(const column_kind *kind)
{
    return word_at(kind->names, 0);
}

#endif
