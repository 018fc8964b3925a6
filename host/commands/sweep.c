#include "commands/command.h"

#include <string.h>

/* A crystal's counts repeat in each sixteenth of the sphere, so its points are gathered in one octant. */
static void add_direction(figure *picture, double theta, double phi, double value, bool folded)
{
    value = fmax(fabs(value), 1e-6);
    if (folded) {
        figure_point(picture, fmod(phi, 90), fmin(theta, 180 - theta), value);
        figure_point(picture, 90 - fmod(phi, 90), fmin(theta, 180 - theta), value);
    } else {
        figure_point(picture, phi, theta, value);
    }
}

static void draw_spheres(const mesopin_table *table, figure *picture, column_id column, const char *label)
{
    enum { MOST_SPHERES = 3 };
    double steps = table_setting_number(table, "window") / table_setting_number(table, "step");
    bool folded =
        strcmp(table_setting_text(table, "lattice"), "random") != 0 && fabs(steps - round(steps)) < 1e-9;
    for (size_t row = 0, spheres = 0; row < mesopin_table_rows(table); row++) {
        if (row == 0 || !table_rows_agree(table, row - 1, row, COLUMNS(COL_LENGTH, COL_RADIUS, COL_REGIME))) {
            if (spheres++ == MOST_SPHERES)
                break;
            figure_panel(picture,
                         (panel_axes){folded ? "φ [deg], folded by symmetry" : LABEL(COL_PHI), LABEL(COL_THETA),
                                      .colour_label = label, .log_colour = true},
                         "L = %g, r_c = %g, %s", table_number(table, row, COL_LENGTH),
                         table_number(table, row, COL_RADIUS),
                         regime_name(table_text(table, row, COL_REGIME)[0] == 'n' ? NUCLEAR : INTERSTITIAL));
            figure_trace(picture, COLOURED, 0, "");
        }
        add_direction(picture, table_number(table, row, COL_THETA), table_number(table, row, COL_PHI),
                      table_number(table, row, column), folded);
    }
}

mesopin_status draw_sweep(const mesopin_table *table, figure *picture)
{
    if (table_column_named(table, "theta")) {
        draw_spheres(table, picture, COL_DELTA_N, LABEL(COL_DELTA_N));
        draw_spheres(table, picture, COL_F_TILDE, F_TILDE_SIZE_LABEL);
        return MESOPIN_OK;
    }
    column_id x = first_that_varies(table, COLUMNS(COL_RADIUS, COL_LENGTH));
    figure_panel(picture, (panel_axes){LABEL(x), F_TILDE_SIZE_LABEL, true, true},
                 "Angular average, with its standard error");
    figure_columns(picture, table,
                   (columns_drawn){x,
                                   COL_F_TILDE,
                                   COL_F_TILDE_ERR,
                                   JOINED_MARKS,
                                   {COL_RADIUS, COL_LENGTH, COL_REGIME},
                                   .magnitude = true});
    return MESOPIN_OK;
}

static void put_geometry(mesopin_table *table, const estimate *a)
{
    TABLE_PUT(table, {COL_LENGTH, a->length}, {COL_RADIUS, a->radius},
              {COL_REGIME, .text = regime_name(a->pinning)});
}

static mesopin_status put_orientations(const estimator *all, const estimate *a, mesopin_table *rows)
{
    static const double levels[] = {0, 0.05, 0.25, 0.5, 0.75, 0.95, 1};
    series s = averager_series(&all->computed, (size_t)a->integral, F_TILDE);
    double q[COUNT_OF(levels)], *weights = malloc(s.count * sizeof *weights);
    if (!weights || !series_quantiles(&s, levels, COUNT_OF(levels), q)) {
        free(weights);
        return no_memory();
    }
    mesopin_table *quantiles = table_part(rows, "quantiles", true);
    put_geometry(quantiles, a);
    TABLE_PUT(quantiles, {COL_MIN, q[0]}, {COL_Q05, q[1]}, {COL_Q25, q[2]}, {COL_MEDIAN, q[3]}, {COL_Q75, q[4]},
              {COL_Q95, q[5]}, {COL_MAX, q[6]});
    series_weights(&s, weights);
    for (size_t i = 0; i < s.count; i++) {
        const count_record *r = (const count_record *)s.records + i;
        const count_extreme *bound = a->pinning == NUCLEAR ? &r->max : &r->min;
        put_geometry(rows, a);
        TABLE_PUT(
            rows, {COL_THETA, s.source->draws.items[i].theta}, {COL_PHI, s.source->draws.items[i].phi},
            {COL_WEIGHT, weights[i]}, {COL_N_MEAN, r->mean}, {COL_N_BOUND, bound->count},
            {COL_CLUSTERS, bound->clusters}, {COL_IS_CHAINED, bound->chained},
            {COL_DELTA_N, record_quantity(r, a->pinning, DELTA_N_PER_LENGTH, a->length, all->setting.window)},
            {COL_F_TILDE, series_value(&s, i)});
    }
    free(weights);
    return MESOPIN_OK;
}

mesopin_status run_sweep(mesopin_options *options, engine *e, mesopin_table **result)
{
    estimator all = {0};
    rigid_choice choice;
    const rigid_grid wanted = rigid_grid_from(options);
    bool each = option_is_on(options, OPT_PER_ORIENTATION);
    mesopin_status status = rigid_choice_from(options, &choice);
    status = status ? status : estimator_start(&all, &choice);
    status = status ? status
             : each ? options_exclude(options, OPT_ATLAS, OPT_PER_ORIENTATION)
                    : option_refuse(options, OPT_TABLE, "without --per-orientation");
    status = status ? status : estimator_ask_grid(&all, &wanted);
    status = status ? status : estimator_run(&all, e);
    *result = table_create(each ? "orientations" : "averages");
    for (size_t i = 0; i < all.asked.count && !status; i++) {
        status = each ? put_orientations(&all, &all.asked.items[i], *result) : MESOPIN_OK;
        mesopin_table *averages = each ? table_part(*result, "averages", true) : *result;
        average a = estimator_result(&all, i);
        put_geometry(averages, &all.asked.items[i]);
        put_average(averages, &a);
    }
    if (!status)
        estimator_add_notes(&all, *result);
    estimator_free(&all);
    return status;
}
