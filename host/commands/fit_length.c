#include "commands/command.h"
#include "commands/crust.h"
#include "commands/settings.h"
#include "fit/length_fit.h"
#include "io/result_file.h"

#include <string.h>

enum { CURVE_POINTS = 41 };

static mesopin_status draw_fit(const mesopin_table *table, figure *picture)
{
    figure_panel(picture, (panel){"Forces, and the fits G log(L)^H", LENGTH_LABEL, FORCE_LABEL, true, true});
    figure_columns(picture, mesopin_table_part(table, "points"),
                   (columns_drawn){"length", "force", "force_err", {"beta", "zone"}, MARKS});
    figure_columns(picture, mesopin_table_part(table, "curve"),
                   (columns_drawn){"length", "fitted", NULL, {"beta", "zone"}, CURVE, .unlabelled = true});
    return MESOPIN_OK;
}

static mesopin_status compute_forces(mesopin_options *options, engine *e, saved_forces *rows,
                                     mesopin_table **forces)
{
    const double_array *lengths = option_list(options, OPT_LENGTH);
    length_fit trial;
    /* Fitting the lengths to themselves finds out now whether they can be fitted at all. */
    if (fit_length(lengths->items, lengths->items, lengths->count, &trial) == MESOPIN_BAD_INPUT)
        return MESOPIN_BAD_INPUT;
    mesopin_options *own = options_for(options, FORCE);
    mesopin_status status = own ? MESOPIN_OK : no_memory();
    status = status ? status : option_set(own, OPT_LENGTH, option_text(options, OPT_LENGTH));
    if (!status && option_text(options, OPT_BETA))
        status = option_set(own, OPT_BETA, option_text(options, OPT_BETA));
    if (status) {
        mesopin_options_destroy(own);
        return status;
    }
    average_rule rule;
    status = command_run_within(FORCE, own, e, forces);
    status = status ? status : rule_from(options, &rule);
    for (size_t i = 0; i < mesopin_table_rows(*forces) && !status; i++) {
        const mesopin_table *t = *forces;
        saved_force f = {"",
                         mesopin_table_number(t, i, "beta"),
                         mesopin_table_number(t, i, "density"),
                         mesopin_table_number(t, i, "length"),
                         mesopin_table_number(t, i, "force"),
                         mesopin_table_number(t, i, "force_err"),
                         0};
        format_into(f.zone, sizeof f.zone, "%s", mesopin_table_text(t, i, "zone"));
        status = array_push(rows, f) ? MESOPIN_OK : no_memory();
    }
    return status;
}

static mesopin_status read_forces(mesopin_options *options, saved_forces *rows)
{
    const char *input = option_text(options, OPT_INPUT);
    mesopin_status status = options_unused(options, OPT_LENGTH, OPT_LENGTH, "with --input");
    status = status ? status : options_unused(options, OPT_WINDOW, OPT_STORE, "with --input");
    forget_defaults(options, OPT_LENGTH, OPT_LENGTH);
    forget_defaults(options, OPT_WINDOW, OPT_STORE);
    return status                          ? status
           : same_word(input, "published") ? forces_published(rows)
                                           : forces_read(input, false, rows);
}

static bool same_zone(const saved_force *a, const char *name, double beta, double density)
{
    return !strcmp(a->zone, name) && !islessgreater(a->beta, beta) && !(fabs(a->density / density - 1) > 1e-3);
}

static const zone *zone_of(const zone_array *zones, const saved_force *row)
{
    for (size_t i = 0; i < zones->count; i++)
        if (same_zone(row, zones->items[i].name, zones->items[i].beta, zones->items[i].density))
            return &zones->items[i];
    return NULL;
}

/* Fits the rows from `first` on that are of its zone, and blanks their lengths. `space` has two numbers
 * a row. */
