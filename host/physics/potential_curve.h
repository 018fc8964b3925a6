/* A potential from values at any distances. */
#ifndef PHYSICS_POTENTIAL_CURVE_H
#define PHYSICS_POTENTIAL_CURVE_H

#include "mesopin.h"
#include "physics/potential.h"

/* Three or more values of the energy, or of the force -dV/dr, by rising distance. */
typedef struct {
    double *r, *value;
    size_t count;
    bool is_force;
} potential_curve;

/* Leaves the feature unset. */
mesopin_status potential_of_curve(potential_curve c, potential *v);

#endif
