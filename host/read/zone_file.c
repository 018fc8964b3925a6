#include "read/zone_file.h"

#include "physics/constants.h"

#include <string.h>

/* No crust has more baryons a cubic fermi, nor fewer grams a cubic centimetre. */
#define MOST_BARYONS 1.0

/* No inner crust has a larger lattice constant, in fm, nor fewer nucleons in a cell. */
#define LEAST_NUCLEONS 125

/* Columns that say the same thing may differ by their rounding, and by the nucleons' binding energy. */
#define DENSITY_SLACK 0.05
#define RADIUS_SLACK 0.08

enum { LETTER_N = ZONE_INPUTS, LETTER_A, ZONE_NAME, ZONE_LABEL };

const column_kind zone_kinds[] = {
    [ZONE_DENSITY] = {DENSITY_NAMES, density_units},
    [ZONE_CHARGE] = {"Z|charge|protons|protonnumber|atomicnumber"},
    [ZONE_R_WS] = {"r_ws|rws|ws|wsradius|rcell|cellradius|wignerseitzradius|wignerseitz", length_units},
    [ZONE_R_N] = {"r_n|rn|rnuc|rnucleus|nuclearradius|nucleusradius", length_units},
    [ZONE_XI] = {"xi|coherencelength|coherence", length_units},
    [ZONE_E_P] = {"e_p|ep|epin|pinningenergy", energy_units},
    [ZONE_NUCLEONS] = {"A_cell|acell|atot|atotal|aws|nucleons"},
    [ZONE_BARYONS] = {BARYON_NAMES "|" DENSITY_NAMES, number_density_units},
    [ZONE_NEUTRONS] = {"N_cell|ncell|ntot|neutrons"},
    [ZONE_BETA] = {"beta"},
    [LETTER_N] = {"n", number_density_units},
    [LETTER_A] = {"a", length_units},
    [ZONE_NAME] = {"name|zonename"},
    [ZONE_LABEL] = {"zone|label|region|layer|id"},
    {0}};

static const char *const flags[] = {"--density", "--z", "--r-ws", "--r-n", "--xi", "--e-p", "--nucleons"};

