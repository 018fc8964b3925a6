/* Finds the units and scales in a sheet's remarks: in a line of units, in ECSV's header, or in a sentence. Each
 * goes to its column where that is certain, and is otherwise kept as a stray, so that none is dropped. */
#ifndef READ_SHEET_UNITS_H
#define READ_SHEET_UNITS_H

#include "read/sheet_cells.h"

mesopin_status sheet_find_units(sheet *s);

#endif
