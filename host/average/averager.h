/* Averages over orientations, for many subjects at once, in rounds until each is precise enough. A subject's
 * result depends neither on which others are averaged with it nor on how its rounds are cut up. */
#ifndef AVERAGE_AVERAGER_H
#define AVERAGE_AVERAGER_H

#include "average/series.h"
#include "engine/engine.h"

enum { MAX_ORIENTATIONS = 4000000, MAX_SUBJECTS = 20000 };

typedef struct {
    sampling_rule sampling;
    int realisations;
    double tolerance;    /* on the relative standard error */
    size_t orientations; /* if not 0, in place of the tolerance */
} average_rule;

/* One thing to average: a query without its orientation. */
typedef struct {
    void *query;
    double length, cost;
    size_t sampler;
    size_t need;   /* the orientations that it seems to need in all */
    size_t goal;   /* at which the error is next looked at */
    size_t wanted; /* after the work in hand */
    size_t count;
    ARRAY(char) records;
} subject;

/* Set the first three, and leave the rest zero. The setting must outlive it. */
typedef struct {
    const model *kind;
    const void *setting;
    average_rule rule;
    ARRAY(subject) subjects;
    ARRAY(sampler) samplers;
} averager;

/* Subjects are numbered in the order in which they are added. Those of one length share their orientations. */
mesopin_status averager_add(averager *self, const void *query, double length);

/* In the unit of the model's cost. It is 0 once every subject meets the rule. */
double averager_cost_left(const averager *self);

/* One round of about this cost, which may be infinite. Orientations go where they lower the variance most. */
mesopin_status averager_step(averager *self, engine *e, double cost);
mesopin_status averager_run(averager *self, engine *e);

series averager_series(const averager *self, size_t index, int quantity);
void averager_free(averager *self);

#endif
