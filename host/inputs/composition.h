/* From what a user knows of a layer of the crust to a zone. */
#ifndef INPUTS_COMPOSITION_H
#define INPUTS_COMPOSITION_H

#include "read/curve_file.h"
#include "read/zone_file.h"

/* Where the gap, xi and E_p come from, if not from the row itself. */
typedef struct {
    const density_curve *curves[CURVE_KINDS]; /* each may be NULL */
    int gap_fit;                              /* its place in GAP_NAMES, or -1 */
    char gap_name[GAP_NAME_SIZE];
    bool interpolates_e_p, clamp, has_potential;
    double e_p_factor;
} zone_recipe;

/* `inputs` has NaN for what is not known. It derives what it can, and the message of a failure lists all that
 * is still missing. Warnings about the values go to `report`. The zone has its name and its potential already.
 */
mesopin_status zone_from_inputs(const double inputs[ZONE_INPUTS], const zone_recipe *recipe, zone *z,
                                bool *lacks_inputs, mesopin_table *report);

/* One note for each kind of remark that the zones have. */
void note_zone_remarks(const zone_array *zones, const zone_recipe *recipe, mesopin_table *report);

#endif
