/* The plain solver: every level of the ramp, and every step on the whole line, by Gaussian elimination. It
 * takes the positive part of each site's second derivatives, lumped on the nodes, and never looks at the
 * energy. Only the lists of sites and the potential's table are shared with the tuned solver. */
#include "flexible/forces.h"
#include "models/flexible/problem.h"

typedef struct {
    pair u, listed_at, residual, step;
    matrix diagonal;

    /* After elimination, a node's step is alone + by_next (the next one's) + by_first (the first one's). */
    pair alone;
    matrix by_next, by_first;
} node;

typedef struct {
    line_memory m;
    node *nodes; /* with a copy of the first at the end */
    i32 count, sites_wanted;
    double drag;
} plain_line;

static const matrix identity = {1, 0, 0, 1}, zero = {0};

static void relist(plain_line *line)
{
    const job *j = line->m.j;
    for (node *n = line->nodes; n <= line->nodes + line->count; n++)
        n->listed_at = n->u;
    for (i32 index = 0; index < j->segments; index++) {
        segment *s = &line->m.segments[index];
        for (i32 i = 0; i < NODES; i++)
            s->u[i] = line->nodes[lesser(index * ELEMENTS + i, line->count)].u;
        s->sites = list_sites(j, index, s->u, line->m.sites + (i64)index * j->capacity);
        line->sites_wanted =
            s->sites > j->capacity ? greater(line->sites_wanted, s->sites) : line->sites_wanted;
    }
}

static void lump_site(const job *j, const listed_site *site, node *first)
{
    node *below = first + (i32)site->place;
    double upper = site->place - (i32)site->place;
    pair away =
        pair_minus(pair_moved(below->u, pair_minus(below[1].u, below->u), upper), pair_of(site->x, site->y));
    double square = pair_square(away);
    if (square <= j->potential.inner * j->potential.inner || square >= j->potential.outer * j->potential.outer)
        return;
    site_effect e = effect_at(&j->potential, square);
    double around = larger(e.slope_over_r, 0), radial = (larger(e.curvature, 0) - around) * e.over_square;
    matrix second = {around + radial * away.x * away.x, radial * away.x * away.y, radial * away.x * away.y,
                     around + radial * away.y * away.y};
    for (int side = 0; side < 2; side++) {
        double share = side ? upper : 1 - upper;
        below[side].residual = pair_moved(below[side].residual, away, -e.slope_over_r * share);
        below[side].diagonal = matrix_moved(below[side].diagonal, second, share);
    }
}

/* Returns the largest residual. */
static double find_forces(plain_line *line, double force)
{
    const job *j = line->m.j;
    node *n = line->nodes, *end = n + line->count;
    for (i32 i = 0; i < line->count; i++) {
        pair bend =
            pair_minus(pair_minus(n[i + 1].u, n[i].u), pair_minus(n[i].u, n[(i ? i : line->count) - 1].u));
        n[i].residual = pair_moved(pair_moved(pair_of(0, 0), bend, j->spring), j->push, force * j->element);
        n[i].diagonal = matrix_moved(zero, identity, 2 * j->spring + line->drag);
    }
    end->residual = pair_of(0, 0);
    end->diagonal = zero;
    for (i32 index = 0; index < j->segments; index++)
        for (i32 k = 0; k < line->m.segments[index].sites; k++)
            lump_site(j, &line->m.sites[(i64)index * j->capacity + k], n + index * ELEMENTS);
    n->residual = pair_moved(n->residual, end->residual, 1);
    n->diagonal = matrix_moved(n->diagonal, end->diagonal, 1);
    double worst = 0;
    for (; n < end; n++)
        worst = larger(worst, pair_square(n->residual));
    return sqrt(worst);
}

