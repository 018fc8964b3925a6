/* The columns that say what a zone is, and how strongly it pins, for any model of the vortex. */
#ifndef TABLE_ZONE_COLUMNS_H
#define TABLE_ZONE_COLUMNS_H

#include "physics/zone.h"
#include "table/table.h"

/* The first three are in dyn/cm. The last three are the rigid vortex's, and NaN for others. */
typedef struct {
    double force, error, spread, f_tilde;
    size_t orientations;
    double delta_n_per_length, distance, chained;
} zone_force;

void put_zone_force(mesopin_table *table, const zone *z, double length, zone_force f);
void put_zone_friction(mesopin_table *table, const char *model, const zone *z, double friction, double error,
                       double velocity);

/* What the zone is made of, and the last of those columns alone. */
void put_zone_inputs(mesopin_table *table, const zone *z);
void put_zone_pairing(mesopin_table *table, const zone *z);

void put_zone_superfluid(mesopin_table *table, const zone *z);

#endif
