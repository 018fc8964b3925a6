/* The stars that the options ask for. */
#ifndef COMMANDS_STARS_H
#define COMMANDS_STARS_H

#include "commands/options.h"
#include "io/table.h"
#include "star/star.h"

typedef struct {
    eos matter;
    star_family family;
    double_array central_densities;
    star current; /* room for one of them */
} stars;

/* Notes on the equation of state go to `report`. Call stars_destroy on failure too. */
mesopin_status stars_from(mesopin_options *options, mesopin_table *report, stars **made);
void stars_destroy(stars *self);

/* To the digits that the search for a mass can vouch for, so that 1.4 comes back as 1.4. */
double solar_masses(const star *s);

#endif
