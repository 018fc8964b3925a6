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

    /* The metric has e^(2 phi) for time, and the star turns at `dragging` times its spin against the local
     * inertial frames. They are 0 and 1 for the polytrope. */
    double phi[STAR_NODES], dragging[STAR_NODES];
} star;

mesopin_status star_solve(const eos *matter, double central_density, star *s);

/* The mass and the radius alone, several times sooner and to a few parts in a million. NaN on failure. */
typedef struct {
    double mass, radius;
} star_size;
star_size star_size_at(const eos *matter, double central_density);

/* At a radius. Space has e^(2 lambda) along it. */
typedef struct {
    double density, pressure, phi, lambda, dragging;
} star_point;
star_point star_at(const star *s, double r);

/* 0 if the centre is less dense. */
double star_radius_at(const star *s, double density);

#endif
