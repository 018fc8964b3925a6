#include "io/files.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

mesopin_status file_read(const char *path, size_t limit, text *contents)
{
    FILE *file = fopen(path, "rbe");
    int error = file ? 0 : errno;
    while (!error && !feof(file) && contents->count <= limit && !contents->failed) {
        char block[1 << 14];
        text_add_bytes(contents, block, fread(block, 1, sizeof block, file));
        error = ferror(file) ? errno : 0;
    }
    if (file)
        fclose(file);
    if (error)
        return bad_input("cannot read %s: %s. Check the name", path, strerror(error));
    if (contents->count > limit)
        return bad_input("%s is larger than the limit of %zu MiB: thin the table out", path, limit >> 20);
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
    return !stat(path, &found) &&
           (!S_ISREG(found.st_mode) || !strncmp(path, "/dev/std", 8) || !strncmp(path, "/dev/fd/", 8));
}

mesopin_status file_write(const char *path, const bytes *pieces, size_t count)
{
    struct stat old;
    char target[PATH_MAX];
    int error = 0;
    if (is_stream(path)) {
        int descriptor = open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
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

mesopin_status file_check_writable(const char *path)
{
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

static bool same_inode(const char *a, const char *b)
{
    struct stat first, second;
    return !stat(a, &first) && !stat(b, &second) && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static const char *last_name(const char *path)
{
    return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

bool same_file(const char *a, const char *b)
{
    char folder_a[PATH_MAX], folder_b[PATH_MAX];
    folder_of(a, folder_a);
    folder_of(b, folder_b);
    return !is_stream(a) &&
           (same_inode(a, b) || (same_inode(folder_a, folder_b) && !strcmp(last_name(a), last_name(b))));
}

mesopin_status file_write_npy(const char *path, const int32_t *counts, size_t side)
{
    enum { HEADER = 128, PREFIX = 10 };
    char header[HEADER + 1] = {'\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0, HEADER - PREFIX, 0}, description[HEADER];
    format_into(description, sizeof description,
                "{'descr': '%ci4', 'fortran_order': False, 'shape': (%zu, %zu), }",
                __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? '<' : '>', side, side);
    format_into(header + PREFIX, sizeof header - PREFIX, "%-*s\n", HEADER - PREFIX - 1, description);
    return file_write(path, (const bytes[]){{header, HEADER}, {counts, side * side * sizeof *counts}}, 2);
}
