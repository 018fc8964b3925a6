/* Members of a tar archive that is in memory. */
#ifndef BASE_ARCHIVE_H
#define BASE_ARCHIVE_H

#include "base/files.h"

bool is_archive(bytes raw);

/* The first file of this name, in any folder. False if there is none, or if the archive ends within it. */
bool archive_find(bytes raw, const char *name, bytes *member);

#endif
