#include "commands/command.h"
#include "commands/zone_lines.h"

#include <string.h>

/* With --gap, a crust of more zones than this takes the rigid vortex from the atlas, unless it is told
 * otherwise. */
enum { ZONES_WORTH_THE_ATLAS = 24 };

mesopin_status draw_force(const mesopin_table *table, figure *picture)
{
    bool own_lengths = !strcmp(table_setting_text(table, "length"), "tension"),
         moves = table_column_named(table, "drag");
    int kind = word_index("bcc|fcc|random|polycrystal", table_setting_text(table, "lattice"));
    columns_drawn what = {
        first_that_varies(table, COLUMNS(COL_DENSITY, own_lengths ? COL_DENSITY : COL_LENGTH, COL_DRAG)),
        COL_FORCE,
        COL_FORCE_ERR,
        JOINED_MARKS,
        {COL_DRAG, own_lengths ? COL_DRAG : COL_LENGTH},
        .prefix = moves                                    ? "unpinning"
                  : table_column_named(table, "potential") ? "flexible"
                                                           : "rigid"};
    what.by[own_lengths ? 1 : 2] = *table_setting_text(table, "potential") ? COL_POTENTIAL : NO_COLUMN;
    part_by_crust(table, &what);
    figure_panel(picture, (panel_axes){LABEL(what.x), LABEL(COL_FORCE), what.x != COL_E_P, true},
                 "Pinning force%s%s",
                 (const char *[]){"", " in a bcc crystal", " in an fcc crystal", " in a random lattice",
                                  " in a polycrystal"}[kind + 1],
                 own_lengths ? ", at each zone's own length" : "");
    figure_columns(picture, table, what);
    what.style = OPEN_MARKS;
    what.prefix = "rigid in bcc", what.follows = true;
    figure_columns(picture, mesopin_table_part(table, "rigid"), what);
    what.y = COL_REPIN_FORCE, what.third = COL_REPIN_FORCE_ERR, what.prefix = "repinning", what.follows = false;
    figure_columns(picture, table, what);
    return MESOPIN_OK;
}

/* A zone that does not pin gets an empty average, and so a force of 0. */
static void put_force(mesopin_table *table, const zone *z, double length, const average *a, double scale)
{
    double force = a->mean[F_TILDE] * scale + 0.0;
    TABLE_PUT(table, {COL_BETA, z->beta}, {COL_ZONE, .text = z->name}, {COL_DENSITY, z->density},
              {COL_LENGTH, length}, {COL_RADIUS, z->radius}, {COL_REGIME, .text = zone_regime_name(z)},
              {COL_FORCE, force}, {COL_FORCE_ERR, a->error[F_TILDE] * fabs(scale)},
              {COL_FORCE_SIGMA, sqrt(a->mean[SIGMA_SQUARED]) * fabs(scale)},
              {COL_CRITICAL_VELOCITY, zone_critical_velocity(z, force)},
              {COL_F_TILDE, isnan(z->e_eff) ? NAN : a->mean[F_TILDE]},
              {COL_DELTA_N, a->mean[DELTA_N_PER_LENGTH]}, {COL_DISTANCE, a->mean[DISTANCE]},
              {COL_ORIENTATIONS, (double)a->orientations}, {COL_CHAINED, a->mean[CHAINED]});
}

static void put_rigid_force(mesopin_table *table, const zone *z, double length, const average *a)
{
    put_force(table, z, length, a, zone_pins(z) ? zone_force_unit(z) : 0);
    put_zone_inputs(table, z);
}

static mesopin_status rigid_forces(const rigid_choice *choice, const zone_array *zones, double_array lengths,
                                   engine *e, mesopin_table *table)
{
    estimator all;
    size_t count = lengths.count ? lengths.count : 1, next = 0;
    mesopin_status status = estimator_start(&all, choice);
    for (size_t i = 0; i < count; i++)
        for (const zone *z = zones->items; z < array_end(zones) && !status; z++)
            if (zone_pins(z) &&
                (status = estimator_ask(&all, length_for(z, lengths, i), z->radius, z->pinning)))
                error_set("zone %s: %s", z->name, mesopin_last_error());
    status = status ? status : estimator_run(&all, e);
    for (size_t i = 0; i < count && !status; i++)
        for (const zone *z = zones->items; z < array_end(zones); z++) {
            average a = zone_pins(z) ? estimator_result(&all, next++) : (average){0, {[DISTANCE] = NAN}};
            put_rigid_force(table, z, length_for(z, lengths, i), &a);
        }
    if (!status)
        estimator_add_notes(&all, table);
    estimator_free(&all);
    return status;
}

