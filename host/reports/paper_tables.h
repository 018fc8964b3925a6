/* Our results beside the paper's. Each returns a new table, or NULL if memory runs out, and says how they
 * agree. */
#ifndef REPORTS_PAPER_TABLES_H
#define REPORTS_PAPER_TABLES_H

#include "write/figure.h"

typedef struct {
    char words[256];
} verdict;

typedef mesopin_table *comparison(const mesopin_table *ours, verdict *said);

/* From the results of zones, force, fit radius and fit length. Rows that were not computed have NaN. */
comparison compare_zones, compare_forces, compare_curves, compare_lengths;

mesopin_status draw_compared_forces(const mesopin_table *table, figure *picture);
mesopin_status draw_compared_lengths(const mesopin_table *table, figure *picture);

#endif
