#include "star/star.h"

#include "base/error.h"
#include "physics/constants.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_interp.h>
#include <gsl/gsl_odeiv2.h>

/* The equations are solved with G = c = 1 and lengths in km. */
#define DENSITY_UNIT (LIGHT_SQUARED / (GRAVITY * KILOMETRE * KILOMETRE))
#define MASS_UNIT (LIGHT_SQUARED * KILOMETRE / GRAVITY)
#define INERTIA_UNIT (MASS_UNIT * KILOMETRE * KILOMETRE)

/* DRAG is d log(omega) / d log(r) of the local inertial frames' lag behind the star. */
enum { RADIUS, MASS, FLAT_INERTIA, DRAG, VARIABLES };

typedef struct {
    const eos *matter;
    double log_central_pressure;
    size_t row;
} interior;

static double log_density_at(interior *in, double log_pressure)
{
    const double *x = in->matter->log_pressure.items, *y = in->matter->log_density.items;
    size_t *i = &in->row, last = in->matter->log_pressure.count - 1;
    /* The integration moves a row or two at a time. */
    while (*i > 0 && log_pressure < x[*i])
        --*i;
    while (*i + 1 < last && log_pressure > x[*i + 1])
        ++*i;
    return y[*i] + (y[*i + 1] - y[*i]) * fmin(fmax((log_pressure - x[*i]) / (x[*i + 1] - x[*i]), 0), 1);
}

/* The variable is s, with log P = log P_c - s^2. It is proportional to r at the centre, ends at a known value,
 * and gives the crust many steps. */
static int derivatives(double s, const double y[], double slope[], void *context)
{
    interior *in = context;
    double log_pressure = in->log_central_pressure - s * s, r = y[RADIUS];
    double p = exp(log_pressure) / (DENSITY_UNIT * LIGHT_SQUARED),
           e = exp(log_density_at(in, log_pressure)) / DENSITY_UNIT;
    double metric = 1 - 2 * y[MASS] / r;
    double dr = 2 * s * p * r * r * metric / ((e + p) * (y[MASS] + 4 * M_PI * r * r * r * p));
    slope[RADIUS] = dr;
    slope[MASS] = 4 * M_PI * r * r * e * dr;
    slope[FLAT_INERTIA] = 2 * r * r * slope[MASS] / 3;
    slope[DRAG] = ((4 + y[DRAG]) * 4 * M_PI * r * r * (e + p) / metric - y[DRAG] * (y[DRAG] + 3)) / r * dr;
    return isfinite(dr) ? GSL_SUCCESS : GSL_EBADFUNC;
}

/* It stops at `nodes` evenly spaced values of s, and fills that many of the star's. */
static mesopin_status integrate(const eos *matter, int nodes, double tolerance, star *out)
{
    enum { MOST_STEPS = 10000 };
    interior in = {matter, eos_log_pressure(matter, out->central_density)};
    double end = sqrt(in.log_central_pressure - matter->log_pressure.items[0]), s = 1e-2 * end / STAR_NODES;
    double p = exp(in.log_central_pressure) / (DENSITY_UNIT * LIGHT_SQUARED),
           e = out->central_density / DENSITY_UNIT;
    double r = s * sqrt(3 * p / (2 * M_PI * (e + p) * (e + 3 * p))), mass = 4 * M_PI * r * r * r * e / 3;
    double y[VARIABLES] = {r, mass, 0.4 * mass * r * r, 16 * M_PI * (e + p) * r * r / 5};
    gsl_odeiv2_system system = {derivatives, NULL, VARIABLES, &in};
    gsl_odeiv2_driver *driver =
        s > 0 ? gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rkck, s / 10, 1e-30, tolerance) : NULL;
    int failed = !driver || gsl_odeiv2_driver_set_nmax(driver, MOST_STEPS);
    for (int i = 0; i < nodes && !failed; i++) {
        double here = end * i / (nodes - 1), log_pressure = in.log_central_pressure - here * here;
        failed = i > 0 && gsl_odeiv2_driver_apply(driver, &s, here, y);
        out->r[i] = i ? y[RADIUS] * KILOMETRE : 0;
        out->enclosed[i] = i ? y[MASS] * MASS_UNIT : 0;
        out->pressure[i] = exp(log_pressure);
        out->density[i] = exp(log_density_at(&in, log_pressure));
        out->dragging[i] = y[DRAG];
    }
    if (driver)
        gsl_odeiv2_driver_free(driver);
    out->radius = y[RADIUS] * KILOMETRE;
    out->mass = y[MASS] * MASS_UNIT;
    out->flat_inertia = y[FLAT_INERTIA] * INERTIA_UNIT;
    out->relativistic_inertia = pow(y[RADIUS], 3) * y[DRAG] / (6 + 2 * y[DRAG]) * INERTIA_UNIT;
    return failed ? fail(MESOPIN_NO_SOLUTION,
                         "the star's structure could not be integrated at the central density %g "
                         "g/cm3: check the table's columns and units",
                         out->central_density)
                  : MESOPIN_OK;
}

