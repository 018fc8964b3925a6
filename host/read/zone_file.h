/* A crust from a table. */
#ifndef READ_ZONE_FILE_H
#define READ_ZONE_FILE_H

#include "physics/zone.h"
#include "read/sheet.h"

typedef enum {
    ZONE_DENSITY,
    ZONE_CHARGE,
    ZONE_R_WS,
    ZONE_R_N,
    ZONE_XI,
    ZONE_E_P,
    ZONE_NUCLEONS,
    ZONE_BARYONS,
    ZONE_NEUTRONS,
    ZONE_BETA,
    ZONE_INPUTS
} zone_input;

#define DENSITY_NAMES "density|rho|massdensity|rhob|dens|rhoav|rhoavg|rhobar|rhomean|averagedensity"
#define BARYON_NAMES "n_b|nb|nbar|nbaryon|baryondensity|numberdensity|baryonnumberdensity"

/* By zone_input, and then others. */
extern const column_kind zone_kinds[];

/* `inputs` has NaN for what is not known. It derives the density and r_ws if they are missing, and the message
 * of a failure lists all that is still missing. Doubts about the values go to `report`. */
mesopin_status zone_from_inputs(const double inputs[ZONE_INPUTS], bool clamp, zone *z, mesopin_table *report);

/* `constants` stand in for columns that the sheet lacks. Rows of the outer crust are left out. */
mesopin_status zones_from_sheet(const sheet *s, const double constants[ZONE_INPUTS], bool clamp,
                                zone_array *zones);

/* A zone's name as it was before a CSV file guarded it against spreadsheets. */
const char *zone_label(const sheet *s, size_t row, int column);

#endif
