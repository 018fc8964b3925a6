/* What the host tells the moving vortex's solver, and what it answers. A job is one vortex. docs/moving.md has
 * the equation and the units. */
#ifndef KERNELS_MOVING_JOB_H
#define KERNELS_MOVING_JOB_H

#include "moving/protocol.h"

/* In the first three, each thread keeps one strip in its registers. The last is for lines of any length. */
#define STAGES(X) \
    X(move_short_lines, NARROW) X(move_lines, 128) X(move_long_lines, WIDE) X(move_longest_lines, WIDE)

/* A strip is this many elements. A line has a multiple of STRIP_GROUP strips, which fills a CPU's vectors. */
#define ROWS 8
#define STRIP_GROUP 8

/* A site pulls with (x + y t) times the vortex's displacement from it. t is linear in the squared distance, and
 * runs from TABLE_START to 1 across the potential. Its leading bits choose the entry, so no root is taken. One
 * more entry, of zeros, serves all other t. */
#define TABLE_ENTRIES 256
#define TABLE_START 0x1p-8F
#define TABLE_START_BITS 0x3B800000U
#define TABLE_SHIFT 18

#define MOST_PASSES 16

/* The step's matrix, for one drag. A load on one node moves the node k places away by gain decay^k. Forces are
 * in units of the tension over the element's length. */
typedef struct {
    factor decay, gain;
    factor memory;             /* the load that one step's motion leaves for the next */
    factor carry[MOST_PASSES]; /* the decay over 1, 2, 4 ... strips */
    float stabiliser;          /* the part of the memory that is a mass: see docs/moving.md */
    i32 passes;
} step_coefficients;

/* A list holds the sites whose squared distance is between `least` and `most`. It serves until a node is
 * farther than the root of `skin` from the shape for which it was made. */
typedef struct {
    float least, most, skin;
} list_range;

/* Fields of 64 bits that end in _at say where an array starts in the arena. */
typedef struct {
    line_lattice lattice;
    factor table[TABLE_ENTRIES + 1];
    step_coefficients coefficients[DRAG_KINDS];
    protocol_plan plan;
    list_range near, far;
    float far_reach;
    float t_at_0, t_per_square;
    float element, per_tick, per_node, load_per_drive;
    i32 strips, capacity;     /* the sites that an element can list */
    i32 step_work, list_work; /* the instructions for a step, and for new lists, of the whole line */
    i32 unused;
    i64 state_at, strips_at, lists_at, ring_at;
} job;

typedef struct {
    line_verdict verdict;
    protocol_findings found;
    i32 steps; /* modulo 2^31, for benchmarks */
} outcome;

/* The bytes and the floats that the host sets aside for these. */
#define STATE_BYTES 256
#define STRIP_FLOATS (8 * (ROWS + 1) + 5 + ROWS + 1)
#define LIST_FLOATS(capacity) (2 * (ROWS + 1) + ROWS + 6 * ROWS * (capacity))
#define RING_FLOATS 16

/* Compiled by the host and by every device, so a layout that differs fails to build. */
typedef char job_layouts_agree[sizeof(job) == 2720 ? 1 : -1];

#endif
