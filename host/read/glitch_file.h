/* Observed glitches: the ATNF catalogue's glitch.db, or any table whose header names its columns, such as
 * Jodrell Bank's. A table may give the pulsars' spins too, or only those. */
#ifndef READ_GLITCH_FILE_H
#define READ_GLITCH_FILE_H

#include "physics/pulsar.h"
#include "read/sheet.h"

extern const column_kind glitch_kinds[];

/* `raw` is the file's contents, unless the source is a table in memory. It adds to both of the catalogue's
 * lists. */
mesopin_status glitches_parse(sheet_source source, bytes raw, catalogue *known, mesopin_table *report);

#endif
