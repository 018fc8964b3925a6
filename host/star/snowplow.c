#include "star/snowplow.h"

#include "base/error.h"
#include "base/minimum.h"
#include "physics/constants.h"

/* A peak must stand this far above the valleys beside it, so that the nodes' ripple is not taken for one. */
#define LEAST_PROMINENCE 1.002

/* The nodes from `first` on. Only the crust's matter for the largest glitch. */
static void lay_nodes(const star *s, const glitch_model *model, const pinning_profile *pinning, int first,
                      glitch *g)
{
    double drip = star_radius_at(s, pinning->drip_density);
    double deepest =
        fmax(pinning_core_density(pinning), superfluid_is_uniform(model->fluid) ? 0 : model->fluid->edge);
    double core = fmax(star_radius_at(s, deepest), 0.01 * drip), moment = 0, before = 0;
    for (int i = first, node = 0; i < LAG_NODES; i++) {
        double r = g->r[i] =
            i < CORE_NODES ? core * i / CORE_NODES : core + (drip - core) * (i - CORE_NODES) / CRUST_NODES;
        while (node + 2 < STAR_NODES && s->r[node + 1] < r)
            node++;
        g->density[i] = interpolate(s->r + node, s->density + node, 2, r);
        g->force[i] = pinning_force(pinning, g->density[i]);
        g->share[i] = first ? 0 : superfluid_at(model->fluid, g->density[i]);
        double own = r * r * r * g->force[i];
        if (model->gravity == RELATIVISTIC && own > 0) {
            star_point p = star_at(s, r);
            own *= exp(p.lambda + s->phi[STAR_NODES - 1] - p.phi);
        }
        moment += i > first ? (r - g->r[i - 1]) * (own + before) / 2 : 0;
        before = own;
    }
    g->inertia = model->gravity == FLAT ? s->flat_inertia : s->relativistic_inertia;
    g->sheet_inertia = model->gravity == RELATIVISTIC ? s->flat_inertia : g->inertia;
    g->largest_glitch = M_PI * M_PI * moment / (CIRCULATION * g->inertia);
}

double largest_glitch_of(const star *s, const glitch_model *model, const pinning_profile *pinning)
{
    glitch g;
    lay_nodes(s, model, pinning, CORE_NODES - 1, &g);
    return g.largest_glitch;
}

typedef struct {
    double force, density, density_z2; /* the integrals over z of f, rho_s and rho_s z^2 */
} column;

/* Between nodes the integrands are taken as linear in r^2, and so in z^2, which is exact at the tangent point
 * too. */
static column column_at(const glitch *g, double x)
{
    column sum = {0};
    double a = 0;
    for (size_t i = gsl_interp_bsearch(g->r, x, 0, LAG_NODES - 1); i + 1 < LAG_NODES; i++) {
        double inner = (g->r[i] - x) * (g->r[i] + x), outer = (g->r[i + 1] - x) * (g->r[i + 1] + x),
               b = outer > 0 ? sqrt(outer) : 0;
        double part = ((a * a + a * b + b * b) * (1.0 / 3) - inner) / (outer - inner);
        double below = g->share[i] * g->density[i],
               density = below + part * (g->share[i + 1] * g->density[i + 1] - below);
        sum.force += (b - a) * (g->force[i] + part * (g->force[i + 1] - g->force[i]));
        sum.density += (b - a) * density;
        sum.density_z2 += (b * b * b - a * a * a) * (1.0 / 3) * density;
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
    return c.density > 0 ? -c.force / (CIRCULATION * x * c.density) : 0;
}

static lag_peak peak_near(solved *s, int node)
{
    const glitch *g = s->g;
    double q = s->model->fluid->core, x = minimum_of(&(gsl_function){negative_lag, s}, g->r[node - LAG_STRIDE],
                                                     g->r[node + LAG_STRIDE], 8 * LAG_STRIDE);
    lag_peak p = {x, interpolate(g->r, g->density, LAG_NODES, x), -negative_lag(x, s)};
    p.vortices = 2 * M_PI * x * x * p.lag / CIRCULATION;
    /* The integral of x dx dz outside the sheet is that of r z dr, and r dr = z dz along the sheet. */
    p.angular_momentum = 2 * CIRCULATION * p.vortices * column_at(g, x).density_z2;
    p.delta_omega = p.angular_momentum / (g->sheet_inertia * (1 - q * (1 - s->model->coupled)));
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

static double raised_lag(const star *s, const glitch_model *model, const glitch *g)
{
    glitch raised;
    lay_nodes(s, model, model->raised, 0, &raised);
    return -negative_lag(g->peaks[g->sheet].x, &(solved){&raised, model});
}

mesopin_status glitch_solve(const star *s, const glitch_model *model, glitch *g)
{
    solved context = {g, model};
    lay_nodes(s, model, model->pinning, 0, g);
    double left_behind = model->fluid->core * (1 - model->coupled);
    g->spin_down_jump = left_behind / (1 - left_behind);
    g->peak_count = g->sheet = 0;
    g->lag[0] = INFINITY;
    /* The lag diverges at the axis, so the walk outward begins downhill. */
    for (int i = LAG_STRIDE, turn = 0, rising = 0; i < LAG_NODES; i += LAG_STRIDE) {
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
    g->lag_error = g->peak_count && model->raised ? raised_lag(s, model, g) / g->peaks[g->sheet].lag - 1 : NAN;
    return g->peak_count ? MESOPIN_OK
                         : fail(MESOPIN_NO_SOLUTION,
                                "the critical lag has no peak in a star of %.3g solar masses, so no "
                                "sheet forms: try a heavier star or another profile",
                                s->mass / SOLAR_MASS);
}

void lag_shells_of(const star *s, const glitch_model *model, lag_shells *shells)
{
    glitch g;
    lay_nodes(s, model, model->pinning, 0, &g);
    for (size_t k = 0; k < COUNT_OF(shells->lag); k++) {
        double from = g.r[k * LAG_STRIDE], to = g.r[(k + 1) * LAG_STRIDE], x = (from + to) / 2;
        column c = column_at(&g, x);
        shells->lag[k] = c.density > 0 ? c.force / (CIRCULATION * x * c.density) : 0;
        shells->share[k] = 4 * M_PI * x * x * x * (to - from) * c.density / s->flat_inertia;
    }
}

double glitch_after(const lag_shells *shells, double lag)
{
    double sum = 0;
    for (size_t k = 0; k < COUNT_OF(shells->lag); k++)
        sum += fmin(lag, shells->lag[k]) * shells->share[k];
    return sum;
}
