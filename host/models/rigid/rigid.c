#include "models/rigid/rigid.h"

#include "models/rigid/agreement.h"
#include "models/rigid/area_mean.h"
#include "models/rigid/gpu/lane.h"

#include <string.h>

/* Part of the store's key. Raise it when a correction changes any record: old rows then stay, unused. */
#define COUNTING_RULES 1

double record_quantity(const count_record *record, regime pinning, quantity which, double length, double window)
{
    const count_extreme *bound = pinning == NUCLEAR ? &record->max : &record->min;
    /* Each cluster has an equal share of the window, taken as a circle of radius `distance`. */
    double delta = (record->mean - bound->count) / length, distance = window / sqrt(M_PI * bound->clusters);
    double f_tilde = delta / distance;
    const double values[QUANTITIES] = {[F_TILDE] = f_tilde,
                                       [DELTA_N_PER_LENGTH] = delta,
                                       [DISTANCE] = distance,
                                       [SIGMA_SQUARED] = f_tilde * f_tilde / (4.0 * bound->clusters),
                                       [CHAINED] = bound->chained};
    return values[which];
}

query query_for_average(const scene *s, double length, double radius, regime pinning)
{
    return (query){length, radius, .skip_mean = mean_comes_from_areas(s, length, radius),
                   .skips = {[MAXIMUM] = pinning != NUCLEAR, [MINIMUM] = pinning != INTERSTITIAL}};
}

void record_take_extremes(count_record *to, const count_record *from, const query *q)
{
    to->max = q->skips[MAXIMUM] ? to->max : from->max;
    to->min = q->skips[MINIMUM] ? to->min : from->min;
}

static bool same_extreme(const count_extreme *a, const count_extreme *b)
{
    return a->count == b->count && a->points == b->points && a->clusters == b->clusters &&
           a->chained == b->chained;
}

bool same_record(const count_record *a, const count_record *b)
{
    return a->mean == b->mean && same_extreme(&a->max, &b->max) && same_extreme(&a->min, &b->min);
}

static double cost(const void *setting, const void *asked)
{
    const query *q = asked;
    return query_cost(setting, q->length, q->radius);
}

static void aim(const void *setting, void *asked, vortex_draw drawn)
{
    const scene *s = setting;
    query *q = asked;
    q->theta = drawn.theta;
    q->phi = drawn.phi;
    q->seed = lattice_of(s->lattice)->random ? drawn.seed : 0;
}

static double sample(const void *setting, const void *asked, const void *record, int which)
{
    const query *q = asked;
    return record_quantity(record, q->skips[MAXIMUM] ? INTERSTITIAL : NUCLEAR, (quantity)which, q->length,
                           ((const scene *)setting)->window);
}

static int order(const void *a, const void *b)
{
    const query *p = a, *q = b;
    const double keys[][2] = {
        {p->phi, q->phi}, {p->theta, q->theta}, {p->radius, q->radius}, {p->length, q->length}};
    size_t i = 0;
    while (i + 1 < COUNT_OF(keys) && keys[i][0] == keys[i][1])
        i++;
    return compare_doubles(&keys[i][0], &keys[i][1]);
}

static bool share_work(const void *a, const void *b)
{
    return same_orientation(a, b);
}

/* One count serves both regimes. */
static bool widen(void *asked, const void *next)
{
    query *p = asked;
    const query *q = next;
    if (order(p, q) || p->seed != q->seed || p->skip_mean != q->skip_mean)
        return false;
    p->skips[MAXIMUM] &= q->skips[MAXIMUM];
    p->skips[MINIMUM] &= q->skips[MINIMUM];
    return true;
}

static bool narrow(void *asked, const void *stored)
{
    query *q = asked;
    const count_record *known = stored;
    q->skips[MAXIMUM] |= known->max.clusters > 0;
    q->skips[MINIMUM] |= known->min.clusters > 0;
    return !q->skips[MAXIMUM] || !q->skips[MINIMUM];
}

static void complete(void *stored, const void *asked, const void *computed)
{
    record_take_extremes(stored, computed, asked);
}

static double mean_from_areas(const void *setting, const void *asked)
{
    const scene *s = setting;
    const query *q = asked;
    return q->skip_mean && scene_is_symmetric(s)
               ? area_mean(s->lattice, q->theta, q->phi, q->length, q->radius, s->step, scene_points(s))
               : NAN;
}

static void set_mean(void *record, double mean)
{
    ((count_record *)record)->mean = mean;
}

static void key_of(const void *setting, const void *asked, stored_value *key)
{
    const scene *s = setting;
    const query *q = asked;
    const stored_value own[] = {COUNTING_RULES, s->lattice, q->seed,      s->window, s->step, s->eta,
                                q->length,      q->radius,  q->skip_mean, q->theta,  q->phi};
    memcpy(key, own, sizeof own);
}

/* An extreme that no run has asked for is NULL, and the first that does fills it in. */
static void values_of(const void *asked, const void *record, stored_value *values)
{
    const count_record *r = record;
    *values++ = r->mean;
    for (extreme_kind side = 0; side < EXTREMES; side++) {
        const count_extreme *e = side == MAXIMUM ? &r->max : &r->min;
        const stored_value own[] = {e->count, e->points, e->clusters, e->chained};
        for (size_t i = 0; i < COUNT_OF(own); i++)
            *values++ = ((const query *)asked)->skips[side] ? NAN : own[i];
    }
}

static count_extreme stored_extreme(const stored_value *v)
{
    return isnan(v[0] + v[1] + v[2] + v[3]) ? (count_extreme){0}
                                            : (count_extreme){(i64)v[1], (i32)v[0], (i32)v[2], (i32)v[3]};
}

static void record_of(const void *asked, const stored_value *values, void *record)
{
    (void)asked;
    *(count_record *)record =
        (count_record){(double)values[0], stored_extreme(values + 1), stored_extreme(values + 5)};
}

const model rigid_model = {
    .name = "rigid",
    .setting_size = sizeof(scene),
    .query_size = sizeof(query),
    .record_size = sizeof(count_record),
    .cost = cost,
    .stored =
        {"records",
         "rules INTEGER, lattice INTEGER, seed INTEGER, side REAL, step REAL, eta REAL, length REAL, "
         "radius REAL, area_mean INTEGER, theta REAL, phi REAL",
         "mean REAL NOT NULL, n_max INTEGER, points_max INTEGER, clusters_max INTEGER, chained_max INTEGER, "
         "n_min INTEGER, points_min INTEGER, clusters_min INTEGER, chained_min INTEGER",
         key_of, values_of, record_of},
    .open_reference = reference_open,
    .open_cpu = cpu_open,
    .open_lane = rigid_lane_open,
    .check_lane = rigid_lane_check,
    .check_thoroughly = agreement_check_thorough,
    .kernels = &rigid_kernels,
    .bench = {"sweep --length 1000 --radius 0.504", &(const scene){16, 0.005, 0.5, LATTICE_BCC},
              &(const query){1000, 0.504, .skip_mean = true}, 32, F_TILDE, true},
    .aim = aim,
    .sample = sample,
    .first_round = 128,
    .typical_spread = 0.6,
    .order = order,
    .share_work = share_work,
    .widen = widen,
    .narrow = narrow,
    .complete = complete,
    .host_part = mean_from_areas,
    .add_host_part = set_mean};
