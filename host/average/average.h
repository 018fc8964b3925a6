/* Angular averages of many geometries at once, in rounds until each is precise enough. A geometry's result does
 * not depend on which others are averaged with it. */
#ifndef AVERAGE_AVERAGE_H
#define AVERAGE_AVERAGE_H

#include "average/estimate.h"
#include "engine/engine.h"

enum { MAX_ORIENTATIONS = 4000000, MAX_GEOMETRIES = 10000 };

typedef struct {
    scene setting;
    sampling_kind sampling;
    u64 seed;
    int realisations;
    double tolerance;    /* on f~'s relative standard error */
    size_t orientations; /* if not 0, in place of the tolerance */
} average_rule;

typedef struct {
    double length, radius;
    bool watched[REGIMES]; /* which regimes are computed; to be set before any record is */
    size_t sampler, wanted;
    size_t foreseen; /* the orientations that it seemed to need in all, when the round began */
    ARRAY(mesopin_record) records;
} geometry;

/* Set `rule` and leave the rest zero. */
typedef struct {
    average_rule rule;
    ARRAY(geometry) geometries;
    ARRAY(sampler) samplers;
} averager;

typedef struct {
    size_t orientations;
    double mean[QUANTITIES], error[QUANTITIES];
} average;

/* Adds the geometry unless it is there already. */
mesopin_status averager_add(averager *self, double length, double radius, regime pinning);
geometry *averager_find(const averager *self, double length, double radius);

/* Computes until every geometry meets the rule. */
mesopin_status averager_run(averager *self, engine *e);

/* The steps of averager_run. The first gives the orientations that a geometry seems to need in all; the second,
 * how many to have after the next round; the third computes up to each geometry's `wanted`. */
size_t averager_need(const averager *self, const geometry *g);
size_t averager_next(const averager *self, size_t have, size_t need);
mesopin_status averager_compute(averager *self, engine *e);

/* In the unit of query_cost. */
double averager_cost_left(const averager *self);

series averager_series(const averager *self, const geometry *g, regime pinning, quantity which);
average averager_result(const averager *self, const geometry *g, regime pinning);
void averager_free(averager *self);

#endif
