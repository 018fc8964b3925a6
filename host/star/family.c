#include "star/family.h"

#include "base/error.h"
#include "base/minimum.h"
#include "physics/constants.h"

#include <stdatomic.h>

/* Below this central density lie white dwarfs. */
#define LEAST_CENTRAL_DENSITY 1e14
#define MOST_CENTRAL_DENSITY 1e17
#define POLYTROPE_LEAST_MASS (0.2 * SOLAR_MASS)
#define POLYTROPE_MOST_MASS (10 * SOLAR_MASS)

/* The lightest self-bound star that is scanned has this P / (rho c^2) at its centre. */
#define LEAST_BOUND_STIFFNESS 1e-3

/* Between white dwarfs and neutron stars the mass rises once more, with several modes unstable. Such a stretch
 * ends at a radius far above this. */
#define MOST_TOP_RADIUS (200 * KILOMETRE)

/* In log P. A dip in the mass begins where the density jumps, so the scan also stops there and just beyond. */
#define SCAN_STEP 0.2
#define LEAST_JUMP 0.05
#define PAST_JUMP 0.02

enum { KEPT_FAMILIES = 4 };

/* A family is taken out while it is in use, so neither threads nor a fork need a lock. */
static _Atomic(star_family *) kept[KEPT_FAMILIES];

static void family_free(star_family *family)
{
    for (size_t i = 0; family && i < family->members.count; i++)
        free(family->members.items[i].whole);
    if (family) {
        eos_free(&family->matter);
        free(family->members.items);
        free(family->branches.items);
    }
    free(family);
}

void family_release(star_family *family)
{
    for (int i = 0; i < KEPT_FAMILIES && family; i++)
        family = atomic_exchange(&kept[i], family);
    family_free(family);
}

static star_family *take_kept(int built_in, const eos *matter)
{
    for (int i = 0; i < KEPT_FAMILIES; i++) {
        star_family *own = atomic_exchange(&kept[i], NULL);
        if (own && (matter ? eos_is_same(matter, &own->matter) : own->built_in == built_in))
            return own;
        family_free(atomic_exchange(&kept[i], own));
    }
    return NULL;
}

/* The polytrope has no table, and P = rho^2 serves as well as its own law. */
double family_density_at(const star_family *family, double log_pressure)
{
    return family->matter.polytrope_radius > 0 ? exp(log_pressure / 2)
                                               : eos_density(&family->matter, log_pressure);
}

static family_member member_at(const star_family *family, double log_pressure)
{
    double density = family_density_at(family, log_pressure);
    return (family_member){log_pressure, density, star_size_at(&family->matter, density)};
}

static mesopin_status find_range(const eos *matter, double *from, double *to)
{
    if (matter->polytrope_radius > 0) {
        *from = 2 * log(M_PI * POLYTROPE_LEAST_MASS / (4 * pow(matter->polytrope_radius, 3)));
        *to = *from + 2 * log(POLYTROPE_MOST_MASS / POLYTROPE_LEAST_MASS);
        return MESOPIN_OK;
    }
    double least = eos_least_density(matter);
    *from = matter->is_self_bound ? log(LEAST_BOUND_STIFFNESS * least * LIGHT_SQUARED)
                                  : eos_log_pressure(matter, fmax(LEAST_CENTRAL_DENSITY, 1.02 * least));
    *to = eos_log_pressure(matter, MOST_CENTRAL_DENSITY);
    if (*from + SCAN_STEP > *to || eos_most_density(matter) < 1.5 * LEAST_CENTRAL_DENSITY)
        return bad_input(
            "the table covers %.3g to %.3g g/cm3, but a neutron star's centre needs 2e14 to 3e15: extend "
            "it to the core, or check its units",
            least, eos_most_density(matter));
    return MESOPIN_OK;
}