static mesopin_status check_complete(const double values[ZONE_INPUTS])
{
    text names = {0}, options = {0};
    for (zone_input i = 0; i <= ZONE_E_P; i++) {
        if (isnan(values[i])) {
            text_add(&names, "%s%.*s", names.count ? ", " : "", (int)strcspn(zone_kinds[i].names, "|"),
                     zone_kinds[i].names);
            text_add(&options, "%s%s", options.count ? ", " : "", flags[i]);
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

const char *zone_label(const sheet *s, size_t row, int column)
{
    const char *label = sheet_text(s, row, column);
    return label + (label[0] == '\'' && label[1] && strchr("=+-@'.0123456789", label[1]));
}

static double greatest_in(const sheet *s, int column)
{
    double most = -INFINITY;
    for (size_t row = 0; row < s->lines.count; row++)
        most = fmax(most, sheet_raw_number(s, row, column));
    return most * sheet_heading(s, column).scale;
}

static bool has_unit_in(const sheet *s, int column, const unit *units)
{
    heading h = sheet_heading(s, column);
    return !isnan(heading_factor(&h, units));
}

/* `n` is a baryon density or a count of neutrons, and `a` a lattice constant or a count of nucleons. Their case
 * is no guide, since headers are often all in one. The unit decides, or else the numbers. A column with a plain
 * name goes first. */
static void place_unclear_columns(const sheet *s, int places[ZONE_INPUTS])
{
    int n = -1, a = -1, *density = &places[ZONE_DENSITY];
    if (*density >= 0 && has_unit_in(s, *density, number_density_units)) {
        places[ZONE_BARYONS] = places[ZONE_BARYONS] < 0 ? *density : places[ZONE_BARYONS];
        *density = -1;
    }
    for (int i = (int)s->columns; i-- > 0;) {
        const heading *h = &s->headings[i];
        if (!strcmp(h->name, "n")) {
            bool is_density = has_unit_in(s, i, number_density_units) || greatest_in(s, i) < MOST_BARYONS ||
                              greatest_in(s, i) > 1e6;
            n = is_density ? n : i;
            places[ZONE_BARYONS] = is_density && places[ZONE_BARYONS] < 0 ? i : places[ZONE_BARYONS];
        }
        if (!strcmp(h->name, "a") && !has_unit_in(s, i, length_units) &&
            (strchr(h->written, 'A') || greatest_in(s, i) >= LEAST_NUCLEONS))
            a = i;
    }
    places[ZONE_NEUTRONS] =
        places[ZONE_NEUTRONS] >= 0 || places[ZONE_NUCLEONS] >= 0 ? places[ZONE_NEUTRONS] : n;
    /* Beside the neutrons of a whole cell, a smaller A is the nucleus's. */
    bool is_of_nucleus =
        a >= 0 && places[ZONE_NEUTRONS] >= 0 && greatest_in(s, a) < greatest_in(s, places[ZONE_NEUTRONS]);
    places[ZONE_NUCLEONS] = places[ZONE_NUCLEONS] >= 0 || is_of_nucleus ? places[ZONE_NUCLEONS] : a;
}

static mesopin_status find_columns(const sheet *s, const double constants[ZONE_INPUTS], sheet_column *columns)
{
    if (!s->has_header) {
        error_set(
            "%s has no header that names its columns. A crust needs density, Z, r_ws, r_n, xi and e_p, as "
            "columns or as constants (--xi, --e-p)",
            s->name);
        return sheet_advise_names(s);
    }
    int places[ZONE_INPUTS];
    mesopin_status status = MESOPIN_OK;
    for (zone_input i = 0; i < ZONE_INPUTS && !status; i++)
        status = sheet_find(s, i == ZONE_BARYONS ? BARYON_NAMES : zone_kinds[i].names, &places[i]);
    if (!status)
        place_unclear_columns(s, places);
    for (zone_input i = 0; i < ZONE_INPUTS && !status; i++) {
        status = sheet_take_column(s, places[i], &zone_kinds[i], &columns[i]);
        if (!status && places[i] >= 0 && i < COUNT_OF(flags) && !isnan(constants[i]))
            status = bad_input("%s has the column %s, and %s gives it too: leave one out", s->name,
                               s->headings[places[i]].written, flags[i]);
    }
    return status;
}

/* A column that only serves as a check may have gaps. */
static mesopin_status read_inputs(const sheet *s, size_t row, const sheet_column *columns,
                                  double values[ZONE_INPUTS])
{
    mesopin_status status = MESOPIN_OK;
    bool lacks_radius = columns[ZONE_R_WS].index < 0 && isnan(values[ZONE_R_WS]);
    for (zone_input i = 0; i < ZONE_INPUTS && !status; i++) {
        bool needed = i <= ZONE_E_P ||
                      (i == ZONE_BARYONS ? columns[ZONE_DENSITY].index < 0 : i != ZONE_BETA && lacks_radius);
        if (columns[i].index >= 0 && needed)
            status = sheet_number(s, row, columns[i], &values[i]);
        else if (columns[i].index >= 0)
            values[i] = sheet_raw_number(s, row, columns[i].index) * columns[i].factor;
    }
    return status;
}

static bool is_outer_crust(const sheet *s, size_t row, const sheet_column *columns)
{
    sheet_column c = columns[ZONE_DENSITY].index >= 0 ? columns[ZONE_DENSITY] : columns[ZONE_BARYONS];
    double density = c.index < 0 ? NAN : sheet_raw_number(s, row, c.index) * c.factor;
    density *= columns[ZONE_DENSITY].index >= 0 ? 1 : PER_CUBIC_FERMI * NEUTRON_MASS;
    return density >= MOST_BARYONS && density < DRIP_DENSITY;
}

static mesopin_status add_zone(const sheet *s, size_t row, int label, const double values[ZONE_INPUTS],
                               bool clamp, zone_array *zones)
{
    zone z = {0};
    if (label < 0 || !zone_label(s, row, label)[0])
        format_into(z.name, sizeof z.name, "%zu", zones->count + 1);
    else if (format_into(z.name, sizeof z.name, "%s", zone_label(s, row, label)) >= ZONE_NAME_SIZE)
        return bad_input("the name is longer than %d bytes: shorten it", ZONE_NAME_SIZE - 1);
    /* The notes of a long table would bury the result. */
    enum { MOST_NOTES = 24 };
    mesopin_status status =
        zone_from_inputs(values, clamp, &z, mesopin_table_note(s->report, MOST_NOTES) ? NULL : s->report);
    if (status && strstr(mesopin_last_error(), "the zone lacks"))
        return sheet_advise_names(s);
    return status || array_push(zones, z) ? status : no_memory();
}

mesopin_status zones_from_sheet(const sheet *s, const double constants[ZONE_INPUTS], bool clamp,
                                zone_array *zones)
{
    sheet_column columns[ZONE_INPUTS] = {0};
    int label = -1;
    size_t outer = 0;
    mesopin_status status = find_columns(s, constants, columns);
    /* Of a number and a name, the name says more. */
    status = status ? status : sheet_find(s, zone_kinds[ZONE_NAME].names, &label);
    if (!status && label < 0)
        status = sheet_find(s, zone_kinds[ZONE_LABEL].names, &label);
    for (size_t row = 0; row < s->lines.count && !status; row++)
        outer += is_outer_crust(s, row, columns);
    /* If all are, the unit is the likelier fault, and each zone says so. */
    outer = outer == s->lines.count ? 0 : outer;
    for (size_t row = 0; row < s->lines.count && !status; row++) {
        double values[ZONE_INPUTS];
        memcpy(values, constants, sizeof values);
        if (!outer || !is_outer_crust(s, row, columns)) {
            status = read_inputs(s, row, columns, values);
            status = status ? status : sheet_blame(s, row, add_zone(s, row, label, values, clamp, zones));
        }
    }
    if (!status && outer)
        table_note(s->report,
                   "%s: %zu row%s below neutron drip (%g g/cm3) %s left out, as the outer crust has no "
                   "superfluid to pin",
                   s->name, outer, outer == 1 ? "" : "s", DRIP_DENSITY, outer == 1 ? "is" : "are");
    if (!status && zones->items[0].r_ws_is_derived)
        table_note(
            s->report,
            "%s has no r_ws, so that is from the density and the nucleons, taken as those of the whole cell",
            s->name);
    return status;
}
