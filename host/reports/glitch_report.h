/* The tables, the notes and the figures of `glitch`. */
#ifndef REPORTS_GLITCH_REPORT_H
#define REPORTS_GLITCH_REPORT_H

#include "inputs/stars.h"
#include "physics/pulsar.h"
#include "star/mass_bound.h"
#include "write/figure.h"

typedef struct {
    mass_bound of[MASS_KINDS];
} pulsar_masses;

typedef struct {
    const pulsar *pulsars;
    const pulsar_masses *masses;
    size_t count;
    double effective_mass; /* 0 without a catalogue, and so without activities */
    const char *superfluid_model;
} observed_pulsars;

pulsar_demands demands_of(const observed_pulsars *observed, size_t which);

/* A row for this star as each of the pulsars. */
void glitch_report_add(mesopin_table *report, const star *s, const star_verdict *verdict,
                       const glitch_model *model, const glitch *g, const observed_pulsars *observed);
void glitch_report_add_notes(mesopin_table *report, const glitch_model *model,
                             const observed_pulsars *observed);

/* The critical lag or, for several pulsars, their mass bounds. */
void glitch_report_draw(const mesopin_table *table, figure *picture);

#endif
