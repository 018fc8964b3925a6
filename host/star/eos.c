#include "star/eos.h"

#include "physics/constants.h"

#include <gsl/gsl_interp.h>
#include <string.h>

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

bool eos_is_same(const eos *a, const eos *b)
{
    size_t bytes = a->log_density.count * sizeof(double);
    return a->polytrope_radius == b->polytrope_radius && a->log_density.count == b->log_density.count &&
           (!bytes || (!memcmp(a->log_density.items, b->log_density.items, bytes) &&
                       !memcmp(a->log_pressure.items, b->log_pressure.items, bytes)));
}

double eos_sound_speed_squared(const eos *matter, double density)
{
    if (matter->polytrope_radius > 0)
        return 4 * GRAVITY * pow(matter->polytrope_radius, 2) * density / (M_PI * LIGHT_SQUARED);
    const double *x = matter->log_density.items, *y = matter->log_pressure.items;
    size_t i = gsl_interp_bsearch(x, log(density) - 1e-9, 0, matter->log_density.count - 1);
    return (y[i + 1] - y[i]) / (x[i + 1] - x[i]) * exp(eos_log_pressure(matter, density)) /
           (density * LIGHT_SQUARED);
}
