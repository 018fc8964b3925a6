/* The least value of a function of one variable: a scan finds the valley, and Brent's method its bottom. */
#ifndef FIT_MINIMUM_H
#define FIT_MINIMUM_H

#include <gsl/gsl_math.h>

/* Returns `from` or `to` itself if the scan's least value is there. */
double minimum_of(gsl_function *f, double from, double to, int steps);

#endif
