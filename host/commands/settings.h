/* From options to what the engine and the average take. */
#ifndef COMMANDS_SETTINGS_H
#define COMMANDS_SETTINGS_H

#include "average/average.h"
#include "commands/options.h"

/* Call engine_close on failure too. */
mesopin_status engine_from(const mesopin_options *options, engine *e);

/* These settle the defaults that depend on other options, and drop those that have no effect. */
mesopin_status scene_from(mesopin_options *options, scene *s);
mesopin_status rule_from(mesopin_options *options, average_rule *rule);

u64 lattice_seed_from(const mesopin_options *options);
bool regime_is_wanted(const mesopin_options *options, regime pinning);

/* Takes the defaults from `first` to `last` out of the output's record of the settings. */
void forget_defaults(mesopin_options *options, option_id first, option_id last);

#endif
