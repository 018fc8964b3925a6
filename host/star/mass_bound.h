/* A heavier star has a thinner crust and more inertia, so it makes smaller glitches. The largest glitch seen in
 * a pulsar thus bounds its mass (Pizzochero et al. 2017). */
#ifndef STAR_MASS_BOUND_H
#define STAR_MASS_BOUND_H

#include "star/family.h"
#include "star/snowplow.h"

#define BOUND_NAMES                                                    \
    {                                                                  \
        "bounded", "no bound", "impossible", "table ends", "no glitch" \
    }
typedef enum {
    BOUNDED,
    UNBOUNDED,  /* even the heaviest star can make the glitch */
    IMPOSSIBLE, /* no star can */
    TABLE_ENDS, /* the last star of the table can */
    NO_GLITCH
} bound_kind;

/* The numbers are NaN unless it is bounded. */
typedef struct {
    bound_kind kind;
    double mass, error;
} mass_bound;

/* Set the first two, and free(largest). Many pulsars share it. */
typedef struct {
    star_family *family;
    const glitch_model *model;
    double *largest; /* each member's largest glitch, once it is known */
} bound_finder;

mesopin_status find_mass_bound(bound_finder *finder, double observed, mass_bound *bound);

#endif
