/* A static star: the Tolman-Oppenheimer-Volkoff equations, with Hartle's frame dragging for the moment of
 * inertia in slow rotation. Units are cgs. */
#ifndef STAR_STAR_H
#define STAR_STAR_H

#include "star/eos.h"

enum { STAR_NODES = 1501 };

typedef struct {
    double central_density, mass, radius;
    double flat_inertia;         /* (8 pi / 3) times the integral of rho r^4 */
    double relativistic_inertia; /* NaN for the polytrope */
    double r[STAR_NODES], density[STAR_NODES], pressure[STAR_NODES], enclosed[STAR_NODES];
} star;

mesopin_status star_solve(const eos *matter, double central_density, star *s);

double star_density_at(const star *s, double r);

/* 0 if the centre is less dense. */
double star_radius_at(const star *s, double density);

/* The stable stars of an equation of state, by central density. */
typedef struct {
    const eos *matter;
    double least_density, most_density, least_mass, most_mass;
    bool has_maximum; /* if not, the table ends while the mass still rises */
} star_family;

mesopin_status family_of(const eos *matter, star_family *family);

/* These say why, if the family has no such star. */
mesopin_status family_density_for_mass(const star_family *family, double mass, double *central_density);
mesopin_status family_density_for_maximum(const star_family *family, double *central_density);

#endif
