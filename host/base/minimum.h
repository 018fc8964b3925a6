/* The least value of a function of one variable: a scan finds the valley, and Brent's method its bottom. */
#ifndef BASE_MINIMUM_H
#define BASE_MINIMUM_H

#include <gsl/gsl_math.h>

/* Returns `from` or `to` itself if the scan's least value is there. */
double minimum_of(gsl_function *f, double from, double to, int steps);

/* Brent's method alone, from an `x` whose value is below those at the ends, until the valley is this wide. */
double minimum_near(gsl_function *f, double from, double x, double to, double width);

#endif
