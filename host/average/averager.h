/* Averages over orientations, for many integrals at once, in rounds until each is precise enough. An integral's
 * result depends neither on which others are averaged with it nor on how its rounds are cut up. */
#ifndef AVERAGE_AVERAGER_H
#define AVERAGE_AVERAGER_H

#include "average/series.h"
#include "engine/engine.h"

enum { MAX_ORIENTATIONS = 4000000, MAX_AVERAGES = 20000 };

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
    size_t wanted; /* after the current work */
    size_t count;
    bool is_short; /* of its goal or its guide's, when the current work began */
    ARRAY(char) records;
} integral;

/* What is averaged. All zero is the plain mean of quantity 0. */
typedef struct {
    int quantity; /* that the tolerance is for */

    /* NULL, or the size that stands in for a smaller mean in the tolerance, so that a mean of 0 can meet it. */
    double (*least_mean)(const void *query);

    /* NULL, unless a sample can easily miss rare values. A value of exactly 0 then marks another state, such as
     * being pinned. This gives for each quantity how much its sum may be too low, if the sample has missed a
     * few vortices that are not in that state. */
    const double *rare;
} average_aim;

/* Set the first three or more, and leave the lists zero. The setting and the guide must outlive it.
 *
 * A guide is the averager of a cheaper model, with the same integrals and plain draws. Its quantity is handed
 * to the model's `tailor`, and is the control variate. It is run from here, and its own rule is not used. */
typedef struct averager {
    const model *kind;
    const void *setting;
    average_rule rule;
    average_aim aim;
    struct averager *guide;
    ARRAY(integral) integrals;
    ARRAY(sampler) samplers;
} averager;

typedef struct {
    double mean, error;
} mean_and_error;

/* Integrals are numbered in the order in which they are added. Those of one length share their orientations.
 * A guide gets its integral first, with a query of NULL if that one is to go unguided. */
mesopin_status averager_add(averager *self, const void *query, double length);

/* In the unit of the model's cost. It is 0 once every integral meets the rule. */
double averager_cost_left(const averager *self);

/* One round of about this cost, which may be infinite. Orientations go where they lower the variance most.
 * If it is stopped, each integral keeps the orientations that were finished without a gap. */
mesopin_status averager_step(averager *self, engine *e, double cost);
mesopin_status averager_run(averager *self, engine *e);

series averager_series(const averager *self, size_t index, int quantity);

/* Corrected by the control variate. The error allows for rare values that the sample may have missed. */
mean_and_error averager_mean(const averager *self, size_t index, int quantity);
void averager_free(averager *self);

#endif
