#include "inputs/composition.h"

#include "physics/constants.h"
#include "physics/pairing.h"
#include "physics/potential.h"

#include <string.h>

/* Columns that say the same thing may differ by their rounding, and by the nucleons' binding energy. */
#define DENSITY_SLACK 0.05
#define RADIUS_SLACK 0.08

/* In R_ws. A gap that is about to close gives a core that is wider than this, and so holds thousands of nuclei.
 */
#define WIDEST_CORE 25

/* No nucleus has a density outside these, in fm^-3. */
#define LEAST_CLUSTER_DENSITY 0.02
#define MOST_CLUSTER_DENSITY 0.3

static mesopin_status check_complete(const double values[ZONE_INPUTS], unsigned needed)
{
    text names = {0}, options = {0};
    for (zone_input i = 0; i <= ZONE_E_P; i++) {
        if (isnan(values[i]) && needed >> i & 1) {
            text_add(&names, "%s%s", names.count ? ", " : "", kind_name(&zone_kinds[i]).letters);
            text_add(&options, "%s%s", options.count ? ", " : "", zone_flags[i]);
        }
    }
    mesopin_status status = MESOPIN_OK;
    if (names.count || names.failed)
        status = bad_input(
            "the zone lacks %s: give each as a column of --zones or as a constant (%s)%s%s%s%s",
            text_string(&names), text_string(&options),
            isnan(values[ZONE_R_WS])
                ? "; r_ws can also come from the cell's nucleons, A_cell, or its volume, V_ws"
                : "",
            isnan(values[ZONE_R_N]) && needed >> ZONE_R_N & 1
                ? "; r_n can also come from the cluster's mass and density, A_cl and n_cl"
                : "",
            isnan(values[ZONE_XI]) && needed >> ZONE_XI & 1 ? "; --gap gives xi" : "",
            isnan(values[ZONE_E_P]) && needed >> ZONE_E_P & 1 ? "; --e-p interpolate gives a rough e_p" : "");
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
    double from_baryons = density_of_baryons(v[ZONE_BARYONS]), sum = v[ZONE_NEUTRONS] + v[ZONE_CHARGE];
    double nucleons = isnan(v[ZONE_NUCLEONS]) ? sum : v[ZONE_NUCLEONS];
    double from_nucleons = cell_radius(nucleons, baryons_of_density(z->density));
    if (fabs(from_baryons / z->density - 1) > DENSITY_SLACK)
        table_warn(report,
                   "zone %s: n_b gives a density of %.3g g/cm3, which disagrees with the %.3g that is used: "
                   "check their units",
                   z->name, from_baryons, z->density);
    if (fabs(sum / v[ZONE_NUCLEONS] - 1) > DENSITY_SLACK)
        table_warn(report, "zone %s: N + Z is %g, which disagrees with the %g nucleons that are used", z->name,
                   sum, v[ZONE_NUCLEONS]);
    if (fabs(from_nucleons / z->r_ws - 1) > RADIUS_SLACK)
        table_warn(report,
                   "zone %s: the nucleons and the density give r_ws = %.3g fm, which disagrees with the %.3g "
                   "that is used. They may be those of the nucleus alone",
                   z->name, from_nucleons, z->r_ws);
    /* Deep in the crust, free neutrons outnumber the nucleus many times. */
    if (z->remarks & CELL_IS_FROM_NUCLEONS && nucleons < (z->density > 5e12   ? 8
                                                          : z->density > 2e12 ? 4.5
                                                                              : 0) *
                                                             z->charge)
        table_warn(report,
                   "zone %s: %g nucleons look like those of the nucleus, without the free neutrons of its "
                   "cell. If so, r_ws is far too small: give r_ws or A_cell",
                   z->name, nucleons);
}

