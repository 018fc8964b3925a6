/* Averages for the BCC lattice at the default settings, computed once and interpolated in log L and log r_c.
 * The interpolation's error is measured at further points, computed with another seed. `make atlas`
 * makes both. */
#ifndef AVERAGE_ATLAS_H
#define AVERAGE_ATLAS_H

#include "average/average.h"

typedef struct atlas atlas;

bool atlas_suits(const scene *s);

/* Call atlas_close on failure too. */
mesopin_status atlas_open(atlas **opened);
void atlas_close(atlas *self);

bool atlas_covers(const atlas *self, double length, double radius);
average atlas_average(const atlas *self, double length, double radius, regime pinning);

/* Relative: the root mean square over the check points nearby. */
double atlas_interpolation_error(const atlas *self, double length, double radius, quantity which);

#endif
