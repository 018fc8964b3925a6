/* Connected components of extremal points, which are held as runs along the rows. */
#ifndef MODELS_RIGID_CLUSTERS_H
#define MODELS_RIGID_CLUSTERS_H

#include "base/array.h"
#include "models/rigid/problem.h"

typedef ARRAY(run) run_array;

/* Adds the mirror images of the runs in the first `rows` rows. Ordered runs stay ordered. */
bool runs_add_mirror(run_array *runs, i32 rows, i32 points);

/* Both take disjoint runs ordered by row and column, fill all of `found` but its count, and are false if
 * memory runs out. The first compares every two rows within a link; the second is fast for long links too. */
bool cluster_by_rows(const run_array *runs, const grid *g, count_extreme *found);
bool cluster(const run_array *runs, const grid *g, count_extreme *found);

#endif
