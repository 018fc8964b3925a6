/* Pulsars from TEMPO's .par files, and from the ATNF catalogue's psrcat.db, whose entries have the same keys.
 */
#ifndef READ_PULSAR_FILE_H
#define READ_PULSAR_FILE_H

#include "base/files.h"
#include "physics/pulsar.h"

/* The largest glitch is from GLF0 and the terms that recover, if the file has any. */
mesopin_status par_parse(const char *name, bytes raw, pulsar *p);

/* Adds every entry. One whose spin is missing or unclear has NaN. */
mesopin_status psrcat_parse(const char *name, bytes raw, pulsar_array *pulsars);

#endif
