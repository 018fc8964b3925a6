#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

bool is_standard_stream(const char *path)
{
    return !strcmp(path, "-");
}

static _Thread_local held_streams *held;

void streams_hold(held_streams *streams)
{
    held = held ? held : streams;
}

void streams_release(held_streams *streams)
{
    held = held == streams ? NULL : held;
    for (held_stream *s = streams->items; s < array_end(streams); s++) {
        free(s->path);
        free(s->contents.items);
    }
    free(streams->items);
}

static mesopin_status read_once(const char *path, size_t limit, text *contents)
{
    int descriptor =
        is_standard_stream(path) ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return bad_input("cannot read %s: %s. Check the name", path, strerror(errno));
    gzFile file = gzdopen(descriptor, "rb"); /* it passes a plain file through */
    if (!file) {
        close(descriptor);
        return no_memory();
    }
    char block[1 << 14];
    for (int count = 0;
         contents->count <= limit && !contents->failed && (count = gzread(file, block, sizeof block)) > 0;)
        text_add_bytes(contents, block, (size_t)count);
    int error = errno, code = Z_OK;
    gzerror(file, &code);
    gzclose(file);
    if (code == Z_ERRNO)
        return bad_input("cannot read %s: %s. Check the name", path, strerror(error));
    if (contents->count > limit)
        return bad_input("%s is larger than the limit of %zu MiB: thin the table out", path, limit >> 20);
    if (contents->failed || code == Z_MEM_ERROR)
        return no_memory();
    return code ? bad_input("%s is compressed with gzip, but is cut short or damaged: fetch it again", path)
                : MESOPIN_OK;
}

mesopin_status file_read(const char *path, size_t limit, text *contents)
{
    struct stat about;
    if (!held || (!is_standard_stream(path) && (stat(path, &about) || S_ISREG(about.st_mode))))
        return read_once(path, limit, contents);
    size_t i = 0;
    while (i < held->count && strcmp(held->items[i].path, path) != 0)
        i++;
    if (i == held->count) {
        char *own = array_reserve(held, i + 1) ? strdup(path) : NULL;
        if (!own)
            return no_memory();
        held->items[held->count++] = (held_stream){own};
        mesopin_status status = read_once(path, limit, &held->items[i].contents);
        if (status)
            return status;
    }
    text_add_bytes(contents, text_string(&held->items[i].contents), held->items[i].contents.count);
    return contents->failed ? no_memory() : MESOPIN_OK;
}

/* Returns errno's value, or 0. */
static int write_pieces(int descriptor, const bytes *pieces, size_t count, bool durable)
{
    int error = 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t done = 0; done < pieces[i].count && !error;) {
            ssize_t written = write(descriptor, (const char *)pieces[i].start + done, pieces[i].count - done);
            done += written > 0 ? (size_t)written : 0;
            error = written < 0 && errno != EINTR ? errno : 0;
        }
    }
    if (!error && durable && fsync(descriptor) && errno != EINVAL)
        error = errno;
    return close(descriptor) && !error ? errno : error;
}

static void folder_of(const char *path, char folder[PATH_MAX])
{
    const char *slash = strrchr(path, '/');
    format_into(folder, PATH_MAX, "%.*s.", slash ? (int)(slash - path) + 1 : 0, path);
}

static int replace(const char *path, const struct stat *old, const bytes *pieces, size_t count)
{
    static atomic_uint serial;
    char folder[PATH_MAX], temporary[PATH_MAX + 64];
    folder_of(path, folder);
    int descriptor = -1;
    do {
        format_into(temporary, sizeof temporary, "%s/.mesopin-%d-%u", folder, getpid(),
                    atomic_fetch_add(&serial, 1));
        descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    } while (descriptor < 0 && errno == EEXIST);
    if (descriptor < 0)
        return errno;
    if (old)
        fchmod(descriptor, old->st_mode & 0777);
    int error = write_pieces(descriptor, pieces, count, true);
    if (!error && rename(temporary, path))
        error = errno;
    if (error)
        unlink(temporary);
    return error;
}

/* Devices, pipes and names of open descriptors cannot be replaced, only written to. */
static bool is_stream(const char *path)
{
    struct stat found;
    if (is_standard_stream(path))
        return true;
    return !stat(path, &found) &&
           (!S_ISREG(found.st_mode) || !strncmp(path, "/dev/std", 8) || !strncmp(path, "/dev/fd/", 8));
}

