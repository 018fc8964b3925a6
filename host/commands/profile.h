/* The pinning profile that the options ask for. */
#ifndef COMMANDS_PROFILE_H
#define COMMANDS_PROFILE_H

#include "commands/options.h"
#include "io/table.h"
#include "star/pinning.h"

/* Call pinning_free on failure too. */
mesopin_status profile_from(mesopin_options *options, pinning_profile *p, mesopin_table *report);

#endif
