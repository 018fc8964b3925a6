/* Finds stars in a family. */
#include "base/root.h"
#include "base/text.h"
#include "physics/constants.h"
#include "star/family.h"

/* In solar masses: a mass that is asked for comes back the same to six decimals. */
#define MASS_SLACK 2e-7

typedef struct {
    const star_family *family;
    double mass;
    star *s;
} mass_search;

static double excess_mass(double log_pressure, void *context)
{
    const mass_search *m = context;
    return star_solve(&m->family->matter, family_density_at(m->family, log_pressure), m->s)
               ? NAN
               : (m->s->mass - m->mass) / SOLAR_MASS;
}

/* NaN if the star cannot be solved. */
static double mass_of(star_family *family, size_t member)
{
    const star *s = family_star(family, member);
    return s ? s->mass : NAN;
}

static bool branch_has(star_family *family, branch b, double mass)
{
    return mass >= mass_of(family, b.first) - MASS_SLACK * SOLAR_MASS &&
           mass <= mass_of(family, b.last) + MASS_SLACK * SOLAR_MASS;
}

static mesopin_status solve_on_branch(star_family *family, branch b, double mass, star *s)
{
    const family_member *m = family->members.items;
    size_t i = b.first;
    while (i + 1 < b.last && m[i + 1].size.mass < mass)
        i++;
    i -= i > b.first && mass_of(family, i) > mass;
    i += i + 1 < b.last && mass_of(family, i + 1) < mass;
    function_point low = {m[i].log_pressure, (mass_of(family, i) - mass) / SOLAR_MASS};
    function_point high = {m[i + 1].log_pressure, (mass_of(family, i + 1) - mass) / SOLAR_MASS};
    double guess = low.x + (high.x - low.x) * fmin(fmax(low.y / (low.y - high.y), 0), 1);
    if (isnan(root_near(&(gsl_function){excess_mass, &(mass_search){family, mass, s}}, low, high, guess,
                        MASS_SLACK)))
        return fail(MESOPIN_NO_SOLUTION,
                    "no central density was found for %g solar masses: try --central-density",
                    mass / SOLAR_MASS);
    return MESOPIN_OK;
}

/* The range is rounded inward, so that both its ends are accepted. */
static mesopin_status refuse_mass(star_family *family, const char *asked)
{
    double least = INFINITY, most = mass_of(family, family->heaviest) / SOLAR_MASS;
    for (size_t i = 0; i < family->branches.count; i++)
        least = fmin(least, mass_of(family, family->branches.items[i].first) / SOLAR_MASS);
    least = ceil(1e3 * least) / 1e3;
    most = floor(1e3 * most) / 1e3;
    if (family->reaches_maximum)
        return bad_input("this equation of state has no %s: ask for one from %.3f to its maximum mass, %.3f",
                         asked, least, most);
    return bad_input(
        "the table has no %s. It ends at %.3g g/cm3, with the mass still rising: extend it to higher "
        "densities, or ask for a star from %.3f to %.3f solar masses",
        asked, eos_most_density(&family->matter), least, most);
}

mesopin_status family_star_of_mass(star_family *family, double mass, star *s)
{
    if (family->matter.polytrope_radius > 0)
        return star_solve(&family->matter, M_PI * mass / (4 * pow(family->matter.polytrope_radius, 3)), s);
    for (size_t i = 0; i < family->branches.count; i++)
        if (branch_has(family, family->branches.items[i], mass))
            return solve_on_branch(family, family->branches.items[i], mass, s);
    char asked[64];
    format_into(asked, sizeof asked, "star of %g solar masses", mass / SOLAR_MASS);
    return refuse_mass(family, asked);
}

mesopin_status family_heaviest_star(star_family *family, star *s)
{
    if (family->matter.polytrope_radius > 0)
        return bad_input("the Newtonian polytrope has no maximum mass: give --mass a number");
    if (family->heaviest + 1 == family->members.count)
        return refuse_mass(family, "maximum mass");
    return star_solve(&family->matter, family->members.items[family->heaviest].density, s);
}

/* A branch that begins or ends with the scan goes on beyond it. */
static bool lies_on(const star_family *family, branch b, const star *s)
{
    const family_member *m = family->members.items;
    return (b.first == 0 || s->central_density >= m[b.first].density * (1 - 1e-9)) &&
           (b.last + 1 == family->members.count || s->central_density <= m[b.last].density * (1 + 1e-9));
}

bool family_holds_stable(const star_family *family, const star *s)
{
    bool stable = false;
    for (size_t i = 0; i < family->branches.count; i++)
        stable |= lies_on(family, family->branches.items[i], s);
    return stable;
}

double family_twin_radius(star_family *family, const star *s)
{
    double radius = NAN;
    for (size_t i = 0; i < family->branches.count && family_holds_stable(family, s); i++) {
        branch b = family->branches.items[i];
        star *twin = !lies_on(family, b, s) && branch_has(family, b, s->mass) ? malloc(sizeof *twin) : NULL;
        if (twin && !solve_on_branch(family, b, s->mass, twin))
            radius = twin->radius;
        free(twin);
    }
    return radius;
}
