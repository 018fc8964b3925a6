#include "commands/averages.h"
#include "commands/command.h"

static mesopin_status draw_sweep(const mesopin_table *table, figure *picture)
{
    bool one_radius = true;
    for (size_t row = 0; row < mesopin_table_rows(table); row++)
        one_radius &= table_rows_agree(table, 0, row, TEXTS("radius", NULL));
    figure_panel(picture, (panel){"Angular average, with its standard error",
                                  one_radius ? LENGTH_LABEL : RADIUS_LABEL, F_TILDE_SIZE_LABEL, true, true});
    figure_columns(picture, table,
                   (columns_drawn){one_radius ? "length" : "radius",
                                   "f_tilde",
                                   "f_tilde_err",
                                   {one_radius ? "radius" : "length", "regime"},
                                   JOINED_MARKS,
                                   .magnitude = true});
    return MESOPIN_OK;
}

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

static void draw_spheres(const mesopin_table *table, figure *picture, const char *column, const char *label)
{
    enum { MOST_SPHERES = 3 };
    bool folded = *(const bool *)table->subject;
    for (size_t row = 0, spheres = 0; row < mesopin_table_rows(table); row++) {
        if (row == 0 || !table_rows_agree(table, row - 1, row, TEXTS("length", "radius", "regime", NULL))) {
            if (spheres++ == MOST_SPHERES)
                break;
            char title[128];
            format_into(title, sizeof title, "L = %g, r_c = %g, %s", mesopin_table_number(table, row, "length"),
                        mesopin_table_number(table, row, "radius"), mesopin_table_text(table, row, "regime"));
            figure_panel(picture, (panel){title, folded ? "φ [deg], folded by symmetry" : "φ [deg]", "θ [deg]",
                                          .colour_label = label, .log_colour = true});
            figure_series(picture, COLOURED, 0, NULL);
        }
        add_direction(picture, mesopin_table_number(table, row, "theta"),
                      mesopin_table_number(table, row, "phi"), mesopin_table_number(table, row, column),
                      folded);
    }
}

static mesopin_status draw_orientations(const mesopin_table *table, figure *picture)
{
    draw_spheres(table, picture, "delta_n_per_length", "|ΔN| / L");
    draw_spheres(table, picture, "f_tilde", "dimensionless force |f̃|");
    return MESOPIN_OK;
}

static mesopin_status add_orientations(const averager *all, const geometry *g, regime pinning,
                                       mesopin_table *rows, mesopin_table *quantiles)
{
    static const double levels[] = {0, 0.05, 0.25, 0.5, 0.75, 0.95, 1};
    series s = averager_series(all, g, pinning, F_TILDE);
    double q[COUNT_OF(levels)], *weights = malloc(s.count * sizeof *weights);
    if (!weights || !series_quantiles(&s, levels, COUNT_OF(levels), q)) {
        free(weights);
        return no_memory();
    }
    TABLE_ROW(quantiles, TEXTS(regime_name(pinning)), g->length, g->radius, q[0], q[1], q[2], q[3], q[4], q[5],
              q[6]);
    series_weights(&s, weights);
    for (size_t i = 0; i < s.count; i++) {
        const mesopin_record *r = &s.records[i];
        const mesopin_extreme *bound = pinning == NUCLEAR ? &r->max : &r->min;
        TABLE_ROW(rows, TEXTS(regime_name(pinning)), g->length, g->radius, s.source->draws.items[i].theta,
                  s.source->draws.items[i].phi, weights[i], r->mean, bound->count, bound->clusters,
                  bound->chained, record_quantity(r, pinning, DELTA_N_PER_LENGTH, g->length, s.window),
                  series_value(&s, i));
    }
    free(weights);
    return MESOPIN_OK;
}

/* Puts the averages below a table of the orientations. */
static mesopin_status list_orientations(const averager *all, mesopin_table **result)
{
    mesopin_table *rows =
        table_create("orientations", "length, radius, regime$, theta[deg], phi[deg], weight, n_mean, "
                                     "n_bound#, clusters#, chained#, delta_n_per_length, f_tilde");
    mesopin_table *quantiles = table_add_part(
        rows, "quantiles", "length, radius, regime$, min, q05, q25, median, q75, q95, max", true);
    table_adopt(rows, *result, true);
    bool folded = scene_is_symmetric(&all->rule.setting);
    table_set_artist(rows, draw_orientations, &folded, sizeof folded);
    *result = rows;
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < all->geometries.count; i++)
        for (regime pinning = 0; pinning < REGIMES && !status; pinning++)
            if (all->geometries.items[i].watched[pinning])
                status = add_orientations(all, &all->geometries.items[i], pinning, rows, quantiles);
    return status;
}

static mesopin_table *tabulate(const averages *all, const mesopin_options *options)
{
    const double_array *lengths = option_list(options, OPT_LENGTH), *radii = option_list(options, OPT_RADIUS);
    mesopin_table *table = table_create("averages", "length, radius, regime$, " AVERAGE_COLUMNS);
    for (size_t i = 0; i < lengths->count * radii->count; i++) {
        double length = lengths->items[i / radii->count], radius = radii->items[i % radii->count];
        for (regime pinning = 0; pinning < REGIMES; pinning++) {
            if (!regime_is_wanted(options, pinning))
                continue;
            average a = averages_get(all, length, radius, pinning);
            TABLE_ROW(table, TEXTS(regime_name(pinning)), length, radius, AVERAGE_VALUES(a));
        }
    }
    table_set_artist(table, draw_sweep, NULL, 0);
    return table;
}

mesopin_status run_sweep(mesopin_options *options, engine *e, mesopin_table **result)
{
    averages all;
    bool each = option_is_on(options, OPT_PER_ORIENTATION);
    mesopin_status status = averages_start(&all, options);
    status = status ? status : options_exclude(options, OPT_ATLAS, OPT_PER_ORIENTATION);
    if (!status && !each)
        status = options_unused(options, OPT_TABLE, OPT_TABLE, "without --per-orientation");
    status = status ? status : averages_ask_all(&all, options);
    status = status ? status : averages_announce(&all, e);
    status = status ? status : averager_run(&all.computed, e);
    if (!status)
        *result = tabulate(&all, options);
    if (!status && each)
        status = list_orientations(&all.computed, result);
    averages_add_notes(&all, *result);
    averages_free(&all);
    return status;
}
