/* Finds a table in a text: its header, where its rows begin, and where they end. No line that could be a row is
 * dropped in silence. */
#ifndef READ_SHEET_LAYOUT_H
#define READ_SHEET_LAYOUT_H

#include "read/sheet_cells.h"

/* From s->contents. */
mesopin_status sheet_lay_out(sheet *s);

#endif
