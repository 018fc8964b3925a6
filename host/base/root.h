/* Brent's method, for a function that changes sign between two points. */
#ifndef BASE_ROOT_H
#define BASE_ROOT_H

#include <gsl/gsl_math.h>

/* To a relative 1e-12. NaN if there is no change of sign, or memory runs out. */
double root_between(gsl_function *f, double from, double to);

typedef struct {
    double x, y;
} function_point;

/* For a costly function whose values at two points are known, roughly, to have opposite signs. It ends at a
 * value within `slack` of zero, or at a jump, and its last call is at the root. NaN if the function is. */
double root_near(gsl_function *f, function_point a, function_point b, double guess, double slack);

#endif
