/* The messages between rank 0 and the others. To rank 0's team, each other rank is one more worker. All ranks
 * must run the same build, as structs travel as bytes. */
#ifndef CLI_SHARES_H
#define CLI_SHARES_H

#include "engine/opener.h"

/* On every rank, after MPI has started. The list of models ends with NULL. */
void shares_start(const model *const *known);

/* On the other ranks: returns once rank 0 calls shares_dismiss. */
void shares_serve(void);

/* On rank 0. */
mesopin_status shares_open(const model *kind, const backend_choice *choice, backend **opened);
void shares_dismiss(void);

#endif