static mesopin_status run_rigid(mesopin_options *options, engine *e, mesopin_table *table)
{
    rigid_choice rigid;
    crust_choice crust;
    zone_array zones = {0};
    mesopin_status status = rigid_choice_from(options, &rigid);
    status = status ? status : option_refuse(options, OPT_TABLE, "without --vortex flexible");
    status = status ? status : crust_choice_from(options, &crust);
    status = status ? status : crust_read(&crust, &zones, table);
    bool is_plain = option_given(options, OPT_GAP) && zones.count > ZONES_WORTH_THE_ATLAS;
    for (option_id id = 0; id < OPTION_COUNT; id++)
        is_plain &= !(option_specs[id].flags & (OF_GRID | OF_AVERAGE) && option_given(options, id));
    if (!status && is_plain) {
        rigid.uses_atlas = true;
        status = option_default(options, OPT_ATLAS, "yes");
        table_note(table,
                   "the crust has many zones, so the atlas is used: give --tolerance to compute them all");
    }
    status = status ? status : rigid_forces(&rigid, &zones, *option_list(options, OPT_LENGTH), e, table);
    free(zones.items);
    return status;
}

static void put_line_force(mesopin_table *table, const zone_line *row)
{
    const line_result *r = &row->result;
    zone z = row->z;
    /* f_tilde is in units of e_eff, which a zone that has only a table for its potential lacks. */
    double to_force = zone_pins(&z) ? zone_line_force_unit(&z) : 0,
           to_f_tilde = to_force > 0 && !isnan(z.e_eff) ? to_force / zone_force_unit(&z) : 1;
    double spread = r->error[THRESHOLD] * sqrt((double)r->vortices);
    average a = {r->vortices,
                 {[F_TILDE] = r->mean[THRESHOLD] * to_f_tilde,
                  [DELTA_N_PER_LENGTH] = NAN,
                  [DISTANCE] = NAN,
                  [SIGMA_SQUARED] = pow(spread * to_f_tilde, 2),
                  [CHAINED] = NAN},
                 {[F_TILDE] = r->error[THRESHOLD] * fabs(to_f_tilde)}};
    z.pinning = r->asked.pinning;

    put_force(table, &z, r->asked.length, &a, to_force / to_f_tilde);
    TABLE_PUT(table, {COL_POTENTIAL, .text = potential_name(row->choice, r->asked.shape)},
              {COL_STIFFNESS, r->asked.stiffness}, {COL_F_C, r->mean[THRESHOLD]});
    if (r->asked.motion.drag > 0)
        TABLE_PUT(table, {COL_DRAG, r->asked.motion.drag}, {COL_REPIN_FORCE, r->mean[REPINNING] * to_force},
                  {COL_REPIN_FORCE_ERR, r->error[REPINNING] * to_force});
    put_line_checks(table, row->choice, r);
    put_zone_inputs(table, &row->z);
}

/* The rigid vortex stands beside it for comparison, where the atlas has it. */
static mesopin_status run_flexible(mesopin_options *options, engine *e, mesopin_table *table)
{
    zone_lines lines = {0};
    const atlas *known = atlas_get();
    mesopin_status status = zone_lines_run(options, (double_array){0}, e, table, &lines);
    for (const zone_line *row = lines.rows.items; row < array_end(&lines.rows) && !status; row++) {
        const line_query *q = &row->result.asked;
        put_line_force(table, row);
        if (known && q->shape == row->choice->shapes[0] &&
            q->motion.drag == lines.rows.items->result.asked.motion.drag && zone_pins(&row->z) &&
            atlas_covers(known, q->length, row->z.radius)) {
            average a = atlas_average(known, q->length, row->z.radius, row->z.pinning);
            put_rigid_force(table_part(table, "rigid", false), &row->z, q->length, &a);
        }
    }
    zone_lines_free(&lines);
    return status;
}

mesopin_status run_force(mesopin_options *options, engine *e, mesopin_table **result)
{
    *result = table_create("forces");
    mesopin_status status =
        (line_study_named(vortex_name(options)) ? run_flexible : run_rigid)(options, e, *result);
    table_prefer_numbers(*result, COL_ZONE);
    return status;
}
