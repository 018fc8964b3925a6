#include "fit/length_fit.h"

#include "base/error.h"
#include "base/minimum.h"

#define WIDEST_H 20.0

typedef struct {
    const double *lengths, *forces;
    size_t count;
    length_fit *fit;
} points;

double length_model(const length_fit *fit, double length)
{
    return fit->g * pow(log(length), fit->h);
}

/* G is linear, so it is solved for each H. */
static double squares_at(double h, void *context)
{
    const points *p = context;
    double product = 0, square = 0, squares = 0;
    for (size_t i = 0; i < p->count; i++) {
        double shape = pow(log(p->lengths[i]), h);
        product += shape * p->forces[i];
        square += shape * shape;
    }
    *p->fit = (length_fit){.g = product / square, .h = h};
    for (size_t i = 0; i < p->count; i++)
        squares += pow(p->forces[i] - length_model(p->fit, p->lengths[i]), 2);
    return squares;
}

mesopin_status fit_length(const double *lengths, const double *forces, size_t count, length_fit *fit)
{
    size_t others = 0;
    for (size_t i = 0; i < count; i++) {
        if (!(lengths[i] > 1))
            return bad_input("the length %g cannot be fitted by a power of log L: use lengths above 1",
                             lengths[i]);
        others += lengths[i] != lengths[0];
    }
    if (!others)
        return bad_input("a fit of G and H needs at least two different lengths");
    points p = {lengths, forces, count, fit};
    double h = minimum_of(&(gsl_function){squares_at, &p}, -WIDEST_H, WIDEST_H, 400),
           squares = squares_at(h, &p);
    if (fabs(h) == WIDEST_H || !isfinite(squares))
        return fail(MESOPIN_NO_SOLUTION, "no H from -%g to %g fits these forces: check them", WIDEST_H,
                    WIDEST_H);
    /* The normal matrix of (log G, H). */
    double gg = 0, gh = 0, hh = 0;
    for (size_t i = 0; i < count; i++) {
        double weight = pow(length_model(fit, lengths[i]), 2), slope = log(log(lengths[i]));
        gg += weight;
        gh += weight * slope;
        hh += weight * slope * slope;
    }
    double scale = count > 2 ? squares / (double)(count - 2) / (gg * hh - gh * gh) : NAN;
    fit->g_error = fabs(fit->g) * sqrt(scale * hh);
    fit->h_error = sqrt(scale * gg);
    return MESOPIN_OK;
}
