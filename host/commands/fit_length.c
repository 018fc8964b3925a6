#include "commands/command.h"
#include "fit/length_fit.h"
#include "reports/length_report.h"

#include <string.h>

mesopin_status draw_fit_length(const mesopin_table *table, figure *picture)
{
    length_report_draw(table, picture);
    return MESOPIN_OK;
}

static mesopin_status compute_forces(const rigid_choice *choice, double_array lengths, const zone_array *zones,
                                     engine *e, saved_forces *rows, mesopin_table *report)
{
    length_fit trial;
    /* Fitting the lengths to themselves finds out now whether they can be fitted at all. */
    if (fit_length(lengths.items, lengths.items, lengths.count, &trial) == MESOPIN_BAD_INPUT)
        return MESOPIN_BAD_INPUT;
    estimator all;
    mesopin_status status = estimator_start(&all, choice);
    for (size_t i = 0; i < lengths.count * zones->count && !status; i++)
        status = estimator_ask(&all, lengths.items[i / zones->count], zones->items[i % zones->count].radius,
                               zones->items[i % zones->count].pinning);
    status = status ? status : estimator_run(&all, e);
    for (size_t i = 0; i < lengths.count * zones->count && !status; i++) {
        const zone *z = &zones->items[i % zones->count];
        average a = estimator_result(&all, i);
        saved_force f = {*z, .length = lengths.items[i / zones->count],
                         .force = a.mean[F_TILDE] * zone_force_unit(z),
                         .error = a.error[F_TILDE] * fabs(zone_force_unit(z)), .chained = a.mean[CHAINED]};

        status = array_push(rows, f) ? MESOPIN_OK : no_memory();
    }
    if (!status)
        estimator_add_notes(&all, report);
    estimator_free(&all);
    return status;
}

static mesopin_status read_forces(sheet_source source, saved_forces *rows, mesopin_table *report)
{
    if (same_word(source.path, "published") && source.where)
        return bad_input(
            "--where is for a saved result: pick among the published forces with --beta and --zone");
    mesopin_status status =
        same_word(source.path, "published") ? forces_published(rows) : forces_read(source, report, false, rows);
    for (const saved_force *f = rows->items; f < rows->items + rows->count && !status; f++) {
        if (f->chained >= MUCH_CHAINING && !table_warns_of(report, "orientations chain"))
            table_warn(report,
                       "in some rows of %s many orientations chain, so the window sets their force: see the "
                       "column chained",
                       source.path);
    }
    return status;
}

static bool same_zone(const saved_force *a, const char *name, double beta, double density)
{
    return !strcmp(a->layer.name, name) && !islessgreater(a->layer.beta, beta) &&
           !(fabs(a->layer.density / density - 1) > 1e-3);
}

static const zone *zone_of(const zone_array *zones, const saved_force *row)
{
    for (size_t i = 0; i < zones->count; i++)
        if (same_zone(row, zones->items[i].name, zones->items[i].beta, zones->items[i].density))
            return &zones->items[i];
    return NULL;
}

/* Fits the rows from `first` on that are of its zone, and blanks their lengths. `space` has room for all rows.
 * A zone with no force at any length is added to `unpinned` instead. */
static mesopin_status fit_zone(mesopin_table *report, saved_forces *rows, size_t first, const zone *z,
                               saved_force *space, zone_names *unpinned)
{
    const saved_force key = rows->items[first];
    size_t count = 0;
    bool pins = false;
    for (saved_force *f = rows->items + first; f < rows->items + rows->count; f++) {
        if (f->of == key.of && same_zone(f, key.layer.name, key.layer.beta, key.layer.density)) {
            space[count++] = *f;
            pins |= f->force > 0;
            f->length = NAN;
        }
    }
    if (!pins) {
        zone_names_add(unpinned, &key.layer);
        return MESOPIN_OK;
    }
    mesopin_table *own = table_create("fit");
    mesopin_status status = length_report_add(own, space, count, z);
    if (!status)
        table_add_case(report, own, rows->labels, key.of);
    mesopin_table_destroy(own);
    return status ? fail(status, "zone %s: %s", key.layer.name, mesopin_last_error()) : status;
}

static mesopin_status fit_zones(bool chosen_only, saved_forces *rows, const zone_array *zones,
                                mesopin_table *report)
{
    saved_force *space = malloc((rows->count + 1) * sizeof *space);
    mesopin_status status = space ? table_check(report) : no_memory();
    zone_names unpinned = {0};
    bool unknown = false;
    for (size_t i = 0; i < rows->count && !status; i++) {
        const zone *z = isnan(rows->items[i].length) ? NULL : zone_of(zones, &rows->items[i]);
        if (isnan(rows->items[i].length) || (chosen_only && !z))
            continue;
        unknown |= !z && rows->items[i].force > 0;
        status = fit_zone(report, rows, i, z, space, &unpinned);
    }
    if (unknown)
        table_note(report,
                   "zones that are not in the crust have no length and force: give their crust with --zones");
    if (unpinned.count)
        table_note(report, "%s: the force is 0 at every length, so there is no fit",
                   zone_names_text(&unpinned));
    if (!status && !mesopin_table_rows(report))
        status = bad_input(unpinned.count ? "no zone pins, so there is nothing to fit"
                                          : "no row of the input has the --beta and --zone asked for");
    free(space);
    return status;
}

/* A fit is for one zone at one density, and needs a force. */
static mesopin_status keep_those_that_pin(const mesopin_options *options, zone_array *zones)
{
    for (option_id id = 0; id < OPTION_COUNT; id++)
        if (option_specs[id].flags & ZONE_VALUE && id != OPT_DENSITY && option_single(options, id))
            return MESOPIN_BAD_INPUT;
    size_t kept = 0;
    for (const zone *z = zones->items; z < array_end(zones); z++) {
        if (strcmp(z->gap_model, zones->items->gap_model) != 0)
            return bad_input("fit length takes one --gap at a time");
        if (zone_pins(z))
            zones->items[kept++] = *z;
    }
    return (zones->count = kept) ? MESOPIN_OK : bad_input("no zone pins, so there is nothing to fit");
}

mesopin_status run_fit_length(mesopin_options *options, engine *e, mesopin_table **result)
{
    crust_choice crust;
    rigid_choice rigid;
    zone_array zones = {0};
    saved_forces rows = {0};
    bool reads = option_given(options, OPT_INPUT);
    *result = table_create("fits");
    mesopin_status status = reads ? refuse_computing(options) : rigid_choice_from(options, &rigid);
    if (!status && reads) {
        option_pass_over(options, OPT_ROUNDED, "with --input");
        option_pass_over(options, OPT_XI, "on the fit of --input");
        option_pass_over(options, OPT_CLAMP, "on the fit of --input");
    }
    status = status ? status : crust_choice_from(options, &crust);
    status = status ? status : crust_read(&crust, &zones, *result);
    status = status ? status : keep_those_that_pin(options, &zones);
    if (!status)
        status = reads ? read_forces(source_from(options, OPT_INPUT), &rows, *result)
                       : compute_forces(&rigid, *option_list(options, OPT_LENGTH), &zones, e, &rows, *result);
    status = status ? status
                    : fit_zones(option_given(options, OPT_BETA) || option_given(options, OPT_ZONE), &rows,
                                &zones, *result);
    forces_free(&rows);
    free(zones.items);
    return status;
}
