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

static void as_crust(const sheet *s)
{
    const crust_choice choices[] = {
        {.is_own = true}, {.gaps = {"sfb"}, true, .is_own = true, .densities = 2, .takes_potentials = true}};
    zone_array zones = {0};
    for (size_t i = 0; i < COUNT_OF(choices); i++)
        crust_from_sheet(&choices[i], s, &zones);
    for (const zone *z = zones.items; z < array_end(&zones); z++)
        must_hold(!zone_pins(z) || *z->potential || (z->radius > 0 && isfinite(z->e_eff)));
    free(zones.items);
}

static void as_averages(const sheet *s)
{
    saved_averages averages = {0};
    averages_from_sheet(s, &averages, &(const char *){NULL});
    free(averages.items);
}

static void as_forces(const sheet *s)
{
    for (int by_density = 0; by_density < 2; by_density++) {
        saved_forces forces = {0};
        forces_from_sheet(s, by_density, &forces);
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

static void as_eos(const sheet *s)
{
    eos matter = {0};
    check_and_free(eos_from_sheet(s, &matter), &matter);
}

static void as_potential(const sheet *s)
{
    potential v;
    if (!potential_from_sheet(s, s->lines.count % 2, &v))
        for (int i = 0; i <= SLOPE_INTERVALS; i++)
            must_hold(isfinite(v.slope[i]) && v.outer > v.inner && v.feature > 0);
}

static void as_curves(const sheet *s)
{
    density_curves curves = {0};
    if (!curves_from_sheet(s, s->kinds == curve_kinds(GAP_CURVE) ? GAP_CURVE : FRICTION_CURVE, &curves))
        must_hold(
            isfinite(curve_at(curves.items, 1, &(bool){false}) + curve_at(curves.items, 30, &(bool){false})));
    curves_free(&curves);
}

static void as_residuals(const sheet *s)
{
    timed_pulses pulses = {0};
    if (!residuals_from_sheet(s, 0.1, &pulses))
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
    if (!psrcat_parse("fuzz", first, &known.pulsars))
        glitches_parse((sheet_source){"fuzz"}, second, &known, report);
    for (size_t i = 0; i < known.pulsars.count; i++)
        must_hold(!(known.pulsars.items[i].spin <= 0));
    catalogue_free(&known);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const struct {
        const column_kind *kinds;
        void (*take)(const sheet *s);
    } readers[] = {{zone_kinds, as_crust},
                   {average_kinds, as_averages},
                   {force_kinds, as_forces},
                   {eos_kinds, as_eos},
                   {nuclear_potential_kinds, as_potential},
                   {curve_kinds(GAP_CURVE), as_curves},
                   {curve_kinds(FRICTION_CURVE), as_curves},
                   {residual_kinds, as_residuals}};
    const uint8_t *at = memchr(data, '@', size);
    const bytes whole = {data, size}, rest = {at ? at + 1 : data, at ? size - (size_t)(at + 1 - data) : size};
    char *string = strndup((const char *)data, at ? (size_t)(at - data) : size);
    mesopin_table *report = table_create("notes");
    mesopin_options *options = mesopin_options_create();
    must_hold(string && report && options);
    mesopin_options_set(options, "radius", string);
    mesopin_options_set(options, "mass", string);
    mesopin_options_set(options, string, "1");
    for (size_t i = 0; i < COUNT_OF(readers); i++) {
        sheet *s = NULL;
        if (!sheet_parse((sheet_source){"fuzz", NULL, at ? string : NULL}, rest, readers[i].kinds, report, &s))
            readers[i].take(s);
        sheet_free(s);
    }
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
