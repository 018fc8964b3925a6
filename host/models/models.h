/* The models that models/declarations.h lists. */
#ifndef MODELS_MODELS_H
#define MODELS_MODELS_H

#include "models/line/study.h"

/* It ends with NULL. */
extern const model *const all_models[];

/* NULL if the model of that name is not one of a bending vortex. */
const line_study *line_study_named(const char *name);

#endif
