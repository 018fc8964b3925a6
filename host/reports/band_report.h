/* What the cases of a sweep say together: their range, and which input matters. */
#ifndef REPORTS_BAND_REPORT_H
#define REPORTS_BAND_REPORT_H

#include "write/figure.h"

/* Each list ends with NO_COLUMN. */
typedef struct {
    column_id places[4];     /* that tell the rows of one case apart */
    column_id quantities[4]; /* the first is the main one */
} case_layout;

/* Adds the part "sensitivity", if any input was swept. */
void sensitivity_add(mesopin_table *table, const case_layout *layout);

/* Takes the table over, and keeps its rows as the part "cases". NULL if memory runs out. */
mesopin_table *band_of(mesopin_table *table, const case_layout *layout);
void band_draw(const mesopin_table *band, const case_layout *layout, figure *picture);

#endif
