/* The options of a bending vortex, static or moving. */
#ifndef OPTIONS_LINE_STAGE_H
#define OPTIONS_LINE_STAGE_H

#include "models/models.h"
#include "options/options.h"

/* It reads the user's potential, if there is one, and notes go to `report`. */
mesopin_status line_choice_from(mesopin_options *options, const char *name, bool in_own_units, engine *e,
                                mesopin_table *report, line_choice *choice);

/* Replaces the potentials of the choice by the one that a zone names. */
mesopin_status take_zone_potential(const mesopin_options *options, const char *name, mesopin_table *report,
                                   line_choice *choice);

/* If the options ask for one vortex, it says so in the choice, and aims the queries. */
mesopin_status single_vortex_from(mesopin_options *options, line_choice *choice, line_queries *queries);

#endif
