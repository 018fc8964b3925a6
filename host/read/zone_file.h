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

/* The options that stand in for the first columns. */
enum { ZONE_FLAGS = ZONE_NUCLEONS + 1 };
extern const char *const zone_flags[ZONE_FLAGS];

/* No crust has more baryons a cubic fermi, nor fewer grams a cubic centimetre. */
#define MOST_BARYONS 1.0

/* The label lives as long as the sheet, and what is not known is NaN. */
typedef struct {
    const char *label;
    size_t row;
    double values[ZONE_INPUTS];
} zone_row;
typedef ARRAY(zone_row) zone_rows;

/* `constants` stand in for columns that the sheet lacks. Rows of the outer crust are left out. */
mesopin_status zones_from_sheet(const sheet *s, const double constants[ZONE_INPUTS], zone_rows *rows);

#endif
