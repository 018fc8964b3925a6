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
    ZONE_FREE,
    ZONE_BARYONS,
    ZONE_NEUTRONS,
    ZONE_BETA,
    ZONE_TENSION,
    ZONE_GAP, /* this and the rest stand in for a column that is missing */
    ZONE_VOLUME,
    ZONE_CLUSTER_MASS,
    ZONE_CLUSTER_DENSITY,
    ZONE_INPUTS
} zone_input;

#define DENSITY_NAMES "density|rho|massdensity|rhob|dens|rhoav|rhoavg|rhobar|rhomean|averagedensity"
#define BARYON_NAMES "n_b|nb|nbar|nbaryon|baryondensity|numberdensity|baryonnumberdensity"

#define FREE_NAMES "n_free|nfree|ng|ngas|nng|nnfree|freeneutrons|gasdensity"
#define GAP_COLUMN_NAMES "gap|delta|deltan|pairinggap"
#define XI_NAMES "xi|coherencelength|coherence"
#define E_P_NAMES "e_p|ep|epin|pinningenergy"

/* By zone_input, and then others. */
extern const column_kind zone_kinds[];

/* The options that stand in for the first columns. */
#define ZONE_FLAGS (ZONE_FREE + 1)
extern const char *const zone_flags[ZONE_FLAGS];

/* No crust has more baryons a cubic fermi, nor fewer grams a cubic centimetre. */
#define MOST_BARYONS 1.0

/* The words live as long as the sheet, and what is not known is NaN. */
typedef struct {
    const char *label, *potential;
    size_t row, number; /* in the sheet, and among the zones from 1 */
    double values[ZONE_INPUTS];
} zone_row;
typedef ARRAY(zone_row) zone_rows;

zone_row zone_row_start(const char *label, size_t row);

/* `given` has a bit for each input that comes from elsewhere. Rows of the outer crust are left out. */
mesopin_status zones_from_sheet(const sheet *s, unsigned given, zone_rows *rows);

#endif
