/* What a back end is asked, and its translation into the integers of discs.h. */
#ifndef MODELS_RIGID_PROBLEM_H
#define MODELS_RIGID_PROBLEM_H

#include "lattice/lattice.h"
#include "mesopin.h"
#include "rigid/discs.h"

#define MAX_LENGTH 1e6
#define MAX_RADIUS 50
#define MAX_POINTS 32001
#define MAX_SITES 2e8

/* What all queries of a run have in common. */
typedef struct {
    double window, step, eta;
    lattice_kind lattice;
} scene;

typedef enum { MAXIMUM, MINIMUM, EXTREMES } extreme_kind;

typedef struct {
    double length, radius, theta, phi;
    u64 seed;             /* of the random lattice; 0 for a crystal */
    bool skip_mean;       /* the mean may come from the discs' areas, and not from the counts */
    bool skips[EXTREMES]; /* this extreme may be left out, and then has no clusters */
} query;

typedef struct {
    i64 points;          /* of the grid that have this count */
    i32 count, clusters; /* no clusters: it was not computed */
    i32 chained;         /* 1 if a cluster reaches from one edge of the window to the opposite one */
} count_extreme;

typedef struct {
    double mean;
    count_extreme max, min;
} count_record;

typedef struct {
    i32 points;      /* along a side */
    i32 shift;       /* a step is 2^shift units */
    i32 origin;      /* units from grid point 0 to the lattice's origin, in x and in y */
    i32 radius;      /* units */
    i64 link_square; /* extremal points are linked up to this squared distance, in steps */
    double scale;    /* units to the R_ws */
    bool centred;    /* the grid is its own mirror image */
} grid;

/* One query in integers. */
typedef struct {
    grid nodes;
    frame view;
    box slab; /* holds every site that some grid point captures */
    bool wants[EXTREMES];
} problem;

mesopin_status scene_check(const scene *s);
mesopin_status query_check(const scene *s, const query *q);

i32 scene_points(const scene *s);

/* A crystal, on a grid that is its own mirror image. */
bool scene_is_symmetric(const scene *s);
bool same_orientation(const query *a, const query *b);

/* The expected number of sites in the slab. */
double slab_sites(const scene *s, double length, double radius);

/* Whether an average takes this query's mean from the discs' areas. It depends on the geometry alone. */
bool mean_comes_from_areas(const scene *s, double length, double radius);

/* Roughly, in nanoseconds. */
double query_cost(const scene *s, double length, double radius);

problem problem_of(const scene *s, const query *q);

/* Rows from 0 that must be counted: about half if the others are their mirror images. */
i32 problem_rows(const problem *p);

/* The part of the slab that the first `rows` rows can capture. */
box problem_slab(const problem *p, i32 rows);

#endif
