#include "inputs/crust.h"

#include "physics/published.h"

static bool is_listed(const double_array *list, double value)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i] == value)
            return true;
    return false;
}

static mesopin_status published_crust(const crust_choice *choice, zone_array *zones)
{
    const double_array *betas = &choice->betas;
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < betas->count * PUBLISHED_ZONES && !status; i++) {
        double beta = betas->items[i / PUBLISHED_ZONES];
        int number = (int)(i % PUBLISHED_ZONES) + 1;
        if (beta != 1 && beta != 3)
            return bad_input("--beta is %g, but the built-in zones are for 1 and 3: give others with --zones",
                             beta);
        zone z = published_zone(beta, number);
        status = zone_derive(&z, choice->clamp);
        if (choice->rounded) {
            z.radius = published_pairing_of(beta, number)->radius;
            z.e_eff = published_pairing_of(beta, number)->e_eff;
        }
        if (!status && !array_push(zones, z))
            status = no_memory();
    }
    return status;
}

static mesopin_status own_crust(const crust_choice *choice, zone_array *zones, mesopin_table *report)
{
    if (choice->source.path) {
        sheet *s = NULL;
        mesopin_status status = sheet_read(choice->source, zone_kinds, report, &s);
        status = status ? status : zones_from_sheet(s, choice->constants, choice->clamp, zones);
        sheet_free(s);
        return status;
    }
    zone z = {.name = "1"};
    if (choice->name && format_into(z.name, sizeof z.name, "%s", choice->name) >= ZONE_NAME_SIZE)
        return bad_input("--name is longer than %d bytes: shorten it", ZONE_NAME_SIZE - 1);
    mesopin_status status = zone_from_inputs(choice->constants, choice->clamp, &z, report);
    return status || array_push(zones, z) ? status : no_memory();
}

static mesopin_status keep_chosen(const crust_choice *choice, size_t period, zone_array *zones)
{
    const double_array *numbers = &choice->numbers, *betas = &choice->betas;
    for (size_t i = 0; i < numbers->count; i++)
        if (numbers->items[i] > (double)period)
            return bad_input("--zone is %g, but the crust has %zu zones", numbers->items[i], period);
    size_t kept = 0;
    for (size_t i = 0; i < zones->count; i++)
        if ((!numbers->count || is_listed(numbers, (double)(i % period + 1))) &&
            (!betas->count || is_listed(betas, zones->items[i].beta)))
            zones->items[kept++] = zones->items[i];
    zones->count = kept;
    return kept ? MESOPIN_OK
                : bad_input("no zone has that --beta: give one value as a label, or values from the file's "
                            "beta column");
}

mesopin_status crust_read(const crust_choice *choice, zone_array *zones, mesopin_table *report)
{
    mesopin_status status = choice->is_own ? own_crust(choice, zones, report) : published_crust(choice, zones);
    status = status ? status : keep_chosen(choice, choice->is_own ? zones->count : PUBLISHED_ZONES, zones);
    bool is_clamped = false;
    for (size_t i = 0; i < zones->count; i++)
        is_clamped |= zones->items[i].pinning == NUCLEAR && zones->items[i].xi < zones->items[i].r_n;
    if (choice->clamp && !is_clamped)
        table_note(report, "--clamp has no effect here, as no attracting nucleus is wider than the vortex");
    return status;
}