static mesopin_status derive_sizes(double v[ZONE_INPUTS], zone *z)
{
    if (isnan(v[ZONE_DENSITY]))
        v[ZONE_DENSITY] = density_of_baryons(v[ZONE_BARYONS]);
    if (isnan(v[ZONE_BARYONS]))
        v[ZONE_BARYONS] = baryons_of_density(v[ZONE_DENSITY]);
    if (isnan(v[ZONE_NUCLEONS]))
        v[ZONE_NUCLEONS] = v[ZONE_NEUTRONS] + v[ZONE_CHARGE];
    if (isnan(v[ZONE_R_WS]))
        v[ZONE_R_WS] = cell_radius(v[ZONE_VOLUME], 1);
    if (isnan(v[ZONE_R_WS])) {
        v[ZONE_R_WS] = cell_radius(v[ZONE_NUCLEONS], v[ZONE_BARYONS]);
        z->remarks |= CELL_IS_FROM_NUCLEONS;
    }
    if (isnan(v[ZONE_R_N]))
        v[ZONE_R_N] = cell_radius(v[ZONE_CLUSTER_MASS], v[ZONE_CLUSTER_DENSITY]);
    if (v[ZONE_CLUSTER_DENSITY] < LEAST_CLUSTER_DENSITY || v[ZONE_CLUSTER_DENSITY] > MOST_CLUSTER_DENSITY)
        return bad_input("zone %s: n_cl is %g, but a cluster has about 0.15 nucleons in a cubic fermi: check "
                         "the column and its unit",
                         z->name, v[ZONE_CLUSTER_DENSITY]);
    if (v[ZONE_DENSITY] > 0 && v[ZONE_DENSITY] < MOST_BARYONS)
        return bad_input("zone %s: the density %g is not in g/cm3. If it counts baryons, call the column n_b "
                         "or write its unit, as in density[1/fm3]",
                         z->name, v[ZONE_DENSITY]);
    if (v[ZONE_GAP] < 0)
        return bad_input("zone %s: the gap is %g MeV, but cannot be below 0", z->name, v[ZONE_GAP]);
    return MESOPIN_OK;
}

/* Leaves the value as it is without a curve. */
static void take_from_curve(const density_curve *c, const double v[ZONE_INPUTS], zone *z, double *value)
{
    bool is_held = false;
    if (c)
        *value = curve_at(c, c->is_against_k ? fermi_momentum(v[ZONE_FREE]) : log(v[ZONE_DENSITY]), &is_held);
    z->remarks |= is_held ? CURVE_IS_HELD : 0;
}

static void derive_pairing(double v[ZONE_INPUTS], const zone_recipe *recipe, zone *z)
{
    if (isnan(v[ZONE_FREE])) {
        v[ZONE_FREE] = usual_free_neutrons(v[ZONE_DENSITY]);
        z->remarks |= FREE_NEUTRONS_ARE_USUAL;
    }
    v[ZONE_GAP] = recipe->gap_fit >= 0 ? fitted_gap(recipe->gap_fit, v[ZONE_FREE]) : v[ZONE_GAP];
    take_from_curve(recipe->curves[GAP_CURVE], v, z, &v[ZONE_GAP]);
    take_from_curve(recipe->curves[XI_CURVE], v, z, &v[ZONE_XI]);
    take_from_curve(recipe->curves[E_P_CURVE], v, z, &v[ZONE_E_P]);
    if (v[ZONE_GAP] == 0 || (v[ZONE_GAP] > 0 && v[ZONE_FREE] == 0))
        z->remarks |= GAP_IS_CLOSED;
    else if (v[ZONE_GAP] > 0 && isnan(v[ZONE_XI]))
        v[ZONE_XI] = coherence_length(v[ZONE_FREE], v[ZONE_GAP]);
    z->remarks |= v[ZONE_GAP] > 0 && v[ZONE_XI] > WIDEST_CORE * v[ZONE_R_WS] ? CORE_IS_TOO_WIDE : 0;
    bool is_held = false;
    if (recipe->interpolates_e_p && zone_pins(z) && v[ZONE_XI] > 0)
        v[ZONE_E_P] = interpolated_pinning_energy(v[ZONE_DENSITY], v[ZONE_XI], &is_held);
    z->remarks |= is_held ? E_P_IS_HELD : 0;
}

