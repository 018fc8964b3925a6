/* All radii of a length get the same orientations. That makes the curve smooth and the points correlated, and
 * the fit allows for the correlation. */
#include "commands/averages.h"
#include "commands/command.h"
#include "commands/radius_report.h"
#include "fit/radius_fit.h"
#include "io/result_file.h"

enum { MOST_POINTS = 400 };

/* In query_cost's unit: about five seconds on one core. */
#define FIRST_CURVE_COST 3e9

static int by_radius(const void *a, const void *b)
{
    return compare_doubles(&((const saved_average *)a)->radius, &((const saved_average *)b)->radius);
}

static mesopin_status check_radii(const double *radii, size_t count)
{
    if (count < RADIUS_PARAMETERS || count > MOST_POINTS)
        return bad_input("a fit of A, B, W and C needs from %d to %d radii, but has %zu", RADIUS_PARAMETERS,
                         MOST_POINTS, count);
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++)
            if (radii[i] == radii[j])
                return bad_input("the radius %g comes twice: give each once", radii[i]);
    return MESOPIN_OK;
}

static mesopin_status fit_saved_group(mesopin_table *report, saved_average *rows, size_t count)
{
    radius_points p = {rows->length, rows->orientations, rows->pinning};
    if (count > MOST_POINTS)
        return check_radii(NULL, count);
    if (!radius_points_allocate(&p, count))
        return no_memory();
    qsort(rows, count, sizeof *rows, by_radius);
    for (size_t i = 0; i < count; i++) {
        p.radii[i] = rows[i].radius;
        p.values[i] = rows[i].f_tilde;
        p.covariance[i * count + i] = rows[i].error * rows[i].error;
        p.orientations = fmin(p.orientations, rows[i].orientations);
    }
    mesopin_status status = check_radii(p.radii, count);
    status = status ? status : radius_report_add(report, &p, false);
    free(p.radii);
    return status;
}

static mesopin_status fit_saved(mesopin_options *options, mesopin_table **report)
{
    const char *path = option_text(options, OPT_INPUT), *weights = NULL;
    saved_averages rows = {0};
    mesopin_status status = options_unused(options, OPT_LENGTH, OPT_RADIUS, "with --input");
    status = status ? status : options_unused(options, OPT_WINDOW, OPT_STORE, "with --input");
    forget_defaults(options, OPT_LENGTH, OPT_RADIUS);
    forget_defaults(options, OPT_WINDOW, OPT_STORE);
    status = status ? status : averages_read(path, &rows, &weights);
    *report = radius_report_create();
    for (size_t first = 0, end = 0; first < rows.count && !status; first = end) {
        while (end < rows.count && !saved_average_order(&rows.items[first], &rows.items[end]))
            end++;
        if (regime_is_wanted(options, rows.items[first].pinning) &&
            (status = fit_saved_group(*report, rows.items + first, end - first)))
            error_set("%s: %s", path, mesopin_last_error());
    }
    if (!status && !mesopin_table_rows(*report))
        status = bad_input("%s has no %s rows: change --regime", path, option_text(options, OPT_REGIME));
    table_note(*report,
               "a saved table does not hold the correlation between radii, so the points are taken as "
               "independent, weighted by %s",
               weights ? weights : "");
    free(rows.items);
    return status;
}

static double covariance_of(const averager *all, const radius_points *p, size_t i, size_t j)
{
    const geometry *a = averager_find(all, p->length, p->radii[i]),
                   *b = averager_find(all, p->length, p->radii[j]);
    if (!a || !b || all->rule.sampling == SAMPLING_REGULAR)
        return 0;
    series first = averager_series(all, a, p->pinning, F_TILDE),
           second = averager_series(all, b, p->pinning, F_TILDE);
    /* Few samples give noisy correlations, and with fewer than the radii a singular matrix, so they
     * are shrunk. */
    double freedom = series_degrees_of_freedom(&first);
    return series_covariance(&first, &second) * freedom / (freedom + (double)p->count);
}

