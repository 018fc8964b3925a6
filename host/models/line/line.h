/* A vortex that bends under its tension, among nuclei with some potential on some lattice. The static and the
 * moving model share all of this. Lengths are in R_ws, energies in |E_p| and angles in degrees. */
#ifndef MODELS_LINE_LINE_H
#define MODELS_LINE_LINE_H

#include "base/magnitude.h"
#include "engine/model.h"
#include "lattice/lattice.h"
#include "line/lattice.h"
#include "physics/potential.h"

typedef struct {
    lattice_kind lattice;
    double grain; /* 0 for a single crystal */
    double jitter, travel;
    double element; /* 0 leaves it to line_element */
    double force_ratio;
    bool by_reference; /* that solver's records differ, so the store keeps them apart */
    potential own;     /* the user's table, in its own units */
} line_setting;

/* What is asked of a line: the force that it bears at rest; those at which it unpins and repins as it moves; or
 * how it drifts under one drive. */
typedef enum { STATIC_FORCE, THRESHOLDS, DRIFTING } line_question;

/* All zero for the static force. A time of 0 is still to be chosen. */
typedef struct {
    line_question asks;
    double drag, drive;
    double step, hold, settle, span;
    double scale;   /* the force that the times are for; 0 until they are chosen */
    double typical; /* for the thresholds: about the mean static force of such lines */

    double flow; /* in a zone: the speed in cm/s that the drive stands for */

    /* 0, or a factor on the step, and on the hold or the settling time, for when they are chosen. */
    double step_factor, wait_factor;
} line_motion;

typedef struct {
    double length, stiffness;
    potential_shape shape;
    regime pinning;

    /* The core and the wall; the width; or R_ws and |E_p| in the units of the user's table. */
    double sizes[2];

    double theta, phi, psi, start[3];
    u64 seed;
    line_motion motion;
} line_query;

/* What a vortex gives to an average. A model leaves those that it lacks at 0. */
typedef enum {
    THRESHOLD,
    REPINNING,
    FRICTION,
    TRANSPORT,
    STEEPEST_SLOPE,
    NEVER_PINNED,
    UNCONVERGED,
    STILL_MOVING,
    UNSTABLE,
    SECOND_HALF_GAIN,
    LINE_QUANTITIES
} line_quantity;

potential line_potential(const line_setting *s, const line_query *q);

/* The largest second derivative of one nucleus's potential, roughly. */
double line_curvature(const line_setting *s, const line_query *q);

/* The longest that an element may be. */
double line_element(const line_setting *s, const line_query *q);

/* The limits that hold for every solver. The first is on the sites in all its lists. */
#define MOST_LISTED 2e7
mesopin_status line_check(const line_setting *s, const line_query *q);

line_lattice line_lattice_of(const line_setting *s, const line_query *q, i32 elements);

/* The drive's direction, as its parts along lambda and kappa. */
void line_push(const line_query *q, double push[2]);

/* For a model's descriptor. */
void line_aim(const void *setting, void *query, vortex_draw drawn);

/* The part of a store's key that says which vortex it is. Returns the end of what it wrote. */
#define LINE_KEY_COLUMNS                                                                                      \
    "by_reference INTEGER, lattice INTEGER, grain REAL, jitter REAL, travel REAL, element REAL, force_ratio " \
    "REAL, "                                                                                                  \
    "shape INTEGER, fingerprint INTEGER, regime INTEGER, size_1 REAL, size_2 REAL, length REAL, stiffness "   \
    "REAL, "                                                                                                  \
    "theta REAL, phi REAL, psi REAL, start_x REAL, start_y REAL, start_z REAL, seed INTEGER"
stored_value *line_key(const line_setting *s, const line_query *q, stored_value *key);

#endif
