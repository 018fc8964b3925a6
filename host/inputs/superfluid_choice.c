#include "inputs/superfluid_choice.h"

#include "physics/pairing.h"
#include "physics/published.h"

#include <math.h>
#include <string.h>

#define USUAL_SHARE "0.95"

enum { FREE, HYDRODYNAMIC };

mesopin_status superfluid_choice_read(sheet_source source, mesopin_table *report, superfluid_choice *choice)
{
    double number = 0;
    *choice = (superfluid_choice){0};
    if (!source.path)
        return MESOPIN_OK;
    bool is_table =
        source.table || (word_index(SUPERFLUID_NAMES, source.path) < 0 && !number_parse(source.path, &number));
    format_into(choice->name, sizeof choice->name, "%s", source.table ? "table" : file_name_of(source.path));
    return is_table ? curves_read(source, SUPERFLUID_CURVE, report, &choice->table) : MESOPIN_OK;
}

/* Before any table. */
static mesopin_status own_share(const superfluid_choice *choice, const zone *z, double *share)
{
    int word = choice->table.count ? choice->table.items->is_effective_mass ? FREE : -1
               : *choice->name     ? word_index(SUPERFLUID_NAMES, choice->name)
                                   : FREE;
    *share = !*choice->name && !isnan(z->superfluid) ? z->superfluid
             : word == FREE                          ? zone_free_share(z)
             : word == HYDRODYNAMIC                  ? zone_hydrodynamic_share(z)
                                                     : 1;
    if (word < 0 && !choice->table.count)
        number_parse(choice->name, share);
    *share = z->gap == 0 || z->n_free == 0 ? 0 : *share > 1 && word == HYDRODYNAMIC ? 1 : *share;
    if (!(*share >= 0))
        return bad_input(
            "the superfluid '%s' cannot be found at the density %g: it needs n_free%s. Give those, or a "
            "number or a table for --superfluid",
            *choice->name ? choice->name : "free", z->density,
            word == HYDRODYNAMIC ? ", z, r_ws and r_n that fit that density" : "");
    return MESOPIN_OK;
}

mesopin_status superfluid_apply(const superfluid_choice *choice, zone *z)
{
    const density_curve *table = choice->table.items;
    mesopin_status status = own_share(choice, z, &z->superfluid);
    double factor = table ? curve_at(table, log(z->density), &(bool){false}) : 1;
    z->superfluid =
        table && table->is_effective_mass ? fmin(z->superfluid / factor, 1) : z->superfluid * factor;
    if (*choice->name)
        memcpy(z->superfluid_model, choice->name, sizeof choice->name);
    return status;
}

/* Aligned text has five digits. */
bool is_composition(const zone *z)
{
    return *z->gap_model || z->gap >= 0 || fabs(z->n_free / usual_free_neutrons(z->density) - 1) > 1e-3;
}

mesopin_status star_layers_start(star_layers *layers, const star_family *family, double drip, double edge)
{
    double own = eos_crust_edge(family->built_in);
    layers->drip = drip;
    layers->edge = !isnan(edge) ? edge : !isnan(own) ? own : PAPER_CORE_DENSITY;
    layers->edge_doubt = !isnan(edge) ? NULL
                         : isnan(own)
                             ? "the crust's edge is not known for this equation of state, and is taken as "
                               "1.68e14 g/cm3, which is probably too deep: give --core-density"
                         : family->built_in == EOS_BSK20 || family->built_in == EOS_BSK21
                             ? "BSk20 and BSk21 are given the crust's edges of their successors, BSk26 and "
                               "BSk24: --core-density sets another"
                             : NULL;
    return drip < layers->edge
               ? MESOPIN_OK
               : bad_input("--drip-density must be below --core-density, or the star has no inner crust");
}

static void choose_name(star_layers *layers, const zone_array *zones)
{
    const char *name = layers->choice.name;
    for (const zone *z = zones->items; z < array_end(zones) && !*name; z++)
        name = z->superfluid_model;
    for (const zone *z = zones->items; z < array_end(zones) && !*name; z++)
        name = isnan(z->n_free) && !isnan(z->superfluid) ? "profile"
               : is_composition(z) && !isnan(z->n_free)  ? "free"
                                                         : "";
    format_into(layers->name, sizeof layers->name, "%s", *name ? name : USUAL_SHARE);
}

static mesopin_status add_layer(star_layers *layers, const superfluid_choice *choice, const zone *z)
{
    double share = 0;
    mesopin_status status = own_share(choice, z, &share);
    return status || share_add(&layers->fluid.layers, z->density, share) ? status : no_memory();
}

mesopin_status star_layers_fill(star_layers *layers, const zone_array *zones, mesopin_table *report)
{
    const density_curve *table = layers->choice.table.items;
    superfluid *fluid = &layers->fluid;
    superfluid_free(fluid);
    *fluid = (superfluid){layers->drip, layers->edge, .divides = table && table->is_effective_mass};
    choose_name(layers, zones);
    superfluid_choice choice = layers->choice;
    bool is_number = !table && number_parse(layers->name, &fluid->core), has_neutrons = false,
         has_closed = false;
    if (is_number)
        memcpy(choice.name, layers->name, sizeof choice.name);
    else
        number_parse(USUAL_SHARE, &fluid->core);
    if (!(fluid->core > 0 && fluid->core < 1))
        return bad_input(
            "the superfluid's share is %g, but a star needs it above 0 and below 1: give --superfluid",
            fluid->core);
    for (const zone *z = zones->items; z < array_end(zones); z++)
        has_neutrons |= !isnan(z->n_free), has_closed |= z->gap == 0 || z->n_free == 0;
    if (is_number && !has_closed)
        return MESOPIN_OK;
    bool borrows = !has_neutrons && *choice.name && !is_number && (!table || fluid->divides);
    mesopin_status status =
        zones->count || borrows || share_add(&fluid->layers, layers->edge, 1) ? MESOPIN_OK : no_memory();
    for (size_t i = 0; i < (borrows ? PUBLISHED_ZONES : zones->count) && !status; i++) {
        const zone z = borrows ? published_zone(3, (int)i + 1) : zones->items[i];
        /* A row without a force need not say what its layer is made of. */
        if (!has_neutrons || !isnan(z.n_free) || !isnan(z.superfluid))
            status = add_layer(layers, &choice, &z);
    }
    for (size_t i = 0; table && i < table->points.count && !status; i++)
        status = share_add(&fluid->table, exp(table->points.items[i].x), table->points.items[i].value)
                     ? status
                     : no_memory();
    if (borrows)
        table_note(report, "no free neutrons are given, so the superfluid is that of the paper's five zones");
    return status;
}

bool star_layers_have_entrainment(const star_layers *layers)
{
    return strcmp(layers->name, "free") != 0 && !number_parse(layers->name, &(double){0});
}

void star_layers_free(star_layers *layers)
{
    curves_free(&layers->choice.table);
    superfluid_free(&layers->fluid);
}
