/* Our results beside the paper's. Each returns a new table, or NULL if memory runs out, and says how they
 * agree. */
#ifndef COMMANDS_PAPER_TABLES_H
#define COMMANDS_PAPER_TABLES_H

#include "io/table.h"

typedef struct {
    char words[256];
} verdict;

typedef mesopin_table *comparison(const mesopin_table *ours, verdict *said);

/* From the results of zones, force, fit radius and fit length. Rows that were not computed have NaN. */
comparison compare_zones, compare_forces, compare_curves, compare_lengths;

#endif
