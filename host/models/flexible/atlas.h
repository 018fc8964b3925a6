/* The static vortex's atlas, for the paper's potential in BCC: a smooth fit through scattered nodes. */
#ifndef MODELS_FLEXIBLE_ATLAS_H
#define MODELS_FLEXIBLE_ATLAS_H

#include "models/line/study.h"

extern atlas_kind flexible_atlas;

bool flexible_atlas_look_up(const atlas *known, const line_setting *s, line_result *r);

#endif
