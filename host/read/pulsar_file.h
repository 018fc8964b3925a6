/* Pulsars from TEMPO's .par files, and from the ATNF catalogue, whose entries have the same keys. */
#ifndef READ_PULSAR_FILE_H
#define READ_PULSAR_FILE_H

#include "base/files.h"
#include "physics/pulsar.h"
#include "table/table.h"

/* The largest glitch is from GLF0 and GLF0D, if the file has any. */
mesopin_status par_read(const char *path, pulsar *p);
mesopin_status par_parse(const char *name, bytes raw, pulsar *p);

/* All pulsars of psrcat.db, with the largest glitch of each in glitch.db. Rows that cannot be used are counted
 * and named in `report`. */
mesopin_status catalogue_read(const char *folder, pulsar_array *pulsars, mesopin_table *report);
mesopin_status catalogue_parse(bytes entries, bytes glitches, pulsar_array *pulsars, mesopin_table *report);

#endif
