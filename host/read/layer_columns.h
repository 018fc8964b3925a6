/* What a saved result says of each row's layer, beside its own quantity. */
#ifndef READ_LAYER_COLUMNS_H
#define READ_LAYER_COLUMNS_H

#include "physics/zone.h"
#include "read/sheet.h"

enum { LAYER_COLUMNS = 10 };
typedef struct {
    sheet_column at[LAYER_COLUMNS];
} layer_columns;

mesopin_status layer_columns_find(const sheet *s, layer_columns *columns);

/* What the table lacks is NaN, or an empty name. The zone keeps its name, beta and density. */
mesopin_status layer_read(const sheet *s, size_t row, const layer_columns *columns, zone *z);

#endif
