/* A format without names is recognised only if its shape fits and its numbers bear it out. */
#include "io/eos_file.h"

#include "physics/constants.h"

#include <limits.h>
#include <string.h>

typedef struct {
    sheet_column density, pressure;
    bool is_rest_mass;
    const char *description;
} eos_columns;

static double raw_number(const sheet *s, size_t row, int column)
{
    double value = 0;
    return field_number(sheet_text(s, row, column), &value) ? value : NAN;
}

typedef struct {
    double thinnest, densest;
} ratios;

/* One column over another, in the rows where the second is least and greatest. */
static ratios ratios_of(const sheet *s, sheet_column upper, sheet_column lower)
{
    ratios found = {NAN, NAN};
    double least = INFINITY, most = 0;
    for (size_t row = 0; row < s->lines.count; row++) {
        double below = raw_number(s, row, lower.index) * lower.factor;
        double ratio = raw_number(s, row, upper.index) * upper.factor / below;
        if (below > 0 && below < least)
            least = below, found.thinnest = ratio;
        if (below > most)
            most = below, found.densest = ratio;
    }
    return found;
}

/* Thin matter weighs what its baryons do, and dense matter more only if the density includes their energy. */
static bool includes_energy(const sheet *s, sheet_column density, sheet_column baryons)
{
    baryons.factor *= PER_CUBIC_FERMI * ATOMIC_MASS;
    ratios r = ratios_of(s, density, baryons);
    return r.thinnest > 0.98 && r.thinnest < 1.1 && r.densest > 1.002 * r.thinnest;
}

static bool recognise(const sheet *s, eos_columns *c)
{
    bool counted = !isnan(s->declared_rows);
    double geometric = heading_factor(&(heading){.unit = "/m2", .scale = 1}, density_units);
    if ((s->columns == 9 || (s->columns == 4 && counted)) &&
        raw_number(s, 0, 0) == round(raw_number(s, 0, 0)) &&
        includes_energy(s, (sheet_column){2, 1}, (sheet_column){1, 1}))
        *c = (eos_columns){{2, 1}, {3, 1}, false, s->columns == 9 ? "LALSimulation with 9 columns" : "LORENE"};
    else if (s->columns == 4 && counted &&
             includes_energy(s, (sheet_column){0, 1}, (sheet_column){3, 1 / PER_CUBIC_FERMI}))
        *c = (eos_columns){{0, 1}, {1, 1}, false, "RNS"};
    else if (s->columns == 2 && !s->headings) {
        double most = fmax(raw_number(s, 0, 1), raw_number(s, s->lines.count - 1, 1)) * geometric;
        if (most > 1e12 && most < 1e18 &&
            ratios_of(s, (sheet_column){0, 1}, (sheet_column){1, 1}).thinnest < 0.1)
            *c = (eos_columns){
                {1, geometric}, {0, geometric * LIGHT_SQUARED}, false, "LALSimulation with 2 columns, in 1/m2"};
    }
    return c->description != NULL;
}

static mesopin_status find_density(const sheet *s, eos_columns *c)
{
    sheet_column baryons = {-1, 1};
    c->description = "named columns, with the energy density";
    mesopin_status status = sheet_find_numbers(s, ENERGY_DENSITY_NAMES, density_units, true, &c->density);
    if (status || c->density.index >= 0)
        return status;
    status = sheet_find_numbers(s, BARYON_NAMES, number_density_units, true, &baryons);
    status = status ? status : sheet_find_numbers(s, UNCLEAR_DENSITY_NAMES, density_units, true, &c->density);
    if (!status && c->density.index >= 0) {
        c->description = "named columns; the baryon density shows that the density includes all energy";
        if (baryons.index >= 0 && includes_energy(s, c->density, baryons))
            return MESOPIN_OK;
        return bad_input(
            "%s, line %d: '%s' could be the rest-mass density or the energy density. Call it energy_density "
            "or rest_mass_density, in the header or with --columns",
            s->name, s->header_line, s->headings[c->density.index].written);
    }
    c->is_rest_mass = true;
    c->description = "named columns, with the rest-mass density; the energy is from the first law";
    status = status ? status : sheet_find_numbers(s, REST_DENSITY_NAMES, density_units, true, &c->density);
    if (c->density.index < 0)
        c->density = (sheet_column){baryons.index, baryons.factor * PER_CUBIC_FERMI * ATOMIC_MASS};
    return status;
}

static mesopin_status find_named(const sheet *s, eos_columns *c)
{
    mesopin_status status = sheet_find_numbers(s, PRESSURE_NAMES, pressure_units, true, &c->pressure);
    status = status ? status : find_density(s, c);
    if (!status && (c->pressure.index < 0 || c->density.index < 0))
        return bad_input(
            "%s is in no format that can be recognised safely, and does not name a pressure and a density. "
            "Name its %zu columns, as in --columns 'energy_density[g/cm3],pressure[dyn/cm2]'",
            s->name, s->columns);
    return status;
}

