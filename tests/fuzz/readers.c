/* A libFuzzer target: every reader of users' files, and the syntax of lists. */
#include "base/archive.h"
#include "inputs/catalogue.h"
#include "inputs/crust.h"
#include "options/options.h"
#include "read/curve_file.h"
#include "read/eos_file.h"
#include "read/glitch_file.h"
#include "read/potential_file.h"
#include "read/pulsar_file.h"
#include "read/residual_file.h"
#include "read/result_file.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* What was accepted must be fit to compute with. */
static void must_hold(bool condition)
{
    if (!condition)
        abort();
}

static void as_crust(sheet_source file, mesopin_table *report)
{
    const crust_choice choices[] = {
        {file, .is_own = true},
        {file, .gaps = {"sfb"}, true, .is_own = true, .densities = 2, .takes_potentials = true}};
    zone_array zones = {0};
    for (size_t i = 0; i < COUNT_OF(choices); i++)
        crust_read(&choices[i], &zones, report);
    for (const zone *z = zones.items; z < array_end(&zones); z++)
        must_hold(!zone_pins(z) || *z->potential || (z->radius > 0 && isfinite(z->e_eff)));
    free(zones.items);
}

static void as_averages(sheet_source file, mesopin_table *report)
{
    saved_averages averages = {0};
    averages_read(file, report, &averages, &(const char *){NULL});
    free(averages.items);
}

static void as_forces(sheet_source file, mesopin_table *report)
{
    for (int by_density = 0; by_density < 2; by_density++) {
        saved_forces forces = {0};
        forces_read(file, report, by_density, &forces);
        forces_free(&forces);
    }
}

static void check_and_free(mesopin_status status, eos *matter)
{
    for (size_t i = 1; !status && i < matter->log_pressure.count; i++)
        must_hold(matter->log_pressure.items[i] > matter->log_pressure.items[i - 1] &&
                  isfinite(matter->log_density.items[i]));
    eos_free(matter);
}

static void as_eos(sheet_source file, mesopin_table *report)
{
    eos matter = {0};
    check_and_free(eos_read(file, &matter, report), &matter);
}

static void as_potential(sheet_source file, mesopin_table *report)
{
    potential v;
    if (!potential_read(file, nuclear_potential_kinds, file.contents.count % 2, report, &v))
        for (int i = 0; i <= SLOPE_INTERVALS; i++)
            must_hold(isfinite(v.slope[i]) && v.outer > v.inner && v.feature > 0);
}

static void as_curves(sheet_source file, mesopin_table *report)
{
    for (curve_kind which = 0; which < CURVE_KINDS; which += FRICTION_CURVE) {
        density_curves curves = {0};
        if (!curves_read(file, which, report, &curves))
            must_hold(isfinite(curve_at(curves.items, 1, &(bool){false}) +
                               curve_at(curves.items, 30, &(bool){false})));
        curves_free(&curves);
    }
}

static void as_catalogue(sheet_source file, mesopin_table *report)
{
    catalogue known = {0};
    glitches_read(file, &known, report);
    for (size_t i = 0; i < known.pulsars.count; i++)
        must_hold(known.pulsars.items[i].spin > 0);
    catalogue_free(&known);
}

static void as_residuals(sheet_source file, mesopin_table *report)
{
    timed_pulses pulses = {0};
    if (!residuals_read(file, 0.1, report, &pulses))
        for (const timed_pulse *p = pulses.items; p < array_end(&pulses); p++)
            must_hold(is_mjd(p->mjd) && fabs(p->residual) <= 0.1);
    free(pulses.items);
}

/* The bytes before an @ and those after it are two files, or a list of columns and a file. */
static void read_in_two_parts(bytes first, bytes second, mesopin_table *report)
{
    eos matter = {0};
    catalogue known = {0};
    check_and_free(eos_from_compose("fuzz", first, second, &matter, report), &matter);
    psrcat_parse("fuzz", first, &known.pulsars);
    for (size_t i = 0; i < known.pulsars.count; i++)
        must_hold(!(known.pulsars.items[i].spin <= 0));
    catalogue_free(&known);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    void (*const readers[])(sheet_source file, mesopin_table * report) = {
        as_crust, as_averages, as_forces, as_eos, as_potential, as_curves, as_residuals, as_catalogue};
    const uint8_t *at = memchr(data, '@', size);
    const bytes whole = {data, size}, rest = {at ? at + 1 : data, at ? size - (size_t)(at + 1 - data) : size};
    char *string = strndup((const char *)data, at ? (size_t)(at - data) : size);
    mesopin_table *report = table_create("notes");
    mesopin_options *options = mesopin_options_create();
    must_hold(string && report && options);
    mesopin_options_set(options, "radius", string);
    mesopin_options_set(options, "mass", string);
    mesopin_options_set(options, string, "1");
    for (size_t i = 0; i < COUNT_OF(readers); i++)
        readers[i]((sheet_source){"fuzz", NULL, at ? string : NULL, .contents = rest}, report);
    pulsar p = {0};
    bytes member = {0};
    must_hold(!archive_find(whole, "a", &member) || member.count < size);
    must_hold(par_parse("fuzz", whole, &p) || (p.spin > 0 && isfinite(p.spin)));
    if (at)
        read_in_two_parts((bytes){data, (size_t)(at - data)}, rest, report);
    mesopin_options_destroy(options);
    mesopin_table_destroy(report);
    free(string);
    return 0;
}
