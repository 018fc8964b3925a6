#include "base/minimum.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_min.h>

double minimum_near(gsl_function *f, double from, double x, double to, double width)
{
    enum { MOST_ITERATIONS = 60 };
    gsl_min_fminimizer *brent = gsl_min_fminimizer_alloc(gsl_min_fminimizer_brent);
    int failed = !brent || gsl_min_fminimizer_set(brent, f, x, from, to);
    for (int i = 0; i < MOST_ITERATIONS && !failed && brent->x_upper - brent->x_lower > width; i++) {
        failed = gsl_min_fminimizer_iterate(brent);
        x = brent->x_minimum;
    }
    gsl_min_fminimizer_free(brent);
    return x;
}

double minimum_of(gsl_function *f, double from, double to, int steps)
{
    double step = (to - from) / steps, least = INFINITY;
    int best = 0;
    for (int i = 0; i <= steps; i++) {
        double value = GSL_FN_EVAL(f, from + i * step);
        if (value < least) {
            least = value;
            best = i;
        }
    }
    if (best == 0 || best == steps)
        return best ? to : from;
    double x = from + best * step;
    return minimum_near(f, x - step, x, x + step, 1e-7 * step);
}
