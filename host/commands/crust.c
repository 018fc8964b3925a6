#include "commands/crust.h"

#include "commands/settings.h"
#include "io/zone_file.h"
#include "physics/published.h"

static bool is_listed(const double_array *list, double value)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i] == value)
            return true;
    return false;
}

static mesopin_status published_crust(const mesopin_options *options, zone_array *zones)
{
    const double_array *betas = option_list(options, OPT_BETA);
    bool rounded = option_is_on(options, OPT_ROUNDED) || option_given(options, OPT_PRESET);
    mesopin_status status = options_unused(options, OPT_NAME, OPT_NAME, "without a zone of your own");
    status = status ? status
                    : options_exclude(options, OPT_CLAMP,
                                      option_given(options, OPT_PRESET) ? OPT_PRESET : OPT_ROUNDED);
    for (size_t i = 0; i < betas->count * PUBLISHED_ZONES && !status; i++) {
        double beta = betas->items[i / PUBLISHED_ZONES];
        int number = (int)(i % PUBLISHED_ZONES) + 1;
        if (beta != 1 && beta != 3)
            return bad_input("--beta is %g, but the built-in zones are for 1 and 3: give others with --zones",
                             beta);
        zone z = published_zone(beta, number);
        status = zone_derive(&z, option_is_on(options, OPT_CLAMP));
        if (rounded) {
            z.radius = published_pairing_of(beta, number)->radius;
            z.e_eff = published_pairing_of(beta, number)->e_eff;
        }
        if (!status && !array_push(zones, z))
            status = no_memory();
    }
    return status;
}

static mesopin_status file_crust(const mesopin_options *options, const double constants[ZONE_INPUTS],
                                 zone_array *zones, mesopin_table *report)
{
    sheet s = {0};
    mesopin_status status = options_exclude(options, OPT_ZONES, OPT_NAME);
    status = status ? status : sheet_read(option_text(options, OPT_ZONES), ZONE_HEADINGS, &s);
    if (!status && option_given(options, OPT_COLUMNS))
        status = sheet_name_columns(&s, option_text(options, OPT_COLUMNS));
    status = status ? status : zones_from_sheet(&s, constants, option_is_on(options, OPT_CLAMP), zones);
    if (s.encoding_is_assumed)
        table_note(report,
                   "%s is not in UTF-8, and was read as Windows-1252: if a name looks wrong, save it as UTF-8",
                   s.name);
    if (!status && zones->items[0].r_ws_is_derived)
        table_note(
            report,
            "%s has no r_ws, so that is from the density and the nucleons, taken as those of the whole cell",
            s.name);
    sheet_free(&s);
    return status;
}

/* For a crust of the user's own, --beta picks among the file's values, or is a label if the file has none. */
static mesopin_status own_crust(mesopin_options *options, zone_array *zones, mesopin_table *report)
{
    forget_defaults(options, OPT_BETA, OPT_BETA);
    double constants[ZONE_INPUTS];
    for (zone_input i = 0; i < ZONE_INPUTS; i++)
        constants[i] = i <= ZONE_NUCLEONS ? option_number(options, (option_id)(OPT_DENSITY + i)) : NAN;
    if (option_list(options, OPT_BETA)->count == 1)
        constants[ZONE_BETA] = option_number(options, OPT_BETA);
    mesopin_status status = options_unused(options, OPT_ROUNDED, OPT_ROUNDED, "on a crust of your own");
    if (status || option_given(options, OPT_ZONES))
        return status ? status : file_crust(options, constants, zones, report);
    zone z = {.name = "1"};
    if (option_given(options, OPT_NAME) &&
        format_into(z.name, sizeof z.name, "%s", option_text(options, OPT_NAME)) >= ZONE_NAME_SIZE)
        return bad_input("--name is longer than %d bytes: shorten it", ZONE_NAME_SIZE - 1);
    status = zone_from_inputs(constants, option_is_on(options, OPT_CLAMP), &z);
    return status || array_push(zones, z) ? status : no_memory();
}

static mesopin_status keep_chosen(const mesopin_options *options, size_t period, zone_array *zones)
{
    const double_array *numbers = option_list(options, OPT_ZONE), *betas = option_list(options, OPT_BETA);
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
                : bad_input(
                      "no zone has --beta %s: give one value as a label, or values from the file's beta column",
                      option_text(options, OPT_BETA));
}

mesopin_status crust_from(mesopin_options *options, zone_array *zones, mesopin_table *report)
{
    bool own = option_given(options, OPT_ZONES);
    mesopin_status status =
        own ? MESOPIN_OK : options_unused(options, OPT_COLUMNS, OPT_COLUMNS, "without --zones");
    for (option_id id = OPT_DENSITY; id <= OPT_NUCLEONS; id++)
        own |= option_given(options, id);
    if (!status)
        status = own ? own_crust(options, zones, report) : published_crust(options, zones);
    return status ? status : keep_chosen(options, own ? zones->count : PUBLISHED_ZONES, zones);
}