/* Inward from the empty space outside. At first `dragging` holds DRAG. */
static void fill_metric(star *s)
{
    int i = STAR_NODES - 1;
    double slope = s->dragging[i] / s->r[i], step = log(s->pressure[0] / s->pressure[i]) / ((double)i * i);
    s->phi[i] = log(1 - 2 * GRAVITY * s->mass / (s->radius * LIGHT_SQUARED)) / 2;
    s->dragging[i] = 1 / (1 + s->dragging[i] / 3);
    while (i-- > 0) {
        double own = i ? s->dragging[i] / s->r[i] : 0, growth = (own + slope) / 2 * (s->r[i + 1] - s->r[i]),
               weight = 0;
        for (int k = i; k <= i + 1; k++)
            weight += s->pressure[k] / (s->density[k] * LIGHT_SQUARED + s->pressure[k]) / 2;
        s->phi[i] = s->phi[i + 1] - weight * step * (2 * i + 1);
        s->dragging[i] = s->dragging[i + 1] * (2 - growth) / (2 + growth);
        slope = own;
    }
}

static void fill_polytrope(double radius, star *out)
{
    double centre = out->central_density, mass = 4 * centre * pow(radius, 3) / M_PI;
    for (int i = 0; i < STAR_NODES; i++) {
        double x = M_PI * i / (STAR_NODES - 1);
        out->r[i] = radius * x / M_PI;
        out->density[i] = i ? centre * fmax(sin(x), 0) / x : centre;
        out->pressure[i] = 2 * GRAVITY * pow(radius * out->density[i], 2) / M_PI;
        out->enclosed[i] = mass * (sin(x) - x * cos(x)) / M_PI;
        out->phi[i] = 0, out->dragging[i] = 1;
    }
    out->flat_inertia = 2 * (1 - 6 / (M_PI * M_PI)) * mass * radius * radius / 3;
    out->relativistic_inertia = NAN;
    out->radius = radius;
    out->mass = mass;
}

mesopin_status star_solve(const eos *matter, double central_density, star *s)
{
    if (!(central_density > eos_least_density(matter) &&
          central_density <= eos_most_density(matter) * (1 + 1e-9)))
        return bad_input("the central density %g g/cm3 is outside the equation of state, which covers %g to %g",
                         central_density, eos_least_density(matter), eos_most_density(matter));
    s->central_density = central_density;
    if (matter->polytrope_radius > 0)
        fill_polytrope(matter->polytrope_radius, s);
    else if (integrate(matter, STAR_NODES, 1e-9, s))
        return MESOPIN_NO_SOLUTION;
    else
        fill_metric(s);
    return MESOPIN_OK;
}

star_size star_size_at(const eos *matter, double central_density)
{
    enum { FEW_NODES = 60 };
    star s;
    s.central_density = central_density;
    if (matter->polytrope_radius > 0)
        fill_polytrope(matter->polytrope_radius, &s);
    else if (integrate(matter, FEW_NODES, 1e-7, &s))
        return (star_size){NAN, NAN};
    return (star_size){s.mass, s.radius};
}

star_point star_at(const star *s, double r)
{
    size_t i = gsl_interp_bsearch(s->r, r, 0, STAR_NODES - 1);
    double depth = isnan(s->relativistic_inertia) || r <= 0
                       ? 0
                       : 2 * GRAVITY * interpolate(s->r + i, s->enclosed + i, 2, r) / (r * LIGHT_SQUARED);
    return (star_point){interpolate(s->r + i, s->density + i, 2, r),
                        interpolate(s->r + i, s->pressure + i, 2, r), interpolate(s->r + i, s->phi + i, 2, r),
                        -log1p(-depth) / 2, interpolate(s->r + i, s->dragging + i, 2, r)};
}

double star_radius_at(const star *s, double density)
{
    int i = 0;
    while (i < STAR_NODES && s->density[i] > density)
        i++;
    if (i == 0 || i == STAR_NODES)
        return i ? s->radius : 0;
    return s->r[i] + (s->r[i - 1] - s->r[i]) * (density - s->density[i]) / (s->density[i - 1] - s->density[i]);
}
