/* Tables in aligned columns, for people. */
#ifndef WRITE_ALIGNED_H
#define WRITE_ALIGNED_H

#include "base/text.h"
#include "table/table.h"

/* Every column, however wide that is. */
void add_aligned(text *out, const mesopin_table *t);

/* The table and the parts that it shows, within `width` characters. `chief` names the columns that come first,
 * with commas between. One with a ? before it is among them only if it varies. */
void add_fitted(text *out, const mesopin_table *t, const char *chief, size_t width);

#endif
