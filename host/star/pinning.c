#include "star/pinning.h"

#include "base/error.h"

#include <math.h>

static double x_of(const pinning_profile *p, double density)
{
    return p->between == LINEAR_IN_DENSITY ? density : log(density);
}

static double density_of(const pinning_profile *p, size_t point)
{
    return p->between == LINEAR_IN_DENSITY ? p->x.items[point] : exp(p->x.items[point]);
}

bool pinning_add(pinning_profile *p, double density, double force)
{
    return array_push(&p->x, x_of(p, density)) && array_push(&p->force, force);
}

mesopin_status pinning_finish(pinning_profile *p)
{
    size_t strongest = 0;
    for (size_t i = 0; i < p->force.count; i++)
        strongest = p->force.items[i] > p->force.items[strongest] ? i : strongest;
    if (p->force.count < 3 || p->force.items[strongest] <= 0)
        return bad_input("the pinning profile has no force above zero");
    p->strongest_density = density_of(p, strongest);
    p->curve =
        gsl_interp_alloc(p->between == SMOOTH_IN_LOG ? gsl_interp_steffen : gsl_interp_linear, p->x.count);
    if (!p->curve)
        return no_memory();
    if (gsl_interp_init(p->curve, p->x.items, p->force.items, p->x.count))
        return bad_input("two densities of the pinning profile are too close to tell apart: remove one");
    return MESOPIN_OK;
}

double pinning_force(const pinning_profile *p, double density)
{
    double x = x_of(p, density);
    return x > p->curve->xmin && x < p->curve->xmax
               ? gsl_interp_eval(p->curve, p->x.items, p->force.items, x, NULL)
               : 0;
}

double pinning_core_density(const pinning_profile *p)
{
    return density_of(p, p->x.count - 1);
}

void pinning_free(pinning_profile *p)
{
    gsl_interp_free(p->curve);
    free(p->x.items);
    free(p->force.items);
    *p = (pinning_profile){0};
}
