/* The pulsars that a run is for. */
#ifndef INPUTS_PULSARS_H
#define INPUTS_PULSARS_H

#include "physics/pulsar.h"
#include "read/sheet.h"

/* The numbers that are not NaN replace a named pulsar's, or describe one without a name. */
typedef struct {
    const char *names;      /* may be NULL */
    sheet_source catalogue; /* so may its path */
    double spin, spin_down, period_derivative, largest_glitch, fractional_glitch;
    bool needs_no_spin_down;
} pulsar_choice;

/* What was understood becomes a note of `report`. Free the items on failure too. */
mesopin_status pulsars_read(const pulsar_choice *choice, pulsar_array *pulsars, mesopin_table *report);

#endif
