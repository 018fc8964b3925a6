/* The energy V(r) of a vortex at a distance r from a nucleus. */
#ifndef PHYSICS_POTENTIAL_H
#define PHYSICS_POTENTIAL_H

#include "physics/regime.h"

#include <stdbool.h>

enum { SLOPE_INTERVALS = 256 };

#define SHAPE_NAMES "paper|gaussian"
typedef enum { SHAPE_PAPER, SHAPE_GAUSSIAN, SHAPE_TABLE, SHAPES } potential_shape;

/* dV/dr at even steps from `inner` to `outer`. V is constant inside those, and 0 outside. */
typedef struct {
    double inner, outer, slope[SLOPE_INTERVALS + 1];
    double feature; /* the thickness of its wall */
} potential;

/* These have a depth or a height of 1. `wall` is r_0, and `width` is sigma. */
potential paper_potential(regime pinning, double core, double wall);
potential gaussian_potential(regime pinning, double width);

/* In other units of length and energy, which are given in the old ones. */
potential potential_in_units(const potential *v, double length, double energy);

/* dV/dr, for r from `inner` to `outer`. */
double potential_slope(const potential *v, double r);

/* The energy that is farthest from 0. */
double potential_extreme(const potential *v);

/* Lets the force fall smoothly to 0 over the last third of the distances. */
void potential_taper(potential *v);

/* The greatest |dV/dr|. */
double potential_steepest(const potential *v);

/* Fills energy[0 ... SLOPE_INTERVALS]. */
void potential_integrate(const potential *v, double *energy);

#endif
