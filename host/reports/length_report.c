#include "reports/length_report.h"

#include "fit/length_fit.h"
#include "fit/smooth_curve.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

/* The smooth curve's cost grows as the cube of its points. */
enum { CURVE_POINTS = 41, MOST_POINTS = 200 };

#define ASSUMED_ERROR 0.05
#define POOR_FIT_PROBABILITY 0.01

/* The lengths are those of the points, of the curve, and last the zone's own. */
typedef struct {
    double *lengths, *smooth, *errors, *forces, *covariance;
    length_fit fit;
} zone_curves;

static double error_of(const saved_force *point)
{
    return point->error > 0 ? point->error : ASSUMED_ERROR * point->force;
}

static mesopin_status fit_curves(const saved_force *points, size_t count, double own_length, zone_curves *c)
{
    double least = INFINITY, most = 0;
    for (size_t i = 0; i < count; i++) {
        least = fmin(least, c->lengths[i] = points[i].length);
        most = fmax(most, points[i].length);
        c->forces[i] = points[i].force;
        if (count <= MOST_POINTS)
            c->covariance[i * count + i] = pow(error_of(&points[i]), 2);
    }
    for (size_t i = 0; i < CURVE_POINTS; i++)
        c->lengths[count + i] = least * pow(most / least, (double)i / (CURVE_POINTS - 1));
    c->lengths[count + CURVE_POINTS] = own_length;
    mesopin_status status = fit_length(c->lengths, c->forces, count, &c->fit);
    size_t all = count + CURVE_POINTS + 1;
    if (!status && (count > MOST_POINTS || smooth_curve(c->lengths, c->forces, c->covariance, count, false,
                                                        c->lengths, all, c->smooth, c->errors)))
        for (size_t i = 0; i < all; i++)
            c->smooth[i] = c->errors[i] = NAN;
    return status;
}

static void put_curves(mesopin_table *report, const saved_force *points, size_t count, const zone_curves *c)
{
    mesopin_table *own = table_part(report, "points", false), *curve = table_part(report, "curve", false);
    for (size_t i = 0; i < count + CURVE_POINTS; i++) {
        mesopin_table *part = i < count ? own : curve;
        TABLE_PUT(part, {COL_BETA, points->layer.beta}, {COL_ZONE, .text = points->layer.name},
                  {COL_LENGTH, c->lengths[i]});
        if (i < count)
            TABLE_PUT(part, {COL_FORCE, points[i].force}, {COL_FORCE_ERR, points[i].error});
        TABLE_PUT(part, {COL_FITTED_FORCE, length_model(&c->fit, c->lengths[i])});
        if (i < count)
            TABLE_PUT(part, {COL_CHAINED, points[i].chained});
        TABLE_PUT(part, {COL_SMOOTH_FORCE, c->smooth[i]}, {COL_SMOOTH_FORCE_ERR, c->errors[i]});
    }
}

static void put_fit(mesopin_table *report, const saved_force *points, size_t count, const zone *z,
                    const zone_curves *c)
{
    const length_fit *fit = &c->fit;
    size_t last = count + CURVE_POINTS;
    double chi_square = 0, chained = NAN, own = c->lengths[last], freedom = (double)count - 2;
    for (const saved_force *p = points; p < points + count; p++) {
        chi_square += pow((p->force - length_model(fit, p->length)) / error_of(p), 2);
        chained = fmax(chained, p->chained);
        if (!(p->error > 0))
            table_note(report, "points without a force_err are taken to have an error of %g%%",
                       100 * ASSUMED_ERROR);
    }
    double p_value = freedom > 0 ? gsl_cdf_chisq_Q(chi_square, freedom) : NAN;
    TABLE_PUT(report, {COL_BETA, points->layer.beta}, {COL_ZONE, .text = points->layer.name},
              {COL_DENSITY, z ? z->density : points->layer.density}, {COL_G, fit->g}, {COL_H, fit->h},
              {COL_G_ERR, fit->g_error}, {COL_H_ERR, fit->h_error}, {COL_LENGTH, own},
              {COL_FORCE, own > 1 ? length_model(fit, own) : NAN},
              {COL_EXTRAPOLATED, own < c->lengths[count] || own > c->lengths[last - 1] * (1 + 1e-12)},
              {COL_CHAINED, chained}, {COL_CHI2, chi_square}, {COL_DOF, freedom}, {COL_P_VALUE, p_value},
              {COL_SMOOTH_FORCE, c->smooth[last]}, {COL_SMOOTH_FORCE_ERR, c->errors[last]});
    if (p_value < POOR_FIT_PROBABILITY)
        table_warn(
            report,
            "in some zones G log(L)^H does not describe the points within their errors: see p_value. The "
            "column smooth is a curve that does");
}

mesopin_status length_report_add(mesopin_table *report, const saved_force *points, size_t count, const zone *z)
{
    size_t all = count + CURVE_POINTS + 1;
    double *space = calloc(4 * all + (count > MOST_POINTS ? 0 : count * count), sizeof *space);
    if (!space)
        return no_memory();
    zone_curves c = {space, space + all, space + 2 * all, space + 3 * all, space + 4 * all};
    mesopin_status status = fit_curves(points, count, z ? zone_rigid_length(z) : NAN, &c);
    if (!status) {
        put_curves(report, points, count, &c);
        put_fit(report, points, count, z, &c);
    }
    free(space);
    return status;
}

void length_report_draw(const mesopin_table *table, figure *picture)
{
    const mesopin_table *curve = mesopin_table_part(table, "curve");
    figure_panel(picture, (panel_axes){LABEL(COL_LENGTH), LABEL(COL_FORCE), true, true},
                 "Forces, smooth curves, and G (log L)^H (dashed)");
    figure_columns(picture, mesopin_table_part(table, "points"),
                   (columns_drawn){COL_LENGTH, COL_FORCE, COL_FORCE_ERR, MARKS, {COL_BETA, COL_ZONE}});
    for (int is_smooth = 0; is_smooth < 2; is_smooth++)
        figure_columns(picture, curve,
                       (columns_drawn){COL_LENGTH,
                                       is_smooth ? COL_SMOOTH_FORCE : COL_FITTED_FORCE,
                                       NO_COLUMN,
                                       is_smooth ? CURVE : DASHED_CURVE,
                                       {COL_BETA, COL_ZONE},
                                       .unlabelled = true});
}