static mesopin_status fit_zone(mesopin_table *report, saved_forces *rows, size_t first, const zone *z,
                               double *space)
{
    const saved_force key = rows->items[first];
    double *lengths = space, *forces = space + rows->count, least = INFINITY, most = 0;
    size_t count = 0;
    for (const saved_force *f = rows->items + first; f < rows->items + rows->count; f++) {
        if (same_zone(f, key.zone, key.beta, key.density)) {
            least = fmin(least, lengths[count] = f->length);
            most = fmax(most, f->length);
            forces[count++] = f->force;
        }
    }
    length_fit fit;
    mesopin_status status = fit_length(lengths, forces, count, &fit);
    if (status)
        return fail(status, "zone %s: %s", key.zone, mesopin_last_error());
    for (saved_force *f = rows->items + first; f < rows->items + rows->count; f++) {
        if (same_zone(f, key.zone, key.beta, key.density)) {
            TABLE_ROW(report->first_part, TEXTS(key.zone), key.beta, f->length, f->force, f->error,
                      length_model(&fit, f->length));
            f->length = NAN;
        }
    }
    for (int i = 0; i < CURVE_POINTS; i++) {
        double length = least * pow(most / least, i / (CURVE_POINTS - 1.0));
        TABLE_ROW(report->first_part->next_part, TEXTS(key.zone), key.beta, length, length_model(&fit, length));
    }
    double own = z ? zone_rigid_length(z) : NAN;
    TABLE_ROW(report, TEXTS(key.zone), key.beta, z ? z->density : key.density, fit.g, fit.h, fit.g_error,
              fit.h_error, own, own > 1 ? length_model(&fit, own) : NAN, own < least || own > most);
    return MESOPIN_OK;
}

static mesopin_status fit_zones(const mesopin_options *options, saved_forces *rows, const zone_array *zones,
                                mesopin_table *report)
{
    double *space = malloc((2 * rows->count + 1) * sizeof *space);
    mesopin_status status = space ? table_check(report) : no_memory();
    bool chosen_only = option_given(options, OPT_BETA) || option_given(options, OPT_ZONE), unknown = false;
    for (size_t i = 0; i < rows->count && !status; i++) {
        const zone *z = isnan(rows->items[i].length) ? NULL : zone_of(zones, &rows->items[i]);
        if (isnan(rows->items[i].length) || (chosen_only && !z))
            continue;
        unknown |= !z;
        status = fit_zone(report, rows, i, z, space);
    }
    if (unknown)
        table_note(report,
                   "zones that are not in the crust have no length and force: give their crust with --zones");
    if (!status && !mesopin_table_rows(report))
        status = bad_input("no row of the input has the --beta and --zone asked for");
    free(space);
    return status;
}

mesopin_status run_fit_length(mesopin_options *options, engine *e, mesopin_table **result)
{
    zone_array zones = {0};
    saved_forces rows = {0};
    mesopin_table *forces = NULL;
    bool forces_are_read = option_given(options, OPT_INPUT);
    mesopin_table *report = *result =
        table_create("fits", "beta, zone$, density[g/cm3], G[dyn/cm], H, G_err[dyn/cm], H_err, length, "
                             "force[dyn/cm], extrapolated#");
    mesopin_table *points = table_add_part(
        report, "points", "beta, zone$, length, force[dyn/cm], force_err[dyn/cm], fitted[dyn/cm]", false);
    mesopin_table *curve = table_add_part(report, "curve", "beta, zone$, length, fitted[dyn/cm]", false);
    mesopin_status status = crust_from(options, &zones, forces_are_read ? report : NULL);
    if (!status)
        status = forces_are_read ? read_forces(options, &rows) : compute_forces(options, e, &rows, &forces);
    status = status ? status : fit_zones(options, &rows, &zones, report);
    for (size_t i = 0; mesopin_table_note(forces, i); i++)
        table_note(report, "%s", mesopin_table_note(forces, i));
    table_prefer_numbers(report, "zone");
    table_prefer_numbers(points, "zone");
    table_prefer_numbers(curve, "zone");
    table_set_artist(report, draw_fit, NULL, 0);
    mesopin_table_destroy(forces);
    free(rows.items);
    free(zones.items);
    return status;
}
