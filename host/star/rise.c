#include "star/rise.h"

#include "base/error.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>
#include <string.h>

#define TOLERANCE 1e-7

/* The run ends after so many of the slowest coupling times. */
#define SETTLED 14

/* No step is longer than this part of the time, so that a spline through the steps follows the curve. */
#define LONGEST_STEP 0.12

/* A smaller one is the solver's own error. */
#define LEAST_OVERSHOOT 1e-5

enum { MOST_STEPS = 100000, PIECES_IN_SHELL = 8, PIECES_IN_STEP = 16 };

static double moment_between(const star *s, const superfluid *fluid, double from, double to)
{
    double sum = 0, width = (to - from) / PIECES_IN_SHELL;
    for (int i = 0; i < PIECES_IN_SHELL; i++) {
        double r = from + (i + 0.5) * width, density = interpolate(s->r, s->density, STAR_NODES, r);
        sum += superfluid_at(fluid, density) * density * r * r * r * width;
    }
    return sum;
}

/* The shells are thinner at the base, where most of the inertia is. */
void lay_shells(const star *s, const superfluid *fluid, rise_model *m)
{
    double base = star_radius_at(s, fluid->edge), depth = star_radius_at(s, fluid->drip) - base, sum = 0,
           crust = reservoir_of(s, fluid, false);
    for (size_t i = 0; i < m->count; i++) {
        double low = (double)i / (double)m->count, high = (double)(i + 1) / (double)m->count;
        double from = base + depth * low * (1 + low) / 2, to = base + depth * high * (1 + high) / 2,
               r = (from + to) / 2;
        m->shells[i] =
            (shell){r, interpolate(s->r, s->density, STAR_NODES, r), moment_between(s, fluid, from, to)};
        sum += m->shells[i].share;
    }
    for (size_t i = 0; i < m->count && sum > 0; i++)
        m->shells[i].share *= crust / sum;
    m->core_share = core_reservoir_of(s, fluid);
    m->rest_share = 1 - m->core_share - crust;
}

double superfluid_share(const rise_model *m)
{
    double sum = 0;
    for (size_t i = 0; i < m->count; i++)
        sum += m->shells[i].share;
    return sum;
}

double final_gain(const rise_model *m)
{
    double unpinned = 0;
    for (size_t i = 0; i < m->count; i++)
        unpinned += m->shells[i].friction > 0 ? m->shells[i].share : 0;
    return unpinned / (unpinned + m->rest_share + (m->core_friction > 0 ? m->core_share : 0));
}

/* The unknowns are gains over the first spin, in units of the lag: the shells', and after them these. */
enum { CORE, CRUST, ANGLE, OTHERS };

static double coupling_rate(const rise_model *m, const double *y, size_t i)
{
    if (i == m->count + CORE)
        return 2 * m->core_friction * (m->spin + m->lag * y[i]);
    /* The step in spin at a pinned neighbour is no shear of this shell's own. */
    size_t inner = i && m->shells[i - 1].friction > 0 ? i - 1 : i,
           outer = i + 1 < m->count && m->shells[i + 1].friction > 0 ? i + 1 : i;
    double shear =
        outer > inner ? m->shells[i].r * (y[outer] - y[inner]) / (m->shells[outer].r - m->shells[inner].r) : 0;
    return m->shells[i].friction * (2 * m->spin + m->lag * (2 * y[i] + shear));
}

static double share_of(const rise_model *m, size_t i)
{
    return i == m->count + CORE ? m->core_share : m->shells[i].share;
}

static int find_rates(double time, const double *y, double *rates, void *context)
{
    (void)time;
    const rise_model *m = context;
    double crust = y[m->count + CRUST], torque = 0;
    for (size_t i = 0; i <= m->count + CORE; i++) {
        rates[i] = coupling_rate(m, y, i) * (crust - y[i]);
        torque -= share_of(m, i) * rates[i];
    }
    rates[m->count + CRUST] = torque / m->rest_share;
    rates[m->count + ANGLE] = crust;
    return GSL_SUCCESS;
}

/* It leaves out the shear's small part, which only slows Newton's iteration a little. */
static int find_jacobian(double time, const double *y, double *jacobian, double *by_time, void *context)
{
    (void)time;
    const rise_model *m = context;
    size_t size = m->count + OTHERS, crust = m->count + CRUST;
    memset(jacobian, 0, size * size * sizeof *jacobian);
    memset(by_time, 0, size * sizeof *by_time);
    for (size_t i = 0; i <= m->count + CORE; i++) {
        double rate = coupling_rate(m, y, i), weight = share_of(m, i) / m->rest_share;
        jacobian[i * size + i] = -rate;
        jacobian[i * size + crust] = rate;
        jacobian[crust * size + i] = weight * rate;
        jacobian[crust * size + crust] -= weight * rate;
    }
    jacobian[(m->count + ANGLE) * size + crust] = 1;
    return GSL_SUCCESS;
}

