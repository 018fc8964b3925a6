/* The row sweep: every count of the window, of which only the sum and the extremal runs are kept. */
#ifndef MODELS_RIGID_CPU_ROW_SWEEP_H
#define MODELS_RIGID_CPU_ROW_SWEEP_H

#include "models/rigid/clusters.h"
#include "models/rigid/cpu/rows.h"

/* The most queries that share one set of projected sites. */
enum { MAX_GROUP = 64 };

typedef struct {
    problem posed;
    count_record *record;
} sweep_request;

/* What one length adds to the next shorter one, and the running result for that length. */
typedef struct {
    site_grid sites;
    disc_tracker tracker;
    marked_rows marks[EXTREMES];
    i64 sum;
    bool in_bytes;
} sweep_layer;

/* One thread's memory, reused from one orientation to the next. All zero is ready for use. */
typedef struct {
    site_array shells[MAX_GROUP];
    sweep_layer layers[MAX_GROUP];
    row_buffer row;
} sweep_memory;

/* Answers requests of one orientation, and reorders them. With one request, `map` may ask for all its counts.
 * False if memory runs out. */
bool sweep_group(sweep_memory *memory, const inner_loops *loops, sweep_request *requests, size_t count,
                 i32 *map);
void sweep_memory_free(sweep_memory *memory);

#endif
