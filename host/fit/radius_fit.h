/* f*(x) = A x + B log(1 + x)^W + C, by generalised least squares. The form is badly conditioned, but linear
 * once W is fixed, so W is scanned and the rest is solved exactly. */
#ifndef FIT_RADIUS_FIT_H
#define FIT_RADIUS_FIT_H

#include "mesopin.h"

#include <stdbool.h>

enum { FIT_A, FIT_B, FIT_W, FIT_C, RADIUS_PARAMETERS };

#define LEAST_W (-3.0)
#define MOST_W 6.0

typedef struct {
    double parameters[RADIUS_PARAMETERS], covariance[RADIUS_PARAMETERS][RADIUS_PARAMETERS];
    double chi_square, p_value; /* p_value is NaN with no degree of freedom */
    bool w_at_limit;
} radius_fit;

double radius_model(const double parameters[RADIUS_PARAMETERS], double x);

/* The standard error of the fitted curve. */
double radius_model_error(const radius_fit *fit, double x);

/* `covariance` is that of the y, count by count. */
mesopin_status fit_radius(const double *x, const double *y, const double *covariance, size_t count,
                          radius_fit *fit);

#endif
