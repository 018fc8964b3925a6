/* The time step and the spans of a run: their choice from the physics, and their limits. */
#ifndef MODELS_MOVING_TIMES_H
#define MODELS_MOVING_TIMES_H

#include "models/moving/moving.h"

/* The time step itself damps short waves a little. Below this drag, that false damping would rival the true
 * one, so the step shrinks as the root of the drag. */
#define WEAK_DRAG 0.1

/* Roughly, in nanoseconds. */
double moving_cost(const void *setting, const void *asked);

/* S, the coefficient of the stabilising term. With it the time step may be longer than the period at which a
 * node oscillates about a nucleus. */
double moving_stabiliser(const line_setting *s, const line_query *q);

/* The unit of the travel, and of the distance that a free vortex covers in a hold: R_ws, or less if the wall is
 * very thin. */
double distance_unit(const potential *v);

/* The steps in an interval of this time. */
i32 steps_in_interval(double time, double step);

/* Times that are still open are taken to be those of a typical vortex. */
mesopin_status moving_check_times(const line_setting *s, const line_query *asked);

#endif
