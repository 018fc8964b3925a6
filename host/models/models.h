/* The one registration of each model. */
#ifndef MODELS_MODELS_H
#define MODELS_MODELS_H

#include "engine/model.h"

/* It ends with NULL. */
extern const model *const all_models[];

#endif
