/* The zones that the options ask for: the paper's, a file's, or one from flags. */
#ifndef COMMANDS_CRUST_H
#define COMMANDS_CRUST_H

#include "commands/options.h"
#include "physics/zone.h"

/* Free the items on failure too. */
mesopin_status crust_from(mesopin_options *options, zone_array *zones);

#endif
