/* The static vortex's atlas, for the paper's potential in BCC: a smooth fit through scattered nodes. */
#ifndef MODELS_FLEXIBLE_ATLAS_H
#define MODELS_FLEXIBLE_ATLAS_H

#include "models/line/study.h"

mesopin_status flexible_atlas_open(const line_setting *s, const atlas **known);
bool flexible_atlas_look_up(const atlas *known, line_result *r);

#endif
