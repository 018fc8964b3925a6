/* Connected components of extremal points. */
#ifndef MODELS_RIGID_CLUSTERS_H
#define MODELS_RIGID_CLUSTERS_H

#include "models/rigid/marked_rows.h"

typedef ARRAY(run) run_array;

/* Both fill all of `found` but its count, and are false if memory runs out. The first takes disjoint runs,
 * ordered by row and column, and compares every two rows within a link. The second is fast for long links too.
 */
bool cluster_by_rows(const run_array *runs, const grid *g, count_extreme *found);
bool cluster(const marked_rows *marks, const grid *g, count_extreme *found);

#endif
