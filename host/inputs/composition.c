#include "inputs/composition.h"

#include "physics/constants.h"

#include <string.h>

/* Columns that say the same thing may differ by their rounding, and by the nucleons' binding energy. */
#define DENSITY_SLACK 0.05
#define RADIUS_SLACK 0.08

static mesopin_status check_complete(const double values[ZONE_INPUTS])
{
    text names = {0}, options = {0};
    for (zone_input i = 0; i <= ZONE_E_P; i++) {
        if (isnan(values[i])) {
            text_add(&names, "%s%.*s", names.count ? ", " : "", (int)strcspn(zone_kinds[i].names, "|"),
                     zone_kinds[i].names);
            text_add(&options, "%s%s", options.count ? ", " : "", zone_flags[i]);
        }
    }
    mesopin_status status = MESOPIN_OK;
    if (names.count || names.failed)
        status =
            bad_input("the zone lacks %s: give each as a column of --zones or as a constant (%s)%s",
                      text_string(&names), text_string(&options),
                      isnan(values[ZONE_R_WS]) ? "; r_ws can also come from the cell's nucleons, A_cell" : "");
    free(names.items);
    free(options.items);
    return status;
}

static double cell_radius(double nucleons, double baryons)
{
    return cbrt(3 * nucleons / (4 * M_PI * baryons));
}

/* Holds against each other the inputs that say the same thing. Those that are missing are NaN, and pass. */
static void compare_inputs(const double v[ZONE_INPUTS], const zone *z, mesopin_table *report)
{
    double from_baryons = v[ZONE_BARYONS] * PER_CUBIC_FERMI * NEUTRON_MASS,
           sum = v[ZONE_NEUTRONS] + v[ZONE_CHARGE];
    double nucleons = isnan(v[ZONE_NUCLEONS]) ? sum : v[ZONE_NUCLEONS];
    double from_nucleons = cell_radius(nucleons, z->density / (PER_CUBIC_FERMI * NEUTRON_MASS));
    if (fabs(from_baryons / z->density - 1) > DENSITY_SLACK)
        table_doubt(report,
                    "zone %s: n_b gives a density of %.3g g/cm3, which disagrees with the %.3g that is used: "
                    "check their units",
                    z->name, from_baryons, z->density);
    if (fabs(sum / v[ZONE_NUCLEONS] - 1) > DENSITY_SLACK)
        table_doubt(report, "zone %s: N + Z is %g, which disagrees with the %g nucleons that are used", z->name,
                    sum, v[ZONE_NUCLEONS]);
    if (fabs(from_nucleons / v[ZONE_R_WS] - 1) > RADIUS_SLACK)
        table_doubt(report,
                    "zone %s: the nucleons and the density give r_ws = %.3g fm, which disagrees with the %.3g "
                    "that is used. They may be those of the nucleus alone",
                    z->name, from_nucleons, z->r_ws);
    /* Deep in the crust, free neutrons outnumber the nucleus many times. */
    if (z->r_ws_is_derived && nucleons < (z->density > 5e12 ? 8 : z->density > 2e12 ? 4.5 : 0) * z->charge)
        table_doubt(report,
                    "zone %s: %g nucleons look like those of the nucleus, without the free neutrons of its "
                    "cell. If so, r_ws is far too small: give r_ws or A_cell",
                    z->name, nucleons);
}

mesopin_status zone_from_inputs(const double inputs[ZONE_INPUTS], bool clamp, zone *z, mesopin_table *report)
{
    double v[ZONE_INPUTS];
    memcpy(v, inputs, sizeof v);
    if (isnan(v[ZONE_DENSITY]))
        v[ZONE_DENSITY] = v[ZONE_BARYONS] * PER_CUBIC_FERMI * NEUTRON_MASS;
    if (isnan(v[ZONE_BARYONS]))
        v[ZONE_BARYONS] = v[ZONE_DENSITY] / (PER_CUBIC_FERMI * NEUTRON_MASS);
    if (isnan(v[ZONE_NUCLEONS]))
        v[ZONE_NUCLEONS] = v[ZONE_NEUTRONS] + v[ZONE_CHARGE];
    z->r_ws_is_derived = isnan(v[ZONE_R_WS]);
    if (z->r_ws_is_derived)
        v[ZONE_R_WS] = cell_radius(v[ZONE_NUCLEONS], v[ZONE_BARYONS]);
    z->beta = v[ZONE_BETA];
    z->density = v[ZONE_DENSITY];
    z->charge = v[ZONE_CHARGE];
    z->r_ws = v[ZONE_R_WS];
    z->r_n = v[ZONE_R_N];
    z->xi = v[ZONE_XI];
    z->e_p = v[ZONE_E_P];
    if (z->density > 0 && z->density < MOST_BARYONS)
        return bad_input(
            "zone %s: the density %g is not in g/cm3. If it counts baryons, call the column n_b or write "
            "its unit, as in density[1/fm3]",
            z->name, z->density);
    mesopin_status status = check_complete(v);
    status = status ? status : zone_derive(z, clamp);
    char doubt[ERROR_LENGTH];
    if (!status && zone_is_unusual(z, doubt, sizeof doubt))
        table_doubt(report, "zone %s: %s", z->name, doubt);
    if (!status)
        compare_inputs(inputs, z, report);
    return status;
}
