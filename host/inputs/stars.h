/* The stars that a run is for. */
#ifndef INPUTS_STARS_H
#define INPUTS_STARS_H

#include "read/sheet.h"
#include "star/family.h"

typedef struct {
    sheet_source source; /* its path may be one of EOS_NAMES */
    double polytrope_radius;
    double_array asked; /* masses, with INFINITY for the maximum, or central densities */
    bool by_density;
} star_choice;

/* Notes go to `report`. Give the family to family_release on failure too. */
mesopin_status stars_open(const star_choice *choice, mesopin_table *report, star_family **family);

/* An error if the matter does not reach down to neutron drip. */
mesopin_status stars_check_crust(const eos *matter, double drip_density);

/* What may be amiss with a star. */
typedef struct {
    bool is_stable, reaches_maximum;
    double twin_radius, sound_speed_squared;
} star_verdict;

/* Solves the star that is asked for at `index`, and says in `report` what is amiss. */
mesopin_status stars_solve(const star_choice *choice, size_t index, star_family *family, mesopin_table *report,
                           star *s, star_verdict *verdict);
void put_verdict(mesopin_table *table, const star_verdict *verdict);
void put_metric(mesopin_table *table, const star *s, double r);

/* To the digits that the search for a mass can vouch for, so that 1.4 comes back as 1.4. */
double solar_masses(const star *s);

#endif
