/* A crust from a table. */
#ifndef IO_ZONE_FILE_H
#define IO_ZONE_FILE_H

#include "io/sheet.h"
#include "physics/zone.h"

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

#define ZONE_LABEL_NAMES "zone|name|zonename|label|region|layer|id"
#define DENSITY_NAMES "density|rho|massdensity|rhob|dens"
#define ZONE_HEADINGS ZONE_LABEL_NAMES "|" DENSITY_NAMES "|nb|baryondensity|z|n|a|rws|rn|xi|ep|beta"

/* `inputs` has NaN for what is not known. It derives the density and r_ws if they are missing, and the message
 * of a failure lists all that is still missing. */
mesopin_status zone_from_inputs(const double inputs[ZONE_INPUTS], bool clamp, zone *z);

/* `constants` stand in for columns that the sheet lacks. */
mesopin_status zones_from_sheet(const sheet *s, const double constants[ZONE_INPUTS], bool clamp,
                                zone_array *zones);

/* A zone's name as it was before a CSV file guarded it against spreadsheets. */
const char *zone_label(const sheet *s, size_t row, int column);

#endif
