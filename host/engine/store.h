/* Records kept in SQLite, keyed by all that affects them. docs/formats.md describes the file. */
#ifndef ENGINE_STORE_H
#define ENGINE_STORE_H

#include "engine/backend.h"

typedef struct store store;

/* Creates the file if there is none. A file that is not a store, or is a newer one, is left as it was. */
mesopin_status store_open(const char *path, store **opened);
void store_close(store *self);

/* Fills the records that the store has. An extreme that it lacks has no clusters. */
mesopin_status store_find(store *self, const batch *work);

/* Adds all of the records or none. */
mesopin_status store_add(store *self, const batch *work);

#endif
