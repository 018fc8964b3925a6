/* Makes one back end of several workers, each on a thread of its own: CPU cores, the lanes of GPUs, and other
 * ranks. engine/scheduler.h decides who computes what. The cores also take the host's part of each record, so
 * the GPUs never wait for that. */
#ifndef ENGINE_TEAM_H
#define ENGINE_TEAM_H

#include "engine/model.h"

/* Takes the workers over, also when it fails. If some are cores, there must be choice->threads of those, and
 * they take over from a device that fails. The calling thread never calls a worker, not even to close it.
 *
 * `reserves` is NULL, or a list of drivers that ends with NULL. While the workers compute, the team looks for a
 * GPU in one driver after another, if there is enough work to wait for it. */
mesopin_status team_open(const model *kind, const backend_choice *choice, backend_array workers,
                         const device_driver *const *reserves, backend **opened);

/* On a thread apart. */
void workers_close(backend_array workers);

#endif
