#include "io/result_file.h"

#include "io/zone_file.h"
#include "physics/constants.h"
#include "physics/published.h"

#include <string.h>

typedef struct {
    const char *names;
    const unit *units;
    bool required;
} wanted_column;

static mesopin_status find_all(const sheet *s, const wanted_column *wanted, size_t count, sheet_column *columns)
{
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < count && !status; i++) {
        status = sheet_find_numbers(s, wanted[i].names, wanted[i].units, false, &columns[i]);
        if (!status && wanted[i].required && columns[i].index < 0)
            status =
                bad_input("%s has no column '%.*s': name the columns in a header line, as --format csv does",
                          s->name, (int)strcspn(wanted[i].names, "|"), wanted[i].names);
    }
    return status;
}

static bool is_missing(const char *field)
{
    return !field[0] || word_index("nan|-|--|na|n/a|null", field) >= 0;
}

static mesopin_status read_all(const sheet *s, size_t row, const wanted_column *wanted,
                               const sheet_column *columns, size_t count, double *values)
{
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < count && !status; i++) {
        values[i] = NAN;
        if (columns[i].index >= 0 && (wanted[i].required || !is_missing(sheet_text(s, row, columns[i].index))))
            status = sheet_number(s, row, columns[i], &values[i]);
    }
    return status;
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

mesopin_status averages_from_sheet(const sheet *s, saved_averages *rows, const char **weights)
{
    enum { LENGTH, RADIUS, VALUE, ORIENTATIONS, ERROR, SIGMA, COLUMNS };
    static const wanted_column wanted[COLUMNS] = {{"length|l"},
                                                  {"radius|rc", NULL, true},
                                                  {"f_tilde|ftilde", NULL, true},
                                                  {"orientations"},
                                                  {"ftildeerr"},
                                                  {"sigma"}};
    sheet_column columns[COLUMNS];
    int regime_column = -1;
    mesopin_status status = find_all(s, wanted, COLUMNS, columns);
    status = status ? status : sheet_find(s, "regime", &regime_column);
    for (size_t row = 0, source = ERROR; row < s->lines.count && !status; row++) {
        double v[COLUMNS];
        if ((status = read_all(s, row, wanted, columns, COLUMNS, v)))
            break;
        while (row == 0 && source < COLUMNS && isnan(v[source]))
            source++;
        *weights = source == ERROR ? "f_tilde_err" : source == SIGMA ? "sigma" : "an assumed error of 5%";
        saved_average a = {v[LENGTH], v[RADIUS], v[VALUE], source < COLUMNS ? v[source] : 0.05 * fabs(v[VALUE]),
                           isnan(v[ORIENTATIONS]) ? 0 : v[ORIENTATIONS]};
        status = read_regime(s, row, regime_column, &a);
        if (!status && !(a.radius > 0 && a.error > 0 && (columns[LENGTH].index < 0 || a.length > 0)))
            status = bad_input("the length, the radius and the error must be above 0");
        if (!(status = sheet_blame(s, row, status)) && !array_push(rows, a))
            status = no_memory();
    }
    if (!status && rows->count)
        qsort(rows->items, rows->count, sizeof *rows->items, saved_average_order);
    return status;
}

mesopin_status averages_read(const char *path, saved_averages *rows, const char **weights)
{
    sheet s;
    mesopin_status status = sheet_read(path, AVERAGE_HEADINGS, &s);
    status = status ? status : averages_from_sheet(&s, rows, weights);
    sheet_free(&s);
    return status;
}

mesopin_status forces_from_sheet(const sheet *s, bool by_density, saved_forces *rows)
{
    enum { BETA, DENSITY, LENGTH, FORCE, ERROR, COLUMNS };
    wanted_column wanted[COLUMNS] = {{"beta"},
                                     {DENSITY_NAMES, density_units, by_density},
                                     {"length|l", NULL, !by_density},
                                     {"force|f|fl|fp|fpin|pinningforce", force_units, true},
                                     {"forceerr", force_units}};
    sheet_column columns[COLUMNS];
    int label = -1, density = -1, baryons = -1;
    mesopin_status status = sheet_find(s, DENSITY_NAMES, &density);
    status = status ? status : sheet_find(s, "nb", &baryons);
    bool counts_baryons = density < 0 && baryons >= 0;
    if (counts_baryons)
        wanted[DENSITY] = (wanted_column){"nb", number_density_units, by_density};
    status = status ? status : find_all(s, wanted, COLUMNS, columns);
    status = status ? status : sheet_find(s, "zone", &label);
    for (size_t row = 0; row < s->lines.count && !status; row++) {
        double v[COLUMNS];
        if ((status = read_all(s, row, wanted, columns, COLUMNS, v)))
            break;
        saved_force f = {"",
                         v[BETA],
                         v[DENSITY] * (counts_baryons ? PER_CUBIC_FERMI * NEUTRON_MASS : 1),
                         v[LENGTH],
                         v[FORCE],
                         v[ERROR],
                         s->lines.items[row]};
        format_into(f.zone, sizeof f.zone, "%s", label < 0 ? "" : zone_label(s, row, label));
        if (f.force < 0 || f.force > 1e25 || f.density < 1e6 || f.density > 1e16)
            status = sheet_blame(s, row,
                                 bad_input("the force must be from 0 to 1e25 dyn/cm, and the density from 1e6 "
                                           "to 1e16 g/cm3: check them and their units"));
        else if (!array_push(rows, f))
            status = no_memory();
    }
    return status;
}

mesopin_status forces_read(const char *path, bool by_density, saved_forces *rows)
{
    sheet s;
    mesopin_status status = sheet_read(path, FORCE_HEADINGS, &s);
    status = status ? status : forces_from_sheet(&s, by_density, rows);
    sheet_free(&s);
    return status;
}

mesopin_status forces_published(saved_forces *rows)
{
    for (const published_force *p = published_forces; p < published_forces + PUBLISHED_FORCES; p++) {
        zone z = published_zone(p->beta, p->zone);
        saved_force f = {"", p->beta, z.density, p->length, p->force, p->sigma, 0};
        format_into(f.zone, sizeof f.zone, "%s", z.name);
        if (!array_push(rows, f))
            return no_memory();
    }
    return MESOPIN_OK;
}
