/* From the user's choice to a back end that is ready to count. */
#ifndef ENGINE_OPENER_H
#define ENGINE_OPENER_H

#include "engine/model.h"

/* `auto` takes a GPU that works, if there is one, and the CPU's cores beside it. Its note says what it passed
 * over. A back end or a device that is asked for by name must work. */
mesopin_status backend_open(const model *kind, const backend_choice *choice, backend **opened);

#endif
