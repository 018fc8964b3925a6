#include "commands/command.h"
#include "options/line_stage.h"

typedef struct {
    option_id list;
    column_id column;
} parameter;

static const parameter rigid_parameters[] = {
    {OPT_WINDOWS, COL_WINDOW}, {OPT_STEPS, COL_STEP}, {OPT_ETAS, COL_ETA}};
static const parameter line_parameters[] = {
    {OPT_LENGTHS, COL_LENGTH},           {OPT_TRAVELS, COL_TRAVEL},         {OPT_ELEMENTS, COL_ELEMENT},
    {OPT_FORCE_RATIOS, COL_FORCE_RATIO}, {OPT_TIME_FACTORS, COL_TIME_STEP}, {OPT_TIME_FACTORS, COL_HOLD},
    {OPT_TIME_FACTORS, COL_SETTLE}};

/* A setting with one value gets no panel, unless all have one. Returns whether it got one. */
static bool draw_against(figure *picture, const mesopin_table *table, const char *label, columns_drawn what)
{
    if (first_that_varies(table, COLUMNS(what.x, COL_WINDOW, COL_STEP, COL_ETA, COL_TRAVEL, COL_ELEMENT,
                                         COL_FORCE_RATIO, COL_TIME_STEP)) != what.x)
        return false;
    what.only = COL_VARIED;
    what.only_text = column_specs[what.x].name;
    what.magnitude = true;
    figure_panel(picture,
                 (panel_axes){LABEL(what.x), label, .log_x = what.x == COL_STEP || what.x == COL_LENGTH}, "%s",
                 "");
    figure_columns(picture, table, what);
    return true;
}

mesopin_status draw_converge(const mesopin_table *table, figure *picture)
{
    bool drifts = *table_setting_text(table, "drive"), moves = !drifts && *table_setting_text(table, "drag");
    for (size_t i = 0; i < COUNT_OF(line_parameters); i++) {
        columns_drawn what = {line_parameters[i].column,
                              drifts ? COL_FRICTION : COL_F_C,
                              drifts ? COL_FRICTION_ERR : COL_F_C_ERR,
                              JOINED_MARKS,
                              {COL_POTENTIAL, COL_STIFFNESS, COL_REGIME, COL_DRAG, COL_DRIVE, COL_LENGTH},
                              COL_VARIED,
                              column_specs[line_parameters[i].column].name,
                              moves ? "unpinning" : NULL};
        if (!draw_against(picture, table, LABEL(what.y), what))
            continue;
        what.y = COL_F_REPIN, what.third = COL_F_REPIN_ERR, what.style = OPEN_MARKS, what.prefix = "repinning";
        figure_columns(picture, table, what);
    }
    for (size_t i = 0; i < 2 * COUNT_OF(rigid_parameters); i++) {
        bool chained = i >= COUNT_OF(rigid_parameters);
        draw_against(picture, table, chained ? LABEL(COL_CHAINED) : F_TILDE_SIZE_LABEL,
                     (columns_drawn){rigid_parameters[i % COUNT_OF(rigid_parameters)].column,
                                     chained ? COL_CHAINED : COL_F_TILDE,
                                     chained ? COL_CHAINED_ERR : COL_F_TILDE_ERR,
                                     JOINED_MARKS,
                                     {COL_LENGTH, COL_RADIUS, COL_REGIME}});
    }
    return MESOPIN_OK;
}

/* Without a table, these only check the settings and add up the work for the progress. */
static mesopin_status try_rigid(rigid_choice choice, const rigid_grid *wanted, column_id varied, double value,
                                engine *e, mesopin_table *table)
{
    scene *s = &choice.setting;
    *(varied == COL_WINDOW ? &s->window : varied == COL_STEP ? &s->step : &s->eta) = value;
    estimator all = {0};
    mesopin_status status = scene_check(s);
    choice.rule.sampling.is_folded = !status && scene_is_symmetric(s);
    status = status ? status : estimator_start(&all, &choice);
    status = status ? status : estimator_ask_grid(&all, wanted);
    e->cost_ahead = fmax(e->cost_ahead + averager_cost_left(&all.computed) * (table ? -1 : 1), 0);
    status = status || !table ? status : estimator_run(&all, e);
    for (size_t i = 0; i < all.asked.count && table && !status; i++) {
        const estimate *asked = &all.asked.items[i];
        average a = estimator_result(&all, i);
        TABLE_PUT(table, {COL_VARIED, .text = column_specs[varied].name}, {COL_WINDOW, s->window},
                  {COL_STEP, s->step}, {COL_ETA, s->eta}, {COL_LENGTH, asked->length},
                  {COL_RADIUS, asked->radius}, {COL_REGIME, .text = regime_name(asked->pinning)});
        put_average(table, &a);
        TABLE_PUT(table, {COL_CHAINED_ERR, a.error[CHAINED]});
        if (a.mean[CHAINED] >= MUCH_CHAINING)
            table_warn(table, "in some rows many orientations chain, so the window sets their result: see the "
                              "column chained");
    }
    estimator_free(&all);
    return status;
}

