#include "base/root.h"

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

/* The secant method, kept within the bracket. GSL's solvers would spend two calls on the ends. */
double root_near(gsl_function *f, function_point a, function_point b, double guess, double slack)
{
    enum { SECANT_STEPS = 8, MOST_STEPS = 50 };
    function_point last = fabs(guess - a.x) < fabs(guess - b.x) ? a : b;
    for (int step = 0;; step++) {
        function_point own = {guess, GSL_FN_EVAL(f, guess)};
        if (!(fabs(own.y) > slack) || step == MOST_STEPS)
            return isnan(own.y) ? NAN : guess;
        *((own.y > 0) == (a.y > 0) ? &a : &b) = own;
        guess -= own.y * (own.x - last.x) / (own.y - last.y);
        if (step >= SECANT_STEPS || !((guess - a.x) * (guess - b.x) < 0))
            guess = (a.x + b.x) / 2;
        last = own;
    }
}
