/* The options of the flexible vortex. */
#ifndef OPTIONS_FLEXIBLE_STAGE_H
#define OPTIONS_FLEXIBLE_STAGE_H

#include "models/flexible/thresholds.h"
#include "options/options.h"

bool wants_flexible_vortex(const mesopin_options *options);

/* It reads the user's potential, if there is one, and notes go to `report`. */
mesopin_status flexible_choice_from(mesopin_options *options, bool in_own_units, engine *e,
                                    mesopin_table *report, flexible_choice *choice);

/* Sets *is_single if the options ask for one vortex, and then aims the queries. */
mesopin_status single_vortex_from(mesopin_options *options, const line_setting *s, line_queries *queries,
                                  bool *is_single);

#endif
