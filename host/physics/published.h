/* The numbers printed by Seveso, Pizzochero, Grill & Haskell (arXiv:1408.4298). Their crust is that of Negele &
 * Vautherin (1973), with xi and E_p from Donati & Pizzochero (2004, 2006). */
#ifndef PHYSICS_PUBLISHED_H
#define PHYSICS_PUBLISHED_H

#include "physics/zone.h"

enum { PUBLISHED_ZONES = 5, PUBLISHED_FORCES = 50, PUBLISHED_CURVES = 6 };
/* Where the paper ends the force, in g/cm^3. */
#define PAPER_CORE_DENSITY 1.68e14

#define PUBLISHED_LENGTHS "100,500,1000,2500,5000"
#define PUBLISHED_CURVE_LENGTHS "1000,2500,5000"

/* Tables 1, 2 and 5. */
typedef struct {
    double xi, e_p;
    double gamma, r_0, radius, e_eff;
    double g, h, length, force;
} published_pairing;

/* Zones are numbered from 1, and beta is 1 or 3. */
const published_pairing *published_pairing_of(double beta, int number);
zone published_zone(double beta, int number);

/* Table 3. */
typedef struct {
    double length, beta;
    int zone;
    double distance, delta_n_per_length, force, sigma;
} published_force;
extern const published_force published_forces[PUBLISHED_FORCES];

/* Table 4. */
typedef struct {
    double length;
    regime pinning;
    double a, b, w, c;
} published_curve;
extern const published_curve published_curves[PUBLISHED_CURVES];

#endif
