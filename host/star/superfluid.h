/* Where a star's inner crust is, and how much of the star is superfluid. One share serves the Magnus force, the
 * critical lag, the reservoir and the rise. Units are cgs. */
#ifndef STAR_SUPERFLUID_H
#define STAR_SUPERFLUID_H

#include "star/star.h"

/* Linear in the logarithm of the density, which is x, and held beyond its ends. Without points it is 1. */
typedef struct {
    double_array x, y;
} share_curve;

/* In the crust the share is that of the layers, times or over that of a user's table. */
typedef struct {
    double drip, edge; /* the densities between which the inner crust lies */
    double core;       /* the share in the core, and without any curve in the crust too */
    share_curve layers, table;
    bool divides;
} superfluid;

bool share_add(share_curve *c, double density, double share);
void superfluid_free(superfluid *fluid);

static inline bool superfluid_is_uniform(const superfluid *fluid)
{
    return !fluid->layers.x.count;
}

double superfluid_at(const superfluid *fluid, double density);

/* The share of the star's moment of inertia that is in the superfluid of its inner crust, and of its core. The
 * second is in flat space. */
double reservoir_of(const star *s, const superfluid *fluid, bool is_relativistic);
double core_reservoir_of(const star *s, const superfluid *fluid);

#endif
