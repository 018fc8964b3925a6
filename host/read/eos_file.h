/* Equations of state from users' files. What was recognised, and every row left out, becomes a note of
 * `report`. */
#ifndef READ_EOS_FILE_H
#define READ_EOS_FILE_H

#include "read/sheet.h"
#include "star/eos.h"
#include "table/table.h"

extern const column_kind eos_kinds[];

typedef struct {
    double density, pressure; /* g/cm^3 and dyn/cm^2 */
    int line;
    double rest_mass; /* g/cm^3, or NaN */
} eos_row;
typedef ARRAY(eos_row) eos_rows;

mesopin_status eos_read(sheet_source source, eos *matter, mesopin_table *report);
mesopin_status eos_from_compose(const char *name, bytes densities, bytes thermo, eos *matter,
                                mesopin_table *report);

/* Puts the rows in rising order, and leaves out those that break it. */
mesopin_status eos_rows_clean(const char *name, eos_rows *rows, mesopin_table *report);

/* Self-bound matter is continued down to its surface. */
mesopin_status eos_from_rows(const char *name, const eos_rows *rows, eos *matter, mesopin_table *report);

#endif
