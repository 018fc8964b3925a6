#include "table/zone_columns.h"

#include <math.h>

void put_zone_force(mesopin_table *table, const zone *z, double length, zone_force f)
{
    TABLE_PUT(table, {COL_BETA, z->beta}, {COL_ZONE, .text = z->name}, {COL_DENSITY, z->density},
              {COL_LENGTH, length}, {COL_RADIUS, z->radius}, {COL_REGIME, .text = zone_regime_name(z)},
              {COL_FORCE, f.force}, {COL_FORCE_ERR, f.error}, {COL_FORCE_SIGMA, f.spread},
              {COL_CRITICAL_VELOCITY, zone_critical_velocity(z, f.force)},
              {COL_F_TILDE, isnan(z->e_eff) ? NAN : f.f_tilde}, {COL_DELTA_N, f.delta_n_per_length},
              {COL_DISTANCE, f.distance}, {COL_ORIENTATIONS, (double)f.orientations}, {COL_CHAINED, f.chained});
}

void put_zone_friction(mesopin_table *table, const char *model, const zone *z, double friction, double error,
                       double velocity)
{
    TABLE_PUT(table, {COL_MODEL, .text = model}, {COL_BETA, z->beta}, {COL_ZONE, .text = z->name},
              {COL_DENSITY, z->density}, {COL_FRICTION, friction}, {COL_FRICTION_ERR, error},
              {COL_VELOCITY, velocity});
}

void put_zone_pairing(mesopin_table *table, const zone *z)
{
    TABLE_PUT(table, {COL_N_FREE, z->n_free}, {COL_PAIRING_GAP, z->gap});
    if (*z->gap_model)
        TABLE_PUT(table, {COL_GAP_MODEL, .text = z->gap_model});
    if (z->nucleons > 0)
        TABLE_PUT(table, {COL_NUCLEONS, z->nucleons});
}

void put_zone_inputs(mesopin_table *table, const zone *z)
{
    TABLE_PUT(table, {COL_Z, z->charge}, {COL_R_WS, z->r_ws}, {COL_R_N, z->r_n}, {COL_XI, z->xi},
              {COL_E_P, z->e_p});
    put_zone_pairing(table, z);
}

void put_zone_superfluid(mesopin_table *table, const zone *z)
{
    TABLE_PUT(table, {COL_SUPERFLUID, z->superfluid});
    if (*z->superfluid_model)
        TABLE_PUT(table, {COL_SUPERFLUID_MODEL, .text = z->superfluid_model});
}
