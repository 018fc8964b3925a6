/* One quantity of the crust against the density. */
#ifndef PHYSICS_DENSITY_CURVE_H
#define PHYSICS_DENSITY_CURVE_H

#include "base/array.h"

typedef struct {
    double x, value; /* x is the logarithm of the density in g/cm^3, or else the free neutrons' k in fm^-1 */
    int line;
    size_t row;      /* among the layers */
    double velocity; /* at which a friction holds, or NaN */
} curve_point;

typedef struct {
    ARRAY(curve_point) points;
    bool is_against_k;
    bool is_effective_mass; /* in place of a share */
} density_curve;

/* Linear between the points. Beyond them it is the end's value, and unless that is 0, *is_held is set. */
double curve_at(const density_curve *c, double x, bool *is_held);

#endif
