#include "fit/scattered_fit.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

enum { BUMPS = 200, TERMS = BUMPS + SCATTERED_AXES + 1 };

/* The prior spread of the plane's level and slopes, wide enough to say nothing. */
#define PLANE_SPREAD 100.0

struct scattered_fit {
    double centres[BUMPS][SCATTERED_AXES];
    double factor[TERMS][TERMS]; /* Cholesky's, of the inverse of the coefficients' covariance */
    double coefficients[SCATTERED_VALUES][TERMS];
};

static double distance_squared(const double *a, const double *b)
{
    double sum = 0;
    for (int axis = 0; axis < SCATTERED_AXES; axis++)
        sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
    return sum;
}

/* Each centre is the point that is farthest from those before it. `gaps` is room for a number for each point.
 */
static void place_centres(const scattered_point *points, size_t count, double *gaps, scattered_fit *fit)
{
    for (size_t bump = 0, next = 0; bump < BUMPS; bump++) {
        for (int axis = 0; axis < SCATTERED_AXES; axis++)
            fit->centres[bump][axis] = points[next].place[axis];
        for (size_t i = 0; i < count; i++)
            gaps[i] = fmin(bump ? gaps[i] : INFINITY, distance_squared(points[i].place, fit->centres[bump]));
        for (size_t i = 0; i < count; i++)
            next = gaps[i] > gaps[next] ? i : next;
    }
}

static void find_terms(const scattered_fit *fit, const double *place, double terms[TERMS])
{
    for (int bump = 0; bump < BUMPS; bump++)
        terms[bump] = exp(-distance_squared(place, fit->centres[bump]) / 2);
    for (int axis = 0; axis <= SCATTERED_AXES; axis++)
        terms[BUMPS + axis] = axis < SCATTERED_AXES ? place[axis] : 1;
}

scattered_fit *scattered_fit_make(const scattered_point *points, size_t count, double height)
{
    scattered_fit *fit = calloc(1, sizeof *fit);
    double *gaps = malloc(count * sizeof *gaps), terms[TERMS];
    if (fit && gaps)
        place_centres(points, count, gaps, fit);
    free(gaps ? (void *)gaps : fit);
    if (!fit || !gaps)
        return NULL;
    for (const scattered_point *p = points; p < points + count; p++) {
        find_terms(fit, p->place, terms);
        for (int i = 0; i < TERMS; i++) {
            double weighted = terms[i] / (p->error * p->error);
            for (int k = 0; k <= i; k++)
                fit->factor[i][k] += weighted * terms[k];
            for (int value = 0; value < SCATTERED_VALUES; value++)
                fit->coefficients[value][i] += weighted * p->values[value];
        }
    }
    for (int i = 0; i < TERMS; i++)
        fit->factor[i][i] += 1 / pow(i < BUMPS ? height : PLANE_SPREAD, 2);
    gsl_matrix_view factor = gsl_matrix_view_array(fit->factor[0], TERMS, TERMS);
    gsl_linalg_cholesky_decomp1(&factor.matrix);
    for (int value = 0; value < SCATTERED_VALUES; value++) {
        gsl_vector_view own = gsl_vector_view_array(fit->coefficients[value], TERMS);
        gsl_linalg_cholesky_svx(&factor.matrix, &own.vector);
    }
    return fit;
}

void scattered_fit_at(const scattered_fit *fit, scattered_point *point)
{
    double terms[TERMS];
    find_terms(fit, point->place, terms);
    for (int value = 0; value < SCATTERED_VALUES; value++) {
        point->values[value] = 0;
        for (int i = 0; i < TERMS; i++)
            point->values[value] += fit->coefficients[value][i] * terms[i];
    }
    gsl_vector_view own = gsl_vector_view_array(terms, TERMS);
    gsl_matrix_const_view factor = gsl_matrix_const_view_array(fit->factor[0], TERMS, TERMS);
    gsl_blas_dtrsv(CblasLower, CblasNoTrans, CblasNonUnit, &factor.matrix, &own.vector);
    point->error = gsl_blas_dnrm2(&own.vector);
}
