#include "star/mass_bound.h"

#include "base/error.h"
#include "base/root.h"

#include <math.h>

/* In the logarithm of the glitch. */
#define BOUND_SLACK 2e-6

typedef struct {
    bound_finder *finder;
    double observed;
    star s;
} bound_search;

static double log_excess(double log_pressure, void *context)
{
    bound_search *b = context;
    const bound_finder *f = b->finder;
    if (star_solve(&f->family->matter, family_density_at(f->family, log_pressure), &b->s))
        return NAN;
    return log(largest_glitch_of(&b->s, f->model, f->model->pinning) / b->observed);
}

static function_point member_excess(const bound_search *b, size_t member)
{
    bound_finder *f = b->finder;
    const star *s = f->largest[member] > 0 ? NULL : family_star(f->family, member);
    if (s)
        f->largest[member] = largest_glitch_of(s, f->model, f->model->pinning);
    return (function_point){f->family->members.items[member].log_pressure,
                            log(f->largest[member] / b->observed)};
}

/* The lightest stars are so swollen that their largest glitch falls again, so the search is from above. */
static mass_bound bound_on(bound_search *b, branch own)
{
    star_family *family = b->finder->family;
    const family_member *m = family->members.items;
    size_t i = own.last;
    while (i > own.first && !(member_excess(b, i).y >= 0))
        i--;
    function_point low = member_excess(b, i);
    if (!(low.y >= 0))
        return (mass_bound){IMPOSSIBLE, NAN, NAN};
    if (i == own.last) {
        bool ends = i + 1 == family->members.count && family->matter.polytrope_radius == 0;
        return ends || i == family->heaviest ? (mass_bound){ends ? TABLE_ENDS : UNBOUNDED, NAN, NAN}
                                             : (mass_bound){BOUNDED, m[i].size.mass, NAN};
    }
    function_point high = member_excess(b, i + 1);
    double guess = low.x + (high.x - low.x) * low.y / (low.y - high.y);
    if (isnan(root_near(&(gsl_function){log_excess, b}, low, high, guess, BOUND_SLACK)))
        return (mass_bound){BOUNDED, NAN, NAN};
    const glitch_model *model = b->finder->model;
    double rise = model->raised ? log(largest_glitch_of(&b->s, model, model->raised) / b->observed) : NAN;
    return (mass_bound){BOUNDED, b->s.mass,
                        fabs(rise) * (m[i + 1].size.mass - m[i].size.mass) / (low.y - high.y)};
}

mesopin_status find_mass_bound(bound_finder *finder, double observed, mass_bound *bound)
{
    const star_family *family = finder->family;
    *bound = (mass_bound){isnan(observed) ? NO_GLITCH : IMPOSSIBLE, NAN, NAN};
    if (!finder->largest && !(finder->largest = calloc(family->members.count, sizeof(double))))
        return no_memory();
    bound_search search;
    search.finder = finder;
    search.observed = observed;
    for (size_t i = 0; i < family->branches.count && (bound->kind == IMPOSSIBLE || bound->kind == BOUNDED);
         i++) {
        mass_bound own = bound_on(&search, family->branches.items[i]);
        if (own.kind != IMPOSSIBLE && !(own.mass < bound->mass))
            *bound = own;
    }
    if (bound->kind == BOUNDED && isnan(bound->mass))
        return fail(MESOPIN_NO_SOLUTION, "the mass bound could not be found: %s", mesopin_last_error());
    return MESOPIN_OK;
}
