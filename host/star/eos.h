/* A cold equation of state: a table of rising pressure and density, with power laws between its rows. The
 * density includes all energy, divided by c^2. Units are cgs. */
#ifndef STAR_EOS_H
#define STAR_EOS_H

#include "base/array.h"
#include "mesopin.h"

#define EOS_NAMES "gm1|sly|bsk20|bsk21|bsk22|bsk24|bsk25|bsk26|polytrope"
typedef enum {
    EOS_GM1,
    EOS_SLY,
    EOS_BSK20,
    EOS_BSK21,
    EOS_BSK22,
    EOS_BSK24,
    EOS_BSK25,
    EOS_BSK26,
    EOS_POLYTROPE
} eos_name;

typedef struct {
    double_array log_density, log_pressure;
    double polytrope_radius; /* if not 0, the star is the Newtonian n = 1 polytrope, and there is no table */
    bool is_self_bound;      /* the table begins at the surface, with a density but next to no pressure */
} eos;

/* False if memory runs out. */
bool eos_add(eos *matter, double density, double pressure);
void eos_free(eos *matter);

double eos_density(const eos *matter, double log_pressure);
double eos_log_pressure(const eos *matter, double density);
double eos_least_density(const eos *matter);
double eos_most_density(const eos *matter);
bool eos_is_same(const eos *a, const eos *b);

/* dP / d(rho c^2), just below this density. */
double eos_sound_speed_squared(const eos *matter, double density);

/* The density at which the crust ends, or NaN if that is not known. docs/glitches.md has the sources. */
double eos_crust_edge(int built_in);

/* Any but the polytrope. */
mesopin_status eos_built_in(eos_name name, eos *matter);

/* Matter of n, p, e and mu in beta equilibrium in the GM1 model, at `baryons` a cubic fermi. In MeV/fm^3. */
void gm1_at(double baryons, double *energy, double *pressure);

/* y at `at`, for rising x; the end values beyond them. */
double interpolate(const double *x, const double *y, size_t count, double at);

#endif
