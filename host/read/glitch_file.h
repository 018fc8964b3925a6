/* Observed glitches: the ATNF catalogue's glitch.db, or any table whose header names its columns, such as
 * Jodrell Bank's. A table may give the pulsars' spins too, or only those. */
#ifndef READ_GLITCH_FILE_H
#define READ_GLITCH_FILE_H

#include "physics/pulsar.h"
#include "read/sheet.h"

extern const column_kind glitch_kinds[];

/* The source has its contents or a table. It adds to the catalogue's pulsars and glitches, of which there must
 * be none. */
mesopin_status glitches_read(sheet_source source, catalogue *known, mesopin_table *report);

#endif
