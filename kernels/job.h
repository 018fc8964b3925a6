/* What the host tells the kernels, and what they answer. One job is one query; a launch has a column of blocks
 * for each job. All kernels take the same parameters, so one launch function fits them all. */
#ifndef KERNELS_JOB_H
#define KERNELS_JOB_H

#include "geometry.h"

#define STAGES(X)  \
    X(clear_bins)  \
    X(count_sites) \
    X(scan_bins) X(place_sites) X(count_rows) X(find_extremes) X(list_runs) X(link_runs) X(count_clusters)

#define STAGE(name) KERNEL name(GLOBAL const job *jobs, GLOBAL i32 *arena, GLOBAL outcome *outcomes)
#define STAGE_PARAMETERS 3

#define MAX_THREADS 1024

/* The most grid points of a row in shared memory at once. */
#ifndef TILE_CAPACITY
#define TILE_CAPACITY 3584
#endif

/* Arrays of two have the maximum first and the minimum second. */
typedef struct {
    lattice_span span;
    projection edges[3]; /* of the random lattice's cubes */
    box slab;
    u64 seed;
    i64 link_square;
    i64 bins, sites, segments, nodes; /* where these arrays start in the arena */
    i32 random, points, rows, shift, origin, radius, reach;
    i32 wanted; /* a bit for each extreme whose clusters are asked for */
    i32 bin_shift, bin_count, tile, tiles, site_capacity, node_capacity;
} job;

typedef struct {
    i64 sum;
    i32 sites, count[2], runs[2], points[2], clusters[2], chained[2], unused;
} outcome;

typedef struct __attribute__((aligned(8))) {
    i32 x, y;
} centre;

/* One tile of one row. Its sum is sum_low + 2^20 sum_high, since 64-bit atomics are not portable. */
typedef struct {
    i32 count[2], runs[2], sum_low, sum_high, first_run[2];
} segment;

/* A run in the union-find forest. */
typedef struct {
    run points;
    i32 parent, edges;
} run_node;

/* Compiled by the host and by every device, so a layout that differs fails to build. */
typedef char job_layouts_agree[sizeof(job) == 384 ? 1 : -1];
typedef char outcome_layouts_agree[sizeof(outcome) == 56 ? 1 : -1];

/* If either is false, the later stages skip the job, and the host repeats it with the room it asks for. */
INLINE bool sites_fit(GLOBAL const job *j, GLOBAL const outcome *result)
{
    return result->sites <= j->site_capacity;
}

INLINE bool runs_fit(GLOBAL const job *j, GLOBAL const outcome *result)
{
    return sites_fit(j, result) && result->runs[0] + result->runs[1] <= j->node_capacity;
}

/* The count whose runs are listed, or one that no point has. */
INLINE i32 count_to_list(GLOBAL const job *j, i32 side, i32 extreme)
{
    return j->wanted >> side & 1 ? extreme : -1;
}

INLINE GLOBAL run_node *nodes_of(GLOBAL const job *j, GLOBAL i32 *arena, GLOBAL const outcome *result, i32 side)
{
    return (GLOBAL run_node *)(arena + j->nodes) + (side == 0 ? 0 : result->runs[0]);
}

#endif
