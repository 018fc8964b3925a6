#include "base/archive.h"

#include <stdlib.h>
#include <string.h>

/* Each member has a header of one block, with these fields, and is padded to whole blocks. */
enum { BLOCK = 512, NAME_BYTES = 100, SIZE_AT = 124, SIZE_BYTES = 12, MAGIC_AT = 257 };

bool is_archive(bytes raw)
{
    return raw.count >= BLOCK && !memcmp((const char *)raw.start + MAGIC_AT, "ustar", 5);
}

bool archive_find(bytes raw, const char *name, bytes *member)
{
    for (size_t at = 0; at + BLOCK <= raw.count;) {
        const char *header = (const char *)raw.start + at;
        char path[NAME_BYTES + 1] = "", digits[SIZE_BYTES + 1] = "";
        memcpy(path, header, NAME_BYTES);
        memcpy(digits, header + SIZE_AT, SIZE_BYTES);
        *member = (bytes){header + BLOCK, strtoul(digits, NULL, 8)};
        if (member->count > raw.count - at - BLOCK)
            return false;
        if (member->count && !strcmp(file_name_of(path), name))
            return true;
        at += BLOCK + (member->count + BLOCK - 1) / BLOCK * BLOCK;
    }
    return false;
}
