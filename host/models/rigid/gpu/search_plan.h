/* Plans the search by bounds on a device. The host only picks a basis for the shifts, from which the tile's
 * size follows; the device finds each block's shift by rounding. */
#ifndef MODELS_RIGID_GPU_SEARCH_PLAN_H
#define MODELS_RIGID_GPU_SEARCH_PLAN_H

#include "models/rigid/problem.h"
#include "rigid/job.h"

typedef struct {
    search_plan plan; /* without the places of its arrays */
    i32 column_shift, row_shift;
    i32 margin;   /* around the tile, within which discs matter; in units */
    double sites; /* expected in the bins */
} search_design;

/* False where the sweep is cheaper, or with `insist` only where the method does not apply. */
bool search_design_for(const problem *posed, i32 rows, bool insist, search_design *design);

#endif
