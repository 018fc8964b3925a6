#include "commands/command.h"
#include "physics/constants.h"

enum { PROFILE_STRIDE = 5 };

mesopin_status draw_star(const mesopin_table *table, figure *picture)
{
    text name = {0};
    text_add_literal(&name, file_name_of(table_setting_text(table, "eos")));
    figure_panel(picture, (panel_axes){LABEL(COL_R), LABEL(COL_DENSITY)}, "Structure, for %s",
                 text_string(&name));
    figure_columns(picture, mesopin_table_part(table, "profile"),
                   (columns_drawn){COL_R, COL_DENSITY, NO_COLUMN, CURVE, {COL_MASS}});
    if (mesopin_table_rows(table) > 1) {
        figure_panel(picture, (panel_axes){LABEL(COL_STAR_RADIUS), LABEL(COL_MASS)}, "Mass against radius");
        figure_columns(picture, table,
                       (columns_drawn){COL_STAR_RADIUS, COL_MASS, NO_COLUMN, JOINED_MARKS, .only = COL_STABLE,
                                       "1", "stable"});
        figure_columns(picture, table,
                       (columns_drawn){COL_STAR_RADIUS, COL_MASS, NO_COLUMN, CROSSES, .only = COL_STABLE, "0",
                                       "unstable", .follows = true});
    }
    free(name.items);
    return MESOPIN_OK;
}

static void put_star(mesopin_table *table, const star *s, const star_verdict *verdict)
{
    double mass = solar_masses(s);
    TABLE_PUT(table, {COL_MASS, mass}, {COL_STAR_RADIUS, s->radius / KILOMETRE},
              {COL_CENTRAL_DENSITY, s->central_density}, {COL_CENTRAL_PRESSURE, s->pressure[0]},
              {COL_INERTIA_FLAT, s->flat_inertia}, {COL_INERTIA_RELATIVISTIC, s->relativistic_inertia});
    put_verdict(table, verdict);
    mesopin_table *profile = table_part(table, "profile", false);
    for (int k = 0; k < STAR_NODES; k += PROFILE_STRIDE) {
        TABLE_PUT(profile, {COL_MASS, mass}, {COL_R, s->r[k] / KILOMETRE}, {COL_DENSITY, s->density[k]},
                  {COL_PRESSURE, s->pressure[k]}, {COL_ENCLOSED_MASS, s->enclosed[k] / SOLAR_MASS});
        put_metric(profile, s, s->r[k]);
    }
}

mesopin_status run_star(mesopin_options *options, engine *e, mesopin_table **result)
{
    star_choice choice;
    star_family *family = NULL;
    star *s = malloc(sizeof *s);
    *result = table_create("stars");
    mesopin_status status = s ? star_choice_from(options, &choice) : no_memory();
    status = status ? status : stars_open(&choice, *result, &family);
    for (size_t i = 0; !status && i < choice.asked.count; i++) {
        star_verdict verdict;
        if ((status = stars_solve(&choice, i, family, *result, s, &verdict)))
            break;
        put_star(*result, s, &verdict);
        status = engine_tell(e, ((double)i + 1) / (double)choice.asked.count, NULL, NULL);
    }
    family_release(family);
    free(s);
    return status;
}
