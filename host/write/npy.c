#include "write/npy.h"

#include "base/files.h"

mesopin_status npy_write(const char *path, const int32_t *counts, size_t side)
{
    enum { HEADER = 128, PREFIX = 10 };
    char header[HEADER + 1] = {'\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0, HEADER - PREFIX, 0}, description[HEADER];
    format_into(description, sizeof description,
                "{'descr': '%ci4', 'fortran_order': False, 'shape': (%zu, %zu), }",
                __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? '<' : '>', side, side);
    format_into(header + PREFIX, sizeof header - PREFIX, "%-*s\n", HEADER - PREFIX - 1, description);
    return file_write(path, (const bytes[]){{header, HEADER}, {counts, side * side * sizeof *counts}}, 2);
}