mesopin_status zone_from_inputs(const double inputs[ZONE_INPUTS], const zone_recipe *recipe, zone *z,
                                bool *lacks_inputs, mesopin_table *report)
{
    double v[ZONE_INPUTS];
    memcpy(v, inputs, sizeof v);
    if (derive_sizes(v, z))
        return MESOPIN_BAD_INPUT;
    derive_pairing(v, recipe, z);
    z->beta = v[ZONE_BETA], z->density = v[ZONE_DENSITY], z->charge = v[ZONE_CHARGE];
    z->r_ws = v[ZONE_R_WS], z->r_n = v[ZONE_R_N], z->xi = v[ZONE_XI], z->e_p = v[ZONE_E_P] * recipe->e_p_factor;
    z->e_p_factor = recipe->e_p_factor;
    z->n_free = v[ZONE_FREE], z->gap = v[ZONE_GAP], z->own_tension = z->superfluid = NAN;
    memcpy(z->gap_model, recipe->gap_name, sizeof z->gap_model);
    /* A saved table of zones has the tension that its density gives. */
    if (fabs(v[ZONE_TENSION] / zone_tension(z) - 1) > 1e-3) {
        z->own_tension = v[ZONE_TENSION];
        z->remarks |= HAS_OWN_TENSION;
    }
    bool has_table = *z->potential ? word_index(SHAPE_NAMES, z->potential) < 0 : recipe->has_potential;
    const unsigned cell = 1U << ZONE_DENSITY | 1U << ZONE_R_WS, nucleus = 1U << ZONE_CHARGE | 1U << ZONE_R_N;
    mesopin_status status = check_complete(v, has_table ? cell : zone_pins(z) ? ~0U : cell | nucleus);
    *lacks_inputs = status;
    status = status ? status : zone_derive(z, recipe->clamp);
    char warning[ERROR_LENGTH];
    if (!status && zone_is_unusual(z, warning, sizeof warning))
        table_warn(report, "zone %s: %s", z->name, warning);
    if (!status)
        compare_inputs(inputs, z, report);
    return status;
}

void note_zone_remarks(const zone_array *zones, const zone_recipe *recipe, mesopin_table *report)
{
    static const struct {
        zone_remark remark;
        bool is_warning;
        const char *words;
    } notes[] = {
        {GAP_IS_CLOSED, false, "the gap is closed, so there is no superfluid, and the force is 0"},
        {CORE_IS_TOO_WIDE, true,
         "the gap is nearly closed, and xi is above 25 R_ws, where the models do not hold. The force is taken "
         "as 0"},
        {HAS_NO_ENERGY, false, "e_p is 0, so nothing pins, and the force is 0"},
        {CORE_IS_NARROW, false,
         "xi is below r_n, and the capture radius is xi - r_n + r_0, as in the paper. --clamp takes r_0"},
        {RADIUS_IS_CLAMPED, false,
         "xi is so far below r_n that xi - r_n + r_0 is not above 0, so the capture radius is r_0, as with "
         "--clamp"},
        {CELL_IS_FROM_NUCLEONS, false,
         "there is no r_ws, so that is from the density and the nucleons, taken as those of the whole cell"},
        {FREE_NEUTRONS_ARE_USUAL, false,
         "there is no n_free, so the share of free neutrons is taken from the paper's zones"},
        {E_P_IS_HELD, true,
         "the density or xi is outside the paper's values, so e_p is the nearest of them, and fades as "
         "1 / xi^2 where xi is longer"},
        {CURVE_IS_HELD, true,
         "a table of the gap, xi or e_p does not reach this density, so its end's value is used"},
        {HAS_OWN_TENSION, false, "the tension is that of the column tension"}};
    if (recipe->interpolates_e_p)
        table_warn(report, "e_p is an interpolation between ten published values, and no calculation for this "
                           "crust. Even its sign is uncertain");
    for (size_t i = 0; i < COUNT_OF(notes); i++) {
        zone_names list = {0};
        size_t count = 0;
        for (const zone *z = zones->items; z < array_end(zones); z++) {
            if (z->remarks & notes[i].remark) {
                zone_names_add(&list, z);
                count++;
            }
        }
        bool is_warning =
            notes[i].is_warning || (notes[i].remark == FREE_NEUTRONS_ARE_USUAL && !isnan(zones->items->gap));
        if (count == zones->count && count > 1)
            (is_warning ? table_warn : table_note)(report, "in all zones, %s", notes[i].words);
        else if (count > 1)
            (is_warning ? table_warn : table_note)(report, "%s (%zu of %zu rows): %s", zone_names_text(&list),
                                                   count, zones->count, notes[i].words);
        else if (count)
            (is_warning ? table_warn : table_note)(report, "%s: %s", zone_names_text(&list), notes[i].words);
    }
}
