/* The zones that a run is for: the paper's, a table's, or one from single values. */
#ifndef INPUTS_CRUST_H
#define INPUTS_CRUST_H

#include "read/zone_file.h"

typedef struct {
    sheet_source source; /* its path is NULL without a table */
    const char *name;    /* of a single zone; may be NULL */
    double constants[ZONE_INPUTS];
    double_array betas, numbers; /* of the zones to keep; all, if empty */
    bool is_own, clamp, rounded;
} crust_choice;

/* What was assumed about a file becomes a note of `report`. Free the items on failure too. */
mesopin_status crust_read(const crust_choice *choice, zone_array *zones, mesopin_table *report);
mesopin_status crust_from_sheet(const crust_choice *choice, const sheet *s, zone_array *zones);

#endif
