/* The tables, the notes and the figure of `fit length`. */
#ifndef REPORTS_LENGTH_REPORT_H
#define REPORTS_LENGTH_REPORT_H

#include "read/result_file.h"
#include "write/figure.h"

/* Fits one zone's forces. `z` is that zone, or NULL if it is not known. */
mesopin_status length_report_add(mesopin_table *report, const saved_force *points, size_t count, const zone *z);
void length_report_draw(const mesopin_table *table, figure *picture);

#endif
