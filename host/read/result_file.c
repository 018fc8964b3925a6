#include "read/result_file.h"

#include "physics/constants.h"
#include "read/layer_columns.h"
#include "read/sheet_cases.h"
#include "read/zone_file.h"

/* The strongest pinning of any published model lies well within these, in dyn/cm. */
#define LEAST_USUAL_PEAK 1e13
#define MOST_USUAL_PEAK 1e20

enum { AVERAGE_LENGTH, RADIUS, VALUE, ORIENTATIONS, VALUE_ERROR, SIGMA, AVERAGE_CHAINED, AVERAGE_NUMBERS };
const column_kind average_kinds[] = {{"length|l"},
                                     {"radius|rc"},
                                     {"f_tilde|ftilde|absftilde"},
                                     {"orientations"},
                                     {"f_tilde_err|ftildeerr"},
                                     {"sigma"},
                                     {"chained", ratio_units},
                                     {"regime", .is_text = true},
                                     {0}};

enum {
    DENSITY,
    FORCE,
    FORCE_ERROR,
    LENGTH,
    BETA,
    CHAINED,
    BARYONS,
    DRAG,
    FORCE_NUMBERS,
    ZONE = FORCE_NUMBERS,
    POTENTIAL,
    FORCE_COLUMNS
};
const column_kind force_kinds[] = {{DENSITY_NAMES, density_units},
                                   {"force|f|fl|fp|fpin|pinningforce|absforce", force_units},
                                   {"force_err|forceerr|ferr", force_units},
                                   {"length|l"},
                                   {"beta"},
                                   {"chained", ratio_units},
                                   {BARYON_NAMES "|" DENSITY_NAMES, number_density_units},
                                   {"drag"},
                                   {"zone", .is_text = true},
                                   {"potential", .is_text = true},
                                   {"r_ws|rws", length_units},
                                   {"r_n|rn", length_units},
                                   {"xi", length_units},
                                   {"n_free|nfree", number_density_units},
                                   {"gap_model|gapmodel", .is_text = true},
                                   {"sigma", force_units},
                                   {0}};

/* `required` has a bit for each kind. */
static mesopin_status read_all(const sheet *s, size_t row, const sheet_column *columns, size_t count,
                               unsigned required, double *values)
{
    for (size_t i = 0; i < count; i++) {
        if (required >> i & 1 && columns[i].index < 0)
            return sheet_lacks(s, "%s has no column '%s'", s->name, kind_name(&s->kinds[i]).letters);
        if (sheet_cell(s, row, columns[i], required >> i & 1 ? CELL_REQUIRED : CELL_OPTIONAL, &values[i]))
            return MESOPIN_BAD_INPUT;
    }
    return MESOPIN_OK;
}

int saved_average_order(const void *a, const void *b)
{
    const saved_average *p = a, *q = b;
    int by_length = compare_doubles(&p->length, &q->length);
    return by_length ? by_length : (int)p->pinning - (int)q->pinning;
}

static mesopin_status read_regime(const sheet *s, size_t row, int column, saved_average *a)
{
    if (column < 0) {
        a->pinning = a->f_tilde < 0 ? NUCLEAR : INTERSTITIAL;
        return MESOPIN_OK;
    }
    int index = word_index(REGIME_NAMES "|np|ip", sheet_text(s, row, column));
    a->pinning = (regime)(index % REGIMES);
    return index >= 0 ? MESOPIN_OK
                      : bad_input("the regime is '%.40s', but must be nuclear or interstitial",
                                  sheet_text(s, row, column));
}

mesopin_status averages_read(sheet_source source, mesopin_table *report, saved_averages *rows,
                             const char **weights)
{
    OWNED_SHEET *s = NULL;
    mesopin_status status = sheet_read(source, average_kinds, report, &s);
    const unsigned required = 1 << RADIUS | 1 << VALUE;
    sheet_column columns[AVERAGE_NUMBERS + 1]; /* the last is the regime */
    status = status ? status : sheet_find_all(s, COUNT_OF(columns), columns);
    for (size_t row = 0, errors = VALUE_ERROR; !status && row < s->lines.count; row++) {
        double v[AVERAGE_NUMBERS];
        if ((status = read_all(s, row, columns, AVERAGE_NUMBERS, required, v)))
            break;
        while (row == 0 && errors <= SIGMA && isnan(v[errors]))
            errors++;
        *weights = errors == VALUE_ERROR ? "f_tilde_err" : errors == SIGMA ? "sigma" : "an assumed error of 5%";
        if (errors > SIGMA)
            table_warn(s->report,
                       "%s has neither f_tilde_err nor sigma, so the fit's errors and chi2 rest on a guess",
                       s->name);
        saved_average a = {v[AVERAGE_LENGTH],
                           v[RADIUS],
                           v[VALUE],
                           errors <= SIGMA ? v[errors] : 0.05 * fabs(v[VALUE]),
                           isnan(v[ORIENTATIONS]) ? 0 : v[ORIENTATIONS],
                           v[AVERAGE_CHAINED]};
        status = read_regime(s, row, columns[AVERAGE_NUMBERS].index, &a);
        if (!status && !(a.radius > 0 && a.error > 0 && (columns[AVERAGE_LENGTH].index < 0 || a.length > 0)))
            status = bad_input("the length, the radius and the error must be above 0");
        if (fabs(a.f_tilde) > 10 || a.radius > 50)
            table_warn(s->report,
                       "%s has an f_tilde above 10 or a radius above 50 R_ws: are their units right?", s->name);
        if (!(status = sheet_blame(s, row, status)) && !array_push(rows, a))
            status = no_memory();
    }
    if (!status && rows->count)
        qsort(rows->items, rows->count, sizeof *rows->items, saved_average_order);
    return status;
}

