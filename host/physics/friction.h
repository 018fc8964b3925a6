/* The drag of Kelvin waves on a vortex that has just unpinned, as Graber, Cumming and Andersson (2018) estimate
 * it from the theories of Epstein and Baym (1992) and of Jones (1992). */
#ifndef PHYSICS_FRICTION_H
#define PHYSICS_FRICTION_H

#include "physics/zone.h"

#define FRICTION_NAMES "epstein-baym|jones|moving"
typedef enum { EPSTEIN_BAYM, JONES, BY_MOVING_VORTEX, FRICTION_MODELS } friction_model;

/* R, by one of the first two models, at a speed in cm/s. It goes as the root of the speed. */
double kelvin_drag(friction_model which, const zone *z, double velocity);

/* B, for a drag R. */
static inline double friction_of_drag(double drag)
{
    return drag / (1 + drag * drag);
}

/* Drag alone gives at most 0.5, but a vortex that runs along a lattice plane has more. */
#define MOST_FRICTION 100

/* The energy that the estimate gives to one nucleus for this force, in MeV. It holds only up to about |E_p|. */
double kelvin_energy(friction_model which, const zone *z, double force);

#endif
