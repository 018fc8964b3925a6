#include "physics/friction.h"
#include "commands/cases.h"
#include "commands/zone_lines.h"

#include <string.h>

mesopin_status draw_friction(const mesopin_table *table, figure *picture)
{
    const columns_drawn what = profiles_drawn(table, COL_FRICTION, COL_FRICTION_ERR);
    figure_panel(
        picture,
        (panel_axes){LABEL(what.x), LABEL(COL_FRICTION), what.x != COL_E_P && what.x != COL_JITTER, true},
        "Mutual friction");
    figure_columns(picture, table, what);
    return MESOPIN_OK;
}

static mesopin_status models_from(const mesopin_options *options, bool wanted[FRICTION_MODELS])
{
    FOR_EACH_ITEM (name, option_text(options, OPT_MODEL), ",") {
        int which = word_index(FRICTION_NAMES, name.item);
        if (which < 0)
            return bad_input(
                "--model has '%.40s', but takes epstein-baym, jones and moving, with commas between",
                name.item);
        wanted[which] = true;
    }
    return MESOPIN_OK;
}

static void put_estimate(mesopin_table *table, friction_model which, const saved_force *f,
                         const mesopin_table *labels)
{
    double velocity = zone_critical_velocity(&f->layer, f->force);
    double drag = velocity > 0 ? kelvin_drag(which, &f->layer, velocity) : 0, friction = friction_of_drag(drag);
    double error =
        f->force > 0 ? friction * fabs(1 - drag * drag) / (1 + drag * drag) * f->error / (2 * f->force) : 0;
    put_zone_friction(table, which == JONES ? "jones" : "epstein-baym", &f->layer, friction, error, velocity);
    TABLE_PUT(table, {COL_KELVIN_DRAG, drag}, {COL_LENGTH, f->length}, {COL_FORCE, f->force},
              {COL_N_FREE, f->layer.n_free});
    if (*f->potential)
        TABLE_PUT(table, {COL_POTENTIAL, .text = f->potential});
    if (!isnan(f->drag))
        TABLE_PUT(table, {COL_DRAG, f->drag});
    if (*f->layer.gap_model)
        TABLE_PUT(table, {COL_GAP_MODEL, .text = f->layer.gap_model});
    TABLE_PUT(table, {COL_Z, f->layer.charge}, {COL_R_WS, f->layer.r_ws}, {COL_R_N, f->layer.r_n},
              {COL_PAIRING_GAP, f->layer.gap});
    put_zone_superfluid(table, &f->layer);
    table_put_labels(table, labels, f->of);
    table_end_row(table);
    if (kelvin_energy(which, &f->layer, f->force) > fabs(f->layer.e_p))
        table_warn(
            table,
            "in some rows the estimate %s gives one nucleus more energy than |e_p|, so it is outside its "
            "range, and B may be far too high",
            which == JONES ? "jones" : "epstein-baym");
    if (drag > 1)
        table_warn(
            table,
            "in some rows kelvin_drag is above 1, where the estimates, which are for weak drag, do not hold");
}

static bool names_a_crust(const mesopin_options *options)
{
    bool is_named = false;
    for (option_id id = 0; id < OPTION_COUNT; id++)
        is_named |= option_specs[id].flags & OF_CRUST && option_given(options, id);
    return is_named;
}

/* A profile that does not describe its zones gets them from the crust that the options name. */
static mesopin_status complete_zones(mesopin_options *options, saved_forces *rows, mesopin_table *report)
{
    crust_choice crust;
    zone_array zones = {0};
    mesopin_status status = MESOPIN_OK;
    for (saved_force *f = rows->items; f < array_end(rows) && !status; f++) {
        if (f->force == 0 || !isnan(f->layer.r_ws + f->layer.r_n + f->layer.xi + f->layer.n_free))
            continue;
        if (table_column_named(rows->labels, "edge"))
            return bad_input(
                "%s is a band, which lacks the zones that the estimates need: save its cases, with "
                "--table cases or without --band",
                option_text(options, OPT_PROFILE));
        if (!names_a_crust(options))
            status = bad_input("%s lacks r_ws, r_n, xi or n_free, as results from before version 1.2 do. Give "
                               "the crust that it is for: "
                               "--zones FILE, or --beta for the built-in zones",
                               option_text(options, OPT_PROFILE));
        if (!status && !zones.count && !(status = crust_choice_from(options, &crust)))
            status = crust_read(&crust, &zones, report);
        const zone *z = zones.items;
        while (z < array_end(&zones) &&
               (islessgreater(z->beta, f->layer.beta) || fabs(z->density / f->layer.density - 1) > 1e-3))
            z++;
        if (!status && z == array_end(&zones))
            status = bad_input(
                "%s, line %d: the crust has no zone of density %g: give the crust that the forces are for",
                option_text(options, OPT_PROFILE), f->line, f->layer.density);
        if (!status && z)
            f->layer = *z;
    }
    for (option_id id = 0; id < OPTION_COUNT && !zones.count; id++)
        if (option_specs[id].flags & OF_CRUST && id != OPT_BETA && id != OPT_GAP &&
            !option_given(options, OPT_VELOCITY))
            option_pass_over(options, id, "on a profile that describes its own zones");
    free(zones.items);
    return status;
}

