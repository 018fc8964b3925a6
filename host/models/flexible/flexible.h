/* A vortex that bends under its tension and slides downhill, and the force at which it breaks free.
 * docs/flexible.md has the model. */
#ifndef MODELS_FLEXIBLE_FLEXIBLE_H
#define MODELS_FLEXIBLE_FLEXIBLE_H

#include "models/line/solver.h"

/* Its setting is a line_setting, its query a line_query and its record a line_record. */
extern const model flexible_model;
extern const line_solver flexible_solver;

typedef struct {
    double force; /* 0 if the vortex moved off at the least force */
    double slope, unconverged;
} line_record;

mesopin_status flexible_check(const line_setting *s, const line_query *q);

#endif
