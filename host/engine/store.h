/* Records kept in SQLite, in a table for each model, keyed by all that affects them. docs/formats.md
 * describes the file. */
#ifndef ENGINE_STORE_H
#define ENGINE_STORE_H

#include "engine/model.h"

typedef struct store store;

/* Creates the file if there is none. A file that is not a store, or is a newer one, is left as it was. The
 * watcher can end a wait for another program. */
mesopin_status store_open(const char *path, monitor watcher, store **opened);
void store_close(store *self);

/* Fills the records that the store has, and says which. */
mesopin_status store_find(store *self, const model *kind, const batch *work, bool *found);

/* Adds all of the chosen records or none. A value that is stored already stays. */
mesopin_status store_add(store *self, const model *kind, const batch *work, const bool *chosen);

#endif
