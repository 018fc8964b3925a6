/* The plain solver, in doubles: one list of sites for the whole line, and two recursions round the ring for
 * each step. It shares the lattice, the potential's table and the protocol with the tuned solver. */
#include "line/sites.h"
#include "models/moving/problem.h"

#include <complex.h>
#include <string.h>

/* The skins at which this solver is fastest, where sites are cheap to find and where they are expensive. */
#define CRYSTAL_SKIN 1.0
#define DISORDER_SKIN 1.5

typedef struct {
    double complex at, before, listed_at, pull, pull_before, load;
} node;

typedef struct {
    double complex at;
    double place;
    i32 element;
} site;

struct site_taker {
    const job *j;
    node *nodes; /* with a copy of the first at the end */
    i32 count;
    double inner, outer, skin;
    ARRAY(site) sites;
    bool lacks_memory;
};
typedef site_taker plain_line;

static double square_of(double complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

static double complex of_factor(factor f)
{
    return f.x + (double)f.y * I;
}

static double complex away_from(const plain_line *line, const site *s)
{
    const node *below = &line->nodes[s->element];
    return below->at + s->place * (below[1].at - below->at) - s->at;
}

INLINE void take_site(site_taker *line, projection found)
{
    i64 element = line->j->lattice.element;
    site s = {((double)found.x + (double)found.y * I) * TICK, (double)(found.z % element) / (double)element,
              (i32)(found.z / element)};
    double square = square_of(away_from(line, &s)), least = fmax(line->inner - line->skin, 0),
           most = line->outer + line->skin;
    if (square >= least * least && square <= most * most)
        line->lacks_memory |= !array_push(&line->sites, s);
}

static void relist(plain_line *line)
{
    line->sites.count = 0;
    for (i32 first = 0; first < line->count; first += ROWS) {
        node *n = line->nodes + first;
        double complex across = n[ROWS].at - n->at, middle = n->at + across / 2;
        tube t = tube_start(&line->j->lattice, first, ROWS, (i64)(creal(middle) * TICKS),
                            (i64)(cimag(middle) * TICKS), (float)creal(across), (float)cimag(across));
        for (i32 i = 0; i <= ROWS; i++) {
            tube_show(&t, (float)creal(n[i].at - middle), (float)cimag(n[i].at - middle),
                      (float)(i - ROWS / 2.0) * line->j->element);
            n[i].listed_at = n[i].at;
        }
        find_sites(&line->j->lattice, &t, (float)(line->outer + line->skin), line);
    }
}

static void find_pulls(const plain_line *line)
{
    const job *j = line->j;
    for (node *n = line->nodes; n <= line->nodes + line->count; n++)
        n->pull_before = n->pull, n->pull = 0;
    for (const site *s = line->sites.items; s < array_end(&line->sites); s++) {
        double complex away = away_from(line, s);
        double t = square_of(away) * j->t_per_square + j->t_at_0;
        if (t < TABLE_START || t >= 1)
            continue;
        float rounded = (float)t;
        u32 bits = 0;
        memcpy(&bits, &rounded, sizeof bits);
        factor entry = j->table[(bits - TABLE_START_BITS) >> TABLE_SHIFT];
        double complex pull = away * (entry.x + entry.y * t);
        line->nodes[s->element].pull += (1 - s->place) * pull;
        line->nodes[s->element + 1].pull += s->place * pull;
    }
    line->nodes->pull += line->nodes[line->count].pull;
}

/* Replaces each load by the sum of all loads before it on the ring, weighted by the decay to the power of their
 * distance. The first turn finds what comes round the ring. */
static void sum_round_ring(node *first, i32 count, i32 direction, double complex decay,
                           double complex whole_turn)
{
    double complex sum = 0;
    for (i32 i = 0; i < count; i++)
        sum = sum * decay + first[i * direction].load;
    sum /= 1 - whole_turn;
    for (i32 i = 0; i < count; i++)
        first[i * direction].load = sum = sum * decay + first[i * direction].load;
}

/* Returns the square of the longest step. */
static double take_step(plain_line *line, const protocol *c)
{
    const job *j = line->j;
    const step_coefficients *g = &j->coefficients[drag_kind_of(c)];
    double complex memory = of_factor(g->memory), own = 3 * memory - 2 * (double)g->stabiliser,
                   root = csqrt(own * (own + 4));
    double complex decay = 2 / (2 + own + (square_of(2 + own + root) > 4 ? root : -root)), whole_turn = 1;
    double complex drive = of_factor(j->plan.push) * c->drive * j->load_per_drive, power = decay;
    for (i32 left = line->count; left && square_of(whole_turn) > 1e-60; left /= 2, power *= power)
        whole_turn *= left % 2 ? power : 1;
    node *end = line->nodes + line->count;
    find_pulls(line);
    for (node *n = line->nodes; n < end; n++)
        n->load = own * n->at + memory * (n->at - n->before) + 2 * n->pull - n->pull_before + drive;
    sum_round_ring(line->nodes, line->count, 1, decay, whole_turn);
    sum_round_ring(end - 1, line->count, -1, decay, whole_turn);
    end->load = line->nodes->load;
    double longest = 0, drift = 0;
    for (node *n = line->nodes; n <= end; n++) {
        n->before = n->at;
        n->at = decay * n->load;
        double step = square_of(n->at - n->before), moved = square_of(n->at - n->listed_at);
        longest = step > longest ? step : longest;
        drift = moved > drift ? moved : drift;
    }
    if (drift > line->skin * line->skin)
        relist(line);
    return longest;
}

static line_survey run_interval(plain_line *line, protocol *c, outcome *o)
{
    if (c->is_new) {
        memset(line->nodes, 0, ((size_t)line->count + 1) * sizeof *line->nodes);
        relist(line);
        c->is_new = false;
    }
    double longest = 0, steepest = 0;
    for (; c->steps_left > 0 && !work_is_stopped();
         c->steps_left--, o->steps = (i32)(((u32)o->steps + 1) & INT32_MAX))
        longest = fmax(longest, take_step(line, c));
    double complex centre = 0;
    for (const node *n = line->nodes; n < line->nodes + line->count; n++) {
        centre += n->at / line->count;
        steepest = fmax(steepest, square_of(n[1].at - n->at));
    }
    return (line_survey){{(float)creal(centre), (float)cimag(centre)}, (float)steepest, (float)longest};
}

bool move_plainly(const void *posed, i32 *arena, void *answer, line_trace *trace)
{
    (void)arena;
    const job *j = posed;
    plain_line line = {j,
                       calloc((size_t)j->strips * ROWS + 1, sizeof(node)),
                       j->strips * ROWS,
                       sqrt(fmax(((double)TABLE_START - j->t_at_0) / j->t_per_square, 0)),
                       sqrt((1.0 - j->t_at_0) / j->t_per_square),
                       j->lattice.is_random || j->lattice.jitter ? DISORDER_SKIN : CRYSTAL_SKIN};
    protocol c = protocol_start(&j->plan, j->plan.first_drive, 0);
    outcome o = {{true}};
    bool ok = line.nodes;
    while (ok && c.stage != ENDED) {
        line_survey seen = run_interval(&line, &c, &o);
        ok = !line.lacks_memory && !work_is_stopped();
        for (i32 i = 0; i < line.count && trace && ok; i++)
            ok =
                array_push(&trace->nuclei, ((line_point){0, creal(line.nodes[i].at), cimag(line.nodes[i].at)}));
        ok = ok && (!trace || trace_interval(trace, j, &c, seen));
        end_interval(&j->plan, &c, seen);
    }
    o.found = c.found;
    *(outcome *)answer = o;
    free(line.nodes);
    free(line.sites.items);
    return ok;
}