static mesopin_status write_plain(const char *path, const bytes *pieces, size_t count)
{
    struct stat old;
    char target[PATH_MAX];
    int error = 0;
    if (is_stream(path)) {
        int descriptor = is_standard_stream(path) ? fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)
                                                  : open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
        error = descriptor < 0 ? errno : write_pieces(descriptor, pieces, count, false);
    } else if (!stat(path, &old) && realpath(path, target)) {
        error = replace(target, &old, pieces, count);
    } else {
        error = replace(path, NULL, pieces, count);
    }
    if (error)
        return fail(MESOPIN_IO_ERROR, "cannot write %s: %s. Check the folder and the free space", path,
                    strerror(error));
    return MESOPIN_OK;
}

static bool compress_pieces(const bytes *pieces, size_t count, text *packed)
{
    enum { GZIP_WINDOW = 15 + 16, MEMORY_LEVEL = 8, AT_ONCE = 1 << 14 };
    z_stream stream = {0};
    if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, GZIP_WINDOW, MEMORY_LEVEL, Z_DEFAULT_STRATEGY))
        return false;
    for (size_t i = 0; i <= count; i++) {
        stream.next_in = i < count ? (Bytef *)pieces[i].start : NULL;
        stream.avail_in = i < count ? (uInt)pieces[i].count : 0;
        do {
            Bytef block[AT_ONCE];
            stream.next_out = block;
            stream.avail_out = AT_ONCE;
            deflate(&stream, i < count ? Z_NO_FLUSH : Z_FINISH);
            text_add_bytes(packed, block, AT_ONCE - stream.avail_out);
        } while (!stream.avail_out);
    }
    deflateEnd(&stream);
    return !packed->failed;
}

mesopin_status file_write(const char *path, const bytes *pieces, size_t count)
{
    if (!has_ending(path, ".gz"))
        return write_plain(path, pieces, count);
    text packed = {0};
    mesopin_status status = compress_pieces(pieces, count, &packed)
                                ? write_plain(path, &(bytes){packed.items, packed.count}, 1)
                                : no_memory();
    free(packed.items);
    return status;
}

/* It is tried on a file of its own, since closing any other would drop the locks that this process holds on it.
 */
bool folder_lacks_locks(const char *path)
{
    char folder[PATH_MAX], trial[PATH_MAX + 32];
    folder_of(path, folder);
    format_into(trial, sizeof trial, "%s/.mesopin-XXXXXX", folder);
    int descriptor = mkostemp(trial, O_CLOEXEC);
    if (descriptor < 0)
        return false;
    bool lacks = fcntl(descriptor, F_SETLK, &(struct flock){.l_type = F_WRLCK}) &&
                 (errno == ENOLCK || errno == ENOSYS || errno == EOPNOTSUPP);
    close(descriptor);
    unlink(trial);
    return lacks;
}

mesopin_status file_check_writable(const char *path)
{
    if (is_standard_stream(path))
        return MESOPIN_OK;
    struct stat found;
    char folder[PATH_MAX];
    folder_of(path, folder);
    bool exists = !stat(path, &found);
    if (exists && S_ISDIR(found.st_mode))
        return bad_input("%s is a folder: name a file in it", path);
    if ((exists && access(path, W_OK)) || (!is_stream(path) && access(folder, W_OK)))
        return bad_input("cannot write %s: %s. Name a file in a folder that you can write to", path,
                         strerror(errno));
    return MESOPIN_OK;
}

bool file_exists(const char *path)
{
    return !access(path, F_OK);
}

const char *file_list_separators(const char *list)
{
    return file_exists(list) ? "" : ",";
}

bool file_find(char *path, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    format_arguments(path, size, format, arguments);
    va_end(arguments);
    size_t length = strlen(path);
    if (!file_exists(path))
        format_into(path + length, size - length, ".gz");
    if (!file_exists(path))
        path[length] = '\0';
    return file_exists(path);
}

static bool same_inode(const char *a, const char *b)
{
    struct stat first, second;
    return !stat(a, &first) && !stat(b, &second) && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

const char *file_name_of(const char *path)
{
    return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

bool same_file(const char *a, const char *b)
{
    char folder_a[PATH_MAX], folder_b[PATH_MAX];
    folder_of(a, folder_a);
    folder_of(b, folder_b);
    return !is_stream(a) &&
           (same_inode(a, b) || (same_inode(folder_a, folder_b) && !strcmp(file_name_of(a), file_name_of(b))));
}
