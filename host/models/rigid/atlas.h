/* Averages for the BCC lattice at the default settings, computed once and interpolated in log L and log r_c.
 * The interpolation's error is measured at further points, computed with another seed. `make atlas` makes both.
 */
#ifndef MODELS_RIGID_ATLAS_H
#define MODELS_RIGID_ATLAS_H

#include "models/rigid/rigid.h"

typedef struct {
    size_t orientations; /* 0 from the atlas */
    double mean[QUANTITIES], error[QUANTITIES];
} average;

typedef struct atlas atlas;

bool atlas_suits(const scene *s);

/* It is read at the first call, and kept. NULL if memory runs out. */
const atlas *atlas_get(void);

bool atlas_covers(const atlas *self, double length, double radius);
average atlas_average(const atlas *self, double length, double radius, regime pinning);

/* Relative: the root mean square over the check points nearby. */
double atlas_interpolation_error(const atlas *self, double length, double radius, quantity which);

#endif
