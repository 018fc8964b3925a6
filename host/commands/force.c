#include "commands/command.h"
#include "options/flexible_stage.h"
#include "physics/constants.h"

#include <string.h>

mesopin_status draw_force(const mesopin_table *table, figure *picture)
{
    bool own_lengths = !strcmp(table_setting_text(table, "length"), "tension"),
         is_flexible = table_column_named(table, "potential");
    int kind = word_index("bcc|fcc|random|polycrystal", table_setting_text(table, "lattice"));
    figure_panel(picture, (panel_axes){LABEL(COL_DENSITY), LABEL(COL_FORCE), true, true}, "Pinning force%s%s",
                 (const char *[]){"", " in a bcc crystal", " in an fcc crystal", " in a random lattice",
                                  " in a polycrystal"}[kind + 1],
                 own_lengths ? ", at each zone's own length" : "");
    columns_drawn what = {COL_DENSITY,
                          COL_FORCE,
                          COL_FORCE_ERR,
                          JOINED_MARKS,
                          {COL_POTENTIAL, COL_BETA, own_lengths ? NO_COLUMN : COL_LENGTH},
                          .prefix = is_flexible ? "flexible" : "rigid"};
    figure_columns(picture, table, what);
    what.style = OPEN_MARKS;
    what.prefix = "rigid in bcc";
    what.follows = true;
    figure_columns(picture, mesopin_table_part(table, "rigid"), what);
    return MESOPIN_OK;
}

/* A row for each length and zone. With no lengths, each zone has its own. */
typedef struct {
    zone_array zones;
    double_array lengths;
} force_rows;

static size_t row_count(const force_rows *rows)
{
    return rows->zones.count * (rows->lengths.count ? rows->lengths.count : 1);
}

static const zone *zone_of(const force_rows *rows, size_t row)
{
    return &rows->zones.items[row % rows->zones.count];
}

static double length_of(const force_rows *rows, size_t row)
{
    return rows->lengths.count ? rows->lengths.items[row / rows->zones.count]
                               : zone_rigid_length(zone_of(rows, row));
}

static void put_force(mesopin_table *table, const zone *z, double length, const average *a)
{
    double scale = zone_force_unit(z), force = a->mean[F_TILDE] * scale;
    TABLE_PUT(table, {COL_BETA, z->beta}, {COL_ZONE, .text = z->name}, {COL_DENSITY, z->density},
              {COL_LENGTH, length}, {COL_RADIUS, z->radius}, {COL_REGIME, .text = regime_name(z->pinning)},
              {COL_FORCE, force}, {COL_FORCE_ERR, a->error[F_TILDE] * fabs(scale)},
              {COL_FORCE_SIGMA, sqrt(a->mean[SIGMA_SQUARED]) * fabs(scale)},
              {COL_CRITICAL_VELOCITY, zone_critical_velocity(z, force)}, {COL_F_TILDE, a->mean[F_TILDE]},
              {COL_DELTA_N, a->mean[DELTA_N_PER_LENGTH]}, {COL_DISTANCE, a->mean[DISTANCE]},
              {COL_ORIENTATIONS, (double)a->orientations}, {COL_CHAINED, a->mean[CHAINED]});
}

static mesopin_status blame(const zone *z, mesopin_status status)
{
    return status ? fail(status, "zone %s: %s", z->name, mesopin_last_error()) : status;
}

static mesopin_status rigid_forces(const rigid_choice *choice, const force_rows *rows, engine *e,
                                   mesopin_table *table)
{
    estimator all;
    mesopin_status status = estimator_start(&all, choice);
    for (size_t row = 0; row < row_count(rows) && !status; row++) {
        const zone *z = zone_of(rows, row);
        status = blame(z, estimator_ask(&all, length_of(rows, row), z->radius, z->pinning));
    }
    status = status ? status : estimator_run(&all, e);
    for (size_t row = 0; row < row_count(rows) && !status; row++) {
        average a = estimator_result(&all, row);
        put_force(table, zone_of(rows, row), length_of(rows, row), &a);
    }
    if (!status)
        estimator_add_notes(&all, table);
    estimator_free(&all);
    return status;
}

