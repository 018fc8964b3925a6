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

enum { ZONE_NAME_SIZE = 128 };

/* The tension over rho kappa^2 / 4 pi. It stands for x_n log(a / xi), taken as constant. */
#define PAPER_TENSION_FACTOR 20

typedef struct {
    char name[ZONE_NAME_SIZE];
    double beta;                  /* a label: the pairing gap's suppression, or NaN */
    double density;               /* g/cm^3 */
    double charge, r_ws, r_n, xi; /* Z, and fm */
    double e_p;                   /* MeV */
    bool r_ws_is_derived;

    /* Filled by zone_derive. */
    regime pinning;
    double gamma, r_0; /* fm */
    double radius;     /* R_ws */
    double e_eff;      /* MeV */
} zone;
typedef ARRAY(zone) zone_array;

/* With `clamp`, a nucleus wider than an attracting vortex gives r_c = r_0 rather than xi - R_N + r_0. */
mesopin_status zone_derive(zone *z, bool clamp);

/* Whether a derived zone is possible but far from any real one. If so, it says why. */
bool zone_is_unusual(const zone *z, char *why, size_t size);

double zone_tension(const zone *z);          /* MeV/fm */
double zone_rigid_length(const zone *z);     /* R_ws */
double zone_unpinning_length(const zone *z); /* R_ws */

/* The force per length, in dyn/cm, for f~ = 1. */
double zone_force_unit(const zone *z);

/* The flow, in cm/s, whose Magnus force equals `force`. */
double zone_critical_velocity(const zone *z, double force);

#endif
