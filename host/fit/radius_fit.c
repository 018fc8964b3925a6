#include "fit/radius_fit.h"

#include "base/error.h"
#include "base/minimum.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_multifit.h>

/* An odd count keeps W = 0, where B and C merge, off the scan. */
enum { SCAN_STEPS = 181, LINEAR = 3 };

typedef struct {
    const double *x;
    gsl_matrix *factor, *design; /* the covariance's Cholesky factor; the whitened derivatives */
    gsl_vector *y;               /* whitened */
    gsl_multifit_linear_workspace *space;
    double *parameters;
} regression;

double radius_model(const double parameters[RADIUS_PARAMETERS], double x)
{
    return parameters[FIT_A] * x + parameters[FIT_B] * pow(log1p(x), parameters[FIT_W]) + parameters[FIT_C];
}

static double derivative(const double parameters[RADIUS_PARAMETERS], int by, double x)
{
    double power = pow(log1p(x), parameters[FIT_W]);
    const double all[] = {x, power, parameters[FIT_B] * power * log(log1p(x)), 1};
    return all[by];
}

double radius_model_error(const radius_fit *fit, double x)
{
    double variance = 0;
    for (int i = 0; i < RADIUS_PARAMETERS; i++)
        for (int j = 0; j < RADIUS_PARAMETERS; j++)
            variance +=
                derivative(fit->parameters, i, x) * fit->covariance[i][j] * derivative(fit->parameters, j, x);
    return sqrt(fmax(variance, 0));
}

/* Regresses on the derivatives by the listed parameters. Returns chi^2. */
static double regress(const regression *r, const int *listed, size_t count, double *solution,
                      double *covariance)
{
    gsl_matrix_view design = gsl_matrix_submatrix(r->design, 0, 0, r->y->size, count);
    for (size_t row = 0; row < r->y->size; row++)
        for (size_t k = 0; k < count; k++)
            gsl_matrix_set(&design.matrix, row, k, derivative(r->parameters, listed[k], r->x[row]));
    gsl_blas_dtrsm(CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, 1, r->factor, &design.matrix);
    gsl_vector_view c = gsl_vector_view_array(solution, count);
    gsl_matrix_view v = gsl_matrix_view_array(covariance, count, count);
    double chi_square = 0, ones[1] = {1};
    gsl_vector unit_weights = {.size = r->y->size, .stride = 0, .data = ones};
    if (gsl_multifit_wlinear(&design.matrix, &unit_weights, r->y, &c.vector, &v.matrix, &chi_square, r->space))
        return INFINITY;
    return chi_square;
}

static double chi_square_at(double w, void *context)
{
    static const int linear[LINEAR] = {FIT_A, FIT_B, FIT_C};
    const regression *r = context;
    double solution[LINEAR] = {0}, covariance[LINEAR * LINEAR];
    r->parameters[FIT_W] = w;
    double chi_square = regress(r, linear, LINEAR, solution, covariance);
    for (int k = 0; k < LINEAR; k++)
        r->parameters[linear[k]] = solution[k];
    return chi_square;
}

static mesopin_status solve(regression *r, radius_fit *fit)
{
    static const int all[] = {FIT_A, FIT_B, FIT_W, FIT_C};
    if (gsl_linalg_cholesky_decomp1(r->factor))
        return fail(MESOPIN_NO_SOLUTION,
                    "the points' errors are zero or fully correlated: use more orientations");
    gsl_blas_dtrsv(CblasLower, CblasNoTrans, CblasNonUnit, r->factor, r->y);
    double w = minimum_of(&(gsl_function){chi_square_at, r}, LEAST_W, MOST_W, SCAN_STEPS),
           unused[RADIUS_PARAMETERS];
    fit->chi_square = chi_square_at(w, r);
    fit->w_at_limit = w == LEAST_W || w == MOST_W;
    size_t freedom = r->y->size - RADIUS_PARAMETERS;
    if (!isfinite(fit->chi_square) ||
        !isfinite(regress(r, all, RADIUS_PARAMETERS, unused, &fit->covariance[0][0])))
        return fail(MESOPIN_NO_SOLUTION, "the fit of f* has no solution: check the points and their errors");
    fit->p_value = freedom ? gsl_cdf_chisq_Q(fit->chi_square, (double)freedom) : NAN;
    return MESOPIN_OK;
}

mesopin_status fit_radius(const double *x, const double *y, const double *covariance, size_t count,
                          radius_fit *fit)
{
    regression r = {x,
                    gsl_matrix_alloc(count, count),
                    gsl_matrix_alloc(count, RADIUS_PARAMETERS),
                    gsl_vector_alloc(count),
                    gsl_multifit_linear_alloc(count, RADIUS_PARAMETERS),
                    fit->parameters};
    *fit = (radius_fit){0};
    mesopin_status status = r.factor && r.design && r.y && r.space ? MESOPIN_OK : no_memory();
    for (size_t i = 0; i < count && !status; i++) {
        gsl_vector_set(r.y, i, y[i]);
        for (size_t j = 0; j < count; j++)
            gsl_matrix_set(r.factor, i, j, covariance[i * count + j]);
    }
    status = status ? status : solve(&r, fit);
    gsl_matrix_free(r.factor);
    gsl_matrix_free(r.design);
    gsl_vector_free(r.y);
    gsl_multifit_linear_free(r.space);
    return status;
}
