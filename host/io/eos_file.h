/* Equations of state from users' files. What was recognised, and every row left out, becomes a note of
 * `report`. */
#ifndef IO_EOS_FILE_H
#define IO_EOS_FILE_H

#include "io/sheet.h"
#include "io/table.h"
#include "star/eos.h"

#define ENERGY_DENSITY_NAMES "energydensity|epsilon|eps|e|edens|massenergydensity|totaldensity"
#define REST_DENSITY_NAMES "restmassdensity|restdensity|rho0|rhob|baryonmassdensity"
#define UNCLEAR_DENSITY_NAMES "density|rho|massdensity"
#define BARYON_NAMES "nb|n|baryondensity|numberdensity|baryonnumberdensity"
#define PRESSURE_NAMES "pressure|p|press"
#define EOS_HEADINGS \
    ENERGY_DENSITY_NAMES "|" REST_DENSITY_NAMES "|" UNCLEAR_DENSITY_NAMES "|" BARYON_NAMES "|" PRESSURE_NAMES

typedef struct {
    double density, pressure; /* g/cm^3 and dyn/cm^2 */
    int line;
} eos_row;
typedef ARRAY(eos_row) eos_rows;

/* `columns` is NULL, or the text of --columns. */
mesopin_status eos_read(const char *path, const char *columns, eos *matter, mesopin_table *report);
mesopin_status eos_from_sheet(const sheet *s, bool columns_were_given, eos *matter, mesopin_table *report);
mesopin_status eos_from_compose(const char *name, bytes densities, bytes thermo, eos *matter,
                                mesopin_table *report);

/* Puts the rows in rising order, and leaves out those that break it. */
mesopin_status eos_rows_clean(const char *name, eos_rows *rows, mesopin_table *report);
mesopin_status eos_from_rows(const char *name, const eos_rows *rows, eos *matter);

#endif
