/* Runs a command once for each combination of the options that are SWEPT, and makes one table of the results.
 */
#ifndef COMMANDS_CASES_H
#define COMMANDS_CASES_H

#include "commands/command.h"

/* It sweeps the options of the groups given. One that only some of the runs use multiplies only those. Without
 * such lists it is one plain run. */
enum { ALL_LISTS = (1 << GROUPS) - 1 };
mesopin_status run_cases(command_function *once, unsigned groups, mesopin_options *options, engine *e,
                         mesopin_table **result);

/* For the lists that a run works through itself: records those that vary in its table. */
void mark_lists(const mesopin_options *options, mesopin_table *table);

/* Records the superfluid that all rows have come to have, if an option can name it. */
mesopin_status record_superfluid(mesopin_options *options, const mesopin_table *table);

#endif
