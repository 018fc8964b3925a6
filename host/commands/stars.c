#include "commands/stars.h"

#include "commands/settings.h"
#include "io/eos_file.h"
#include "physics/constants.h"

/* A table that begins above this has no outer crust. */
#define CRUST_DENSITY 1e11

static mesopin_status eos_from(mesopin_options *options, eos *matter, mesopin_table *report)
{
    const char *name = option_text(options, OPT_EOS);
    int built_in = word_index(EOS_NAMES, name);
    mesopin_status status =
        built_in < 0 ? MESOPIN_OK : options_unused(options, OPT_COLUMNS, OPT_COLUMNS, "on a built-in --eos");
    if (built_in == EOS_POLYTROPE) {
        matter->polytrope_radius = option_number(options, OPT_POLYTROPE_RADIUS) * KILOMETRE;
        return status;
    }
    status =
        status ? status
               : options_unused(options, OPT_POLYTROPE_RADIUS, OPT_POLYTROPE_RADIUS, "without --eos polytrope");
    forget_defaults(options, OPT_POLYTROPE_RADIUS, OPT_POLYTROPE_RADIUS);
    if (!status)
        status = built_in < 0 ? eos_read(name, option_text(options, OPT_COLUMNS), matter, report)
                              : eos_built_in((eos_name)built_in, matter);
    if (!status && eos_least_density(matter) > CRUST_DENSITY)
        table_note(
            report,
            "%s begins at %.3g g/cm3, so the star lacks the crust below that and its radius is too small", name,
            eos_least_density(matter));
    return status;
}

static mesopin_status find_densities(mesopin_options *options, stars *self, mesopin_table *report)
{
    bool by_density = option_given(options, OPT_CENTRAL_DENSITY);
    mesopin_status status = by_density ? MESOPIN_OK : option_default(options, OPT_MASS, "1.4");
    const double_array *asked = option_list(options, by_density ? OPT_CENTRAL_DENSITY : OPT_MASS);
    for (size_t i = 0; i < asked->count && !status; i++) {
        double density = 0;
        if (by_density)
            density = asked->items[i];
        else if (isfinite(asked->items[i]))
            status = family_density_for_mass(&self->family, asked->items[i] * SOLAR_MASS, &density);
        else
            status = family_density_for_maximum(&self->family, &density);
        if (self->family.has_maximum && density > self->family.most_density)
            table_note(report, "the star of central density %g g/cm3 is past the maximum mass, and unstable",
                       density);
        if (!status && !array_push(&self->central_densities, density))
            status = no_memory();
    }
    return status;
}

mesopin_status stars_from(mesopin_options *options, mesopin_table *report, stars **made)
{
    stars *self = *made = calloc(1, sizeof *self);
    mesopin_status status = self ? table_check(report) : no_memory();
    status = status ? status : options_exclude(options, OPT_MASS, OPT_CENTRAL_DENSITY);
    status = status ? status : eos_from(options, &self->matter, report);
    if (status)
        return status;
    status = family_of(&self->matter, &self->family);
    status = status ? status : find_densities(options, self, report);
    return status ? fail(status, "%s: %s", option_text(options, OPT_EOS), mesopin_last_error()) : status;
}

void stars_destroy(stars *self)
{
    if (self) {
        eos_free(&self->matter);
        free(self->central_densities.items);
    }
    free(self);
}

double solar_masses(const star *s)
{
    return round(s->mass / SOLAR_MASS * 1e6) / 1e6;
}
