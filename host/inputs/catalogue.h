/* The catalogue that --catalogue names, from folders, archives, files or a table in memory. */
#ifndef INPUTS_CATALOGUE_H
#define INPUTS_CATALOGUE_H

#include "physics/pulsar.h"
#include "read/sheet.h"

/* The path may be a list with commas, in which a later table of glitches replaces an earlier one. Each glitch
 * is matched with its pulsar. Call catalogue_free on failure too. */
mesopin_status catalogue_read(sheet_source source, catalogue *known, mesopin_table *report);

/* By its name, or as a folder. Its files have fixed columns. */
bool is_atnf_catalogue(const char *path);

/* Turns the pulsar's steps in Hz into fractions of this spin. */
void catalogue_set_spin(catalogue *known, const pulsar *listed, double spin);

/* Warns of the glitches that cannot be used: those of one pulsar, or with NULL all. */
void catalogue_warn_unused(const catalogue *known, const pulsar *chosen, mesopin_table *report);

void catalogue_free(catalogue *known);

#endif
