/* From a file's bytes to UTF-8 with plain line ends, spaces and minus signs. */
#ifndef READ_DECODE_H
#define READ_DECODE_H

#include "base/files.h"
#include "table/table.h"

/* Takes UTF-8, UTF-16 and UTF-32, and reads anything else as Windows-1252, of which Latin-1 is a part. */
mesopin_status decode_text(const char *name, bytes raw, mesopin_table *report, text *decoded);

#endif
