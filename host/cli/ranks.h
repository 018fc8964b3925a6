/* MPI. Rank 0 runs the command, and deals queries to the other ranks as it does to its own cores. They only
 * count. Records are put back in their order, so the output is that of one process. */
#ifndef CLI_RANKS_H
#define CLI_RANKS_H

#include "engine/opener.h"

/* True in the process that is to run the command. Other ranks work until it has finished, and get false. MPI is
 * started only under a launcher. A process that cannot join the others warns, and runs the command itself. */
bool ranks_start(const model *const *models);
void ranks_finish(void);

/* backend_open, for a single process. */
mesopin_status ranks_open_backend(const model *kind, const backend_choice *choice, backend **opened);

#endif
