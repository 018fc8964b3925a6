#include "read/zone_file.h"

#include "physics/constants.h"

#include <string.h>

/* No inner crust has a larger lattice constant, in fm, nor fewer nucleons in a cell. */
#define LEAST_NUCLEONS 125

enum { ZONE_NAME = ZONE_INPUTS, ZONE_LABEL, LETTER_N, LETTER_A };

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
    [ZONE_NAME] = {"name|zonename"},
    [ZONE_LABEL] = {"zone|label|region|layer|id"},
    [LETTER_N] = {"n", number_density_units},
    [LETTER_A] = {"a", length_units},
    {0}};

const char *const zone_flags[ZONE_FLAGS] = {"--density", "--z",   "--r-ws",    "--r-n",
                                            "--xi",      "--e-p", "--nucleons"};

static double greatest_in(const sheet *s, int column)
{
    double most = -INFINITY;
    for (size_t row = 0; row < s->lines.count; row++)
        most = fmax(most, sheet_raw_number(s, row, column));
    return most * sheet_heading(s, column).scale;
}

/* `n` is a baryon density or a count of neutrons, and `a` a lattice constant or a count of nucleons. Their case
 * is no guide, since headers are often all in one. The unit decides, or else the numbers. A column with a plain
 * name goes first. */
static mesopin_status find_letters(const sheet *s, sheet_column *columns)
{
    int places[ZONE_INPUTS], a = -1;
    for (zone_input i = 0; i < ZONE_INPUTS; i++)
        places[i] = columns[i].index;
    for (int i = 0; i < (int)s->columns; i++) {
        heading h = sheet_heading(s, i);
        bool is_n = !strcmp(h.name, "n"),
             is_a = !strcmp(h.name, "a") && isnan(heading_factor(&h, length_units));
        double most = is_n || is_a ? greatest_in(s, i) : NAN;
        zone_input which = h.unit[0] && !isnan(heading_factor(&h, number_density_units)) ? ZONE_BARYONS
                           : most < MOST_BARYONS || most > 1e6                           ? ZONE_BARYONS
                                                                                         : ZONE_NEUTRONS;
        if (is_n && places[which] < 0 && (which == ZONE_BARYONS || places[ZONE_NUCLEONS] < 0))
            places[which] = i;
        a = a < 0 && is_a && (strchr(h.written, 'A') || most >= LEAST_NUCLEONS) ? i : a;
    }
    /* Beside the neutrons of a whole cell, a smaller A is the nucleus's. */
    bool is_of_nucleus =
        a >= 0 && places[ZONE_NEUTRONS] >= 0 && greatest_in(s, a) < greatest_in(s, places[ZONE_NEUTRONS]);
    places[ZONE_NUCLEONS] = places[ZONE_NUCLEONS] >= 0 || is_of_nucleus ? places[ZONE_NUCLEONS] : a;
    mesopin_status status = MESOPIN_OK;
    for (zone_input i = 0; i < ZONE_INPUTS && !status; i++)
        status = places[i] == columns[i].index ? status
                                               : sheet_take_column(s, places[i], &zone_kinds[i], &columns[i]);
    return status;
}

/* A flag replaces a column that --columns has not picked. */
static mesopin_status find_columns(const sheet *s, const double constants[ZONE_INPUTS], sheet_column *columns)
{
    if (!s->has_header) {
        error_set(
            "%s has no header that names its columns. A crust needs density, Z, r_ws, r_n, xi and e_p, as "
            "columns or as constants (--xi, --e-p)",
            s->name);
        return sheet_advise_names(s);
    }
    mesopin_status status = sheet_find_all(s, ZONE_NAME + 1, columns);
    status = status ? status : find_letters(s, columns);
    for (int i = 0; i < ZONE_FLAGS && !status; i++) {
        const heading *h = columns[i].index < 0 || isnan(constants[i]) ? NULL : &s->headings[columns[i].index];
        if (h && (h->is_given || !s->columns_are_given))
            status = bad_input(
                "%s has the column %s, and %s gives it too: leave the flag out, or add --columns %d=-", s->name,
                h->written, zone_flags[i], columns[i].index + 1);
        columns[i].index = h ? -1 : columns[i].index;
    }
    /* Of a number and a name, the name says more. */
    return status || columns[ZONE_NAME].index >= 0
               ? status
               : sheet_find(s, &zone_kinds[ZONE_LABEL], &columns[ZONE_NAME]);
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

mesopin_status zones_from_sheet(const sheet *s, const double constants[ZONE_INPUTS], zone_rows *rows)
{
    sheet_column columns[ZONE_NAME + 1] = {0};
    size_t outer = 0;
    mesopin_status status = find_columns(s, constants, columns);
    for (size_t row = 0; row < s->lines.count && !status; row++)
        outer += is_outer_crust(s, row, columns);
    /* If all are, the unit is the likelier fault, and each zone says so. */
    outer = outer == s->lines.count ? 0 : outer;
    for (size_t row = 0; row < s->lines.count && !status; row++) {
        zone_row own = {sheet_label(s, row, columns[ZONE_NAME]), row};
        memcpy(own.values, constants, sizeof own.values);
        if (!outer || !is_outer_crust(s, row, columns))
            status = read_inputs(s, row, columns, own.values) ? MESOPIN_BAD_INPUT
                     : array_push(rows, own)                  ? MESOPIN_OK
                                                              : no_memory();
    }
    if (!status && outer)
        table_note(s->report,
                   "%s: %zu row%s below neutron drip (%g g/cm3) %s left out, as the outer crust has no "
                   "superfluid to pin",
                   s->name, outer, outer == 1 ? "" : "s", DRIP_DENSITY, outer == 1 ? "is" : "are");
    return status;
}
