#include "io/zone_file.h"

#include "physics/constants.h"

#include <string.h>

/* No crust has more baryons a cubic fermi, nor fewer grams a cubic centimetre. */
#define MOST_BARYONS 1.0

static const struct {
    const char *name, *flag, *spellings;
    const unit *units;
} inputs_known[ZONE_INPUTS] = {
    [ZONE_DENSITY] = {"density", "--density", DENSITY_NAMES, density_units},
    [ZONE_CHARGE] = {"Z", "--z", "z|charge|protons|protonnumber|atomicnumber", NULL},
    [ZONE_R_WS] = {"r_ws", "--r-ws", "rws|ws|wsradius|rcell|cellradius|wignerseitzradius|wignerseitz",
                   length_units},
    [ZONE_R_N] = {"r_n", "--r-n", "rn|rnuc|rnucleus|nuclearradius|nucleusradius", length_units},
    [ZONE_XI] = {"xi", "--xi", "xi|coherencelength|coherence", length_units},
    [ZONE_E_P] = {"e_p", "--e-p", "ep|epin|pinningenergy", energy_units},
    [ZONE_NUCLEONS] = {"nucleons", "--nucleons", "a|acell|atot|nucleons", NULL},
    [ZONE_BARYONS] = {"n_b", "", "nb|nbar|baryondensity|numberdensity|baryonnumberdensity",
                      number_density_units},
    [ZONE_NEUTRONS] = {"N", "", "n|ncell|neutrons", NULL},
    [ZONE_BETA] = {"beta", "--beta", "beta", NULL}};

static mesopin_status check_complete(const double values[ZONE_INPUTS])
{
    text names = {0}, flags = {0};
    for (zone_input i = 0; i <= ZONE_E_P; i++) {
        if (isnan(values[i])) {
            text_add(&names, "%s%s", names.count ? ", " : "", inputs_known[i].name);
            text_add(&flags, "%s%s", flags.count ? ", " : "", inputs_known[i].flag);
        }
    }
    mesopin_status status = MESOPIN_OK;
    if (names.count || names.failed)
        status =
            bad_input("the zone lacks %s: give each as a column of --zones or as a constant (%s)%s",
                      text_string(&names), text_string(&flags),
                      isnan(values[ZONE_R_WS]) ? "; r_ws can also come from the cell's nucleons, A or N" : "");
    free(names.items);
    free(flags.items);
    return status;
}

mesopin_status zone_from_inputs(const double inputs[ZONE_INPUTS], bool clamp, zone *z)
{
    double v[ZONE_INPUTS];
    memcpy(v, inputs, sizeof v);
    if (isnan(v[ZONE_DENSITY]))
        v[ZONE_DENSITY] = v[ZONE_BARYONS] * PER_CUBIC_FERMI * NEUTRON_MASS;
    if (isnan(v[ZONE_BARYONS]))
        v[ZONE_BARYONS] = v[ZONE_DENSITY] / (PER_CUBIC_FERMI * NEUTRON_MASS);
    if (!isnan(v[ZONE_NEUTRONS] + v[ZONE_CHARGE]))
        v[ZONE_NUCLEONS] = v[ZONE_NEUTRONS] + v[ZONE_CHARGE];
    z->r_ws_is_derived = isnan(v[ZONE_R_WS]);
    if (z->r_ws_is_derived)
        v[ZONE_R_WS] = cbrt(3 * v[ZONE_NUCLEONS] / (4 * M_PI * v[ZONE_BARYONS]));
    z->beta = v[ZONE_BETA];
    z->density = v[ZONE_DENSITY];
    z->charge = v[ZONE_CHARGE];
    z->r_ws = v[ZONE_R_WS];
    z->r_n = v[ZONE_R_N];
    z->xi = v[ZONE_XI];
    z->e_p = v[ZONE_E_P];
    mesopin_status status = check_complete(v);
    if (!status && z->density > 0 && z->density < MOST_BARYONS)
        return bad_input(
            "zone %s: the density %g is not in g/cm3. If it counts baryons, call the column n_b or write "
            "its unit, as in density[1/fm3]",
            z->name, z->density);
    return status ? status : zone_derive(z, clamp);
}

