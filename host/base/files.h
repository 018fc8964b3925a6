/* Whole files, in and out. */
#ifndef BASE_FILES_H
#define BASE_FILES_H

#include "base/array.h"
#include "base/text.h"

typedef struct {
    const void *start;
    size_t count;
} bytes;

/* "-" names the standard input or output. */
bool is_standard_stream(const char *path);

/* A pipe can be read only once. Between these two calls, file_read on this thread gives the same bytes again.
 */
typedef struct {
    char *path;
    text contents;
} held_stream;
typedef ARRAY(held_stream) held_streams;
void streams_hold(held_streams *streams);
void streams_release(held_streams *streams);

/* Unpacks gzip. Refuses more than `limit` unpacked bytes, without reading them all. */
mesopin_status file_read(const char *path, size_t limit, text *contents);

/* Writes the pieces beside `path` and renames, so that a failure leaves the old file. A name that ends in
 * .gz is compressed. */
mesopin_status file_write(const char *path, const bytes *pieces, size_t count);

/* Lets a long run fail at its start rather than at its end. */
mesopin_status file_check_writable(const char *path);

bool file_exists(const char *path);

/* What parts a list of files: nothing if the whole names one, since a name may hold a comma. */
const char *file_list_separators(const char *list);

/* Makes the name, with .gz after it if only that exists. False if neither does. */
bool file_find(char *path, size_t size, const char *format, ...) PRINTF_LIKE(3);

/* Without its folder. */
const char *file_name_of(const char *path);

bool same_file(const char *a, const char *b);

/* Whether the file system that holds `path` refuses locks, as those of clusters often do. */
bool folder_lacks_locks(const char *path);

#endif
