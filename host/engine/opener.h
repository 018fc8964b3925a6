/* From the user's choice to a back end that is ready to count. */
#ifndef ENGINE_OPENER_H
#define ENGINE_OPENER_H

#include "engine/model.h"

/* `auto` starts with the CPU's cores, and adds a GPU that works once there is enough to do. Notes say what it
 * added or passed over. A back end or a device that is asked for by name is opened at once, and must work. */
mesopin_status backend_open(const model *kind, const backend_choice *choice, backend **opened);

/* The same, in one team with other workers, which it takes over even if it fails. */
mesopin_status backend_open_beside(const model *kind, const backend_choice *choice, backend_array others,
                                   backend **opened);

#endif
