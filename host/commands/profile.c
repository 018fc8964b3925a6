#include "commands/profile.h"

#include "io/result_file.h"
#include "physics/published.h"

static int by_density(const void *a, const void *b)
{
    const saved_force *p = a, *q = b;
    return p->density != q->density ? compare_doubles(&p->density, &q->density) : p->line - q->line;
}

static mesopin_status read_rows(mesopin_options *options, saved_forces *rows, mesopin_table *report)
{
    const char *name = option_text(options, OPT_PROFILE);
    bool published = same_word(name, "published");
    mesopin_status status = option_single(options, OPT_LENGTH);
    status = status ? status : option_single(options, OPT_BETA);
    if (published) {
        status = status ? status : option_default(options, OPT_LENGTH, "5000");
        status = status ? status : option_default(options, OPT_BETA, "3");
    }
    status = status ? status : published ? forces_published(rows) : forces_read(name, true, rows);
    double length = option_number(options, OPT_LENGTH), beta = option_number(options, OPT_BETA);
    size_t kept = 0;
    for (size_t i = 0; i < rows->count && !status; i++)
        if ((isnan(length) || rows->items[i].length == length) && (isnan(beta) || rows->items[i].beta == beta))
            rows->items[kept++] = rows->items[i];
    rows->count = kept;
    if (!status && !kept)
        return published ? bad_input("the published profiles are for --length " PUBLISHED_LENGTHS
                                     " and --beta 1 or 3: for "
                                     "others, give --profile a table from `mesopin force`")
                         : bad_input("%s has no row with the --length and --beta asked for", name);
    if (published)
        table_note(
            report,
            "the pinning profile is the published one for L = %g and beta = %g (Seveso et al., table 3), "
            "not one computed by mesopin",
            length, beta);
    return status;
}

/* The force must reach zero at each end. A profile that does so itself sets the default of the end's option. */
static mesopin_status end_density(mesopin_options *options, option_id id, const saved_force *end,
                                  double *density)
{
    mesopin_status status =
        end->force == 0 ? option_default(options, id, number_format(end->density).digits) : MESOPIN_OK;
    *density = option_number(options, id);
    double beyond = id == OPT_DRIP_DENSITY ? end->density - *density : *density - end->density;
    if (!status && (beyond < 0 || (beyond == 0 && end->force > 0)))
        return bad_input("the profile reaches %g g/cm3, but --%s is %g: move that past the profile's end",
                         end->density, option_specs[id].name, *density);
    return status;
}

static mesopin_status build(mesopin_options *options, const saved_forces *rows, pinning_profile *p)
{
    const saved_force *first = rows->items, *last = first + rows->count - 1;
    double core = 0;
    mesopin_status status = end_density(options, OPT_DRIP_DENSITY, first, &p->drip_density);
    status = status ? status : end_density(options, OPT_CORE_DENSITY, last, &core);
    bool ok = status || p->drip_density == first->density || pinning_add(p, p->drip_density, 0);
    for (const saved_force *f = first; f <= last && ok && !status; f++) {
        if (f > first && f->density == f[-1].density)
            return bad_input(
                "%s, lines %d and %d: two forces at one density. Choose a profile with --length and --beta, or "
                "remove a row",
                option_text(options, OPT_PROFILE), f[-1].line, f->line);
        ok = pinning_add(p, f->density, f->force);
    }
    if (status)
        return status;
    return ok && (core == last->density || pinning_add(p, core, 0)) ? pinning_finish(p) : no_memory();
}

mesopin_status profile_from(mesopin_options *options, pinning_profile *p, mesopin_table *report)
{
    saved_forces rows = {0};
    *p = (pinning_profile){.between = (interpolation)option_word(options, OPT_INTERPOLATION)};
    mesopin_status status = read_rows(options, &rows, report);
    if (!status && rows.items) {
        qsort(rows.items, rows.count, sizeof *rows.items, by_density);
        status = build(options, &rows, p);
    }
    free(rows.items);
    return status;
}