static double next_stop(const eos *matter, double last, double end)
{
    const double *p = matter->log_pressure.items, *rho = matter->log_density.items;
    double next = last + SCAN_STEP;
    for (size_t i = 1; i < matter->log_pressure.count; i++) {
        if (rho[i] - rho[i - 1] < LEAST_JUMP || p[i] - p[i - 1] > (rho[i] - rho[i - 1]) / 2)
            continue;
        double stop = p[i - 1] > last + PAST_JUMP / 2 ? p[i - 1] : p[i] + PAST_JUMP;
        next = stop > last + PAST_JUMP / 2 ? fmin(next, stop) : next;
    }
    /* A last short step shows whether the mass still rises at the table's end. */
    return last > end - 1.5 * PAST_JUMP ? end : next > end - 2 * PAST_JUMP ? end - PAST_JUMP : next;
}

static mesopin_status scan(star_family *family)
{
    double at = 0, end = 0;
    mesopin_status status = find_range(&family->matter, &at, &end);
    for (bool more = !status; more;) {
        family_member m = member_at(family, at);
        if (!isnan(m.size.mass) && !array_push(&family->members, m))
            return no_memory();
        more = at < end;
        at = next_stop(&family->matter, at, end);
    }
    return status;
}

typedef struct {
    const star_family *family;
    double sign;
} turn_search;

static double signed_mass(double log_pressure, void *context)
{
    const turn_search *s = context;
    return s->sign * member_at(s->family, log_pressure).size.mass / SOLAR_MASS;
}

/* Moves a member at which the mass turns onto the turn itself. */
static void settle_turn(star_family *family, size_t i, double sign)
{
    family_member *m = &family->members.items[i];
    double at = minimum_near(&(gsl_function){signed_mass, &(turn_search){family, sign}}, m[-1].log_pressure,
                             m->log_pressure, m[1].log_pressure, 2e-3);
    *m = member_at(family, at);
}

/* Past a maximum, stars are unstable. A minimum makes them stable again if the radius falls there; if it rises,
 * a second mode has become unstable (Bardeen, Thorne and Meltzer 1966). */
static mesopin_status find_branches(star_family *family)
{
    family_member *m = family->members.items;
    for (size_t first = 0, last = 0, count = family->members.count; first + 1 < count; first = last) {
        bool rises = m[first + 1].size.mass > m[first].size.mass;
        while (last + 1 < count && (m[last + 1].size.mass > m[last].size.mass) == rises)
            last++;
        bool follows_a_star = family->branches.count && m[family->heaviest].size.mass > 0.5 * SOLAR_MASS;
        if (!rises && follows_a_star && last + 1 < count && m[last + 1].size.radius > m[last - 1].size.radius)
            break;
        if (last + 1 < count)
            settle_turn(family, last, rises ? -1 : 1);
        if (!rises || m[last].size.radius > MOST_TOP_RADIUS)
            continue;
        if (!family->branches.count || m[last].size.mass > m[family->heaviest].size.mass)
            family->heaviest = last;
        family->reaches_maximum = last + 1 < count;
        if (!array_push(&family->branches, ((branch){first, last})))
            return no_memory();
    }
    return family->branches.count
               ? MESOPIN_OK
               : bad_input("the table gives no stable neutron star: check its columns and units");
}

mesopin_status family_of(eos matter, star_family **family)
{
    if ((*family = take_kept(-1, &matter)) || !(*family = calloc(1, sizeof **family))) {
        eos_free(&matter);
        return *family ? MESOPIN_OK : no_memory();
    }
    **family = (star_family){matter, -1};
    mesopin_status status = scan(*family);
    status = status ? status : find_branches(*family);
    if (status) {
        family_free(*family);
        *family = NULL;
    }
    return status;
}

mesopin_status family_of_built_in(eos_name name, star_family **family)
{
    if ((*family = take_kept((int)name, NULL)))
        return MESOPIN_OK;
    eos matter = {0};
    if (eos_built_in(name, &matter)) {
        eos_free(&matter);
        return MESOPIN_NO_MEMORY;
    }
    mesopin_status status = family_of(matter, family);
    if (!status)
        (*family)->built_in = (int)name;
    return status;
}

const star *family_star(star_family *family, size_t member)
{
    family_member *m = &family->members.items[member];
    if (m->whole)
        return m->whole;
    star *s = malloc(sizeof *s);
    if (s ? star_solve(&family->matter, m->density, s) : no_memory())
        free(s);
    else
        m->whole = s;
    return m->whole;
}
