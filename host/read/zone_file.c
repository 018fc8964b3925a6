#include "read/zone_file.h"

#include "physics/constants.h"

#include <string.h>

/* No inner crust has a larger lattice constant, in fm, nor fewer nucleons in a cell. */
#define LEAST_NUCLEONS 125

enum { ZONE_NAME = ZONE_INPUTS, ZONE_POTENTIAL, ZONE_LABEL, CLUSTER_CHARGE, LETTER_N, LETTER_A };

const column_kind zone_kinds[] = {
    [ZONE_DENSITY] = {DENSITY_NAMES, density_units},
    [ZONE_CHARGE] = {"Z|charge|protons|protonnumber|atomicnumber"},
    [ZONE_R_WS] = {"r_ws|rws|ws|wsradius|rcell|cellradius|wignerseitzradius|wignerseitz", length_units},
    [ZONE_R_N] = {"r_n|rn|rnuc|rnucleus|nuclearradius|nucleusradius", length_units},
    [ZONE_XI] = {XI_NAMES, length_units},
    [ZONE_E_P] = {E_P_NAMES, energy_units},
    [ZONE_NUCLEONS] = {"A_cell|acell|atot|atotal|aws|nucleons"},
    [ZONE_BARYONS] = {BARYON_NAMES "|" DENSITY_NAMES, number_density_units},
    [ZONE_NEUTRONS] = {"N_cell|ncell|ntot|neutrons"},
    [ZONE_BETA] = {"beta"},
    [ZONE_FREE] = {FREE_NAMES, number_density_units},
    [ZONE_TENSION] = {"tension|linetension", nuclear_force_units},
    [ZONE_GAP] = {GAP_COLUMN_NAMES, energy_units},
    [ZONE_VOLUME] = {"V_ws|vws|vcell|volume|cellvolume", volume_units},
    [ZONE_CLUSTER_MASS] = {"A_cl|acl|acluster|anuc|clustermass"},
    [ZONE_CLUSTER_DENSITY] = {"n_cl|ncl|ncluster|clusterdensity", number_density_units},
    [ZONE_POTENTIAL] = {"potential", .is_text = true},
    [CLUSTER_CHARGE] = {"Z_cl|zcl|zcluster"},
    [ZONE_NAME] = {"name|zonename", .is_text = true},
    [ZONE_LABEL] = {"zone|label|region|layer|id", .is_text = true},
    [LETTER_N] = {"n", number_density_units},
    [LETTER_A] = {"a", length_units},
    {0}};

const char *const zone_flags[ZONE_FLAGS] = {"--density", "--z",   "--r-ws",     "--r-n",
                                            "--xi",      "--e-p", "--nucleons", "--n-free"};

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

/* A column that stands in for another is sought only where that is missing, so that it cannot stop a table that
 * has both. */
static mesopin_status find_stand_ins(const sheet *s, unsigned given, sheet_column *columns)
{
    static const int stand_ins[][3] = {{ZONE_GAP, ZONE_GAP, ZONE_XI},
                                       {ZONE_VOLUME, ZONE_VOLUME, ZONE_R_WS},
                                       {ZONE_CLUSTER_MASS, ZONE_CLUSTER_MASS, ZONE_R_N},
                                       {ZONE_CLUSTER_DENSITY, ZONE_CLUSTER_DENSITY, ZONE_R_N},
                                       {CLUSTER_CHARGE, ZONE_CHARGE, ZONE_CHARGE},
                                       {ZONE_LABEL, ZONE_NAME, ZONE_NAME}};
    mesopin_status status = sheet_find(s, &zone_kinds[ZONE_NAME], &columns[ZONE_NAME]);
    for (size_t i = 0; i < COUNT_OF(stand_ins) && !status; i++) {
        int kind = stand_ins[i][0], place = stand_ins[i][1], missing = stand_ins[i][2];
        /* A saved table has a gap of 0 where it has no xi. */
        bool is_wanted =
            columns[missing].index < 0 || (kind == ZONE_GAP && sheet_column_called(s, "gap_model") >= 0);
        if (is_wanted && !(given >> missing & 1))
            status = sheet_find(s, &zone_kinds[kind], &columns[place]);
    }
    return status ? status : sheet_find(s, &zone_kinds[ZONE_POTENTIAL], &columns[ZONE_POTENTIAL]);
}

