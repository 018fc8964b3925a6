/* f = G log(L)^H, by unweighted least squares on f itself, which is what gives the paper's table 5. */
#ifndef FIT_LENGTH_FIT_H
#define FIT_LENGTH_FIT_H

#include "mesopin.h"

typedef struct {
    double g, h;
    double g_error, h_error; /* from the scatter about the curve; NaN for two points */
} length_fit;

double length_model(const length_fit *fit, double length);

/* Needs two different lengths, all above 1. */
mesopin_status fit_length(const double *lengths, const double *forces, size_t count, length_fit *fit);

#endif
