/* The pinning force against density, zero outside the inner crust. */
#ifndef STAR_PINNING_H
#define STAR_PINNING_H

#include "base/array.h"
#include "mesopin.h"

#include <gsl/gsl_interp.h>

/* In the order of --interpolation's words. */
typedef enum { LINEAR_IN_DENSITY, LINEAR_IN_LOG, SMOOTH_IN_LOG } interpolation;

typedef struct {
    interpolation between;
    double_array x, force; /* x is the density or its logarithm */
    gsl_interp *curve;
    double drip_density, strongest_density;
} pinning_profile;

/* Densities must rise. False if memory runs out. */
bool pinning_add(pinning_profile *p, double density, double force);

/* After the last point, of which there must be three. */
mesopin_status pinning_finish(pinning_profile *p);

double pinning_force(const pinning_profile *p, double density);
double pinning_core_density(const pinning_profile *p);
void pinning_free(pinning_profile *p);

#endif