/* A flag replaces a column that --columns has not picked. */
static mesopin_status find_columns(const sheet *s, unsigned given, sheet_column *columns)
{
    if (!s->has_header)
        return sheet_lacks(
            s,
            "%s has no header that names its columns. A crust needs density, Z, r_ws and r_n. Give xi "
            "and e_p as columns too, "
            "or use --gap and --e-p",
            s->name);
    for (int i = ZONE_GAP; i < ZONE_INPUTS; i++)
        columns[i].index = -1;
    mesopin_status status = sheet_find_all(s, ZONE_GAP, columns);
    status = status ? status : find_letters(s, columns);
    for (int i = 0; i < ZONE_FLAGS && !status; i++) {
        const heading *h = columns[i].index < 0 || !(given >> i & 1) ? NULL : &s->headings[columns[i].index];
        if (h && (h->is_given || !s->columns_are_given))
            status = bad_input(
                "%s has the column %s, and %s gives it too: leave the flag out, or add --columns %d=-", s->name,
                h->written, i == ZONE_XI && given >> ZONE_GAP & 1 ? "--gap" : zone_flags[i],
                columns[i].index + 1);
        columns[i].index = h ? -1 : columns[i].index;
    }
    return status ? status : find_stand_ins(s, given, columns);
}

zone_row zone_row_start(const char *label, size_t row)
{
    zone_row fresh = {label, "", row};
    for (zone_input i = 0; i < ZONE_INPUTS; i++)
        fresh.values[i] = NAN;
    return fresh;
}

/* A column that only serves as a check may have gaps, and so may one that the row does without. */
static mesopin_status read_inputs(const sheet *s, const sheet_column *columns, unsigned given, zone_row *row)
{
    bool lacks_radius =
        columns[ZONE_R_WS].index < 0 && columns[ZONE_VOLUME].index < 0 && !(given >> ZONE_R_WS & 1);
    bool is_closed = sheet_raw_number(s, row->row, columns[ZONE_GAP].index) == 0;
    mesopin_status status = MESOPIN_OK;
    row->potential = sheet_label(s, row->row, columns[ZONE_POTENTIAL]);
    for (zone_input i = 0; i < ZONE_INPUTS && !status; i++) {
        bool is_spare = ((i == ZONE_XI || i == ZONE_E_P) && is_closed) ||
                        (*row->potential && i != ZONE_DENSITY && i != ZONE_R_WS && i <= ZONE_E_P);
        bool is_check = i == ZONE_BETA || (i == ZONE_BARYONS && columns[ZONE_DENSITY].index >= 0) ||
                        ((i == ZONE_NUCLEONS || i == ZONE_NEUTRONS) && !lacks_radius);
        status = sheet_cell(s, row->row, columns[i],
                            is_check                                                       ? CELL_CHECK
                            : is_spare && is_missing(sheet_label(s, row->row, columns[i])) ? CELL_UNUSED
                            : i == ZONE_FREE || i == ZONE_TENSION                          ? CELL_OPTIONAL
                                                                                           : CELL_REQUIRED,
                            &row->values[i]);
    }
    return status;
}

static bool is_outer_crust(const sheet *s, size_t row, const sheet_column *columns)
{
    sheet_column c = columns[ZONE_DENSITY].index >= 0 ? columns[ZONE_DENSITY] : columns[ZONE_BARYONS];
    double density = sheet_raw_number(s, row, c.index) * c.factor;
    density = columns[ZONE_DENSITY].index >= 0 ? density : density_of_baryons(density);
    return density >= MOST_BARYONS && density < DRIP_DENSITY;
}

mesopin_status zones_from_sheet(const sheet *s, unsigned given, zone_rows *rows)
{
    sheet_column columns[ZONE_POTENTIAL + 1] = {0};
    size_t outer = 0;
    mesopin_status status = find_columns(s, given, columns);
    for (size_t row = 0; row < s->lines.count && !status; row++)
        outer += is_outer_crust(s, row, columns);
    /* If all are, the unit is the likelier fault, and each zone says so. */
    outer = outer == s->lines.count ? 0 : outer;
    for (size_t row = 0; row < s->lines.count && !status; row++) {
        zone_row own = zone_row_start(sheet_label(s, row, columns[ZONE_NAME]), row);
        if (outer && is_outer_crust(s, row, columns))
            table_warn_line(s->report, s->name, s->lines.items[row],
                            "the density is below neutron drip (%g g/cm3), where there is no superfluid to "
                            "pin, so the row is left out",
                            DRIP_DENSITY);
        else if (!(status = read_inputs(s, columns, given, &own)) && !array_push(rows, own))
            status = no_memory();
    }
    return status;
}
