#include "commands/cases.h"
#include "commands/zone_lines.h"

#include <string.h>

/* With --gap, a crust of more zones than this takes the rigid vortex from the atlas, unless it is told
 * otherwise. */
enum { ZONES_WORTH_THE_ATLAS = 24 };

mesopin_status draw_force(const mesopin_table *table, figure *picture)
{
    const char *vortex = table_setting_text(table, "vortex");
    int kind = word_index("bcc|fcc|random|polycrystal", table_setting_text(table, "lattice"));
    columns_drawn what = profiles_drawn(table, COL_FORCE, COL_FORCE_ERR);
    what.prefix = *table_setting_text(table, "drag") ? "unpinning"
                  : strchr(vortex, ',')              ? NULL
                  : *vortex                          ? vortex
                                                     : "rigid";
    figure_panel(picture,
                 (panel_axes){LABEL(what.x), LABEL(COL_FORCE), what.x != COL_E_P && what.x != COL_JITTER, true},
                 "Pinning force%s%s",
                 (const char *[]){"", " in a bcc crystal", " in an fcc crystal", " in a random lattice",
                                  " in a polycrystal"}[kind + 1],
                 !strcmp(table_setting_text(table, "length"), "tension") ? ", at each zone's own length" : "");
    figure_columns(picture, table, what);
    what.style = OPEN_MARKS;
    what.prefix = "rigid in bcc", what.follows = true;
    figure_columns(picture, mesopin_table_part(table, "rigid"), what);
    what.y = COL_REPIN_FORCE, what.third = COL_REPIN_FORCE_ERR, what.prefix = "repinning", what.follows = false;
    figure_columns(picture, table, what);
    return MESOPIN_OK;
}

/* A zone that does not pin gets this average, and so a force of 0. */
static const average no_pinning = {0, {[DISTANCE] = NAN}};

static void put_rigid_force(mesopin_table *table, const zone *z, double length, const average *a)
{
    double scale = zone_pins(z) ? zone_force_unit(z) : 0;
    put_zone_force(table, z, length,
                   (zone_force){a->mean[F_TILDE] * scale + 0.0, a->error[F_TILDE] * fabs(scale),
                                sqrt(a->mean[SIGMA_SQUARED]) * fabs(scale), a->mean[F_TILDE], a->orientations,
                                a->mean[DELTA_N_PER_LENGTH], a->mean[DISTANCE], a->mean[CHAINED]});
    put_zone_inputs(table, z);
    put_zone_superfluid(table, z);
    table_end_row(table);
}

/* The rows of a run, which may have been stopped. An average needs two orientations for its error. */
typedef struct {
    size_t begun, missing;
} row_tally;

static bool keeps_row(row_tally *tally, mesopin_status status, size_t orientations)
{
    bool is_kept = !status || orientations >= 2;
    *(is_kept ? &tally->begun : &tally->missing) += 1;
    return is_kept;
}

static bool has_rows(mesopin_status status)
{
    return !status || status == MESOPIN_CANCELLED;
}

static mesopin_status end_rows(row_tally tally, mesopin_status status, engine *e, mesopin_table *table)
{
    if (status != MESOPIN_CANCELLED || !tally.begun || !e->keeps_rows)
        return status;
    table_warn(table, "stopped before the tolerance was met: these forces are provisional");
    if (tally.missing)
        table_warn(table, "%zu rows were not reached, and are missing", tally.missing);
    e->stopped = true;
    return MESOPIN_OK;
}

static mesopin_status rigid_forces(const rigid_choice *choice, const zone_array *zones, double_array lengths,
                                   engine *e, mesopin_table *table)
{
    estimator all;
    size_t count = at_least_one(lengths.count), next = 0;
    mesopin_status status = estimator_start(&all, choice);
    for (size_t i = 0; i < count; i++)
        for (const zone *z = zones->items; z < array_end(zones) && !status; z++)
            if (zone_pins(z) &&
                (status = estimator_ask(&all, length_for(z, lengths, i), z->radius, z->pinning)))
                error_set("zone %s: %s", z->name, mesopin_last_error());
    status = status ? status : estimator_run(&all, e);
    row_tally tally = {0};
    for (size_t i = 0; i < count && has_rows(status); i++)
        for (const zone *z = zones->items; z < array_end(zones); z++) {
            bool is_computed = zone_pins(z) && all.asked.items[next].integral >= 0;
            average a = zone_pins(z) ? estimator_result(&all, next++) : no_pinning;
            if (!is_computed || keeps_row(&tally, status, a.orientations))
                put_rigid_force(table, z, length_for(z, lengths, i), &a);
        }
    if (has_rows(status))
        estimator_add_notes(&all, table);
    status = end_rows(tally, status, e, table);
    estimator_free(&all);
    return status;
}

static mesopin_status run_rigid(mesopin_options *options, engine *e, mesopin_table *table)
{
    rigid_choice rigid;
    crust_choice crust;
    zone_array zones = {0};
    mesopin_status status = rigid_choice_from(options, &rigid);
    if (!status && option_given(options, OPT_TABLE) && same_word(option_text(options, OPT_TABLE), "rigid"))
        status = option_refuse(options, OPT_TABLE, "without --vortex flexible");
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

/* The rigid vortex stands beside it for comparison, where the atlas has it. */
static mesopin_status run_flexible(mesopin_options *options, engine *e, mesopin_table *table)
{
    zone_lines lines = {0};
    const atlas *known = NULL;
    mesopin_status status = options->is_one_of_many ? MESOPIN_OK : atlas_get(&rigid_atlas, &known);
    status = status ? status : zone_lines_run(options, vortex_name(options), e, table, &lines);
    row_tally tally = {0};
    for (const zone_line *row = lines.rows.items; row < array_end(&lines.rows) && has_rows(status); row++) {
        const line_query *q = &row->result.asked;
        if (row->is_computed && !row->result.is_from_atlas && !keeps_row(&tally, status, row->result.vortices))
            continue;
        put_zone_line(table, row);
        bool is_first =
            q->shape == row->choice->shapes[0] && q->motion.drag == lines.rows.items->result.asked.motion.drag;
        if (known && is_first &&
            (!zone_pins(&row->z) || rigid_atlas_covers(known, q->length, row->z.radius, row->z.pinning))) {
            average a = zone_pins(&row->z)
                            ? rigid_atlas_average(known, q->length, row->z.radius, row->z.pinning)
                            : no_pinning;
            put_rigid_force(table_part(table, "rigid", false), &row->z, q->length, &a);
        }
    }
    zone_lines_free(&lines);
    return end_rows(tally, status, e, table);
}

mesopin_status run_force(mesopin_options *options, engine *e, mesopin_table **result)
{
    *result = table_create("forces");
    mesopin_status status =
        (line_study_named(vortex_name(options)) ? run_flexible : run_rigid)(options, e, *result);
    mark_lists(options, *result);
    status = status ? status : option_default(options, OPT_SUPERFLUID, "free");
    return status;
}
