/* A curve through f~(r_c) or f(L) that does describe the points: a Gaussian process for log |f~|.
 *
 * It is the sum of a power law, a slow bend in log r_c, and the crystal's oscillation, which is correlated over
 * a fixed distance in r_c. Between points farther apart than that, the band opens to the oscillation's size.
 * The sizes of the last two are averaged over by their evidence, so the band includes what is not known of
 * them. */
#ifndef FIT_SMOOTH_CURVE_H
#define FIT_SMOOTH_CURVE_H

#include "mesopin.h"

#include <stdbool.h>

/* |f~| has a period of about 0.7 R_ws in r_c, and points must be closer than half of it. */
#define RESOLVING_SPACING 0.35

/* Of the order 5/2, for a distance in correlation lengths. */
double matern_correlation(double distance);

/* `covariance` is that of the y, count by count. Fills the values and their standard errors at each `at`. A
 * curve against the length does not oscillate. */
mesopin_status smooth_curve(const double *x, const double *y, const double *covariance, size_t count,
                            bool oscillates, const double *at, size_t at_count, double *values, double *errors);

#endif
