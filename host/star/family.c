#include "base/error.h"
#include "fit/minimum.h"
#include "physics/constants.h"
#include "star/root.h"
#include "star/star.h"

/* Below this central density lie the lightest neutron stars, and then white dwarfs. */
#define LEAST_CENTRAL_DENSITY 1.5e14
#define MOST_CENTRAL_DENSITY 2e16
#define POLYTROPE_LEAST_MASS (0.2 * SOLAR_MASS)
#define POLYTROPE_MOST_MASS (10 * SOLAR_MASS)

typedef struct {
    const eos *matter;
    double wanted;
} search;

/* NaN if the star cannot be made. */
static double mass_at(const eos *matter, double log_density)
{
    star *s = malloc(sizeof *s);
    double mass = s && !star_solve(matter, exp(log_density), s) ? s->mass : NAN;
    free(s);
    return mass;
}

static double missing_mass(double log_density, void *context)
{
    const search *s = context;
    return (s->wanted - mass_at(s->matter, log_density)) / SOLAR_MASS;
}

static double surplus_mass(double log_density, void *context)
{
    return -missing_mass(log_density, context);
}

static double polytrope_density(const eos *matter, double mass)
{
    return M_PI * mass / (4 * pow(matter->polytrope_radius, 3));
}

mesopin_status family_of(const eos *matter, star_family *family)
{
    enum { SCAN_STEPS = 24 };
    if (matter->polytrope_radius > 0) {
        *family = (star_family){matter,
                                polytrope_density(matter, POLYTROPE_LEAST_MASS),
                                polytrope_density(matter, POLYTROPE_MOST_MASS),
                                POLYTROPE_LEAST_MASS,
                                POLYTROPE_MOST_MASS,
                                false};
        return MESOPIN_OK;
    }
    double from = log(fmax(LEAST_CENTRAL_DENSITY, 1.02 * eos_least_density(matter)));
    double to = log(fmin(MOST_CENTRAL_DENSITY, eos_most_density(matter)));
    if (!(from < to))
        return bad_input(
            "the table covers %.3g to %.3g g/cm3, but a neutron star's centre needs 2e14 to 3e15: extend "
            "it to the core, or check its units",
            eos_least_density(matter), eos_most_density(matter));
    /* A maximum in the scan's last step would be missed without a closer look there. */
    gsl_function lightness = {missing_mass, &(search){matter, 0}};
    double top = minimum_of(&lightness, from, to, SCAN_STEPS);
    if (top == to)
        top = minimum_of(&lightness, to - (to - from) / SCAN_STEPS, to, SCAN_STEPS / 2);
    /* Below the least mass, stars are unstable and grow heavier again. */
    if (top > from)
        from = minimum_of(&(gsl_function){surplus_mass, &(search){matter, 0}}, from, top, SCAN_STEPS / 2);
    *family =
        (star_family){matter, exp(from), exp(top), mass_at(matter, from), mass_at(matter, top), top != to};
    if (!(family->most_mass > family->least_mass))
        return bad_input("the table gives no stable neutron star: check its columns and units");
    return MESOPIN_OK;
}

static mesopin_status table_too_short(const star_family *family)
{
    return bad_input(
        "the table ends at %.3g g/cm3, where the mass is %.3f solar masses and still rising: extend it to "
        "higher densities, or ask for a lighter star",
        family->most_density, family->most_mass / SOLAR_MASS);
}

mesopin_status family_density_for_mass(const star_family *family, double mass, double *central_density)
{
    if (family->matter->polytrope_radius > 0) {
        *central_density = polytrope_density(family->matter, mass);
        return MESOPIN_OK;
    }
    if (mass > family->most_mass && !family->has_maximum)
        return table_too_short(family);
    if (mass > family->most_mass || mass < family->least_mass)
        return bad_input(
            "this equation of state has no star of %g solar masses: ask for one from %.3f to its maximum "
            "mass, %.3f",
            mass / SOLAR_MASS, family->least_mass / SOLAR_MASS, family->most_mass / SOLAR_MASS);
    *central_density = exp(root_between(&(gsl_function){missing_mass, &(search){family->matter, mass}},
                                        log(family->least_density), log(family->most_density)));
    return isnan(*central_density) ? fail(MESOPIN_NO_SOLUTION,
                                          "no central density was found for %g solar masses: "
                                          "try --central-density",
                                          mass / SOLAR_MASS)
                                   : MESOPIN_OK;
}

mesopin_status family_density_for_maximum(const star_family *family, double *central_density)
{
    if (family->matter->polytrope_radius > 0)
        return bad_input("the Newtonian polytrope has no maximum mass: give --mass a number");
    *central_density = family->most_density;
    return family->has_maximum ? MESOPIN_OK : table_too_short(family);
}
