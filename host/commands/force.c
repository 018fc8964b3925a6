#include "commands/averages.h"
#include "commands/command.h"
#include "commands/crust.h"

static bool at_own_lengths(const mesopin_options *options)
{
    return option_word(options, OPT_LENGTH) >= 0;
}

static mesopin_status draw_forces(const mesopin_table *table, figure *picture)
{
    bool own_lengths = *(const bool *)table->subject;
    figure_panel(picture, (panel){own_lengths ? "Pinning force at each zone's own vortex length"
                                              : "Pinning force, with its standard error",
                                  DENSITY_LABEL, FORCE_LABEL, true, true});
    figure_columns(picture, table,
                   (columns_drawn){
                       "density", "force", "force_err", {"beta", own_lengths ? NULL : "length"}, JOINED_MARKS});
    return MESOPIN_OK;
}

static double length_of_row(const mesopin_options *options, const zone_array *zones, size_t row)
{
    if (at_own_lengths(options))
        return zone_rigid_length(&zones->items[row]);
    return option_list(options, OPT_LENGTH)->items[row / zones->count];
}

static void add_row(mesopin_table *table, const averages *all, const zone *z, double length)
{
    average a = averages_get(all, length, z->radius, z->pinning);
    double unit = zone_force_unit(z), force = a.mean[F_TILDE] * unit;
    TABLE_ROW(table, TEXTS(z->name, regime_name(z->pinning)), z->beta, z->density, length, z->radius, force,
              a.error[F_TILDE] * fabs(unit), sqrt(a.mean[SIGMA_SQUARED]) * fabs(unit),
              zone_critical_velocity(z, force), a.mean[F_TILDE], a.mean[DELTA_N_PER_LENGTH], a.mean[DISTANCE],
              (double)a.orientations);
}

mesopin_status run_force(mesopin_options *options, engine *e, mesopin_table **result)
{
    averages all;
    zone_array zones = {0};
    bool own_lengths = at_own_lengths(options);
    *result = table_create("forces", "beta, zone$, density[g/cm3], length, radius, regime$, force[dyn/cm], "
                                     "force_err[dyn/cm], sigma[dyn/cm], critical_velocity[cm/s], f_tilde, "
                                     "delta_n_per_length, distance, orientations#");
    mesopin_status status = averages_start(&all, options);
    status = status ? status : crust_from(options, &zones, *result);
    size_t rows = status ? 0 : zones.count * (own_lengths ? 1 : option_list(options, OPT_LENGTH)->count);
    for (size_t row = 0; row < rows && !status; row++) {
        const zone *z = &zones.items[row % zones.count];
        status = averages_ask(&all, length_of_row(options, &zones, row), z->radius, z->pinning);
        if (status)
            error_set("zone %s: %s", z->name, mesopin_last_error());
    }
    status = status ? status : averages_announce(&all, e);
    status = status ? status : averager_run(&all.computed, e);
    for (size_t row = 0; row < rows && !status; row++)
        add_row(*result, &all, &zones.items[row % zones.count], length_of_row(options, &zones, row));
    table_prefer_numbers(*result, "zone");
    table_set_artist(*result, draw_forces, &own_lengths, sizeof own_lengths);
    averages_add_notes(&all, *result);
    averages_free(&all);
    free(zones.items);
    return status;
}