static mesopin_status fit_computed_group(mesopin_table *report, const averages *all, const double_array *radii,
                                         radius_points p, bool provisional)
{
    if (!radius_points_allocate(&p, radii->count))
        return no_memory();
    for (size_t i = 0; i < p.count; i++) {
        average a = averages_get(all, p.length, p.radii[i] = radii->items[i], p.pinning);
        p.values[i] = a.mean[F_TILDE];
        p.orientations = fmax(p.orientations, (double)a.orientations);
        p.covariance[i * p.count + i] =
            isnan(a.error[F_TILDE]) ? a.mean[SIGMA_SQUARED] : pow(a.error[F_TILDE], 2);
        for (size_t j = 0; j < i; j++)
            p.covariance[i * p.count + j] = p.covariance[j * p.count + i] =
                covariance_of(&all->computed, &p, i, j);
    }
    mesopin_status status = radius_report_add(report, &p, provisional);
    free(p.radii);
    return status;
}

/* Replaces *report only if the new fit succeeds. */
static mesopin_status refit(const averages *all, const mesopin_options *options, bool provisional,
                            mesopin_table **report)
{
    const double_array *lengths = option_list(options, OPT_LENGTH);
    mesopin_table *fresh = radius_report_create();
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < lengths->count; i++)
        for (regime pinning = 0; pinning < REGIMES && !status; pinning++)
            if (regime_is_wanted(options, pinning))
                status = fit_computed_group(fresh, all, option_list(options, OPT_RADIUS),
                                            (radius_points){lengths->items[i], 0, pinning}, provisional);
    averages_add_notes(all, fresh);
    if (all->computed.rule.sampling == SAMPLING_REGULAR)
        table_note(fresh, "the points are weighted by sigma, as in the paper, and f_tilde_err shows sigma");
    command_record(FIT_RADIUS, options, fresh);
    mesopin_table_destroy(status ? fresh : *report);
    *report = status ? *report : fresh;
    return status;
}

/* Sets what every radius should have after the next round, and returns the cost that is left. The first rounds
 * are small, for an early curve. */
static double plan_round(averager *all)
{
    enum { LEAST_ROUND = 4, LAST_SMALL_ROUND = 4 * STRATA };
    double one_each = 0, cost = 0;
    geometry *first = all->geometries.items, *end = first + all->geometries.count;
    for (const geometry *g = first; g < end; g++)
        one_each += query_cost(&all->rule.setting, g->length, g->radius);
    size_t opening = LEAST_ROUND;
    while (opening < LAST_SMALL_ROUND && 2 * (double)opening * one_each < FIRST_CURVE_COST)
        opening *= 2;
    for (size_t source = 0; source < all->samplers.count; source++) {
        size_t need = 0, have = 0;
        for (const geometry *g = first; g < end; g++) {
            size_t own = g->sampler == source ? averager_need(all, g) : 0;
            need = own > need ? own : need;
            have = g->sampler == source ? g->records.count : have;
        }
        size_t next = averager_next(all, have, need), doubled = have ? 2 * have : opening;
        for (geometry *g = first; g < end; g++) {
            if (g->sampler != source)
                continue;
            g->wanted = all->rule.sampling != SAMPLING_REGULAR && doubled < next ? doubled : next;
            cost += fmax((double)need - (double)have, 0) * query_cost(&all->rule.setting, g->length, g->radius);
        }
    }
    return cost;
}

static mesopin_status refine(averages *all, const mesopin_options *options, engine *e, mesopin_table **report)
{
    double later = e->cost_ahead, cost = all->computed.geometries.count ? plan_round(&all->computed) : 0;
    while (cost > 0) {
        e->cost_ahead = later + cost;
        mesopin_status status = averager_compute(&all->computed, e);
        cost = status ? cost : plan_round(&all->computed);
        /* Too few orientations may have no fit yet, which is no reason to stop. */
        if (!status && cost > 0 && !refit(all, options, true, report))
            status = engine_tell(e, e->cost_done / (e->cost_done + later + cost), NULL, *report);
        if (status == MESOPIN_CANCELLED && *report) {
            table_note(*report, "stopped before the tolerance was met: this fit is provisional");
            e->stopped = true;
            return MESOPIN_OK;
        }
        if (status)
            return status;
    }
    e->cost_ahead = later;
    return refit(all, options, false, report);
}

mesopin_status run_fit_radius(mesopin_options *options, engine *e, mesopin_table **result)
{
    if (option_given(options, OPT_INPUT))
        return fit_saved(options, result);
    averages all;
    const double_array *radii = option_list(options, OPT_RADIUS);
    mesopin_status status = averages_start(&all, options);
    status = status ? status : check_radii(radii->items, radii->count);
    status = status ? status : averages_ask_all(&all, options);
    status = status ? status : averages_announce(&all, e);
    status = status ? status : refine(&all, options, e, result);
    averages_free(&all);
    return status;
}
