/* A vortex that bends under its tension, and the force at which it breaks free. docs/flexible.md has the model.
 * Lengths are in R_ws, energies in |E_p| and angles in degrees. */
#ifndef MODELS_FLEXIBLE_FLEXIBLE_H
#define MODELS_FLEXIBLE_FLEXIBLE_H

#include "engine/model.h"
#include "lattice/lattice.h"
#include "physics/potential.h"

/* Its setting is a line_setting, its query a line_query and its record a line_record. */
extern const model flexible_model;

typedef struct {
    lattice_kind lattice;
    double grain; /* 0 for a single crystal */
    double jitter, travel;
    double element; /* 0 leaves it to line_element */
    double force_ratio;
    bool by_reference; /* that solver's records differ, so the store keeps them apart */
    potential own;     /* the user's table, in its own units */
} line_setting;

typedef struct {
    double length, stiffness;
    potential_shape shape;
    regime pinning;

    /* The core and the wall; the width; or R_ws and |E_p| in the units of the user's table. */
    double sizes[2];

    double theta, phi, psi, start[3];
    u64 seed;
} line_query;

typedef struct {
    double force; /* 0 if the vortex moved off at the least force */
    double slope, unconverged;
} line_record;

typedef enum { THRESHOLD, STEEPEST_SLOPE, NEVER_PINNED, UNCONVERGED, LINE_QUANTITIES } line_quantity;

potential line_potential(const line_setting *s, const line_query *q);
double line_element(const line_setting *s, const line_query *q);
mesopin_status line_check(const line_setting *s, const line_query *q);

/* The story of one vortex. All zero is empty. */
typedef struct {
    double height, lambda, kappa, along_force, gap;
} line_point;

typedef struct {
    ARRAY(line_point) shape, nuclei; /* at the last force that left it pinned */
    double_array forces, displacements;
} line_trace;

/* By the solver that the setting names. The watcher may be NULL. */
mesopin_status line_follow(const line_setting *s, const line_query *q, const monitor *watcher,
                           line_trace *trace);
void line_trace_free(line_trace *trace);

#endif
