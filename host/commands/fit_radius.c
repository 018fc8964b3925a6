/* The radii of a length take their orientations from one sequence, each as many as it needs. That makes the
 * points correlated, and the fit allows for it. */
#include "commands/command.h"
#include "read/result_file.h"
#include "reports/radius_report.h"

/* The work before the first curve, in the model's nanoseconds. Each round is then half as much again as all
 * before it, so that few cores wait and the curve still moves. */
#define FIRST_ROUND_COST 2e8
#define ROUND_GROWTH 0.5

mesopin_status draw_fit_radius(const mesopin_table *table, figure *picture)
{
    radius_report_draw(table, picture);
    return MESOPIN_OK;
}

static int by_radius(const void *a, const void *b)
{
    return compare_doubles(&((const saved_average *)a)->radius, &((const saved_average *)b)->radius);
}

static mesopin_status check_radii(const double *radii, size_t count)
{
    if (count < 4 || count > MOST_POINTS)
        return bad_input("a fit of A, B, W and C needs from 4 to %d radii, but has %zu", MOST_POINTS, count);
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++)
            if (radii[i] == radii[j])
                return bad_input("the radius %g comes twice: give each once", radii[i]);
    return MESOPIN_OK;
}

static mesopin_status fit_saved_group(mesopin_table *report, saved_average *rows, size_t count, double_array at)
{
    if (count > MOST_POINTS)
        return check_radii(NULL, count);
    radius_points *p = radius_points_create(count);
    if (!p)
        return no_memory();
    p->length = rows->length;
    p->pinning = rows->pinning;
    qsort(rows, count, sizeof *rows, by_radius);
    for (size_t i = 0; i < count; i++) {
        p->radii[i] = rows[i].radius;
        p->values[i] = rows[i].f_tilde;
        p->covariance[i * count + i] = rows[i].error * rows[i].error;
        p->orientations[i] = rows[i].orientations;
        p->sources[i] = "file";
        if ((p->chained[i] = rows[i].chained) >= MUCH_CHAINING && !table_warns_of(report, "orientations chain"))
            table_warn(report, "at some radii many orientations chain, so the window sets those points: see "
                               "the column chained");
    }
    mesopin_status status = check_radii(p->radii, count);
    status = status ? status : radius_report_add(report, p, at, false);
    free(p);
    return status;
}

static mesopin_status fit_saved(sheet_source source, const rigid_grid *wanted, double_array at,
                                mesopin_table *report)
{
    const char *weights = "";
    saved_averages rows = {0};
    mesopin_status status = averages_read(source, report, &rows, &weights);
    for (size_t first = 0, end = 0; first < rows.count && !status; first = end) {
        while (end < rows.count && !saved_average_order(&rows.items[first], &rows.items[end]))
            end++;
        if ((wanted->regimes == REGIMES || rows.items[first].pinning == wanted->first_regime) &&
            (status = fit_saved_group(report, rows.items + first, end - first, at)))
            error_set("%s: %s", source.path, mesopin_last_error());
    }
    if (!status && !mesopin_table_rows(report))
        status =
            bad_input("%s has no %s rows: change --regime", source.path, regime_name(wanted->first_regime));
    table_note(report,
               "a saved table does not hold the correlation between radii, so the points are taken as "
               "independent, weighted by %s",
               weights);
    free(rows.items);
    return status;
}

typedef struct {
    estimator all;
    rigid_grid wanted;
    double_array at;
    const atlas *stand_in; /* for points that have too few orientations yet; may be NULL */
} radius_run;

/* Few samples give noisy correlations, and with fewer than the radii a singular matrix, so they are shrunk: for
 * each point by its own factor, which keeps the matrix positive. */
static double covariance_of(const averager *all, ptrdiff_t a, ptrdiff_t b, size_t points)
{
    if (a < 0 || b < 0 || all->rule.sampling.kind == SAMPLING_REGULAR)
        return 0;
    series first = averager_series(all, (size_t)a, F_TILDE), second = averager_series(all, (size_t)b, F_TILDE);
    return series_covariance(&first, &second) / sqrt((1 + (double)points / series_degrees_of_freedom(&first)) *
                                                     (1 + (double)points / series_degrees_of_freedom(&second)));
}

/* False if the point has nothing yet. *number is -1 for one from the atlas. */
static bool find_point(const radius_run *self, size_t index, bool provisional, average *a, ptrdiff_t *number)
{
    const estimate *asked = &self->all.asked.items[index];
    const averager *computed = &self->all.computed;
    size_t count = asked->integral < 0 ? 0 : computed->integrals.items[asked->integral].count;
    bool is_early = asked->integral >= 0 && count < computed->integrals.items[asked->integral].goal &&
                    count < computed->kind->first_round;
    bool stands_in = provisional && is_early &&
                     rigid_atlas_covers(self->stand_in, asked->length, asked->radius, asked->pinning);
    *number = stands_in ? -1 : asked->integral;
    if (*number >= 0 && count == 0)
        return false;
    *a = stands_in ? rigid_atlas_average(self->stand_in, asked->length, asked->radius, asked->pinning)
                   : estimator_result(&self->all, index);
    return true;
}

