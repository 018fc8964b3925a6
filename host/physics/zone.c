#include "physics/zone.h"

#include "base/text.h"
#include "physics/constants.h"

/* The outer range is wide enough for any crust, and the inner one holds those that have been published. */
typedef struct {
    const char *name, *unit;
    double value, least, most, usual_least, usual_most;
} zone_value;
enum { ZONE_VALUES = 6 };

static zone_value value_of(const zone *z, int which)
{
    const zone_value all[ZONE_VALUES] = {{"density", " g/cm3", z->density, 1e6, 1e16, DRIP_DENSITY, 2.5e14},
                                         {"Z", "", z->charge, 1, 1e4, 5, 300},
                                         {"r_ws", " fm", z->r_ws, 1, 1e4, 5, 100},
                                         {"r_n", " fm", z->r_n, 0.01, 1e3, 2, 25},
                                         {"xi", " fm", z->xi, 0.01, 1e5, 1, 1000},
                                         {"|e_p|", " MeV", fabs(z->e_p), 1e-5, 1e3, 1e-3, 20}};
    return all[which];
}

static mesopin_status check_inputs(const zone *z)
{
    for (int i = 0; i < ZONE_VALUES; i++) {
        zone_value v = value_of(z, i);
        if (!(v.value >= v.least && v.value <= v.most))
            return bad_input("zone %s: %s is %g, but must be from %g to %g%s: check the value and its unit",
                             z->name, v.name, v.value, v.least, v.most, v.unit);
    }
    if (z->r_n >= z->r_ws)
        return bad_input("zone %s: r_n is %g fm and r_ws %g fm, but a nucleus must fit in its cell: check "
                         "both, and their units",
                         z->name, z->r_n, z->r_ws);
    double nucleons = 4 * M_PI / 3 * pow(z->r_ws * FERMI, 3) * z->density / NEUTRON_MASS;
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
    if (z->pinning == NUCLEAR) {
        double gamma = z->gamma = fmax(z->xi - z->r_n, 0);
        z->radius = ((clamp ? gamma : z->xi - z->r_n) + r_0) / z->r_ws;
        z->e_eff = z->e_p * (gamma * gamma + 4 * gamma * r_0 / 3 + r_0 * r_0 / 2) / pow(gamma + r_0, 2);
    } else {
        z->gamma = z->xi + z->r_n;
        double ratio = r_0 / z->gamma;
        z->radius = z->gamma / z->r_ws;
        z->e_eff = z->e_p * (ratio <= 1 ? 1 - 4 * ratio / 3 + ratio * ratio / 2 : 1 / (6 * ratio * ratio));
    }
    if (z->radius <= 0)
        return bad_input(
            "zone %s: the capture radius xi - r_n + r_0 is %.3g fm, as the nucleus is wider than the "
            "vortex: use --clamp to take r_c = r_0",
            z->name, z->radius * z->r_ws);
    return MESOPIN_OK;
}

double zone_tension(const zone *z)
{
    return PAPER_TENSION_FACTOR * z->density * CIRCULATION * CIRCULATION / (4 * M_PI) * FERMI / MEV;
}

double zone_rigid_length(const zone *z)
{
    return 2 * zone_tension(z) * z->r_ws / fabs(z->e_p);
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
    return force / (z->density * CIRCULATION);
}
