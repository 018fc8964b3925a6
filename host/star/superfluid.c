#include "star/superfluid.h"

#include "physics/constants.h"

bool share_add(share_curve *c, double density, double share)
{
    return array_push(&c->x, log(density)) && array_push(&c->y, share);
}

void superfluid_free(superfluid *fluid)
{
    free(fluid->layers.x.items);
    free(fluid->layers.y.items);
    free(fluid->table.x.items);
    free(fluid->table.y.items);
    fluid->layers = fluid->table = (share_curve){0};
}

static double share_at(const share_curve *c, double x)
{
    return c->x.count > 1 ? interpolate(c->x.items, c->y.items, c->x.count, x) : c->x.count ? c->y.items[0] : 1;
}

double superfluid_at(const superfluid *fluid, double density)
{
    /* A node that is laid on the edge belongs to the crust, however it is rounded. */
    if (superfluid_is_uniform(fluid) || density > fluid->edge * (1 + 1e-9))
        return fluid->core;
    double x = log(density), factor = share_at(&fluid->table, x);
    return fmin(share_at(&fluid->layers, x) * (fluid->divides ? 1 / factor : factor), 1);
}

/* Of all the matter between two radii if `fluid` is NULL. */
static double inertia_between(const star *s, double from, double to, int pieces, const superfluid *fluid,
                              bool is_relativistic)
{
    double sum = 0, width = (to - from) / pieces;
    for (int i = 0; i < pieces; i++) {
        double r = from + (i + 0.5) * width;
        star_point p =
            is_relativistic ? star_at(s, r) : (star_point){interpolate(s->r, s->density, STAR_NODES, r)};
        double weight = is_relativistic
                            ? (p.density + p.pressure / LIGHT_SQUARED) * exp(p.lambda - p.phi) * p.dragging
                            : p.density;
        sum += (fluid ? superfluid_at(fluid, p.density) : 1) * weight * r * r * r * r * width;
    }
    return 8 * M_PI / 3 * sum / (is_relativistic ? s->relativistic_inertia : s->flat_inertia);
}

double reservoir_of(const star *s, const superfluid *fluid, bool is_relativistic)
{
    return inertia_between(s, star_radius_at(s, fluid->edge), star_radius_at(s, fluid->drip), 400, fluid,
                           is_relativistic);
}

double core_reservoir_of(const star *s, const superfluid *fluid)
{
    return fluid->core *
           fmax(1 - inertia_between(s, star_radius_at(s, fluid->edge), s->radius, 400, NULL, false), 0);
}
