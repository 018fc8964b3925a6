#include "flexible/sites.h"
#include "models/flexible/problem.h"

#include <string.h>

/* Part of the store's key. Raise it when a change to the solver moves any record: old rows then stay, unused.
 */
#define SOLVER_RULES 2

static double cost(const void *setting, const void *asked)
{
    return line_cost(setting, asked);
}

/* Each vortex has its own direction of force, starting point and disorder. */
static void aim(const void *setting, void *asked, vortex_draw drawn)
{
    (void)setting;
    line_query *q = asked;
    random_block place = philox_block(drawn.seed, VORTEX_SUBSEQUENCE + drawn.index, 0),
                 seed = philox_block(drawn.seed, VORTEX_SUBSEQUENCE + drawn.index, 1);
    q->theta = drawn.theta;
    q->phi = drawn.phi;
    q->psi = 360 * fraction_of(place.word[3]);
    for (int axis = 0; axis < 3; axis++)
        q->start[axis] = fraction_of(place.word[axis]);
    q->seed = (u64)seed.word[0] << 21 ^ seed.word[1];
}

static double sample(const void *setting, const void *asked, const void *record, int which)
{
    (void)setting, (void)asked;
    const line_record *r = record;
    const double values[LINE_QUANTITIES] = {[THRESHOLD] = r->force,
                                            [STEEPEST_SLOPE] = r->slope,
                                            [NEVER_PINNED] = r->force == 0,
                                            [UNCONVERGED] = r->unconverged};
    return values[which];
}

/* The first 62 bits of the FNV-1a hash. */
static u64 fingerprint(const potential *v)
{
    u64 hash = 0xCBF29CE484222325U;
    for (size_t i = 0; i < sizeof *v; i++)
        hash = (hash ^ ((const unsigned char *)v)[i]) * 0x100000001B3U;
    return hash >> 2;
}

static void key_of(const void *setting, const void *asked, stored_value *key)
{
    const line_setting *s = setting;
    const line_query *q = asked;
    const stored_value own[] = {SOLVER_RULES,
                                s->by_reference,
                                s->lattice,
                                s->grain,
                                s->jitter,
                                s->travel,
                                line_element(s, q),
                                s->force_ratio,
                                q->shape,
                                q->shape == SHAPE_TABLE ? fingerprint(&s->own) : 0,
                                q->pinning,
                                q->sizes[0],
                                q->sizes[1],
                                q->length,
                                q->stiffness,
                                q->theta,
                                q->phi,
                                q->psi,
                                q->start[0],
                                q->start[1],
                                q->start[2],
                                q->seed};
    memcpy(key, own, sizeof own);
}

static void values_of(const void *asked, const void *record, stored_value *values)
{
    (void)asked;
    const line_record *r = record;
    values[0] = r->force, values[1] = r->slope, values[2] = r->unconverged;
}

static void record_of(const stored_value *values, void *record)
{
    *(line_record *)record = (line_record){(double)values[0], (double)values[1], (double)values[2]};
}

const model flexible_model = {.name = "flexible",
                              .setting_size = sizeof(line_setting),
                              .query_size = sizeof(line_query),
                              .record_size = sizeof(line_record),
                              .cost = cost,
                              .stored = {"thresholds",
                                         "rules INTEGER, by_reference INTEGER, lattice INTEGER, grain REAL, "
                                         "jitter REAL, travel REAL, element REAL, "
                                         "force_ratio REAL, shape INTEGER, fingerprint INTEGER, regime "
                                         "INTEGER, size_1 REAL, size_2 REAL, length REAL, "
                                         "stiffness REAL, theta REAL, phi REAL, psi REAL, start_x REAL, "
                                         "start_y REAL, start_z REAL, seed INTEGER",
                                         "f_c REAL NOT NULL, slope REAL NOT NULL, unconverged INTEGER NOT NULL",
                                         key_of, values_of, record_of},
                              .open_reference = line_reference_open,
                              .open_cpu = line_cpu_open,
                              .open_lane = line_lane_open,
                              .check_lane = line_check_quickly,
                              .check_thoroughly = line_check_thoroughly,
                              .kernels = &flexible_kernels,
                              .aim = aim,
                              .sample = sample,
                              .first_round = 16,
                              .typical_spread = 0.4};