static mesopin_status run_estimates(mesopin_options *options, engine *e, mesopin_table **result)
{
    (void)e;
    bool wanted[FRICTION_MODELS] = {0};
    mesopin_table *table = *result = table_create("friction");
    models_from(options, wanted);
    profile_choice choice;
    saved_forces rows = {0};
    mesopin_options *own = options_for(options, FRICTION_COMMAND);
    /* Beside the moving vortex, these options describe that, and do not choose among the profile's rows. */
    for (option_id id = 0; own && id < OPTION_COUNT && wanted[BY_MOVING_VORTEX]; id++)
        if (id == OPT_LENGTH || id == OPT_DRAG || id == OPT_POTENTIAL)
            option_set(own, id, NULL);
    mesopin_status status =
        own ? profile_choice_from(wanted[BY_MOVING_VORTEX] ? own : options, &choice) : no_memory();
    choice.source = source_from(options, OPT_PROFILE);
    status = status ? status : profile_rows(&choice, &rows, table);
    status = status ? status : complete_zones(options, &rows, table);
    superfluid_choice fluid = {0};
    status = status ? status : superfluid_choice_read(source_from(options, OPT_SUPERFLUID), table, &fluid);
    for (saved_force *f = rows.items; f < array_end(&rows) && !status; f++)
        status = f->force > 0 || !isnan(f->layer.n_free) ? superfluid_apply(&fluid, &f->layer) : MESOPIN_OK;
    curves_free(&fluid.table);
    for (friction_model which = EPSTEIN_BAYM; which <= JONES && !status; which++)
        for (const saved_force *f = rows.items; f < array_end(&rows) && wanted[which]; f++)
            put_estimate(table, which, f, rows.labels);
    table_note(table,
               "friction_err is from force_err alone. The two estimates differ from each other by far more");
    forces_free(&rows);
    mesopin_options_destroy(own);
    return status;
}

static mesopin_status run_moving(mesopin_options *options, engine *e, mesopin_table **result)
{
    mesopin_table *table = *result = table_create("friction");
    if (!option_given(options, OPT_VELOCITY) || !option_given(options, OPT_DRAG))
        return bad_input(
            "--model moving needs --velocity, in cm/s, and --drag, as in: --velocity 3e7 --drag 0.1");
    zone_lines lines = {0};
    mesopin_status status = option_default(options, OPT_LENGTH, command_default_of(DRIFT, OPT_LENGTH));
    status = status ? status : option_default(options, OPT_BETA, command_default_of(FORCE, OPT_BETA));
    status = status ? status : zone_lines_run(options, "drift", e, table, &lines);
    for (const zone_line *row = lines.rows.items; row < array_end(&lines.rows) && !status; row++)
        put_zone_line(table, row);
    mark_lists(options, table);
    zone_lines_free(&lines);
    return status;
}

mesopin_status run_friction(mesopin_options *options, engine *e, mesopin_table **result)
{
    bool wanted[FRICTION_MODELS] = {0};
    *result = table_create("friction");
    mesopin_status status = models_from(options, wanted);
    bool estimates = wanted[EPSTEIN_BAYM] || wanted[JONES];
    for (option_id id = 0; id < OPTION_COUNT && !status && !wanted[BY_MOVING_VORTEX]; id++)
        if (id == OPT_VELOCITY || (option_specs[id].flags & (OF_LINE | OF_MOTION | OF_GRID | OF_AVERAGE) &&
                                   id != OPT_POTENTIAL && id != OPT_DRAG))
            status = option_refuse(options, id, "without --model moving");
    status = status || estimates
                 ? status
                 : option_refuse(options, OPT_PROFILE, "on --model moving, which takes a crust");
    if (wanted[EPSTEIN_BAYM] + wanted[JONES] + wanted[BY_MOVING_VORTEX] > 1)
        table_mark_swept(*result, COL_MODEL);
    for (int is_moving = 0; is_moving < 2 && !status; is_moving++) {
        mesopin_table *own = NULL;
        if ((is_moving ? wanted[BY_MOVING_VORTEX] : estimates) &&
            !(status = run_cases(is_moving ? run_moving : run_estimates, is_moving ? ALL_LISTS : OF_GLITCH,
                                 options, e, &own)))
            table_add_case(*result, own, NULL, 0);
        mesopin_table_destroy(own);
    }
    return status;
}
