#include "commands/command.h"
#include "commands/crust.h"

mesopin_status run_zones(mesopin_options *options, engine *e, mesopin_table **result)
{
    (void)e;
    zone_array zones = {0};
    *result =
        table_create("zones", "beta, zone$, density[g/cm3], z, r_ws[fm], r_n[fm], xi[fm], e_p[MeV], regime$, "
                              "gamma[fm], r_0[fm], radius, e_eff[MeV], tension[MeV/fm], rigid_length, "
                              "unpinning_length");
    mesopin_status status = crust_from(options, &zones, *result);
    for (size_t i = 0; i < zones.count && !status; i++) {
        const zone *z = &zones.items[i];
        TABLE_ROW(*result, TEXTS(z->name, regime_name(z->pinning)), z->beta, z->density, z->charge, z->r_ws,
                  z->r_n, z->xi, z->e_p, z->gamma, z->r_0, z->radius, z->e_eff, zone_tension(z),
                  zone_rigid_length(z), zone_unpinning_length(z));
    }
    table_prefer_numbers(*result, "zone");
    free(zones.items);
    return status;
}