/* d(epsilon / rho_0) = P d(rho_0) / rho_0^2, with a power law between rows. */
static mesopin_status add_internal_energy(const char *name, eos_rows *rows)
{
    if (rows->items[0].density > 1e12)
        return bad_input(
            "%s begins at %.3g g/cm3, too dense for its energy to follow from the rest-mass density and the "
            "pressure: add a crust, or a column energy_density",
            name, rows->items[0].density);
    eos_row below = rows->items[0];
    double specific = 0;
    for (eos_row *r = rows->items + 1; r < rows->items + rows->count; r++) {
        double from = below.pressure / below.density, to = r->pressure / r->density, growth = log(to / from);
        specific += log(r->density / below.density) * (fabs(growth) > 1e-8 ? (to - from) / growth : from);
        below = *r;
        r->density *= 1 + specific / LIGHT_SQUARED;
    }
    return MESOPIN_OK;
}

mesopin_status eos_from_sheet(const sheet *s, bool columns_were_given, eos *matter, mesopin_table *report)
{
    eos_columns c = {{-1, 1}, {-1, 1}, false, NULL};
    int named = -1;
    /* A header that names every column and the pressure's unit outranks any likeness to a format. */
    bool self_described = !sheet_find(s, PRESSURE_NAMES, &named) && named >= 0 && s->headings[0].name[0] &&
                          !isnan(heading_factor(&s->headings[named], pressure_units)) &&
                          isnan(s->declared_rows);
    /* LALSimulation's own header skips the index and calls the enthalpy by two words, so its names only seem to
     * fit. */
    self_described =
        self_described && !(s->columns == 9 && named == 2 && raw_number(s, 0, 0) == round(raw_number(s, 0, 0)));
    mesopin_status status =
        columns_were_given || self_described || !recognise(s, &c) ? find_named(s, &c) : MESOPIN_OK;
    eos_rows rows = {0};
    for (size_t row = 0; row < s->lines.count && !status; row++) {
        eos_row r = {.line = s->lines.items[row]};
        status = sheet_number(s, row, c.density, &r.density);
        status = status ? status : sheet_number(s, row, c.pressure, &r.pressure);
        if (!status && !array_push(&rows, r))
            status = no_memory();
    }
    if (!status) {
        table_note(report, "%s: recognised as %s", s->name, c.description);
        if (islessgreater(s->declared_rows, (double)rows.count))
            table_note(report, "%s declares %g rows and has %zu; all are used", s->name, s->declared_rows,
                       rows.count);
        status = eos_rows_clean(s->name, &rows, report);
    }
    if (!status && c.is_rest_mass)
        status = add_internal_energy(s->name, &rows);
    status = status ? status : eos_from_rows(s->name, &rows, matter);
    free(rows.items);
    return status;
}

/* Takes either file of the pair, their common stem, or a folder with eos.nb and eos.thermo. */
static bool compose_stem(const char *path, char stem[PATH_MAX])
{
    char tried[PATH_MAX + 16];
    size_t ending = has_ending(path, ".nb") ? 3 : has_ending(path, ".thermo") ? 7 : 0;
    format_into(stem, PATH_MAX, "%.*s", (int)(strlen(path) - ending), path);
    format_into(tried, sizeof tried, "%s.thermo", path);
    if (ending || (!file_exists(path) && file_exists(tried)))
        return true;
    format_into(stem, PATH_MAX, "%s/eos", path);
    format_into(tried, sizeof tried, "%s.thermo", stem);
    return file_exists(tried);
}

static mesopin_status read_compose(const char *stem, eos *matter, mesopin_table *report)
{
    char path[PATH_MAX + 16];
    text files[2] = {{0}, {0}};
    mesopin_status status = MESOPIN_OK;
    for (int i = 0; i < 2 && !status; i++) {
        format_into(path, sizeof path, "%s.%s", stem, i ? "thermo" : "nb");
        if ((status = file_read(path, MAX_FILE_BYTES, &files[i])))
            error_set("CompOSE needs a .nb and a .thermo file side by side: %s", mesopin_last_error());
    }
    if (!status)
        status = eos_from_compose(path, (bytes){files[0].items, files[0].count},
                                  (bytes){files[1].items, files[1].count}, matter, report);
    free(files[0].items);
    free(files[1].items);
    return status;
}

mesopin_status eos_read(const char *path, const char *columns, eos *matter, mesopin_table *report)
{
    char stem[PATH_MAX];
    if (!columns && compose_stem(path, stem))
        return read_compose(stem, matter, report);
    if (!file_exists(path))
        return bad_input("--eos %s is neither a file nor one of " EOS_NAMES, path);
    sheet s;
    mesopin_status status = sheet_read(path, EOS_HEADINGS, &s);
    if (!status && columns)
        status = sheet_name_columns(&s, columns);
    status = status ? status : eos_from_sheet(&s, columns != NULL, matter, report);
    sheet_free(&s);
    return status;
}
