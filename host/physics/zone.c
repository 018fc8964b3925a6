#include "physics/zone.h"

#include "base/error.h"
#include "physics/constants.h"

/* x_n log(a / xi), taken as constant. */
#define TENSION_LOGARITHM 20

static mesopin_status check_inputs(const zone *z)
{
    /* Wide enough for any crust, and narrow enough to catch a wrong unit. */
    const struct {
        const char *name, *unit;
        double value, least, most;
    } inputs[] = {{"density", " g/cm3", z->density, 1e6, 1e16},
                  {"Z", "", z->charge, 1, 1e4},
                  {"r_ws", " fm", z->r_ws, 1, 1e4},
                  {"r_n", " fm", z->r_n, 0.01, 1e3},
                  {"xi", " fm", z->xi, 0.01, 1e5},
                  {"|e_p|", " MeV", fabs(z->e_p), 1e-5, 1e3}};
    for (size_t i = 0; i < COUNT_OF(inputs); i++)
        if (!(inputs[i].value >= inputs[i].least && inputs[i].value <= inputs[i].most))
            return bad_input("zone %s: %s is %g, but must be from %g to %g%s: check the value and its unit",
                             z->name, inputs[i].name, inputs[i].value, inputs[i].least, inputs[i].most,
                             inputs[i].unit);
    return MESOPIN_OK;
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
    return TENSION_LOGARITHM * z->density * CIRCULATION * CIRCULATION / (4 * M_PI) * FERMI / MEV;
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
