/* Brent's method, for a function that changes sign between two points. */
#ifndef STAR_ROOT_H
#define STAR_ROOT_H

#include <gsl/gsl_math.h>

/* To a relative 1e-12. NaN if there is no change of sign, or memory runs out. */
double root_between(gsl_function *f, double from, double to);

#endif
