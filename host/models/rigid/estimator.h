/* The rigid model's averages: from the atlas where the user allows it, and computed otherwise. */
#ifndef MODELS_RIGID_ESTIMATOR_H
#define MODELS_RIGID_ESTIMATOR_H

#include "average/averager.h"
#include "models/rigid/atlas.h"
#include "table/table.h"

/* From this share of chained orientations on, the window has a marked part in the result. */
#define MUCH_CHAINING 0.2

typedef struct {
    scene setting;
    average_rule rule;
    bool uses_atlas;
} rigid_choice;

typedef struct {
    double length, radius;
    regime pinning;
    ptrdiff_t integral; /* in the averager, or -1 if it is from the atlas */
} estimate;

/* It must not be moved. */
typedef struct {
    scene setting;
    averager computed;
    const atlas *known; /* NULL unless it may be used */
    ARRAY(estimate) asked;
} estimator;

/* Call estimator_free on failure too. */
mesopin_status estimator_start(estimator *self, const rigid_choice *choice);

/* Estimates are numbered in the order in which they are asked for. */
mesopin_status estimator_ask(estimator *self, double length, double radius, regime pinning);

/* By length, then radius, then regime. */
typedef struct {
    double_array lengths, radii;
    regime first_regime;
    size_t regimes;
} rigid_grid;
mesopin_status estimator_ask_grid(estimator *self, const rigid_grid *wanted);

/* The first tells the listener, before the wait, what the atlas does not cover. The second calls it too. */
mesopin_status estimator_announce(const estimator *self, engine *e);
mesopin_status estimator_run(estimator *self, engine *e);

average estimator_result(const estimator *self, size_t index);

/* Puts the columns that describe an average. */
void put_average(mesopin_table *table, const average *a);

/* Says where clusters chain, and where the errors are not plain standard errors that met the tolerance. */
void estimator_add_notes(const estimator *self, mesopin_table *table);
void estimator_free(estimator *self);

#endif