const char *zone_label(const sheet *s, size_t row, int column)
{
    const char *label = sheet_text(s, row, column);
    return label + (label[0] == '\'' && label[1] && strchr("=+-@'.0123456789", label[1]));
}

static mesopin_status find_columns(const sheet *s, const double constants[ZONE_INPUTS], sheet_column *columns)
{
    if (!s->headings)
        return bad_input(
            "%s has no header that names its columns. A crust needs density, Z, r_ws, r_n, xi and e_p: "
            "add a header line or give --columns, and give a missing column as a constant (--xi, --e-p)",
            s->name);
    mesopin_status status = MESOPIN_OK;
    for (zone_input i = 0; i < ZONE_INPUTS && !status; i++) {
        status = sheet_find(s, inputs_known[i].spellings, &columns[i].index);
        const heading *h = columns[i].index >= 0 ? &s->headings[columns[i].index] : NULL;
        /* A "density" or an "n" in 1/fm3 is the baryon density. */
        if (h && (i == ZONE_DENSITY || i == ZONE_NEUTRONS) && !isnan(heading_factor(h, number_density_units))) {
            columns[ZONE_INPUTS] = (sheet_column){columns[i].index, heading_factor(h, number_density_units)};
            columns[i].index = -1;
        } else if (!status) {
            status =
                sheet_find_numbers(s, inputs_known[i].spellings, inputs_known[i].units, false, &columns[i]);
        }
        if (!status && h && i != ZONE_BETA && !isnan(constants[i]))
            status = bad_input("%s has the column %s, and %s gives it too: leave one out", s->name,
                               inputs_known[i].name, inputs_known[i].flag);
    }
    if (columns[ZONE_BARYONS].index < 0)
        columns[ZONE_BARYONS] = columns[ZONE_INPUTS];
    return status;
}

static mesopin_status read_zone(const sheet *s, size_t row, const sheet_column *columns,
                                const double constants[ZONE_INPUTS], bool clamp, zone *z)
{
    double values[ZONE_INPUTS];
    mesopin_status status = MESOPIN_OK;
    for (zone_input i = 0; i < ZONE_INPUTS && !status; i++) {
        values[i] = constants[i];
        bool needed = i <= ZONE_E_P || (i == ZONE_BARYONS && columns[ZONE_DENSITY].index < 0) ||
                      (i != ZONE_BETA && columns[ZONE_R_WS].index < 0 && isnan(constants[ZONE_R_WS]));
        if (columns[i].index >= 0 && needed)
            status = sheet_number(s, row, columns[i], &values[i]);
    }
    if (columns[ZONE_BETA].index >= 0 &&
        !field_number(sheet_text(s, row, columns[ZONE_BETA].index), &values[ZONE_BETA]))
        values[ZONE_BETA] = NAN;
    return status ? status : sheet_blame(s, row, zone_from_inputs(values, clamp, z));
}

mesopin_status zones_from_sheet(const sheet *s, const double constants[ZONE_INPUTS], bool clamp,
                                zone_array *zones)
{
    sheet_column columns[ZONE_INPUTS + 1] = {[ZONE_INPUTS] = {-1, 1}};
    int label = -1;
    mesopin_status status = find_columns(s, constants, columns);
    /* Of a number and a name, the name says more. */
    status = status ? status : sheet_find(s, "name|zonename", &label);
    if (!status && label < 0)
        status = sheet_find(s, ZONE_LABEL_NAMES, &label);
    for (size_t row = 0; row < s->lines.count && !status; row++) {
        zone z = {0};
        if (label < 0 || !zone_label(s, row, label)[0])
            format_into(z.name, sizeof z.name, "%zu", row + 1);
        else if (format_into(z.name, sizeof z.name, "%s", zone_label(s, row, label)) >= ZONE_NAME_SIZE)
            return sheet_blame(s, row,
                               bad_input("the name is longer than %d bytes: shorten it", ZONE_NAME_SIZE - 1));
        status = read_zone(s, row, columns, constants, clamp, &z);
        if (!status && !array_push(zones, z))
            status = no_memory();
    }
    return status;
}
