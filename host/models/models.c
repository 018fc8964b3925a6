#include "models/models.h"

#include "models/flexible/flexible.h"
#include "models/rigid/rigid.h"

const model *const all_models[] = {&rigid_model, &flexible_model, NULL};
