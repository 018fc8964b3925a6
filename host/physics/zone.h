/* From a zone of the crust to the vortex that is counted there (Seveso et al., section 2).
 *
 * A nucleus near a vortex can be dragged into it (E_p < 0) or pushed out (E_p > 0), at an electrostatic cost
 * Z^2 e^2 delta^2 / (2 R_ws^3) that reaches |E_p| at delta = r_0. This sets the radius within which nuclei
 * count, and their mean energy. */
#ifndef PHYSICS_ZONE_H
#define PHYSICS_ZONE_H

#include "base/array.h"
#include "mesopin.h"
#include "physics/regime.h"

#include <math.h>

enum { ZONE_NAME_SIZE = 128, ZONE_PATH_SIZE = 512, GAP_NAME_SIZE = 64 };

/* What is special about a zone. With any of the first three it does not pin. */
typedef enum {
    GAP_IS_CLOSED = 1 << 0,
    CORE_IS_TOO_WIDE = 1 << 1,
    HAS_NO_ENERGY = 1 << 2,
    CORE_IS_NARROW = 1 << 3, /* xi is below r_n, and nuclei attract */
    RADIUS_IS_CLAMPED = 1 << 4,
    CELL_IS_FROM_NUCLEONS = 1 << 5,
    FREE_NEUTRONS_ARE_USUAL = 1 << 6,
    E_P_IS_HELD = 1 << 7,
    CURVE_IS_HELD = 1 << 8,
    HAS_OWN_TENSION = 1 << 9
} zone_remark;

/* The tension over rho kappa^2 / 4 pi. It stands for x_n log(a / xi), taken as constant. */
#define PAPER_TENSION_FACTOR 20

typedef struct {
    char name[ZONE_NAME_SIZE];
    double beta;                  /* a label: the pairing gap's suppression, or NaN */
    double density;               /* g/cm^3 */
    double charge, r_ws, r_n, xi; /* Z, and fm */
    double e_p;                   /* MeV */
    double e_p_factor;            /* that e_p includes, and that scales a tabulated potential too */
    double n_free;                /* fm^-3 */
    double gap;                   /* MeV; NaN unless xi is from it */
    double superfluid;            /* its share of the density */
    double own_tension;           /* MeV/fm; NaN leaves it to the density */
    double nucleons;              /* of a cell, where a run sweeps over them, and otherwise 0 */
    char gap_model[GAP_NAME_SIZE], potential[ZONE_PATH_SIZE]; /* either may be empty */
    char superfluid_model[GAP_NAME_SIZE];                     /* what the user chose for the share, or empty */
    unsigned remarks;

    /* Filled by zone_derive. */
    regime pinning;
    double gamma, r_0; /* fm */
    double radius;     /* R_ws */
    double e_eff;      /* MeV */
} zone;
typedef ARRAY(zone) zone_array;

static inline bool zone_pins(const zone *z)
{
    return !(z->remarks & (GAP_IS_CLOSED | CORE_IS_TOO_WIDE | HAS_NO_ENERGY));
}

static inline const char *zone_regime_name(const zone *z)
{
    return zone_pins(z) && !isnan(z->e_p) ? regime_name(z->pinning) : "none";
}

/* With `clamp`, a nucleus wider than an attracting vortex gives r_c = r_0 rather than xi - R_N + r_0. So it
 * does where that would not be above 0. What depends on an input that is NaN is NaN. */
mesopin_status zone_derive(zone *z, bool clamp);

/* Whether a derived zone is possible but far from any real one. If so, it says why. */
bool zone_is_unusual(const zone *z, char *why, size_t size);

double zone_tension(const zone *z);          /* MeV/fm */
double zone_rigid_length(const zone *z);     /* R_ws */
double zone_unpinning_length(const zone *z); /* R_ws */

/* The force per length, in dyn/cm, for f~ = 1. */
double zone_force_unit(const zone *z);

/* The same for f_c = 1. */
double zone_line_force_unit(const zone *z);

/* The Magnus force of the free neutrons, in dyn/cm, for a flow of 1 cm/s. */
double zone_magnus_force(const zone *z);

/* The free neutrons' share of the density, and that of the neutrons which flow past spherical clusters. */
double zone_free_share(const zone *z);
double zone_hydrodynamic_share(const zone *z);

/* For a note about some zones, which names the first few. All zero is empty. */
typedef struct {
    size_t count;
    char names[3][ZONE_NAME_SIZE], words[4 * ZONE_NAME_SIZE];
} zone_names;
void zone_names_add(zone_names *list, const zone *z);
const char *zone_names_text(zone_names *list);

/* The flow, in cm/s, whose Magnus force equals `force`. */
double zone_critical_velocity(const zone *z, double force);

#endif
