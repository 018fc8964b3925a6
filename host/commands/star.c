#include "commands/command.h"
#include "commands/stars.h"
#include "physics/constants.h"

enum { PROFILE_STRIDE = 5 };

static mesopin_status draw_stars(const mesopin_table *table, figure *picture)
{
    figure_panel(picture, (panel){"Structure, by mass in solar masses", "radius r [km]", DENSITY_LABEL});
    figure_columns(picture, mesopin_table_part(table, "profile"),
                   (columns_drawn){"r", "density", NULL, {"mass"}, CURVE});
    if (mesopin_table_rows(table) > 1) {
        figure_panel(picture, (panel){"Mass against radius", "radius R [km]", "mass M [M_{sun}]"});
        figure_columns(picture, table, (columns_drawn){"radius", "mass", NULL, {NULL}, JOINED_MARKS});
    }
    return MESOPIN_OK;
}

mesopin_status run_star(mesopin_options *options, engine *e, mesopin_table **result)
{
    stars *all = NULL;
    *result =
        table_create("stars", "mass[solMass], radius[km], central_density[g/cm3], central_pressure[dyn/cm2], "
                              "inertia_flat[g cm2], inertia_relativistic[g cm2]");
    mesopin_table *profile = table_add_part(
        *result, "profile", "mass[solMass], r[km], density[g/cm3], pressure[dyn/cm2], enclosed_mass[solMass]",
        false);
    table_set_artist(*result, draw_stars, NULL, 0);
    mesopin_status status = stars_from(options, *result, &all);
    for (size_t i = 0; !status && i < all->central_densities.count; i++) {
        const star *s = &all->current;
        if ((status = star_solve(&all->matter, all->central_densities.items[i], &all->current)))
            break;
        double mass = solar_masses(s);
        TABLE_ROW(*result, NULL, mass, s->radius / KILOMETRE, s->central_density, s->pressure[0],
                  s->flat_inertia, s->relativistic_inertia);
        for (int k = 0; k < STAR_NODES; k += PROFILE_STRIDE)
            TABLE_ROW(profile, NULL, mass, s->r[k] / KILOMETRE, s->density[k], s->pressure[k],
                      s->enclosed[k] / SOLAR_MASS);
        status = engine_tell(e, ((double)i + 1) / (double)all->central_densities.count, NULL, NULL);
    }
    stars_destroy(all);
    return status;
}
