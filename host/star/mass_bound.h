/* A heavier star has a thinner crust and more inertia, so it makes smaller glitches. The largest glitch seen in
 * a pulsar thus bounds its mass (Pizzochero et al. 2017), and so does the reservoir that its activity needs. */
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

/* What is seen of a pulsar. `needed` is the reservoir that its activity needs, with its relative error. */
typedef struct {
    double largest_glitch, needed, error;
} pulsar_demands;

/* The heaviest star that can make the largest glitch; that has the reservoir; and that can store that glitch in
 * the time that the activity leaves for it. */
typedef enum { BY_GLITCH, BY_ACTIVITY, ESTIMATED, MASS_KINDS } mass_kind;

/* What is known of one of the family's stars. */
typedef struct {
    double largest_glitch, reservoir;
    lag_shells *shells;
} member_facts;

/* Set the first two. Many pulsars share it. */
typedef struct {
    star_family *family;
    const glitch_model *model;
    member_facts *members;
} bound_finder;

mesopin_status find_mass(bound_finder *finder, mass_kind which, pulsar_demands seen, mass_bound *bound);
void bound_finder_free(bound_finder *finder);

#endif
