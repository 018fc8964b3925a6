/* The paper's model: a straight vortex, and the nuclei that it captures at every point of a grid. */
#ifndef MODELS_RIGID_RIGID_H
#define MODELS_RIGID_RIGID_H

#include "engine/model.h"
#include "models/rigid/problem.h"
#include "physics/regime.h"

/* Its setting is a scene, its query a query and its record a count_record. */
extern const model rigid_model;

typedef enum {
    F_TILDE,
    DELTA_N_PER_LENGTH,
    DISTANCE,
    SIGMA_SQUARED, /* of f~ / (2 sqrt(clusters)) */
    CHAINED,
    QUANTITIES
} quantity;

double record_quantity(const count_record *record, regime pinning, quantity which, double length,
                       double window);

/* What an average asks of each orientation. */
query query_for_average(const scene *s, double length, double radius, regime pinning);

/* Copies the extremes that the query does not skip. */
void record_take_extremes(count_record *to, const count_record *from, const query *q);
bool same_record(const count_record *a, const count_record *b);

/* These may leave out the means that queries skip. */
mesopin_status reference_open(backend **opened);
mesopin_status cpu_open(const backend_choice *choice, backend **opened);

/* These fill all points^2 counts. */
mesopin_status reference_map(const scene *s, const query *q, i32 *counts);
mesopin_status cpu_map(isa_kind isa, const scene *s, const query *q, i32 *counts);

/* By the back end chosen, unless that is a GPU. The watcher may be NULL. */
mesopin_status whole_map(const backend_choice *choice, const scene *s, const query *q, const monitor *watcher,
                         i32 *counts);

#endif
