#include "inputs/crust.h"

#include "inputs/composition.h"
#include "physics/published.h"

#include <string.h>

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

static mesopin_status add_zone(const crust_choice *choice, const zone_row *row, zone_array *zones,
                               mesopin_table *report)
{
    /* The notes of a long table would bury the result. */
    enum { MOST_NOTES = 24 };
    zone z = {0};
    if (!*row->label)
        format_into(z.name, sizeof z.name, "%zu", zones->count + 1);
    else if (format_into(z.name, sizeof z.name, "%s", row->label) >= ZONE_NAME_SIZE)
        return bad_input("the zone's name is longer than %d bytes: shorten it", ZONE_NAME_SIZE - 1);
    mesopin_status status = zone_from_inputs(row->values, choice->clamp, &z,
                                             mesopin_table_note(report, MOST_NOTES) ? NULL : report);
    return status || array_push(zones, z) ? status : no_memory();
}

mesopin_status crust_from_sheet(const crust_choice *choice, const sheet *s, zone_array *zones)
{
    zone_rows rows = {0};
    mesopin_status status = zones_from_sheet(s, choice->constants, &rows);
    for (const zone_row *r = rows.items; r < array_end(&rows) && !status; r++) {
        status = add_zone(choice, r, zones, s->report);
        status = status && strstr(mesopin_last_error(), "the zone lacks") ? sheet_advise_names(s) : status;
        status = sheet_blame(s, r->row, status);
    }
    if (!status && zones->count && zones->items->r_ws_is_derived)
        table_note(
            s->report,
            "%s has no r_ws, so that is from the density and the nucleons, taken as those of the whole cell",
            s->name);
    free(rows.items);
    return status;
}

static mesopin_status own_crust(const crust_choice *choice, zone_array *zones, mesopin_table *report)
{
    zone_row single = {choice->name ? choice->name : ""};
    memcpy(single.values, choice->constants, sizeof single.values);
    if (!choice->source.path)
        return add_zone(choice, &single, zones, report);
    sheet *s = NULL;
    mesopin_status status = sheet_read(choice->source, zone_kinds, report, &s);
    status = status ? status : crust_from_sheet(choice, s, zones);
    sheet_free(s);
    return status;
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
