/* Finds the units and scales in a sheet's remarks: in a line of units, in ECSV's header, or in a sentence.
 * ECSV's become part of the headings. The others are kept as loose units, with their column where that is
 * certain, so that each is either announced or refused. */
#ifndef READ_SHEET_UNITS_H
#define READ_SHEET_UNITS_H

#include "read/sheet_cells.h"

mesopin_status sheet_find_units(sheet *s);

#endif
