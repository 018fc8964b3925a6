/* One quantity against the density, from a table: a gap, xi, E_p, a friction or the superfluid's share. */
#ifndef READ_CURVE_FILE_H
#define READ_CURVE_FILE_H

#include "physics/zone.h"
#include "read/sheet.h"

typedef struct {
    double x, value; /* x is the logarithm of the density in g/cm^3, or else the free neutrons' k in fm^-1 */
    int line;
    size_t row;      /* among the layers */
    double velocity; /* at which a friction holds, or NaN */
} curve_point;

typedef struct {
    ARRAY(curve_point) points;
    bool is_against_k;
    bool is_effective_mass; /* in place of a share */
} density_curve;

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
mesopin_status curves_from_sheet(const sheet *s, curve_kind which, density_curves *curves);
void curves_free(density_curves *curves);

/* Linear between the points. Beyond them it is the end's value, and unless that is 0, *is_held is set. */
double curve_at(const density_curve *c, double x, bool *is_held);

#endif
