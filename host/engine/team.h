/* Makes one back end of several that each count on one thread: CPU cores, and the lanes of GPUs. Each takes the
 * next queries when it comes free, as many as its speed so far earns it. The cores also take the host's part
 * of each record, so the GPUs never wait for that. */
#ifndef ENGINE_TEAM_H
#define ENGINE_TEAM_H

#include "base/array.h"
#include "engine/model.h"

typedef ARRAY(backend *) backend_array;

/* Takes the workers over, also when it fails. If some are cores, there must be `threads` of those, and they
 * take over from a device that fails. The calling thread never calls a worker, not even to close it. */
mesopin_status team_open(const model *kind, backend_array workers, int threads, backend **opened);

/* On a thread apart. */
void workers_close(backend_array workers);

#endif
