/* Timing residuals of single pulses. */
#ifndef READ_RESIDUAL_FILE_H
#define READ_RESIDUAL_FILE_H

#include "read/sheet.h"

typedef struct {
    double mjd, residual; /* the second is in s */
} timed_pulse;
typedef ARRAY(timed_pulse) timed_pulses;

extern const column_kind residual_kinds[];

/* The pulsar's period, in s, bounds the residuals. Free the items on failure too. */
mesopin_status residuals_read(sheet_source source, double period, mesopin_table *report, timed_pulses *pulses);

#endif
