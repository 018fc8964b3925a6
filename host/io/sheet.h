/* The one reader of users' tables. It finds the encoding, the separator, the header and the rows; what the
 * columns mean is the caller's business. docs/input-files.md lists what it takes. */
#ifndef IO_SHEET_H
#define IO_SHEET_H

#include "io/fields.h"
#include "io/files.h"
#include "io/heading.h"

enum { MAX_FILE_BYTES = 32 << 20, MAX_LINE_BYTES = 16384, MAX_ROWS = 100000, MAX_COLUMNS = 256 };

typedef struct {
    char name[256];
    text contents;
    field_array cells; /* `columns` a row */
    ARRAY(int) lines;  /* of each row, from 1 */
    size_t columns;
    heading *headings; /* NULL if the file has no header */
    int header_line;
    double declared_rows; /* a lone number above the rows, as LORENE and RNS write it, or NaN */
    bool encoding_is_assumed;
    bool has_decimal_comma; /* some number shows that commas are not thousands */
} sheet;

/* `names` ("a|b") are the headings that the caller knows, by which the header is told from a title. Call
 * sheet_free on failure too. */
mesopin_status sheet_read(const char *path, const char *names, sheet *s);
mesopin_status sheet_parse(const char *name, bytes raw, const char *names, sheet *s);
void sheet_free(sheet *s);

/* Replaces the headings by a list like "-,density[g/cm3]". Further columns get none. */
mesopin_status sheet_name_columns(sheet *s, const char *list);

/* Sets *column to the one with any of the `names`, or to -1. Two such columns are an error. */
mesopin_status sheet_find(const sheet *s, const char *names, int *column);

/* A column of numbers, with the factor that converts them. `index` is -1 if the sheet lacks it. */
typedef struct {
    int index;
    double factor;
} sheet_column;

/* A column without a unit is taken to be in the first of `units`, unless that would be a guess. With NULL
 * `units`, the heading's unit is ignored. */
mesopin_status sheet_find_numbers(const sheet *s, const char *names, const unit *units, bool unit_is_needed,
                                  sheet_column *column);

const char *sheet_text(const sheet *s, size_t row, int column);
mesopin_status sheet_number(const sheet *s, size_t row, sheet_column column, double *value);

/* Puts the file and the row's line before the last error, and returns `status`. */
mesopin_status sheet_blame(const sheet *s, size_t row, mesopin_status status);

#endif
