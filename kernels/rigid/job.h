/* What the host tells the rigid model's kernels, and what they answer.
 *
 * A job finds its extremal points by the row sweep or by the search by bounds. Either leaves them as marks on
 * the grid, which are then clustered. */
#ifndef KERNELS_RIGID_JOB_H
#define KERNELS_RIGID_JOB_H

#include "common/stage.h"
#include "rigid/discs.h"

/* clang-format off */
#define STAGES(X) \
    X(clear_bins, WIDE) X(count_sites, WIDE) X(scan_bins, WIDE) X(place_sites, WIDE) \
    X(count_rows, WIDE) \
    X(place_copies, WIDE) X(bound_tile, WIDE) X(screen_copies, NARROW) X(count_candidates, NARROW) \
    X(mark_candidates, WIDE) \
    X(find_cells, NARROW) X(link_cells, NARROW) X(count_clusters, NARROW)
/* clang-format on */

/* The points of a row that one thread sums, and that one mark stands for. They are an odd number of groups of
 * four, so that neighbouring threads load their groups from different banks of shared memory. */
#define STRETCH 28

/* The side of a copy's block, in grid points. */
#define COPY_SIDE NARROW

/* The sites near each end face are sorted into this many slices along the vortex. */
#define END_SLICES 64

/* The lattice points that a thread lists in one go. */
#define SITES_IN_ITEM 8

/* The trial round of screen_copies takes one copy in this many. */
#define TRIAL_SPACING 11

/* The rounds of count_candidates. The first follows the trial round of screen_copies. */
#define CANDIDATE_ROUNDS 4

/* Arrays of two have the maximum first and the minimum second. A score is a count for the maximum and minus a
 * count for the minimum, so that higher is better for both. */
#define NO_SCORE (-0x40000000)

/* Point (i, j) is at (i << column_shift, j << row_shift). A block counts a band of rows in one column of
 * tiles, with 2^thread_bits threads for each row. */
typedef struct {
    i32 columns, rows, column_shift, row_shift;
    i32 thread_bits, tiles, bands, unused;
} sweep_shape;

/* What the search by bounds adds. copies.h explains it. */
typedef struct {
    projection basis[3];  /* of the shifts */
    float rounding[3][2]; /* from a place in units to its coordinates in that basis */
    i64 depth;            /* no shift is longer along the vortex */
    i64 fine_sites, copies, rasters[2], candidates[2];
    rectangle tile; /* in units from the lattice's origin */
    i32 growth;     /* of the discs for the maximum, in units; those for the minimum shrink by it */
    i32 slack;      /* what that adds to a score, on average */
    i32 slice_shift, across, copy_count, pitch, candidate_capacity, budget;
} search_plan;

/* Fields of 64 bits that name an array say where it starts in the arena. */
typedef struct {
    lattice_span span;
    projection edges[3]; /* of the random lattice's cubes */
    box region;          /* of the sites to list */
    i64 faces[2];        /* the vortex's ends */
    u64 seed;
    i64 link_square;
    i64 bins, sites, marks[2], cells[2], nodes[2];
    search_plan search;
    sweep_shape shape; /* of the grid, or of the search's raster */
    i32 searches, random, points, rows, shift, origin, radius;
    i32 wanted; /* a bit for each extreme that is asked for */
    i32 bin_origin, bin_shift, row_bins, bin_count, site_capacity;
    i32 marks_in_row, reach, cell_side, cells_across, node_capacity;
} job;

typedef struct {
    u32 sum[2]; /* low and high, since atomics of 64 bits are not portable */
    i32 sites, best[2], nodes[2], points[2], clusters[2], chained[2];
    i32 covering, misplaced, counted, top_bound[2], candidates[2]; /* of the search */
} outcome;

typedef struct __attribute__((aligned(8))) {
    i32 x, y;
} centre;

typedef struct {
    i64 x, y, z;
} fine_site;

/* A bit for each point of a stretch that has `score`. Only marks with the best score are extremal. */
typedef struct __attribute__((aligned(8))) {
    i32 score;
    u32 bits;
} mark;

/* A block of the grid, and the lattice vector that takes the tile there. */
typedef struct {
    fine_site shift;
    i32 left, bottom; /* its first grid point */
    centre in_tile;   /* and that point's place in the tile, in units */
} shifted_copy;

/* A grid point that may be extremal. `place` numbers the points of all copies. */
typedef struct __attribute__((aligned(16))) {
    i32 place, bound, correction, score;
} open_point;

/* A cell with extremal points, in the union-find forest. */
typedef struct {
    rectangle extent;
    i32 parent, edges;
} cell_node;

/* Compiled by the host and by every device, so a layout that differs fails to build. */
typedef char job_layouts_agree[sizeof(job) == 704 ? 1 : -1];
typedef char outcome_layouts_agree[sizeof(outcome) == 80 ? 1 : -1];

INLINE bool is_wanted(GLOBAL const job *j, i32 side)
{
    return (j->wanted >> side & 1) != 0;
}

INLINE i32 score_of(i32 side, i32 count)
{
    return side == 0 ? count : -count;
}

INLINE i32 tile_width(sweep_shape shape)
{
    return ((1 << shape.thread_bits) - 2) * STRETCH;
}

INLINE i32 site_items(GLOBAL const job *j)
{
    return j->span.count[0] * j->span.count[1] * ((j->span.count[2] + SITES_IN_ITEM - 1) / SITES_IN_ITEM);
}

/* Where one of these is false, the later stages skip the job. The host repeats it with the room that it asks
 * for, or by the sweep. */
INLINE bool sites_fit(GLOBAL const job *j, GLOBAL const outcome *result)
{
    return result->sites <= j->site_capacity;
}

INLINE bool search_is_whole(GLOBAL const job *j, GLOBAL const outcome *result)
{
    return !result->misplaced && result->counted <= j->search.budget &&
           greater(result->candidates[0], result->candidates[1]) <= j->search.candidate_capacity;
}

INLINE bool extremes_are_marked(GLOBAL const job *j, GLOBAL const outcome *result)
{
    return sites_fit(j, result) && search_is_whole(j, result);
}

INLINE bool nodes_fit(GLOBAL const job *j, GLOBAL const outcome *result)
{
    return extremes_are_marked(j, result) && greater(result->nodes[0], result->nodes[1]) <= j->node_capacity;
}

/* How many cells around one, on one side, may hold a point that is linked to it. */
INLINE i32 cells_in_reach(GLOBAL const job *j)
{
    return lesser((j->reach + j->cell_side - 1) / j->cell_side, j->cells_across);
}

/* One of each pair of opposite offsets. */
INLINE i32 offset_count(i32 cells_around)
{
    return 2 * cells_around * (cells_around + 1);
}

#endif