static mesopin_status add_force(const sheet *s, size_t row, const sheet_column *columns,
                                const double v[FORCE_NUMBERS], zone layer, size_t of, saved_forces *rows)
{
    double from_baryons = density_of_baryons(v[BARYONS]);
    layer.beta = v[BETA], layer.density = isnan(v[DENSITY]) ? from_baryons : v[DENSITY];
    saved_force f = {layer,
                     .drag = v[DRAG],
                     .length = v[LENGTH],
                     .force = v[FORCE],
                     .error = fabs(v[FORCE_ERROR]),
                     .chained = v[CHAINED],
                     .line = s->lines.items[row],
                     .of = of};
    format_into(f.layer.name, sizeof f.layer.name, "%s", sheet_label(s, row, columns[ZONE]));
    format_into(f.potential, sizeof f.potential, "%s", sheet_label(s, row, columns[POTENTIAL]));
    if (f.force < 0 || f.force > 1e25 || f.layer.density < 1e6 || f.layer.density > 1e16)
        return bad_input("the force must be from 0 to 1e25 dyn/cm, and the density from 1e6 to 1e16 g/cm3: "
                         "check them and their units");
    if (f.force > 0 && (layer.r_ws <= 0 || layer.r_n <= 0 || layer.xi <= 0 || layer.n_free < 0))
        return bad_input("r_ws, r_n, xi and n_free must be above 0");
    if (fabs(from_baryons / f.layer.density - 1) > 0.05)
        table_warn(s->report,
                   "%s: the baryon density disagrees with the density, which is used: check their units",
                   s->name);
    if (f.force > 0 && (f.layer.density < DRIP_DENSITY / 4 || f.layer.density > 3e14))
        table_warn(s->report, "%s has forces at densities far outside the inner crust: is their unit right?",
                   s->name);
    return array_push(rows, f) ? MESOPIN_OK : no_memory();
}

mesopin_status forces_read(sheet_source source, mesopin_table *report, bool by_density, saved_forces *rows)
{
    OWNED_SHEET *s = NULL;
    mesopin_status status = sheet_read(source, force_kinds, report, &s);
    sheet_column columns[FORCE_COLUMNS];
    if (status || (status = sheet_find_all(s, FORCE_COLUMNS, columns)))
        return status;
    /* An error without a unit of its own is in that of its force. */
    if (columns[FORCE_ERROR].index >= 0 && columns[FORCE_ERROR].factor == 1 &&
        !sheet_heading(s, columns[FORCE_ERROR].index).unit[0])
        columns[FORCE_ERROR].factor = columns[FORCE].factor;
    unsigned required =
        1 << FORCE | 1 << (!by_density                                                 ? LENGTH
                           : columns[DENSITY].index < 0 && columns[BARYONS].index >= 0 ? BARYONS
                                                                                       : DENSITY);
    double peak = 0, v[FORCE_NUMBERS];
    layer_columns of_layers;
    if (read_all(s, 0, columns, FORCE_NUMBERS, required, v) || layer_columns_find(s, &of_layers))
        return MESOPIN_BAD_INPUT;
    const sheet_place places[] = {{COL_DENSITY, columns[columns[DENSITY].index < 0 ? BARYONS : DENSITY].index},
                                  {by_density ? NO_COLUMN : COL_LENGTH, columns[LENGTH].index},
                                  {COL_ZONE, columns[ZONE].index},
                                  {0}};
    sheet_cases cases;
    status = sheet_cases_find(s, columns[FORCE], places, NO_COLUMN, &cases);
    for (size_t i = 0; i < s->lines.count * cases.entries && !status; i++) {
        size_t row = i / cases.entries;
        columns[FORCE] = cases.values[i % cases.entries];
        zone layer = {0};
        status = read_all(s, row, columns, FORCE_NUMBERS, required, v);
        status = status ? status : layer_read(s, row, &of_layers, &layer);
        status = status
                     ? status
                     : sheet_blame(s, row, add_force(s, row, columns, v, layer, cases.found.rows.of[i], rows));
        peak = status ? peak : fmax(peak, v[FORCE]);
    }
    status = status ? status : sheet_cases_check(s, &cases);
    rows->labels = cases.found.labels;
    groups_free(&cases.found.rows);
    if (peak > 0 && (peak < LEAST_USUAL_PEAK || peak > MOST_USUAL_PEAK))
        table_warn(
            s->report,
            "%s: the largest force is %.3g dyn/cm, far from the 1e14 to 1e18 of crusts: is its unit right?",
            s->name, peak);
    return status;
}

void forces_free(saved_forces *rows)
{
    free(rows->items);
    mesopin_table_destroy(rows->labels);
}
