#include "star/snowplow.h"

#include "base/error.h"
#include "fit/minimum.h"
#include "physics/constants.h"
#include "star/root.h"

/* A peak must stand this far above the valleys beside it, so that the nodes' ripple is not taken for one. */
#define LEAST_PROMINENCE 1.002

enum { BOUND_SCAN_STEPS = 16 };

static void lay_nodes(const star *s, const glitch_model *model, glitch *g)
{
    double drip = star_radius_at(s, model->pinning->drip_density);
    double core = fmax(star_radius_at(s, pinning_core_density(model->pinning)), 0.01 * drip), moment = 0;
    for (int i = 0; i < LAG_NODES; i++) {
        g->r[i] =
            i < CORE_NODES ? core * i / CORE_NODES : core + (drip - core) * (i - CORE_NODES) / CRUST_NODES;
        g->density[i] = star_density_at(s, g->r[i]);
        g->force[i] = pinning_force(model->pinning, g->density[i]);
        if (i > 0)
            moment += (g->r[i] - g->r[i - 1]) *
                      (pow(g->r[i], 3) * g->force[i] + pow(g->r[i - 1], 3) * g->force[i - 1]) / 2;
    }
    g->inertia = model->relativistic ? s->relativistic_inertia : s->flat_inertia;
    g->largest_glitch = M_PI * M_PI * moment / (CIRCULATION * g->inertia);
}

typedef struct {
    double force, density, density_z2; /* the integrals over z of f, rho and rho z^2 */
} column;

/* Between nodes the integrands are taken as linear in r^2, and so in z^2, which is exact at the tangent point
 * too. */
static column column_at(const glitch *g, double x)
{
    column sum = {0};
    double a = 0;
    for (size_t i = gsl_interp_bsearch(g->r, x, 0, LAG_NODES - 1); i + 1 < LAG_NODES; i++) {
        double inner = (g->r[i] - x) * (g->r[i] + x), outer = (g->r[i + 1] - x) * (g->r[i + 1] + x),
               b = sqrt(fmax(outer, 0));
        double part = ((a * a + a * b + b * b) / 3 - inner) / (outer - inner);
        double density = g->density[i] + part * (g->density[i + 1] - g->density[i]);
        sum.force += (b - a) * (g->force[i] + part * (g->force[i + 1] - g->force[i]));
        sum.density += (b - a) * density;
        sum.density_z2 += (b * b * b - a * a * a) / 3 * density;
        a = b;
    }
    return sum;
}

typedef struct {
    const glitch *g;
    const glitch_model *model;
} solved;

static double negative_lag(double x, void *context)
{
    const solved *s = context;
    column c = column_at(s->g, x);
    return c.density > 0 ? -c.force / (CIRCULATION * x * s->model->superfluid * c.density) : 0;
}

static lag_peak peak_near(solved *s, int node)
{
    const glitch *g = s->g;
    double q = s->model->superfluid,
           x = minimum_of(&(gsl_function){negative_lag, s}, g->r[node - 1], g->r[node + 1], 8);
    lag_peak p = {x, interpolate(g->r, g->density, LAG_NODES, x), -negative_lag(x, s)};
    p.vortices = 2 * M_PI * x * x * p.lag / CIRCULATION;
    /* The integral of x dx dz outside the sheet is that of r z dr, and r dr = z dz along the sheet. */
    p.angular_momentum = 2 * CIRCULATION * p.vortices * q * column_at(g, x).density_z2;
    p.delta_omega = p.angular_momentum / (g->inertia * (1 - q * (1 - s->model->coupled)));
    return p;
}

static void keep_peak(glitch *g, lag_peak p, double strongest_density)
{
    /* Of too many peaks, the last place goes to one that can hold the sheet. */
    bool nearest = !g->peak_count || fabs(log(p.density / strongest_density)) <
                                         fabs(log(g->peaks[g->sheet].density / strongest_density));
    if (g->peak_count == MOST_PEAKS && !nearest)
        return;
    g->peak_count += g->peak_count < MOST_PEAKS;
    g->peaks[g->peak_count - 1] = p;
    g->sheet = nearest ? g->peak_count - 1 : g->sheet;
}

mesopin_status glitch_solve(const star *s, const glitch_model *model, glitch *g)
{
    solved context = {g, model};
    lay_nodes(s, model, g);
    double left_behind = model->superfluid * (1 - model->coupled);
    g->spin_down_jump = left_behind / (1 - left_behind);
    g->peak_count = g->sheet = 0;
    g->lag[0] = INFINITY;
    /* The lag diverges at the axis, so the walk outward begins downhill. */
    for (int i = 1, turn = 0, rising = 0; i < LAG_NODES; i++) {
        g->lag[i] = -negative_lag(g->r[i], &context);
        if (rising ? g->lag[i] > g->lag[turn] : g->lag[i] < g->lag[turn]) {
            turn = i;
        } else if (rising ? g->lag[i] * LEAST_PROMINENCE < g->lag[turn]
                          : g->lag[i] > g->lag[turn] * LEAST_PROMINENCE) {
            if (rising)
                keep_peak(g, peak_near(&context, turn), model->pinning->strongest_density);
            rising = !rising;
            turn = i;
        }
    }
    return g->peak_count ? MESOPIN_OK
                         : fail(MESOPIN_NO_SOLUTION,
                                "the critical lag has no peak in a star of %.3g solar masses, so no "
                                "sheet forms: try a heavier star or another profile",
                                s->mass / SOLAR_MASS);
}

typedef struct {
    const eos *matter;
    const glitch_model *model;
    double observed;
    star s;
    glitch g;
} bound_search;

static double log_excess(double log_density, void *context)
{
    bound_search *b = context;
    if (star_solve(b->matter, exp(log_density), &b->s))
        return NAN;
    lay_nodes(&b->s, b->model, &b->g);
    return log(b->g.largest_glitch / b->observed);
}

mesopin_status glitch_mass_bound(const star_family *family, const glitch_model *model, double observed,
                                 double *mass)
{
    bound_search *b = malloc(sizeof *b);
    if (!b)
        return no_memory();
    b->matter = family->matter;
    b->model = model;
    b->observed = observed;
    /* The lightest stars are so swollen that their largest glitch falls again, so search from above. */
    double top = log(family->most_density), step = (top - log(family->least_density)) / BOUND_SCAN_STEPS;
    int steps = 0;
    while (steps <= BOUND_SCAN_STEPS && !(log_excess(top - steps * step, b) >= 0))
        steps++;
    if (steps == 0) {
        *mass = INFINITY;
    } else if (steps > BOUND_SCAN_STEPS) {
        *mass = 0;
    } else {
        double root =
            root_between(&(gsl_function){log_excess, b}, top - steps * step, top - (steps - 1) * step);
        *mass = isnan(log_excess(root, b)) ? NAN : b->s.mass;
    }
    free(b);
    return MESOPIN_OK;
}
