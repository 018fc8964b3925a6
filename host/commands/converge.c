#include "commands/command.h"
#include "options/flexible_stage.h"

typedef struct {
    option_id list;
    column_id column;
} parameter;

static const parameter rigid_parameters[] = {
    {OPT_WINDOWS, COL_WINDOW}, {OPT_STEPS, COL_STEP}, {OPT_ETAS, COL_ETA}};
static const parameter flexible_parameters[] = {{OPT_LENGTHS, COL_LENGTH},
                                                {OPT_TRAVELS, COL_TRAVEL},
                                                {OPT_ELEMENTS, COL_ELEMENT},
                                                {OPT_FORCE_RATIOS, COL_FORCE_RATIO}};

static void draw_against(figure *picture, const mesopin_table *table, const char *label, columns_drawn what)
{
    what.only = COL_VARIED;
    what.only_text = column_specs[what.x].name;
    what.magnitude = true;
    figure_panel(picture,
                 (panel_axes){LABEL(what.x), label, .log_x = what.x == COL_STEP || what.x == COL_LENGTH}, "%s",
                 "");
    figure_columns(picture, table, what);
}

mesopin_status draw_converge(const mesopin_table *table, figure *picture)
{
    for (size_t i = 0; i < COUNT_OF(flexible_parameters); i++)
        draw_against(picture, table, LABEL(COL_F_C),
                     (columns_drawn){flexible_parameters[i].column,
                                     COL_F_C,
                                     COL_F_C_ERR,
                                     JOINED_MARKS,
                                     {COL_POTENTIAL, COL_STIFFNESS, COL_REGIME, i ? COL_LENGTH : NO_COLUMN}});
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
            table_doubt(table, "in some rows many orientations chain, so the window sets their result: see the "
                               "column chained");
    }
    estimator_free(&all);
    return status;
}

static mesopin_status try_flexible(flexible_choice choice, column_id varied, double value, engine *e,
                                   mesopin_table *table)
{
    line_setting *s = &choice.setting;
    if (varied == COL_LENGTH)
        choice.lengths = (double_array){&value, 1};
    else
        *(varied == COL_TRAVEL ? &s->travel : varied == COL_ELEMENT ? &s->element : &s->force_ratio) = value;
    line_queries queries = {0};
    averager all = thresholds_start(&choice);
    mesopin_status status = line_queries_of_grid(&choice, &queries);
    for (size_t i = 0; i < queries.count && !status; i++)
        status = thresholds_ask(&all, &queries.items[i]);
    e->cost_ahead = fmax(e->cost_ahead + averager_cost_left(&all) * (table ? -1 : 1), 0);
    status = status || !table ? status : averager_run(&all, e);
    for (size_t i = 0; i < queries.count && table && !status; i++) {
        threshold t = threshold_of_average(&all, i);
        TABLE_PUT(table, {COL_VARIED, .text = column_specs[varied].name}, {COL_TRAVEL, s->travel},
                  {COL_FORCE_RATIO, s->force_ratio});
        put_threshold(table, &choice, &t);
    }
    free(queries.items);
    averager_free(&all);
    return status;
}

mesopin_status run_converge(mesopin_options *options, engine *e, mesopin_table **result)
{
    rigid_choice rigid;
    flexible_choice flexible;
    bool is_flexible = wants_flexible_vortex(options);
    *result = table_create("convergence");
    mesopin_status status = table_check(*result);
    if (!status && is_flexible) {
        status = option_default(options, OPT_LENGTH, command_default_of(DEPIN, OPT_LENGTH));
        status = status ? status : option_default(options, OPT_REGIME, command_default_of(DEPIN, OPT_REGIME));
        status = status ? status : flexible_choice_from(options, true, e, *result, &flexible);
    } else if (!status) {
        status = rigid_choice_from(options, &rigid);
    }
    const rigid_grid wanted = rigid_grid_from(options);
    const parameter *first = is_flexible ? flexible_parameters : rigid_parameters;
    size_t count = is_flexible ? COUNT_OF(flexible_parameters) : COUNT_OF(rigid_parameters);
    for (size_t step = 0; step < 2 * count; step++) {
        const parameter *p = &first[step % count];
        mesopin_table *table = step < count ? NULL : *result;
        const double_array *values = option_list(options, p->list);
        for (size_t i = 0; i < values->count && !status; i++) {
            status = is_flexible ? try_flexible(flexible, p->column, values->items[i], e, table)
                                 : try_rigid(rigid, &wanted, p->column, values->items[i], e, table);
            if (status == MESOPIN_BAD_INPUT)
                error_set("--%s %g: %s", option_specs[p->list].name, values->items[i], mesopin_last_error());
        }
    }
    return status;
}
