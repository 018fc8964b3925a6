#include "support/toy.h"

#include <stdlib.h>

static mesopin_status count_batch(backend *self, const batch *work, const monitor *watcher)
{
    (void)self;
    const toy_query *queries = work->queries;
    for (size_t i = 0; i < work->count; i++)
        ((double *)work->records)[i] =
            *(const double *)work->setting * pow(cos(queries[i].theta * M_PI / 180), queries[i].power);
    return monitor_report(watcher);
}

static void close_toy(backend *self)
{
    free(self);
}

static mesopin_status open_cpu(const backend_choice *choice, backend **opened)
{
    (void)choice;
    if (!(*opened = malloc(sizeof **opened)))
        return no_memory();
    **opened = (backend){count_batch, close_toy, .most_queries = 1};
    return MESOPIN_OK;
}

static double cost(const void *setting, const void *asked)
{
    (void)setting, (void)asked;
    return 100;
}

static void aim(const void *setting, void *asked, vortex_draw drawn)
{
    (void)setting;
    ((toy_query *)asked)->theta = drawn.theta;
}

static double sample(const void *setting, const void *asked, const void *record, int quantity)
{
    (void)setting, (void)asked, (void)quantity;
    return *(const double *)record;
}

static void key_of(const void *setting, const void *asked, stored_value *key)
{
    const toy_query *q = asked;
    key[0] = *(const double *)setting, key[1] = q->power, key[2] = q->theta;
}

static void values_of(const void *asked, const void *record, stored_value *values)
{
    (void)asked;
    *values = *(const double *)record;
}

static void record_of(const void *asked, const stored_value *values, void *record)
{
    (void)asked;
    *(double *)record = (double)*values;
}

const model toy_model = {
    .name = "toy",
    .setting_size = sizeof(double),
    .query_size = sizeof(toy_query),
    .record_size = sizeof(double),
    .cost = cost,
    .stored = {"toys", "factor REAL, power REAL, theta REAL", "value REAL", key_of, values_of, record_of},
    .open_cpu = open_cpu,
    .aim = aim,
    .sample = sample,
    .first_round = 16,
    .typical_spread = 1};
