#include "reports/radius_report.h"

#include "fit/radius_fit.h"
#include "fit/smooth_curve.h"

#include <math.h>
#include <string.h>

enum { CURVE_POINTS = 101 };
#define POOR_FIT_PROBABILITY 0.01

radius_points *radius_points_create(size_t count)
{
    radius_points *p = calloc(1, sizeof *p + count * count * sizeof(double));
    if (p)
        p->count = count;
    return p;
}

void radius_report_draw(const mesopin_table *table, figure *picture)
{
    const mesopin_table *curve = mesopin_table_part(table, "curve");
    figure_panel(picture, (panel_axes){LABEL(COL_RADIUS), LABEL(COL_F_TILDE), .log_x = true},
                 "%smooth curve ± 1σ, and four-parameter form (dashed)",
                 strcmp(table_text(table, 0, COL_STATUS), "provisional") ? "S" : "PROVISIONAL: s");
    figure_columns(
        picture, curve,
        (columns_drawn){
            COL_RADIUS, COL_SMOOTH, COL_SMOOTH_ERR, BAND, {COL_LENGTH, COL_REGIME}, .unlabelled = true});
    figure_columns(picture, curve,
                   (columns_drawn){
                       COL_RADIUS, COL_SMOOTH, NO_COLUMN, CURVE, {COL_LENGTH, COL_REGIME}, .unlabelled = true});
    figure_columns(
        picture, curve,
        (columns_drawn){
            COL_RADIUS, COL_FITTED, NO_COLUMN, DASHED_CURVE, {COL_LENGTH, COL_REGIME}, .unlabelled = true});
    figure_columns(picture, mesopin_table_part(table, "points"),
                   (columns_drawn){COL_RADIUS, COL_F_TILDE, COL_F_TILDE_ERR, MARKS, {COL_LENGTH, COL_REGIME}});
}

static void put_group(mesopin_table *table, const radius_points *p)
{
    TABLE_PUT(table, {COL_LENGTH, p->length}, {COL_REGIME, .text = regime_name(p->pinning)});
}

typedef struct {
    double least, most, resolved, orientations, chained, rms_residual;
} overview;

static overview overview_of(const radius_points *p, const radius_fit *fit)
{
    double sorted[MOST_POINTS], residuals = 0, values = 0;
    memcpy(sorted, p->radii, sizeof sorted);
    qsort(sorted, p->count, sizeof *sorted, compare_doubles);
    overview o = {sorted[0], sorted[p->count - 1], sorted[0], 0, NAN};
    for (size_t i = 0; i < p->count; i++) {
        o.resolved = sorted[i] - o.resolved <= RESOLVING_SPACING ? sorted[i] : o.resolved;
        o.orientations = fmax(o.orientations, p->orientations[i]);
        o.chained = fmax(o.chained, p->chained[i]);
        residuals += pow(p->values[i] - radius_model(fit->parameters, p->radii[i]), 2);
        values += p->values[i] * p->values[i];
    }
    o.rms_residual = sqrt(residuals / values);
    return o;
}

static void put_points(mesopin_table *report, const radius_points *p, const radius_fit *fit,
                       const double *smooth)
{
    static const char *const names[] = {"A", "B", "W", "C"};
    mesopin_table *points = table_part(report, "points", true),
                  *covariance = table_part(report, "covariance", false);
    for (size_t i = 0; i < p->count; i++) {
        double fitted = radius_model(fit->parameters, p->radii[i]), residual = p->values[i] - fitted,
               error = sqrt(p->covariance[i * p->count + i]);
        put_group(points, p);
        TABLE_PUT(points, {COL_RADIUS, p->radii[i]}, {COL_F_TILDE, p->values[i]}, {COL_F_TILDE_ERR, error},
                  {COL_FITTED, fitted}, {COL_RESIDUAL, residual}, {COL_PULL, residual / error},
                  {COL_SMOOTH, smooth[i]}, {COL_ORIENTATIONS, p->orientations[i]}, {COL_CHAINED, p->chained[i]},
                  {COL_SOURCE, .text = p->sources[i]});
    }
    for (int i = 0; i < RADIUS_PARAMETERS; i++) {
        const double *row = fit->covariance[i];
        put_group(covariance, p);
        TABLE_PUT(covariance, {COL_PARAMETER, .text = names[i]}, {COL_A, row[FIT_A]}, {COL_B, row[FIT_B]},
                  {COL_W, row[FIT_W]}, {COL_C, row[FIT_C]});
    }
}

