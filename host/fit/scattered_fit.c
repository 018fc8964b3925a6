#include "fit/scattered_fit.h"

#include "fit/smooth_curve.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

/* More would fit no better, and take longer. */
enum { CENTRES = 250, TERMS = CENTRES + 1 };

/* The prior spread of the constant term, wide enough to say nothing. */
#define LEVEL_SPREAD 10.0

struct scattered_fit {
    double centres[CENTRES][SCATTERED_AXES];
    double factor[TERMS][TERMS]; /* Cholesky's upper one, of the inverse of the coefficients' covariance */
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
    for (size_t centre = 0, next = 0; centre < CENTRES; centre++) {
        for (int axis = 0; axis < SCATTERED_AXES; axis++)
            fit->centres[centre][axis] = points[next].place[axis];
        for (size_t i = 0; i < count; i++)
            gaps[i] =
                fmin(centre ? gaps[i] : INFINITY, distance_squared(points[i].place, fit->centres[centre]));
        for (size_t i = 0; i < count; i++)
            next = gaps[i] > gaps[next] ? i : next;
    }
}

static void find_terms(const scattered_fit *fit, const double *place, double terms[TERMS])
{
    for (int centre = 0; centre < CENTRES; centre++)
        terms[centre] = matern_correlation(sqrt(distance_squared(place, fit->centres[centre])));
    terms[CENTRES] = 1;
}

scattered_fit *scattered_fit_make(const scattered_point *points, size_t count, double spread)
{
    scattered_fit *fit = calloc(1, sizeof *fit);
    double *gaps = malloc(count * sizeof *gaps), terms[TERMS];
    if (!fit || !gaps) {
        free(fit);
        free(gaps);
        return NULL;
    }
    place_centres(points, count, gaps, fit);
    free(gaps);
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
    for (int i = 0; i < CENTRES; i++) {
        find_terms(fit, fit->centres[i], terms);
        for (int k = 0; k <= i; k++)
            fit->factor[i][k] += terms[k] / (spread * spread);
    }
    fit->factor[CENTRES][CENTRES] += 1 / (LEVEL_SPREAD * LEVEL_SPREAD);
    gsl_matrix_view factor = gsl_matrix_view_array(fit->factor[0], TERMS, TERMS);
    gsl_linalg_cholesky_decomp1(&factor.matrix);
    for (int value = 0; value < SCATTERED_VALUES; value++) {
        gsl_vector_view own = gsl_vector_view_array(fit->coefficients[value], TERMS);
        gsl_linalg_cholesky_svx(&factor.matrix, &own.vector);
    }
    gsl_matrix_transpose(&factor.matrix);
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
    /* GSL's triangular solve took most of a look-up's time, and a compiler makes vectors of this one. */
    double variance = 0;
    for (int i = 0; i < TERMS; i++) {
        double own = terms[i] / fit->factor[i][i];
        for (int k = i + 1; k < TERMS; k++)
            terms[k] -= own * fit->factor[i][k];
        variance += own * own;
    }
    point->error = sqrt(variance);
}
