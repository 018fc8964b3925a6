#include "commands/cases.h"
#include "commands/zone_lines.h"

mesopin_status run_zones(mesopin_options *options, engine *e, mesopin_table **result)
{
    (void)e;
    crust_choice crust;
    zone_array zones = {0};
    *result = table_create("zones");
    mesopin_status status = crust_choice_from(options, &crust);
    crust.takes_potentials = true;
    status = status ? status : crust_read(&crust, &zones, *result);
    for (const zone *z = zones.items; z < array_end(&zones) && !status; z++) {
        TABLE_PUT(*result, {COL_BETA, z->beta}, {COL_ZONE, .text = z->name}, {COL_DENSITY, z->density},
                  {COL_Z, z->charge}, {COL_R_WS, z->r_ws}, {COL_R_N, z->r_n}, {COL_XI, z->xi},
                  {COL_E_P, z->e_p}, {COL_REGIME, .text = zone_regime_name(z)}, {COL_GAMMA, z->gamma},
                  {COL_R_0, z->r_0}, {COL_RADIUS, z->radius}, {COL_E_EFF, z->e_eff},
                  {COL_TENSION, zone_tension(z)}, {COL_RIGID_LENGTH, zone_rigid_length(z)},
                  {COL_UNPINNING_LENGTH, zone_unpinning_length(z)});
        put_zone_pairing(*result, z);
        if (*z->potential)
            TABLE_PUT(*result, {COL_POTENTIAL, .text = z->potential});
        table_end_row(*result);
    }
    mark_lists(options, *result);
    free(zones.items);
    return status;
}