/* `usual` has the queries at the default settings. The time factors multiply their times. */
static mesopin_status try_lines(line_choice choice, const line_queries *usual, column_id varied, double value,
                                engine *e, mesopin_table *table)
{
    line_setting *s = &choice.setting;
    line_queries queries = {0};
    line_results found = {0};
    if (varied == COL_TRAVEL || varied == COL_ELEMENT || varied == COL_FORCE_RATIO)
        *(varied == COL_TRAVEL ? &s->travel : varied == COL_ELEMENT ? &s->element : &s->force_ratio) = value;
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < usual->count && !status; i++) {
        line_query q = usual->items[i];
        if (varied == COL_LENGTH && q.length != usual->items->length)
            continue;
        q.length = varied == COL_LENGTH ? value : q.length;
        q.motion.step_factor = varied == COL_TIME_STEP ? value : 0;
        q.motion.wait_factor = varied == COL_HOLD || varied == COL_SETTLE ? value : 0;
        status = choice.study->check(s, &q) ? MESOPIN_BAD_INPUT
                 : array_push(&queries, q)  ? MESOPIN_OK
                                            : no_memory();
    }
    e->cost_ahead = fmax(e->cost_ahead + line_study_cost(&choice, &queries) * (table ? -1 : 1), 0);
    status = status || !table ? status : line_study_run(&choice, &queries, e, &found);
    for (const line_result *r = found.items; r < array_end(&found) && table && !status; r++) {
        TABLE_PUT(table, {COL_VARIED, .text = column_specs[varied].name});
        if (choice.study->asks != DRIFTING)
            TABLE_PUT(table, {COL_TRAVEL, s->travel}, {COL_FORCE_RATIO, s->force_ratio});
        put_line_result(table, &choice, r);
    }
    free(queries.items);
    free(found.items);
    return status;
}

static mesopin_status blame(const parameter *p, double value, mesopin_status status)
{
    return status == MESOPIN_BAD_INPUT
               ? bad_input("--%s %g: %s", option_specs[p->list].name, value, mesopin_last_error())
               : status;
}

static mesopin_status converge_rigid(mesopin_options *options, engine *e, mesopin_table *table)
{
    rigid_choice choice;
    mesopin_status status = rigid_choice_from(options, &choice);
    const rigid_grid wanted = rigid_grid_from(options);
    for (size_t step = 0, count = COUNT_OF(rigid_parameters); step < 2 * count; step++) {
        const parameter *p = &rigid_parameters[step % count];
        const double_array *values = option_list(options, p->list);
        for (const double *value = values->items; value < array_end(values) && !status; value++)
            status =
                blame(p, *value, try_rigid(choice, &wanted, p->column, *value, e, step < count ? NULL : table));
    }
    return status;
}

/* A moving vortex costs more, so it has a shorter line and shorter lists by default. */
static mesopin_status settle_line_options(mesopin_options *options)
{
    static const command_default moving[] = {{OPT_LENGTH, "250"},
                                             {OPT_LENGTHS, "60,250,1000"},
                                             {OPT_ELEMENTS, "0.25,0.5,1"},
                                             {OPT_TRAVELS, "4,8,16"},
                                             {OPT_FORCE_RATIOS, "1.01,1.02,1.04"}};
    static const option_id of_thresholds[] = {OPT_TRAVELS, OPT_FORCE_RATIOS, OPT_TRAVEL, OPT_FORCE_RATIO,
                                              OPT_HOLD},
                           of_drift[] = {OPT_SETTLE, OPT_SPAN};
    bool drifts = option_given(options, OPT_DRIVE);
    mesopin_status status = option_default(options, OPT_LENGTH, command_default_of(DEPIN, OPT_LENGTH));
    status = status ? status : option_default(options, OPT_REGIME, command_default_of(DEPIN, OPT_REGIME));
    for (size_t i = 0; i < COUNT_OF(moving) && !status && option_given(options, OPT_DRAG); i++)
        status = option_default(options, moving[i].option, moving[i].value);
    for (size_t i = 0; i < (drifts ? COUNT_OF(of_thresholds) : COUNT_OF(of_drift)) && !status; i++)
        status = option_refuse(options, (drifts ? of_thresholds : of_drift)[i],
                               drifts ? "with --drive" : "without --drive");
    return status;
}

static mesopin_status converge_lines(mesopin_options *options, engine *e, mesopin_table *table)
{
    line_choice choice;
    line_queries usual = {0};
    const char *study =
        option_given(options, OPT_DRIVE) && option_given(options, OPT_DRAG) ? "drift" : vortex_name(options);
    mesopin_status status = settle_line_options(options);
    status = status ? status : line_choice_from(options, study, true, e, table, &choice);
    status = status ? status : line_queries_of_grid(&choice, &usual);
    status = status ? status : line_prepare(&choice, &usual, e);
    for (size_t step = 0, count = COUNT_OF(line_parameters); step < 2 * count; step++) {
        const parameter *p = &line_parameters[step % count];
        const double_array *values = option_list(options, p->list);
        if (options->values[p->list].idle ||
            p->column == (option_given(options, OPT_DRIVE) ? COL_HOLD : COL_SETTLE))
            continue;
        for (const double *value = values->items; value < array_end(values) && !status; value++)
            status =
                blame(p, *value, try_lines(choice, &usual, p->column, *value, e, step < count ? NULL : table));
    }
    /* Its rows would not say which setting they are for. */
    table_drop_parts(table);
    free(usual.items);
    return status;
}

mesopin_status run_converge(mesopin_options *options, engine *e, mesopin_table **result)
{
    if (!(*result = table_create("convergence")))
        return no_memory();
    return (line_study_named(vortex_name(options)) ? converge_lines : converge_rigid)(options, e, *result);
}