/* For comparison, and only where it costs nothing. */
static void put_rigid_from_atlas(const force_rows *rows, mesopin_table *table)
{
    const atlas *known = atlas_get();
    for (size_t row = 0; known && row < row_count(rows); row++) {
        const zone *z = zone_of(rows, row);
        if (!atlas_covers(known, length_of(rows, row), z->radius))
            continue;
        average a = atlas_average(known, length_of(rows, row), z->radius, z->pinning);
        put_force(table_part(table, "rigid", false), z, length_of(rows, row), &a);
    }
}

static void put_flexible_force(mesopin_table *table, const flexible_choice *choice, zone z, const threshold *t)
{
    double to_f_tilde = fabs(z.e_p) / z.e_eff;
    average a = {t->vortices,
                 {[F_TILDE] = t->mean[THRESHOLD] * to_f_tilde,
                  [DELTA_N_PER_LENGTH] = NAN,
                  [DISTANCE] = NAN,
                  [SIGMA_SQUARED] = pow(t->spread * to_f_tilde, 2),
                  [CHAINED] = NAN},
                 {[F_TILDE] = t->error * fabs(to_f_tilde)}};
    z.pinning = t->asked.pinning;
    put_force(table, &z, t->asked.length, &a);
    TABLE_PUT(table, {COL_POTENTIAL, .text = potential_name(choice, t->asked.shape)},
              {COL_STIFFNESS, t->asked.stiffness}, {COL_F_C, t->mean[THRESHOLD]});
    put_threshold_checks(table, choice, t);
    double wall = line_potential(&choice->setting, &t->asked).feature * z.r_ws;
    if (wall < NUCLEON_DIAMETER_FM)
        table_doubt(table,
                    "zone %s: the potential's wall is %.2g fm thick, which is thinner than a nucleon, so its "
                    "force is an upper extreme",
                    z.name, wall);
}

static mesopin_status flexible_forces(const flexible_choice *choice, const force_rows *rows, engine *e,
                                      mesopin_table *table)
{
    averager all = thresholds_start(choice);
    size_t count = row_count(rows) * choice->shape_count;
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < count && !status; i++) {
        line_query q = line_query_of_zone(choice, zone_of(rows, i), length_of(rows, i % row_count(rows)),
                                          choice->shapes[i / row_count(rows)]);
        status = blame(zone_of(rows, i), thresholds_ask(&all, &q));
    }
    status = status ? status : averager_run(&all, e);
    for (size_t i = 0; i < count && !status; i++) {
        threshold t = threshold_of_average(&all, i);
        put_flexible_force(table, choice, *zone_of(rows, i), &t);
    }
    if (!status)
        put_rigid_from_atlas(rows, table);
    averager_free(&all);
    return status;
}

mesopin_status run_force(mesopin_options *options, engine *e, mesopin_table **result)
{
    rigid_choice rigid;
    flexible_choice flexible;
    crust_choice crust;
    force_rows rows = {.lengths = *option_list(options, OPT_LENGTH)};
    bool is_flexible = wants_flexible_vortex(options);
    *result = table_create("forces");
    mesopin_status status = is_flexible ? flexible_choice_from(options, false, e, *result, &flexible)
                                        : rigid_choice_from(options, &rigid);
    if (!status)
        status = is_flexible ? option_refuse(options, OPT_ROUNDED, "on the flexible vortex")
                             : option_refuse(options, OPT_TABLE, "without --vortex flexible");
    status = status ? status : crust_choice_from(options, &crust);
    status = status ? status : crust_read(&crust, &rows.zones, *result);
    if (!status)
        status = is_flexible ? flexible_forces(&flexible, &rows, e, *result)
                             : rigid_forces(&rigid, &rows, e, *result);
    table_prefer_numbers(*result, COL_ZONE);
    free(rows.zones.items);
    return status;
}
