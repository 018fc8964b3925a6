/* The zones that a run is for: the paper's, a table's, or one from single values, for each gap and each
 * combination of the values that flags list. */
#ifndef INPUTS_CRUST_H
#define INPUTS_CRUST_H

#include "read/zone_file.h"

/* What a flag gives in place of a column: numbers, a table against the density, or neither. */
typedef struct {
    double_array values;
    sheet_source table;
} zone_flag;

/* A path is NULL without a table. */
typedef struct {
    sheet_source source;
    const char *name; /* of a single zone; may be NULL */
    zone_flag flags[ZONE_FLAGS];
    sheet_source gaps; /* its path is a list of names and files */
    bool interpolates_e_p;
    double_array betas, numbers; /* of the zones to keep; all, if empty */
    size_t densities;            /* if not 0, at most so many rows are kept */
    bool is_own, clamp, rounded;
    sheet_source superfluid;
    double e_p_factor;     /* 0 stands for 1 */
    bool has_potential;    /* a table gives it, so that only the cell is needed */
    bool takes_potentials; /* zones may name their own */
} crust_choice;

/* What was assumed about a file becomes a note of `report`. Free the items on failure too. */
mesopin_status crust_read(const crust_choice *choice, zone_array *zones, mesopin_table *report);

#endif
