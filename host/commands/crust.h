/* The zones that the options ask for: the paper's, a file's, or one from flags. */
#ifndef COMMANDS_CRUST_H
#define COMMANDS_CRUST_H

#include "commands/options.h"
#include "io/table.h"
#include "physics/zone.h"

/* What was assumed about a file becomes a note of `report`. Free the items on failure too. */
mesopin_status crust_from(mesopin_options *options, zone_array *zones, mesopin_table *report);

#endif