/* Leaves each node's step as alone + by_first (the first one's), and returns the first one's. */
static pair eliminate_line(const plain_line *line)
{
    double spring = line->m.j->spring;
    node *first = line->nodes, *end = first + line->count;
    first->alone = end->alone = pair_of(0, 0);
    first->by_next = zero;
    first->by_first = end->by_first = identity;
    for (node *n = first + 1; n < end; n++) {
        matrix inverse = inverted(matrix_moved(n->diagonal, n[-1].by_next, -spring));
        n->by_next = matrix_moved(zero, inverse, spring);
        n->by_first = product(n->by_next, n[-1].by_first);
        n->alone = applied(inverse, pair_moved(n->residual, n[-1].alone, spring));
        /* Far from the first node its influence would turn subnormal, which is slow. */
        n->by_first = fabs(n->by_first.xx) + fabs(n->by_first.yy) < 1e-100 ? zero : n->by_first;
    }
    for (node *n = end - 1; n > first; n--) {
        n->alone = pair_moved(n->alone, applied(n->by_next, n[1].alone), 1);
        n->by_first = matrix_moved(n->by_first, product(n->by_next, n[1].by_first), 1);
        n->by_first = fabs(n->by_first.xx) + fabs(n->by_first.yy) < 1e-100 ? zero : n->by_first;
    }
    matrix whole =
        matrix_moved(matrix_moved(first->diagonal, first[1].by_first, -spring), end[-1].by_first, -spring);
    return applied(inverted(whole),
                   pair_moved(pair_moved(first->residual, first[1].alone, spring), end[-1].alone, spring));
}

/* Returns how far the centre has moved. The drag rises where steps are cut short or swing back. */
static pair take_step(plain_line *line, double force)
{
    const job *j = line->m.j;
    pair of_first = eliminate_line(line), sum = {0, 0};
    double longest = 0, overlap = 0, drift = 0;
    for (node *n = line->nodes; n <= line->nodes + line->count; n++) {
        pair step = pair_moved(n->alone, applied(n->by_first, of_first), 1);
        overlap += step.x * n->step.x + step.y * n->step.y;
        longest = larger(longest, pair_square(n->step = step));
    }
    double excess = sqrt(longest) / j->longest_step, scale = 1 / larger(excess, 1);
    for (node *n = line->nodes; n <= line->nodes + line->count; n++) {
        n->u = pair_moved(n->u, n->step, scale);
        sum = pair_moved(sum, n->step, n > line->nodes ? scale / line->count : 0);
        drift = larger(drift, pair_square(pair_minus(n->u, n->listed_at)));
    }
    line->drag = larger(line->drag * (overlap < 0  ? 4
                                      : excess > 1 ? 2
                                                   : 0.7),
                        0.01 * force * j->element / j->longest_step + 1e-13 * j->spring);
    if (drift > j->skin * j->skin)
        relist(line);
    return sum;
}

static double keep_shape(const plain_line *line)
{
    double steepest = 0;
    for (i32 i = 0; i < line->m.j->segments * NODES; i++)
        line->m.segments[i / NODES].pinned[i % NODES] = line->nodes[lesser(i - i / NODES, line->count)].u;
    for (const node *n = line->nodes; n < line->nodes + line->count; n++)
        steepest = larger(steepest, pair_square(pair_minus(n[1].u, n->u)));
    return sqrt(steepest) / line->m.j->element;
}

outcome line_solve_plainly(line_memory m, line_trace *trace)
{
    const job *j = m.j;
    plain_line line = {m, calloc((size_t)j->elements + 1, sizeof(node)), j->elements, .drag = j->element};
    outcome o = {{0}};
    pair moved = {0, 0};
    bool is_well = line.nodes;
    if (is_well)
        relist(&line);
    for (i32 level = 0; is_well && !o.verdict.is_done; level++) {
        o.force = level > 1 ? o.force * j->ratios[0] : level * j->least_force;
        double felt = larger(o.force, j->least_force),
               allowed = j->tolerance * felt * j->element + 1e-14 * j->spring * (1 + j->travel);
        i32 steps = 0;
        for (; !(o.verdict.is_done |= line.sites_wanted > 0) && steps < j->most_steps && !work_is_stopped() &&
               find_forces(&line, o.force) > allowed;
             steps++) {
            moved = pair_moved(moved, take_step(&line, felt), level > 0);
            o.verdict.is_done = pair_square(moved) > j->travel * j->travel;
        }
        o.rounds += steps;
        o.unconverged |= !o.verdict.is_done && steps == j->most_steps;
        is_well = !work_is_stopped() &&
                  (!trace || array_push(&trace->history, ((line_moment){o.force, moved.x, moved.y})));
        o.slope = o.verdict.is_done ? o.slope : keep_shape(&line);
        o.force = !o.verdict.is_done ? o.force : level == 1 ? 0 : (o.force / j->ratios[0] + o.force) / 2;
    }
    o.verdict.sites_wanted = line.sites_wanted;
    free(line.nodes);
    return is_well ? o : (outcome){{0}};
}
