#include "fit/smooth_curve.h"

#include "base/magnitude.h"

#include "base/array.h"
#include "base/error.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>

/* The prior spread of the power law's level and slope, wide enough to say nothing. */
#define POWER_LAW_SPREAD 10.0

/* In R_ws: a quarter of the oscillation's period, and the radius by which it has set in. */
#define OSCILLATION_REACH 0.175
#define OSCILLATION_ONSET 0.3

typedef struct {
    double bend, bend_reach, oscillation;
} prior;

static const double bends[] = {0.15, 0.4, 1}, bend_reaches[] = {0.7, 1.5, 3},
                    oscillations[] = {0.005, 0.02, 0.04, 0.07, 0.12, 0.2, 0.35};
enum { PRIORS = COUNT_OF(bends) * COUNT_OF(bend_reaches) * COUNT_OF(oscillations) };

static prior prior_numbered(size_t i, bool oscillates)
{
    return (prior){bends[i % COUNT_OF(bends)], bend_reaches[i / COUNT_OF(bends) % COUNT_OF(bend_reaches)],
                   oscillates ? oscillations[i / COUNT_OF(bends) / COUNT_OF(bend_reaches)] : 0};
}

double matern_correlation(double distance)
{
    double d = sqrt(5) * fabs(distance);
    return (1 + d + d * d / 3) * exp(-d);
}

static double kernel(prior p, double a, double b)
{
    double log_a = log(a), log_b = log(b),
           onset = a / magnitude(a, OSCILLATION_ONSET) * b / magnitude(b, OSCILLATION_ONSET);
    return POWER_LAW_SPREAD * POWER_LAW_SPREAD * (1 + log_a * log_b) +
           p.bend * p.bend * matern_correlation((log_a - log_b) / p.bend_reach) +
           p.oscillation * p.oscillation * onset * matern_correlation((a - b) / OSCILLATION_REACH);
}

/* Points of both signs have no logarithm, and are only scaled. */
typedef struct {
    const double *x, *y, *covariance;
    size_t count;
    bool oscillates, by_logarithm;
    double scale;
    gsl_matrix *factor;
    gsl_vector *whitened, *across;
} process;

static double slope_at(const process *p, size_t i)
{
    return 1 / (p->by_logarithm ? p->y[i] : p->scale);
}

/* Returns the logarithm of the evidence. */
static double condition(const process *p, prior own)
{
    for (size_t i = 0; i < p->count; i++) {
        gsl_vector_set(p->whitened, i, p->by_logarithm ? log(p->y[i] / p->scale) : p->y[i] / p->scale);
        for (size_t j = 0; j <= i; j++)
            gsl_matrix_set(p->factor, i, j,
                           kernel(own, p->x[i], p->x[j]) +
                               p->covariance[i * p->count + j] * slope_at(p, i) * slope_at(p, j) +
                               (i == j) * 1e-10);
    }
    if (gsl_linalg_cholesky_decomp1(p->factor))
        return -INFINITY;
    gsl_blas_dtrsv(CblasLower, CblasNoTrans, CblasNonUnit, p->factor, p->whitened);
    double evidence = -pow(gsl_blas_dnrm2(p->whitened), 2) / 2;
    for (size_t i = 0; i < p->count; i++)
        evidence -= log(gsl_matrix_get(p->factor, i, i));
    return evidence;
}

/* Adds the prediction's first and second moments. */
static void add_prediction(const process *p, prior own, double at, double weight, double *first, double *second)
{
    for (size_t i = 0; i < p->count; i++)
        gsl_vector_set(p->across, i, kernel(own, at, p->x[i]));
    gsl_blas_dtrsv(CblasLower, CblasNoTrans, CblasNonUnit, p->factor, p->across);
    double mean = 0;
    gsl_blas_ddot(p->across, p->whitened, &mean);
    *first += weight * mean;
    *second += weight * (mean * mean + fmax(kernel(own, at, at) - pow(gsl_blas_dnrm2(p->across), 2), 0));
}

static mesopin_status predict(const process *p, const double *at, size_t at_count, double *values,
                              double *errors)
{
    /* Priors with less than this share of the best one's evidence are not worth their predictions. */
    const double least_weight = 0.02;
    double evidence[PRIORS], best = -INFINITY, total = 0;
    for (size_t i = 0; i < PRIORS; i++)
        best = fmax(best, evidence[i] = condition(p, prior_numbered(i, p->oscillates)));
    if (!isfinite(best))
        return fail(MESOPIN_NO_SOLUTION, "no smooth curve fits the points: check them and their errors");
    for (size_t k = 0; k < at_count; k++)
        values[k] = errors[k] = 0;
    for (size_t i = 0; i < PRIORS; i++) {
        double weight = exp(evidence[i] - best);
        if (!(weight > least_weight))
            continue;
        condition(p, prior_numbered(i, p->oscillates));
        total += weight;
        for (size_t k = 0; k < at_count; k++)
            add_prediction(p, prior_numbered(i, p->oscillates), at[k], weight, &values[k], &errors[k]);
    }
    for (size_t k = 0; k < at_count; k++) {
        double mean = values[k] / total, spread = sqrt(fmax(errors[k] / total - mean * mean, 0));
        values[k] = p->scale * (p->by_logarithm ? exp(mean) : mean);
        errors[k] = spread * fabs(p->by_logarithm ? values[k] : p->scale);
    }
    return MESOPIN_OK;
}

mesopin_status smooth_curve(const double *x, const double *y, const double *covariance, size_t count,
                            bool oscillates, const double *at, size_t at_count, double *values, double *errors)
{
    process p = {x,
                 y,
                 covariance,
                 count,
                 oscillates,
                 true,
                 0,
                 gsl_matrix_calloc(count, count),
                 gsl_vector_alloc(count),
                 gsl_vector_alloc(count)};
    for (size_t i = 0; i < count; i++) {
        p.by_logarithm &= y[i] * y[0] > 0;
        p.scale += copysign(y[i], y[0]) / (double)count;
    }
    mesopin_status status =
        p.factor && p.whitened && p.across ? predict(&p, at, at_count, values, errors) : no_memory();
    gsl_matrix_free(p.factor);
    gsl_vector_free(p.whitened);
    gsl_vector_free(p.across);
    return status;
}
