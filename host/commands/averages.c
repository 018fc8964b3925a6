#include "commands/averages.h"

#include "base/text.h"

enum { MOST_ANNOUNCED = 3 };

mesopin_status averages_start(averages *self, mesopin_options *options)
{
    *self = (averages){0};
    const average_rule *rule = &self->computed.rule;
    mesopin_status status = rule_from(options, &self->computed.rule);
    if (status || !option_is_on(options, OPT_ATLAS))
        return status;
    if (!atlas_suits(&rule->setting) || rule->sampling == SAMPLING_REGULAR)
        return bad_input(
            "the atlas is for the bcc lattice with the default window, step and eta, and no preset: "
            "leave --atlas out to compute with other settings");
    return atlas_open(&self->known);
}

mesopin_status averages_ask(averages *self, double length, double radius, regime pinning)
{
    if (!self->known || !atlas_covers(self->known, length, radius))
        return averager_add(&self->computed, length, radius, pinning);
    self->interpolated++;
    return MESOPIN_OK;
}

mesopin_status averages_ask_all(averages *self, const mesopin_options *options)
{
    const double_array *lengths = option_list(options, OPT_LENGTH), *radii = option_list(options, OPT_RADIUS);
    size_t count = lengths->count * radii->count;
    if (count > MAX_GEOMETRIES)
        return bad_input("%zu lengths and %zu radii make %zu geometries, and the limit is %d: split the run",
                         lengths->count, radii->count, count, MAX_GEOMETRIES);
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < count; i++)
        for (regime pinning = 0; pinning < REGIMES && !status; pinning++)
            if (regime_is_wanted(options, pinning))
                status = averages_ask(self, lengths->items[i / radii->count], radii->items[i % radii->count],
                                      pinning);
    return status;
}

mesopin_status averages_announce(const averages *self, const engine *e)
{
    mesopin_status status = MESOPIN_OK;
    size_t count = self->known ? self->computed.geometries.count : 0;
    for (size_t i = 0; i < count && i <= MOST_ANNOUNCED && !status; i++) {
        const geometry *g = &self->computed.geometries.items[i];
        char note[128];
        if (i < MOST_ANNOUNCED)
            format_into(note, sizeof note, "length %g, radius %g is outside the atlas, and will be computed",
                        g->length, g->radius);
        else
            format_into(note, sizeof note, "and so will %zu more", count - i);
        status = engine_tell(e, 0, note, NULL);
    }
    return status;
}

average averages_get(const averages *self, double length, double radius, regime pinning)
{
    const geometry *g = averager_find(&self->computed, length, radius);
    return g ? averager_result(&self->computed, g, pinning)
             : atlas_average(self->known, length, radius, pinning);
}

void averages_add_notes(const averages *self, mesopin_table *table)
{
    const averager *computed = &self->computed;
    if (self->interpolated)
        table_note(table,
                   "rows with 0 orientations are from the atlas, whatever the tolerance; their errors include "
                   "its measured interpolation error");
    if (computed->rule.sampling == SAMPLING_REGULAR)
        table_note(table,
                   "the preset is inferred from the published numbers. Its regular grid overweights lattice "
                   "planes, and has no standard error");
    for (size_t i = 0; i < computed->geometries.count && !computed->rule.orientations; i++)
        if (computed->geometries.items[i].records.count >= MAX_ORIENTATIONS)
            table_note(table, "length %g, radius %g stopped at the limit of %d orientations",
                       computed->geometries.items[i].length, computed->geometries.items[i].radius,
                       MAX_ORIENTATIONS);
}

void averages_free(averages *self)
{
    averager_free(&self->computed);
    atlas_close(self->known);
}