/* The estimates of one length and regime are `regimes` apart, from `first` on. */
static mesopin_status fit_group(const radius_run *self, size_t first, bool provisional, mesopin_table *report)
{
    radius_points *p = radius_points_create(self->wanted.radii.count);
    if (!p)
        return no_memory();
    p->length = self->all.asked.items[first].length;
    p->pinning = self->all.asked.items[first].pinning;
    ptrdiff_t integrals[MOST_POINTS];
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < p->count && !status; i++) {
        average a = {0};
        status = find_point(self, first + i * self->wanted.regimes, provisional, &a, &integrals[i])
                     ? MESOPIN_OK
                     : MESOPIN_NO_SOLUTION;
        p->radii[i] = self->wanted.radii.items[i];
        p->values[i] = a.mean[F_TILDE];
        p->orientations[i] = (double)a.orientations;
        p->chained[i] = a.mean[CHAINED];
        p->sources[i] = integrals[i] < 0 ? "atlas" : "computed";
        p->covariance[i * p->count + i] =
            isnan(a.error[F_TILDE]) ? a.mean[SIGMA_SQUARED] : pow(a.error[F_TILDE], 2);
        for (size_t j = 0; j < i && !status; j++)
            p->covariance[i * p->count + j] = p->covariance[j * p->count + i] =
                covariance_of(&self->all.computed, integrals[i], integrals[j], p->count);
        if (provisional && integrals[i] < 0)
            table_note(report,
                       "points whose source is the atlas stand in for those that are still being computed");
    }
    status = status ? status : radius_report_add(report, p, self->at, provisional);
    free(p);
    return status;
}

/* Replaces *report only if the new fit succeeds. */
static mesopin_status refit(const radius_run *self, bool provisional, mesopin_table **report)
{
    mesopin_table *fresh = table_create("fits");
    mesopin_status status = MESOPIN_OK;
    size_t regimes = self->wanted.regimes;
    for (size_t i = 0; i < self->wanted.lengths.count * regimes && !status; i++)
        status =
            fit_group(self, i / regimes * self->wanted.radii.count * regimes + i % regimes, provisional, fresh);
    if (!status && !provisional)
        estimator_add_notes(&self->all, fresh);
    if (self->all.computed.rule.sampling.kind == SAMPLING_REGULAR)
        table_note(fresh, "the points are weighted by sigma, as in the paper, and f_tilde_err shows sigma");
    table_copy_settings(fresh, *report);
    mesopin_table_destroy(status ? fresh : *report);
    *report = status ? *report : fresh;
    return status;
}

static mesopin_status refine(radius_run *self, engine *e, mesopin_table **report)
{
    averager *computed = &self->all.computed;
    mesopin_status status = MESOPIN_OK;
    double start = e->cost_done, left = 0;
    for (int round = 0; !status && (left = averager_cost_left(computed)) > 0; round++) {
        /* Too few orientations may have no fit yet, which is no reason to stop. */
        if (e->listening.callback && !refit(self, true, report))
            status = engine_tell(e, e->cost_done / (e->cost_done + e->cost_ahead + left), NULL, *report);
        double cost =
            fmax(ROUND_GROWTH * (e->cost_done - start), FIRST_ROUND_COST * pow(1 + ROUND_GROWTH, round));
        status = status ? status : averager_step(computed, e, cost);
    }
    if (status != MESOPIN_CANCELLED || !mesopin_table_rows(*report))
        return status ? status : refit(self, false, report);
    table_warn(*report, "stopped before the tolerance was met: this fit is provisional");
    e->stopped = true;
    return MESOPIN_OK;
}

mesopin_status run_fit_radius(mesopin_options *options, engine *e, mesopin_table **result)
{
    radius_run self = {.wanted = rigid_grid_from(options), .at = *option_list(options, OPT_AT)};
    *result = table_create("fits");
    if (option_given(options, OPT_INPUT))
        return refuse_computing(options)
                   ? MESOPIN_BAD_INPUT
                   : fit_saved(source_from(options, OPT_INPUT), &self.wanted, self.at, *result);
    rigid_choice choice;
    mesopin_status status = rigid_choice_from(options, &choice);
    status = status ? status : estimator_start(&self.all, &choice);
    status = status ? status : check_radii(self.wanted.radii.items, self.wanted.radii.count);
    status = status ? status : estimator_ask_grid(&self.all, &self.wanted);
    status = status ? status : estimator_announce(&self.all, e);
    if (!status && rigid_atlas_suits(&choice.setting))
        status = atlas_get(&rigid_atlas, &self.stand_in);
    command_record(FIT_RADIUS, options, *result);
    status = status ? status : refine(&self, e, result);
    estimator_free(&self.all);
    return status;
}
