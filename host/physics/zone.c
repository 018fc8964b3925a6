#include "physics/zone.h"

#include "base/text.h"
#include "physics/constants.h"

#include <string.h>

/* The outer range is wide enough for any crust, and the inner one holds those that have been published. */
typedef struct {
    const char *name, *unit;
    double value, least, most, usual_least, usual_most;
} zone_value;
enum { ZONE_VALUES = 8 };

/* In MeV. A smaller pinning energy counts as none. */
#define LEAST_ENERGY 1e-5

static zone_value value_of(const zone *z, int which)
{
    const zone_value all[ZONE_VALUES] = {
        {"density", " g/cm3", z->density, 1e6, 1e16, DRIP_DENSITY, 2.5e14},
        {"Z", "", z->charge, 1, 1e4, 5, 300},
        {"r_ws", " fm", z->r_ws, 1, 1e4, 5, 100},
        {"r_n", " fm", z->r_n, 0.01, 1e3, 2, 40},
        {"xi", " fm", z->xi, 0.01, isnan(z->gap) ? 1e5 : INFINITY, 1, isnan(z->gap) ? 1000 : INFINITY},
        {"|e_p|", " MeV", fabs(z->e_p), 0, 1e3, zone_pins(z) && isnan(z->gap) ? 1e-3 : 0, 20},
        {"n_free", " 1/fm3", z->n_free, 0, 1.05 * baryons_of_density(z->density), 0, 1},
        {"tension", " MeV/fm", z->own_tension, 1e-6, 1e6, 1e-3, 1e3}};
    return all[which];
}

static mesopin_status check_inputs(const zone *z)
{
    for (int i = 0; i < ZONE_VALUES; i++) {
        zone_value v = value_of(z, i);
        if (v.value < v.least || v.value > v.most)
            return bad_input("zone %s: %s is %g, but must be from %g to %g%s: check the value and its unit",
                             z->name, v.name, v.value, v.least, v.most, v.unit);
    }
    if (z->r_n >= z->r_ws)
        return bad_input("zone %s: r_n is %g fm and r_ws %g fm, but a nucleus must fit in its cell: check "
                         "both, and their units",
                         z->name, z->r_n, z->r_ws);
    double nucleons = 4 * M_PI / 3 * pow(z->r_ws, 3) * baryons_of_density(z->density);
    if (nucleons < z->charge && z->density >= DRIP_DENSITY)
        return bad_input("zone %s: the density and r_ws put %.3g nucleons in a cell, which is fewer than its "
                         "%g protons: check them, and their units",
                         z->name, nucleons, z->charge);
    return MESOPIN_OK;
}

bool zone_is_unusual(const zone *z, char *why, size_t size)
{
    for (int i = 0; i < ZONE_VALUES; i++) {
        zone_value v = value_of(z, i);
        if (v.value < v.usual_least || v.value > v.usual_most)
            return format_into(why, size,
                               "%s is %g%s, far outside the %g to %g of an inner crust: is its unit right?",
                               v.name, v.value, v.unit, v.usual_least, v.usual_most);
    }
    return z->r_0 > z->r_ws &&
           format_into(
               why, size,
               "nuclei would be pulled %.3g fm, out of their cells: are the units of e_p and r_ws right?",
               z->r_0);
}

mesopin_status zone_derive(zone *z, bool clamp)
{
    mesopin_status status = check_inputs(z);
    if (status)
        return status;
    double r_0 = sqrt(2 * fabs(z->e_p) * pow(z->r_ws, 3) / (z->charge * z->charge * CHARGE_SQUARED_MEV_FM));
    z->pinning = z->e_p < 0 ? NUCLEAR : INTERSTITIAL;
    z->r_0 = r_0;
    z->remarks |= fabs(z->e_p) < LEAST_ENERGY ? HAS_NO_ENERGY : 0;
    if (!zone_pins(z)) {
        z->gamma = z->r_0 = z->radius = NAN;
        z->e_eff = 0;
    } else if (z->pinning == NUCLEAR) {
        z->remarks |= clamp || !(z->xi < z->r_n) ? 0
                      : z->xi - z->r_n + r_0 > 0 ? CORE_IS_NARROW
                                                 : RADIUS_IS_CLAMPED;
        clamp |= (z->remarks & RADIUS_IS_CLAMPED) != 0;
        double gamma = z->gamma = z->xi < z->r_n ? 0 : z->xi - z->r_n;
        z->radius = ((clamp ? gamma : z->xi - z->r_n) + r_0) / z->r_ws;
        z->e_eff = z->e_p * (gamma * gamma + 4 * gamma * r_0 / 3 + r_0 * r_0 / 2) / pow(gamma + r_0, 2);
    } else {
        z->gamma = z->xi + z->r_n;
        double ratio = r_0 / z->gamma;
        z->radius = z->gamma / z->r_ws;
        z->e_eff = z->e_p * (ratio <= 1 ? 1 - 4 * ratio / 3 + ratio * ratio / 2 : 1 / (6 * ratio * ratio));
    }
    return MESOPIN_OK;
}

double zone_tension(const zone *z)
{
    return !isnan(z->own_tension)
               ? z->own_tension
               : PAPER_TENSION_FACTOR * z->density * CIRCULATION * CIRCULATION / (4 * M_PI) * FERMI / MEV;
}

double zone_rigid_length(const zone *z)
{
    return zone_pins(z) ? 2 * zone_tension(z) * z->r_ws / fabs(z->e_p) : NAN;
}

double zone_unpinning_length(const zone *z)
{
    return zone_tension(z) * z->radius * z->radius * z->r_ws / fabs(z->e_p);
}

double zone_force_unit(const zone *z)
{
    return z->e_eff * MEV / pow(z->r_ws * FERMI, 2);
}

double zone_critical_velocity(const zone *z, double force)
{
    return force == 0 ? 0 : z->superfluid > 0 ? force / zone_magnus_force(z) : NAN;
}

double zone_line_force_unit(const zone *z)
{
    return fabs(z->e_p) * MEV / pow(z->r_ws * FERMI, 2);
}

double zone_magnus_force(const zone *z)
{
    return z->superfluid * z->density * CIRCULATION;
}

double zone_free_share(const zone *z)
{
    return density_of_baryons(z->n_free) / z->density;
}

/* Maxwell's formula. The clusters fill a part of the cell, and have an excess of neutrons over the free ones.
 */
double zone_hydrodynamic_share(const zone *z)
{
    double baryons = baryons_of_density(z->density), part = pow(z->r_n / z->r_ws, 3);
    double excess = (baryons - 3 * z->charge / (4 * M_PI * pow(z->r_ws, 3)) - z->n_free) / part;
    return z->n_free == 0
               ? 0
               : zone_free_share(z) * (1 + 3 * part * excess / (excess + 3 * z->n_free - part * excess));
}

void zone_names_add(zone_names *list, const zone *z)
{
    for (size_t i = 0; i < list->count && i < COUNT_OF(list->names); i++)
        if (!strcmp(list->names[i], z->name))
            return;
    if (list->count < COUNT_OF(list->names))
        memcpy(list->names[list->count], z->name, sizeof z->name);
    list->count++;
}

const char *zone_names_text(zone_names *list)
{
    format_into(list->words, sizeof list->words, "zone%s %s%s%s%s%s%s", list->count > 1 ? "s" : "",
                list->names[0], list->count > 1 ? ", " : "", list->names[1], list->count > 2 ? ", " : "",
                list->names[2], list->count > 3 ? " and more" : "");
    return list->words;
}
