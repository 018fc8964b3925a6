/* A vortex that moves under the Magnus force and a drag: the drives at which it unpins and repins, and its
 * friction. docs/moving.md has the model. Time is in rho kappa R_ws^3 / |E_p|. */
#ifndef MODELS_MOVING_MOVING_H
#define MODELS_MOVING_MOVING_H

#include "models/line/solver.h"
#include "physics/friction.h"

/* Its setting is a line_setting, its query a line_query with all its times, and its record a moving_record. */
extern const model moving_model;
extern const line_solver moving_solver;

typedef struct {
    double values[LINE_QUANTITIES];
} moving_record;

/* A line has a multiple of this many elements, so they may be shorter than line_element allows. */
#define LEAST_MOVING_ELEMENTS 64
i32 moving_elements(const line_setting *s, const line_query *q);

/* Chooses the times that are 0, from the physics and from the drive or the vortex's own static force. NaN for
 * that stands for the typical one. Then rounds all of them up to whole intervals. */
void moving_choose_times(const line_setting *s, line_query *q, double static_force);

/* Checks the times too, at the typical force, once that is known. */
mesopin_status moving_check(const line_setting *s, const line_query *q);

#endif
