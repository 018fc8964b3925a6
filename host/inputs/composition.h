/* From what a user knows of a layer of the crust to a zone. */
#ifndef INPUTS_COMPOSITION_H
#define INPUTS_COMPOSITION_H

#include "read/zone_file.h"

/* `inputs` has NaN for what is not known. It derives the density and r_ws if they are missing, and the message
 * of a failure lists all that is still missing. Doubts about the values go to `report`. */
mesopin_status zone_from_inputs(const double inputs[ZONE_INPUTS], bool clamp, zone *z, mesopin_table *report);

#endif
