#include "commands/radius_report.h"

#include "commands/command.h"
#include "fit/radius_fit.h"

enum { CURVE_POINTS = 101 };
#define POOR_FIT_PROBABILITY 0.01

bool radius_points_allocate(radius_points *points, size_t count)
{
    points->count = count;
    points->radii = calloc(count * (count + 2) + 1, sizeof(double));
    if (points->radii) {
        points->values = points->radii + count;
        points->covariance = points->values + count;
    }
    return points->radii != NULL;
}

static mesopin_status draw_fit(const mesopin_table *table, figure *picture)
{
    figure_panel(picture, (panel){"Averages with their errors, and the fits f*", RADIUS_LABEL, F_TILDE_LABEL,
                                  .log_x = true});
    figure_columns(picture, mesopin_table_part(table, "points"),
                   (columns_drawn){"radius", "f_tilde", "f_tilde_err", {"length", "regime"}, MARKS});
    figure_columns(picture, mesopin_table_part(table, "curve"),
                   (columns_drawn){"radius", "fitted", NULL, {"length", "regime"}, CURVE, .unlabelled = true});
    return MESOPIN_OK;
}

mesopin_table *radius_report_create(void)
{
    mesopin_table *report =
        table_create("fits", "length, regime$, A, B, W, C, A_err, B_err, W_err, C_err, chi2, dof#, "
                             "p_value, rms_residual, orientations#, status$");
    table_add_part(report, "points", "length, regime$, radius, f_tilde, f_tilde_err, fitted, residual, pull",
                   true);
    table_add_part(report, "covariance", "length, regime$, parameter$, A, B, W, C", false);
    table_add_part(report, "curve", "length, regime$, radius, fitted, fitted_err", false);
    table_set_artist(report, draw_fit, NULL, 0);
    return report;
}

/* Returns the root mean square of the residuals over that of the values. */
static double add_parts(mesopin_table *report, const radius_points *p, const radius_fit *fit)
{
    static const char *const names[] = {"A", "B", "W", "C"};
    mesopin_table *points = report->first_part, *covariance = points->next_part, *curve = covariance->next_part;
    const char *pinning = regime_name(p->pinning);
    double residuals = 0, values = 0, least = INFINITY, most = 0;
    for (size_t i = 0; i < p->count; i++) {
        double fitted = radius_model(fit->parameters, p->radii[i]), residual = p->values[i] - fitted;
        double error = sqrt(p->covariance[i * p->count + i]);
        TABLE_ROW(points, TEXTS(pinning), p->length, p->radii[i], p->values[i], error, fitted, residual,
                  residual / error);
        residuals += residual * residual;
        values += p->values[i] * p->values[i];
        least = fmin(least, p->radii[i]);
        most = fmax(most, p->radii[i]);
    }
    for (int i = 0; i < RADIUS_PARAMETERS; i++) {
        const double *row = fit->covariance[i];
        TABLE_ROW(covariance, TEXTS(pinning, names[i]), p->length, row[0], row[1], row[2], row[3]);
    }
    for (int i = 0; i < CURVE_POINTS; i++) {
        double x = least * pow(most / least, i / (CURVE_POINTS - 1.0));
        TABLE_ROW(curve, TEXTS(pinning), p->length, x, radius_model(fit->parameters, x),
                  radius_model_error(fit, x));
    }
    return sqrt(residuals / values);
}

mesopin_status radius_report_add(mesopin_table *report, const radius_points *points, bool provisional)
{
    radius_fit fit;
    const char *pinning = regime_name(points->pinning);
    mesopin_status status = table_check(report);
    status =
        status ? status : fit_radius(points->radii, points->values, points->covariance, points->count, &fit);
    if (status)
        return fail(status, "length %g, %s: %s", points->length, pinning, mesopin_last_error());
    const double *p = fit.parameters;
    double rms = add_parts(report, points, &fit), freedom = (double)points->count - RADIUS_PARAMETERS;
    TABLE_ROW(report, TEXTS(pinning, provisional ? "provisional" : "final"), points->length, p[0], p[1], p[2],
              p[3], sqrt(fit.covariance[0][0]), sqrt(fit.covariance[1][1]), sqrt(fit.covariance[2][2]),
              sqrt(fit.covariance[3][3]), fit.chi_square, freedom, fit.p_value, rms, points->orientations);
    if (fit.p_value < POOR_FIT_PROBABILITY)
        table_note(
            report,
            "length %g, %s: the four-parameter form does not describe the points (chi2 %.0f for %.0f "
            "degrees of freedom; it misses them by %.0f%% rms). Trust the points, not the parameters' errors",
            points->length, pinning, fit.chi_square, freedom, 100 * rms);
    if (fit.w_at_limit)
        table_note(report, "length %g, %s: W is at the limit of its scan, so the points do not determine it",
                   points->length, pinning);
    return table_check(report);
}
