/* Runs a command once for each combination of the options that are SWEPT, and makes one table of the results.
 */
#ifndef COMMANDS_CASES_H
#define COMMANDS_CASES_H

#include "commands/command.h"

/* An option that only some of the runs use multiplies only those. Without such lists it is one plain run. */
mesopin_status run_cases(command_id command, command_function *once, mesopin_options *options, engine *e,
                         mesopin_table **result);

/* For the lists that a run works through itself: records those that vary in its table. */
void mark_lists(const mesopin_options *options, mesopin_table *table);

#endif
