#include "commands/averages.h"
#include "commands/command.h"

static const struct {
    option_id list;
    const char *name, *label;
} parameters[] = {{OPT_WINDOWS, "window", "window l [R_{ws}]"},
                  {OPT_STEPS, "step", "step dh [R_{ws}]"},
                  {OPT_ETAS, "eta", "link length η [R_{ws}]"}};

static mesopin_status draw_convergence(const mesopin_table *table, figure *picture)
{
    for (size_t i = 0; i < 2 * COUNT_OF(parameters); i++) {
        bool chained = i >= COUNT_OF(parameters);
        size_t which = i % COUNT_OF(parameters);
        const char *name = parameters[which].name;
        figure_panel(picture, (panel){NULL, parameters[which].label,
                                      chained ? "share of orientations that chain" : F_TILDE_SIZE_LABEL,
                                      .log_x = parameters[which].list == OPT_STEPS});
        figure_columns(picture, table,
                       (columns_drawn){name,
                                       chained ? "chained" : "f_tilde",
                                       chained ? "chained_err" : "f_tilde_err",
                                       {"length", "radius", "regime"},
                                       JOINED_MARKS,
                                       "varied",
                                       name,
                                       .magnitude = true});
    }
    return MESOPIN_OK;
}

static mesopin_status prepare(averages *all, const mesopin_options *options, average_rule rule, size_t which,
                              double value)
{
    double *fields[] = {&rule.setting.window, &rule.setting.step, &rule.setting.eta};
    *fields[which] = value;
    *all = (averages){.computed.rule = rule};
    mesopin_status status = scene_check(&rule.setting);
    status = status ? status : averages_ask_all(all, options);
    return status ? fail(status, "--%ss %g: %s", parameters[which].name, value, mesopin_last_error()) : status;
}

static void add_rows(mesopin_table *table, const averager *done, const char *varied)
{
    const scene *s = &done->rule.setting;
    for (const geometry *g = done->geometries.items; g < done->geometries.items + done->geometries.count; g++) {
        for (regime pinning = 0; pinning < REGIMES; pinning++) {
            if (!g->watched[pinning])
                continue;
            average a = averager_result(done, g, pinning);
            TABLE_ROW(table, TEXTS(varied, regime_name(pinning)), s->window, s->step, s->eta, g->length,
                      g->radius, AVERAGE_VALUES(a), a.error[CHAINED]);
        }
    }
}

/* Without a table it only checks the settings, and adds up the work for the progress. */
static mesopin_status vary(const mesopin_options *options, average_rule rule, engine *e, mesopin_table *table)
{
    mesopin_status status = MESOPIN_OK;
    for (size_t which = 0; which < COUNT_OF(parameters); which++) {
        const double_array *values = option_list(options, parameters[which].list);
        for (size_t i = 0; i < values->count && !status; i++) {
            averages all;
            status = prepare(&all, options, rule, which, values->items[i]);
            if (!status)
                e->cost_ahead = fmax(e->cost_ahead + averager_cost_left(&all.computed) * (table ? -1 : 1), 0);
            if (!status && table && !(status = averager_run(&all.computed, e)))
                add_rows(table, &all.computed, parameters[which].name);
            averages_free(&all);
        }
    }
    return status;
}

mesopin_status run_converge(mesopin_options *options, engine *e, mesopin_table **result)
{
    average_rule rule;
    *result = table_create(
        "convergence", "varied$, window, step, eta, length, radius, regime$, " AVERAGE_COLUMNS ", chained_err");
    table_set_artist(*result, draw_convergence, NULL, 0);
    mesopin_status status = table_check(*result);
    status = status ? status : rule_from(options, &rule);
    status = status ? status : vary(options, rule, e, NULL);
    return status ? status : vary(options, rule, e, *result);
}
