#include "physics/potential_curve.h"

#include "base/error.h"

#include <gsl/gsl_interp.h>
#include <math.h>

/* Leaves out the rows at either end between which nothing acts. */
static potential_curve trimmed_curve(potential_curve c)
{
    double within = c.is_force ? 0 : c.value[0], beyond = c.is_force ? 0 : c.value[c.count - 1];
    while (c.count > 3 && c.value[c.count - 1] == beyond && c.value[c.count - 2] == beyond)
        c.count--;
    for (; c.count > 3 && c.value[0] == within && c.value[1] == within; c.count--)
        c.r++, c.value++;
    return c;
}

/* Each slope is the mean over its share of the distances, so that the depth is kept. Steffen's cubic has no
 * extreme that the rows lack. */
mesopin_status potential_of_curve(potential_curve c, potential *v)
{
    c = trimmed_curve(c);
    gsl_interp *between = gsl_interp_alloc(gsl_interp_steffen, c.count);
    if (!between || gsl_interp_init(between, c.r, c.value, c.count)) {
        gsl_interp_free(between);
        return no_memory();
    }
    *v = (potential){c.r[0], c.r[c.count - 1]};
    double interval = (v->outer - v->inner) / SLOPE_INTERVALS;
    for (int i = 0; i <= SLOPE_INTERVALS; i++) {
        double from = fmax(v->inner + (i - 0.5) * interval, v->inner),
               to = fmin(v->inner + (i + 0.5) * interval, v->outer);
        v->slope[i] = (c.is_force ? -gsl_interp_eval_integ(between, c.r, c.value, from, to, NULL)
                                  : gsl_interp_eval(between, c.r, c.value, to, NULL) -
                                        gsl_interp_eval(between, c.r, c.value, from, NULL)) /
                      (to - from);
    }
    gsl_interp_free(between);
    /* A line could rest on a jump of the force at the foot of a wall, and would never come to balance there. */
    v->slope[0] = fmin(v->slope[0], 0);
    v->slope[SLOPE_INTERVALS] = fmax(v->slope[SLOPE_INTERVALS], 0);
    return MESOPIN_OK;
}
