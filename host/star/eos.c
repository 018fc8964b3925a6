#include "star/eos.h"

#include <gsl/gsl_interp.h>
#include <math.h>

bool eos_add(eos *matter, double density, double pressure)
{
    return array_push(&matter->log_density, log(density)) && array_push(&matter->log_pressure, log(pressure));
}

void eos_free(eos *matter)
{
    free(matter->log_density.items);
    free(matter->log_pressure.items);
}

double interpolate(const double *x, const double *y, size_t count, double at)
{
    if (at <= x[0] || at >= x[count - 1])
        return y[at <= x[0] ? 0 : count - 1];
    size_t i = gsl_interp_bsearch(x, at, 0, count - 1);
    return y[i] + (y[i + 1] - y[i]) * (at - x[i]) / (x[i + 1] - x[i]);
}

double eos_density(const eos *matter, double log_pressure)
{
    return exp(interpolate(matter->log_pressure.items, matter->log_density.items, matter->log_density.count,
                           log_pressure));
}

double eos_log_pressure(const eos *matter, double density)
{
    return interpolate(matter->log_density.items, matter->log_pressure.items, matter->log_density.count,
                       log(density));
}

double eos_least_density(const eos *matter)
{
    return matter->polytrope_radius > 0 ? 0 : exp(matter->log_density.items[0]);
}

double eos_most_density(const eos *matter)
{
    return matter->polytrope_radius > 0 ? INFINITY
                                        : exp(matter->log_density.items[matter->log_density.count - 1]);
}
