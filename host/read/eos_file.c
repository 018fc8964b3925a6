/* A format without names is recognised only if its shape fits and its numbers bear it out. */
#include "read/eos_file.h"

#include "physics/constants.h"
#include "read/zone_file.h"

#include <limits.h>
#include <string.h>

/* `e` and `n` have other meanings, so they count only with a unit that bears them out. */
enum { PRESSURE, ENERGY, REST_MASS, UNCLEAR, BARYONS, PER_BARYON };
#define ENERGY_NAMES "energy_density|energydensity|energydensityc2|edens|massenergydensity|totaldensity"
#define SHORT_ENERGY_NAMES "epsilon|eps|e"
#define UNCLEAR_NAMES "density|rho|massdensity"
#define PER_BARYON_NAMES \
    "energy_per_baryon|energyperbaryon|energypernucleon|epb|epbm|epbmn|epbmnc2|epbmu|bindingenergy"
const column_kind eos_kinds[] = {
    [PRESSURE] = {"pressure|p|press|pres|pressurec2", pressure_units, true},
    [ENERGY] = {ENERGY_NAMES "|" SHORT_ENERGY_NAMES, density_units, true},
    [REST_MASS] = {"rest_mass_density|restmassdensity|restdensity|rho0|rhob|baryonmassdensity|baryondensity",
                   density_units, true},
    [UNCLEAR] = {UNCLEAR_NAMES, density_units, true},
    [BARYONS] = {BARYON_NAMES "|n|rhob|" UNCLEAR_NAMES, number_density_units, true},
    [PER_BARYON] = {PER_BARYON_NAMES "|" SHORT_ENERGY_NAMES, energy_units, true},
    {0}};

/* The rest mass is in g/cm^3 however it is given. What the table lacks has the index -1. */
typedef struct {
    sheet_column density, pressure, rest_mass, per_baryon;
    const char *description;
} eos_columns;

typedef struct {
    double thinnest, densest;
} ratios;

/* One column over another, in the rows where the second is least and greatest. */
static ratios ratios_of(const sheet *s, sheet_column upper, sheet_column lower)
{
    ratios found = {NAN, NAN};
    double least = INFINITY, most = 0;
    for (size_t row = 0; row < s->lines.count; row++) {
        double below = sheet_raw_number(s, row, lower.index) * lower.factor;
        double ratio = sheet_raw_number(s, row, upper.index) * upper.factor / below;
        if (below > 0 && below < least)
            least = below, found.thinnest = ratio;
        if (below > most)
            most = below, found.densest = ratio;
    }
    return found;
}

/* Thin matter weighs what its baryons do, and dense matter more only if the density includes their energy. */
static bool includes_energy(const sheet *s, sheet_column density, sheet_column rest_mass)
{
    ratios r = ratios_of(s, density, rest_mass);
    return r.thinnest > 0.98 && r.thinnest < 1.1 && r.densest > 1.002 * r.thinnest;
}

static bool recognise(const sheet *s, eos_columns *c)
{
    bool counted = !isnan(s->declared_rows);
    double geometric = heading_factor(&(heading){.unit = "/m2", .scale = 1}, density_units);
    if ((s->columns == 9 || (s->columns == 4 && counted)) &&
        sheet_raw_number(s, 0, 0) == round(sheet_raw_number(s, 0, 0)) &&
        includes_energy(s, (sheet_column){2, 1}, (sheet_column){1, PER_CUBIC_FERMI * ATOMIC_MASS}))
        *c = (eos_columns){
            {2, 1}, {3, 1}, {-1}, {-1}, s->columns == 9 ? "LALSimulation with 9 columns" : "LORENE"};
    else if (s->columns == 4 && counted &&
             includes_energy(s, (sheet_column){0, 1}, (sheet_column){3, ATOMIC_MASS}))
        *c = (eos_columns){{0, 1}, {1, 1}, {-1}, {-1}, "RNS"};
    else if (s->columns == 2 && !s->has_header) {
        double most = fmax(sheet_raw_number(s, 0, 1), sheet_raw_number(s, s->lines.count - 1, 1)) * geometric;
        if (most > 1e12 && most < 1e18 &&
            ratios_of(s, (sheet_column){0, 1}, (sheet_column){1, 1}).thinnest < 0.1)
            *c = (eos_columns){{1, geometric},
                               {0, geometric * LIGHT_SQUARED},
                               {-1},
                               {-1},
                               "LALSimulation with 2 columns, in 1/m2"};
    }
    return c->description != NULL;
}

