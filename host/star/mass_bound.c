#include "star/mass_bound.h"

#include "base/error.h"
#include "base/root.h"

#include <math.h>

/* In the logarithm of what is held against the pulsar. The activity is known far less well than a glitch. */
static const double slacks[MASS_KINDS] = {2e-6, 2e-3, 2e-3};

typedef struct {
    bound_finder *finder;
    mass_kind which;
    pulsar_demands seen;
    star s; /* the last that was tried, with its facts */
    member_facts facts;
    lag_shells shells;
} bound_search;

static void find_facts(const bound_search *b, const star *s, member_facts *facts)
{
    const glitch_model *model = b->finder->model;
    if (b->which == BY_GLITCH)
        facts->largest_glitch = largest_glitch_of(s, model, model->pinning);
    else if (b->which == BY_ACTIVITY)
        facts->reservoir = reservoir_of(s, model->fluid, model->gravity == RELATIVISTIC);
    else if (facts->shells)
        lag_shells_of(s, model, facts->shells);
}

/* The logarithm of what the star offers, over what the pulsar needs. */
static double excess_of(mass_kind which, const member_facts *facts, pulsar_demands seen)
{
    return log(which == BY_GLITCH     ? facts->largest_glitch / seen.largest_glitch
               : which == BY_ACTIVITY ? facts->reservoir / seen.needed
               : facts->shells
                   ? glitch_after(facts->shells, seen.largest_glitch / seen.needed) / seen.largest_glitch
                   : NAN);
}

static double log_excess(double log_pressure, void *context)
{
    bound_search *b = context;
    const bound_finder *f = b->finder;
    if (star_solve(&f->family->matter, family_density_at(f->family, log_pressure), &b->s))
        return NAN;
    find_facts(b, &b->s, &b->facts);
    return excess_of(b->which, &b->facts, b->seen);
}

static function_point member_excess(const bound_search *b, size_t member)
{
    bound_finder *f = b->finder;
    member_facts *facts = &f->members[member];
    bool is_known = b->which == ESTIMATED
                        ? facts->shells != NULL
                        : (b->which == BY_GLITCH ? facts->largest_glitch : facts->reservoir) > 0;
    const star *s = is_known ? NULL : family_star(f->family, member);
    if (s && b->which == ESTIMATED)
        facts->shells = malloc(sizeof *facts->shells);
    if (s)
        find_facts(b, s, facts);
    return (function_point){f->family->members.items[member].log_pressure, excess_of(b->which, facts, b->seen)};
}

/* How far the excess of the last star moves with the error: of the forces for a glitch, and else of the
 * activity. */
static double shift_by_error(const bound_search *b)
{
    const glitch_model *model = b->finder->model;
    pulsar_demands raised = b->seen;
    raised.needed *= 1 + b->seen.error;
    if (b->which != BY_GLITCH)
        return excess_of(b->which, &b->facts, raised) - excess_of(b->which, &b->facts, b->seen);
    return model->raised ? log(largest_glitch_of(&b->s, model, model->raised) / b->seen.largest_glitch) : NAN;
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
    if (isnan(root_near(&(gsl_function){log_excess, b}, low, high, guess, slacks[b->which])))
        return (mass_bound){BOUNDED, NAN, NAN};
    return (mass_bound){BOUNDED, b->s.mass,
                        fabs(shift_by_error(b)) * (m[i + 1].size.mass - m[i].size.mass) / (low.y - high.y)};
}

mesopin_status find_mass(bound_finder *finder, mass_kind which, pulsar_demands seen, mass_bound *bound)
{
    const star_family *family = finder->family;
    bool is_seen = (which == BY_ACTIVITY || seen.largest_glitch > 0) && (which == BY_GLITCH || seen.needed > 0);
    *bound = (mass_bound){is_seen ? IMPOSSIBLE : NO_GLITCH, NAN, NAN};
    if (!finder->members && !(finder->members = calloc(family->members.count, sizeof *finder->members)))
        return no_memory();
    bound_search search;
    search.finder = finder, search.which = which, search.seen = seen;
    search.facts = (member_facts){.shells = &search.shells};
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

void bound_finder_free(bound_finder *finder)
{
    for (size_t i = 0; finder->members && i < finder->family->members.count; i++)
        free(finder->members[i].shells);
    free(finder->members);
}
