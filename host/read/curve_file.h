/* One quantity against the density, from a table: a gap, xi, E_p, a friction or the superfluid's share. */
#ifndef READ_CURVE_FILE_H
#define READ_CURVE_FILE_H

#include "physics/density_curve.h"
#include "physics/zone.h"
#include "read/sheet.h"

/* The curves are the cases of a table, and `labels` are theirs. */
typedef struct {
    density_curve *items;
    size_t count;
    mesopin_table *labels;
    zone_array layers; /* what each row of a friction says of its layer */
} density_curves;

typedef enum { GAP_CURVE, XI_CURVE, E_P_CURVE, FRICTION_CURVE, SUPERFLUID_CURVE, CURVE_KINDS } curve_kind;
const column_kind *curve_kinds(curve_kind which);

/* Only a table of friction may have several curves. Call curves_free on failure too. */
mesopin_status curves_read(sheet_source source, curve_kind which, mesopin_table *report,
                           density_curves *curves);
void curves_free(density_curves *curves);

#endif