static mesopin_status put_parts(mesopin_table *report, const radius_points *p, const radius_fit *fit,
                                double_array at, overview o)
{
    size_t along = at.count ? at.count : CURVE_POINTS, count = p->count + along;
    double *radii = malloc(3 * count * sizeof *radii);
    if (!radii)
        return no_memory();
    double *smooth = radii + count, *errors = smooth + count;
    memcpy(radii, p->radii, p->count * sizeof *radii);
    for (size_t i = 0; i < along; i++)
        radii[p->count + i] =
            at.count ? at.items[i]
                     : fmin(o.least * pow(o.most / o.least, (double)i / (CURVE_POINTS - 1)), o.most);
    mesopin_status status =
        smooth_curve(p->radii, p->values, p->covariance, p->count, true, radii, count, smooth, errors);
    if (!status)
        put_points(report, p, fit, smooth);
    mesopin_table *curve = table_part(report, "curve", at.count > 0);
    for (size_t i = p->count; i < count && !status; i++) {
        bool is_outside = radii[i] < o.least || radii[i] > o.most;
        put_group(curve, p);
        TABLE_PUT(curve, {COL_RADIUS, radii[i]}, {COL_FITTED, radius_model(fit->parameters, radii[i])},
                  {COL_FITTED_ERR, radius_model_error(fit, radii[i])}, {COL_SMOOTH, smooth[i]},
                  {COL_SMOOTH_ERR, errors[i]}, {COL_EXTRAPOLATED, is_outside});
        if (is_outside)
            table_warn(report,
                       "--at reaches outside the fitted radii, %g to %g: both curves are extrapolated there",
                       o.least, o.most);
    }
    free(radii);
    return status;
}

mesopin_status radius_report_add(mesopin_table *report, const radius_points *p, double_array at,
                                 bool provisional)
{
    radius_fit fit;
    const char *pinning = regime_name(p->pinning);
    mesopin_status status = fit_radius(p->radii, p->values, p->covariance, p->count, &fit);
    overview o = overview_of(p, &fit);
    if (status || (status = put_parts(report, p, &fit, at, o)))
        return fail(status, "length %g, %s: %s", p->length, pinning, mesopin_last_error());
    const double *v = fit.parameters;
    double freedom = (double)p->count - RADIUS_PARAMETERS;
    put_group(report, p);
    TABLE_PUT(report, {COL_A, v[FIT_A]}, {COL_B, v[FIT_B]}, {COL_W, v[FIT_W]}, {COL_C, v[FIT_C]},
              {COL_A_ERR, sqrt(fit.covariance[FIT_A][FIT_A])}, {COL_B_ERR, sqrt(fit.covariance[FIT_B][FIT_B])},
              {COL_W_ERR, sqrt(fit.covariance[FIT_W][FIT_W])}, {COL_C_ERR, sqrt(fit.covariance[FIT_C][FIT_C])},
              {COL_CHI2, fit.chi_square}, {COL_DOF, freedom}, {COL_P_VALUE, fit.p_value},
              {COL_RMS_RESIDUAL, o.rms_residual}, {COL_ORIENTATIONS, o.orientations},
              {COL_STATUS, .text = provisional ? "provisional" : "final"}, {COL_CHAINED, o.chained},
              {COL_RESOLVED_RADIUS, o.resolved});
    if (fit.p_value < POOR_FIT_PROBABILITY)
        table_warn(report,
                   "length %g, %s: the four-parameter form does not describe the points (chi2 %.0f for %.0f "
                   "degrees of freedom; it "
                   "misses them by %.0f%% rms). Use the smooth curve",
                   p->length, pinning, fit.chi_square, freedom, 100 * o.rms_residual);
    if (fit.w_at_limit)
        table_warn(report, "length %g, %s: W is at the limit of its scan, so the points do not determine it",
                   p->length, pinning);
    if (o.resolved < o.most)
        table_note(report,
                   "in a crystal f_tilde oscillates with a period of about %g in r_c. These radii resolve that "
                   "up to %.2g; beyond, the "
                   "smooth curve's band holds the oscillation, and the curve does not follow it",
                   2 * RESOLVING_SPACING, o.resolved);
    return table_check(report);
}