static bool keep_step(const rise_model *m, double time, const double *y, rise_curve *c)
{
    double change = m->rest_share * y[m->count + CRUST] - superfluid_share(m);
    for (size_t i = 0; i <= m->count + CORE; i++)
        change += share_of(m, i) * y[i];
    c->momentum_error = fmax(c->momentum_error, fabs(change) / superfluid_share(m));
    return array_push(&c->times, time) && array_push(&c->gains, m->lag * y[m->count + CRUST]) &&
           array_push(&c->angles, m->lag * y[m->count + ANGLE]);
}

static mesopin_status integrate(const rise_model *m, double *y, rise_curve *c)
{
    double slowest = m->core_friction > 0 ? m->core_friction : INFINITY,
           fastest = m->core_friction * (1 + m->core_share / m->rest_share);
    for (size_t i = 0; i < m->count; i++) {
        y[i] = 1;
        slowest = m->shells[i].friction > 0 ? fmin(slowest, m->shells[i].friction) : slowest;
        fastest = fmax(fastest, m->shells[i].friction / final_gain(m) * superfluid_share(m) / m->rest_share);
        fastest = fmax(fastest, m->shells[i].friction);
    }
    double time = 0, first = 0.02 / (2 * m->spin * fastest), end = SETTLED / (2 * m->spin * slowest),
           step = first / 1000;
    gsl_odeiv2_system system = {find_rates, find_jacobian, m->count + OTHERS, (void *)m};
    gsl_odeiv2_driver *d = gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_msbdf, step,
                                                         TOLERANCE * final_gain(m), TOLERANCE);
    mesopin_status status = d && keep_step(m, 0, y, c) ? MESOPIN_OK : no_memory();
    for (int steps = 0; time < end && !status; steps++) {
        step = fmin(step, first + LONGEST_STEP * time);
        if (gsl_odeiv2_evolve_apply(d->e, d->c, d->s, &system, &time, INFINITY, &step, y) ||
            steps == MOST_STEPS)
            status = fail(MESOPIN_NO_SOLUTION,
                          "the rise could not be integrated past %g s: try a smaller --lag", time);
        else if (!keep_step(m, time, y, c))
            status = no_memory();
    }
    if (d)
        gsl_odeiv2_driver_free(d);
    return status;
}

/* The steps only bracket the rise and the peak, and the spline places them. */
static void measure(rise_curve *c)
{
    const double *t = c->times.items, *gain = c->gains.items, level = (1 - exp(-1)) * c->final;
    size_t risen = 1, peak = 1;
    while (risen + 1 < c->times.count && gain[risen] < level)
        risen++;
    double from = t[risen - 1], to = t[risen];
    for (int halving = 0; halving < 40; halving++)
        *(rise_gain(c, (from + to) / 2) < level ? &from : &to) = (from + to) / 2;
    c->rise_time = to;
    for (size_t i = 1; i + 1 < c->times.count; i++)
        peak = gain[i] > gain[peak] ? i : peak;
    c->peak_time = t[peak];
    for (int i = 0; i <= 2 * PIECES_IN_STEP; i++) {
        double time = t[peak - 1] + (t[peak + 1] - t[peak - 1]) * i / (2 * PIECES_IN_STEP);
        c->peak_time = rise_gain(c, time) > rise_gain(c, c->peak_time) ? time : c->peak_time;
    }
    c->overshoot = rise_gain(c, c->peak_time) / c->final - 1;
    if (c->overshoot < LEAST_OVERSHOOT)
        c->overshoot = 0, c->peak_time = NAN;
}

mesopin_status rise_solve(const rise_model *m, rise_curve *c)
{
    double *y = calloc(m->count + OTHERS, sizeof *y);
    *c = (rise_curve){.final = m->lag * final_gain(m)};
    mesopin_status status = y ? integrate(m, y, c) : no_memory();
    free(y);
    if (status)
        return status;
    c->gain_curve = gsl_interp_alloc(gsl_interp_cspline, c->times.count);
    c->angle_curve = gsl_interp_alloc(gsl_interp_cspline, c->times.count);
    if (!c->gain_curve || !c->angle_curve ||
        gsl_interp_init(c->gain_curve, c->times.items, c->gains.items, c->times.count) ||
        gsl_interp_init(c->angle_curve, c->times.items, c->angles.items, c->times.count))
        return no_memory();
    measure(c);
    return MESOPIN_OK;
}

void rise_free(rise_curve *c)
{
    gsl_interp_free(c->gain_curve);
    gsl_interp_free(c->angle_curve);
    free(c->times.items);
    free(c->gains.items);
    free(c->angles.items);
}

double rise_gain(const rise_curve *c, double time)
{
    return time <= 0 ? 0
           : time >= c->gain_curve->xmax
               ? c->final
               : gsl_interp_eval(c->gain_curve, c->times.items, c->gains.items, time, NULL);
}

double rise_angle(const rise_curve *c, double time)
{
    double end = c->angle_curve->xmax;
    return time <= 0 ? 0
                     : gsl_interp_eval(c->angle_curve, c->times.items, c->angles.items, fmin(time, end), NULL) +
                           c->final * fmax(time - end, 0);
}
