#include "star/root.h"

#include <gsl/gsl_roots.h>

double root_between(gsl_function *f, double from, double to)
{
    enum { MOST_ITERATIONS = 100 };
    gsl_root_fsolver *brent = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    int failed = !brent || gsl_root_fsolver_set(brent, f, from, to);
    for (int i = 0;
         i < MOST_ITERATIONS && !failed && gsl_root_test_interval(brent->x_lower, brent->x_upper, 0, 1e-12);
         i++)
        failed = gsl_root_fsolver_iterate(brent);
    double root = failed ? NAN : brent->root;
    gsl_root_fsolver_free(brent);
    return root;
}