/* A column that the table can do without is passed over if it is unclear, as a lone `e` or `n` may be. */
static mesopin_status find_kind(const sheet *s, int which, bool is_needed, sheet_column *column)
{
    mesopin_status status = sheet_find(s, &eos_kinds[which], column);
    if (!status || is_needed || column->index < 0 || heading_has_known_unit(&s->headings[column->index]))
        return status;
    if (s->headings[column->index].unit[0])
        table_warn(s->report, "%s: the unit of %s is not known, so that column is left out", s->name,
                   s->headings[column->index].written);
    column->index = -1;
    return MESOPIN_OK;
}

static mesopin_status find_named(const sheet *s, eos_columns *c)
{
    sheet_column baryons = {-1}, unclear = {-1};
    mesopin_status status = find_kind(s, PRESSURE, true, &c->pressure);
    status = status ? status : find_kind(s, PER_BARYON, false, &c->per_baryon);
    status = status ? status : find_kind(s, ENERGY, c->per_baryon.index < 0, &c->density);
    bool has_energy = c->density.index >= 0;
    status = status || has_energy ? status : find_kind(s, UNCLEAR, true, &unclear);
    status = status ? status : find_kind(s, REST_MASS, !has_energy, &c->rest_mass);
    status = status ? status : find_kind(s, BARYONS, !has_energy && c->rest_mass.index < 0, &baryons);
    if (c->rest_mass.index < 0)
        c->rest_mass = (sheet_column){baryons.index, baryons.factor * PER_CUBIC_FERMI * ATOMIC_MASS};
    c->description = has_energy ? "named columns, with the energy density"
                     : c->per_baryon.index >= 0
                         ? "named columns, with the energy per baryon"
                         : "named columns, with the rest-mass density; the energy is from the first law";
    if (!status && unclear.index >= 0 && (c->per_baryon.index < 0 || c->rest_mass.index < 0)) {
        c->density = unclear;
        c->description = "named columns; the baryon density shows that the density includes all energy";
        if (c->rest_mass.index < 0 || !includes_energy(s, unclear, c->rest_mass))
            return bad_input("%s, line %d: '%s' could be the rest-mass density or the energy density. Call it "
                             "energy_density "
                             "or rest_mass_density, in the header or with --columns",
                             s->name, s->header_line, s->headings[unclear.index].written);
    }
    if (!status && (c->pressure.index < 0 || (c->density.index < 0 && c->rest_mass.index < 0)))
        return sheet_lacks(
            s, "%s is in no format that can be recognised safely, and does not name a pressure and a density",
            s->name);
    return status;
}

/* In MeV. An energy per baryon that is far below a nucleon's mass is counted from that mass. */
static double mass_left_out(const sheet *s, const eos_columns *c)
{
    double least = INFINITY;
    for (size_t row = 0; row < s->lines.count; row++)
        least = fmin(least, sheet_raw_number(s, row, c->per_baryon.index) * c->per_baryon.factor);
    bool from_unit = has_ending(s->headings[c->per_baryon.index].name, "mu");
    double mass = least > 500 ? 0 : (from_unit ? ATOMIC_MASS : NEUTRON_MASS) * LIGHT_SQUARED / MEV;
    if (mass > 0)
        table_note(s->report, "%s: the energy per baryon is taken to lack the rest mass, so %.3f MeV is added",
                   s->name, mass);
    return mass;
}

static mesopin_status read_rows(const sheet *s, const eos_columns *c, eos_rows *rows)
{
    bool by_baryon = c->density.index < 0 && c->per_baryon.index >= 0;
    double mass = by_baryon ? mass_left_out(s, c) : 0, energy = 0;
    mesopin_status status = MESOPIN_OK;
    for (size_t row = 0; row < s->lines.count && !status; row++) {
        eos_row r = {.line = s->lines.items[row]};
        status = sheet_number(s, row, c->density.index >= 0 ? c->density : c->rest_mass, &r.density);
        status = status ? status : sheet_number(s, row, c->pressure, &r.pressure);
        status = status ? status : sheet_cell(s, row, c->rest_mass, CELL_CHECK, &r.rest_mass);
        if (!status && by_baryon && !(status = sheet_number(s, row, c->per_baryon, &energy)))
            r.density *= (mass + energy) * MEV / (ATOMIC_MASS * LIGHT_SQUARED);
        if (!status && !array_push(rows, r))
            status = no_memory();
    }
    return status;
}

