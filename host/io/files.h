/* Whole files, in and out. */
#ifndef IO_FILES_H
#define IO_FILES_H

#include "base/text.h"

typedef struct {
    const void *start;
    size_t count;
} bytes;

/* Refuses a file of more than `limit` bytes without reading it all. */
mesopin_status file_read(const char *path, size_t limit, text *contents);

/* Writes the pieces beside `path` and renames, so that a failure leaves the old file. */
mesopin_status file_write(const char *path, const bytes *pieces, size_t count);

/* Lets a long run fail at its start rather than at its end. */
mesopin_status file_check_writable(const char *path);

bool file_exists(const char *path);
bool same_file(const char *a, const char *b);

/* A square array in NumPy's format, version 1.0. */
mesopin_status file_write_npy(const char *path, const int32_t *counts, size_t side);

#endif