/* By the first law, d log(rest mass) = d(density) / (density + P / c^2). Coarse tables keep it to a few
 * percent. */
static void compare_with_rest_mass(const sheet *s, const eos_rows *rows)
{
    const eos_row *first = rows->items, *last = first + rows->count - 1;
    while (first < last && !(first->rest_mass > 0))
        first++;
    double growth = 0;
    for (const eos_row *r = first + 1; r <= last; r++) {
        double stiffness = sqrt(r->pressure / r->density * r[-1].pressure / r[-1].density) / LIGHT_SQUARED;
        growth += log(r->density / r[-1].density) / (1 + stiffness);
    }
    double at_start = first->density / first->rest_mass,
           miss = fabs(log(last->rest_mass / first->rest_mass) - growth);
    if (at_start < 0.8 || at_start > 1.3 || miss > 0.1)
        table_warn(
            s->report,
            "%s: the energy density, the pressure and the baryon density disagree with the first law, so one "
            "may be in another unit or mean something else. The star is from the first two",
            s->name);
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

static mesopin_status eos_from_sheet(const sheet *s, eos *matter)
{
    eos_columns c = {{-1}, {-1}, {-1}, {-1}};
    int named = 0;
    while (named < (int)s->columns && word_index(eos_kinds[PRESSURE].names, s->headings[named].name) < 0)
        named++;
    heading pressure = named < (int)s->columns ? sheet_heading(s, named) : (heading){0};
    /* A header that names every column and the pressure's unit outranks any likeness to a format.
     * LALSimulation's own skips the index and calls the enthalpy by two words, so its names only seem to fit.
     */
    bool self_described =
        s->headings[0].name[0] && !isnan(heading_factor(&pressure, pressure_units)) &&
        isnan(s->declared_rows) &&
        !(s->columns == 9 && named == 2 && sheet_raw_number(s, 0, 0) == round(sheet_raw_number(s, 0, 0)));
    eos_rows rows = {0};
    mesopin_status status =
        s->columns_are_given || self_described || !recognise(s, &c) ? find_named(s, &c) : MESOPIN_OK;
    status = status ? status : read_rows(s, &c, &rows);
    if (!status) {
        table_note(s->report, "%s: recognised as %s", s->name, c.description);
        status = eos_rows_clean(s->name, &rows, s->report);
    }
    if (!status && c.density.index < 0 && c.per_baryon.index < 0)
        status = add_internal_energy(s->name, &rows);
    else if (!status && c.rest_mass.index >= 0)
        compare_with_rest_mass(s, &rows);
    status = status ? status : eos_from_rows(s->name, &rows, matter, s->report);
    free(rows.items);
    return status;
}

/* Takes either file of the pair, their common stem, or a folder with eos.nb and eos.thermo. */
static bool compose_stem(const char *path, char stem[PATH_MAX])
{
    char tried[PATH_MAX];
    format_into(stem, PATH_MAX, "%.*s", (int)strlen(path) - (has_ending(path, ".gz") ? 3 : 0), path);
    size_t ending = has_ending(stem, ".nb") ? 3 : has_ending(stem, ".thermo") ? 7 : 0;
    stem[strlen(stem) - ending] = '\0';
    if (ending || (!file_exists(path) && file_find(tried, sizeof tried, "%s.thermo", path)))
        return true;
    format_into(stem, PATH_MAX, "%s/eos", path);
    return file_find(tried, sizeof tried, "%s.thermo", stem);
}

static mesopin_status read_compose(const char *stem, eos *matter, mesopin_table *report)
{
    char path[PATH_MAX + 16];
    text files[2] = {{0}, {0}};
    mesopin_status status = MESOPIN_OK;
    for (int i = 0; i < 2 && !status; i++) {
        file_find(path, sizeof path, "%s.%s", stem, i ? "thermo" : "nb");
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

mesopin_status eos_read(sheet_source source, eos *matter, mesopin_table *report)
{
    char stem[PATH_MAX];
    bool is_file = !source.table && !source.contents.start && !is_standard_stream(source.path);
    if (is_file && !source.columns && compose_stem(source.path, stem))
        return read_compose(stem, matter, report);
    if (is_file && !file_exists(source.path))
        return bad_input("--eos %s is neither a file nor one of " EOS_NAMES, source.path);
    OWNED_SHEET *s = NULL;
    mesopin_status status = sheet_read(source, eos_kinds, report, &s);
    return status ? status : eos_from_sheet(s, matter);
}
