#include "inputs/profile.h"

#include "models/rigid/estimator.h"
#include "physics/published.h"

mesopin_status forces_published(saved_forces *rows)
{
    for (const published_force *p = published_forces; p < published_forces + PUBLISHED_FORCES; p++) {
        saved_force f = {published_zone(p->beta, p->zone), "", p->length, p->force, p->sigma, NAN, NAN};
        f.layer.superfluid = f.layer.gap = NAN;
        if (!array_push(rows, f))
            return no_memory();
    }
    return MESOPIN_OK;
}

static int by_density(const void *a, const void *b)
{
    const saved_force *p = a, *q = b;
    if (p->of != q->of)
        return p->of < q->of ? -1 : 1;
    return p->layer.density != q->layer.density ? compare_doubles(&p->layer.density, &q->layer.density)
                                                : p->line - q->line;
}

static bool is_chosen(const profile_choice *choice, const saved_force *f)
{
    return (isnan(choice->length) || f->length == choice->length) &&
           (isnan(choice->beta) || f->layer.beta == choice->beta) &&
           (isnan(choice->drag) || f->drag == choice->drag) &&
           (!choice->gap || !*f->layer.gap_model || same_word(f->layer.gap_model, file_name_of(choice->gap))) &&
           (!choice->potential || same_word(f->potential, file_name_of(choice->potential)));
}

mesopin_status profile_rows(const profile_choice *choice, saved_forces *rows, mesopin_table *report)
{
    bool published = same_word(choice->source.path, "published");
    if (published && choice->source.where)
        return bad_input("--where is for a saved result: pick a published profile with --length and --beta");
    mesopin_status status =
        published ? forces_published(rows) : forces_read(choice->source, report, true, rows);
    size_t kept = 0;
    double chained = 0;
    for (size_t i = 0; i < rows->count && !status; i++)
        if (is_chosen(choice, &rows->items[i]))
            chained = fmax(chained, (rows->items[kept++] = rows->items[i]).chained);
    rows->count = kept;
    if (!status && !kept)
        return published
                   ? bad_input("the published profiles are of the rigid vortex, for --length " PUBLISHED_LENGTHS
                               " and --beta 1 or 3: for others, give --profile a table from `mesopin force`")
                   : bad_input(
                         "%s has no row with the --length, --beta, --potential, --drag and --gap asked for",
                         choice->source.path);
    if (!status && choice->gap && !*rows->items->layer.gap_model)
        table_note(report,
                   "--gap has no effect on which rows are taken, as the profile has no column gap_model");
    if (published)
        table_note(report,
                   "the profile is the published one for L = %g and beta = %g, with its sigma as force_err",
                   choice->length, choice->beta);
    if (chained >= MUCH_CHAINING && !table_warns_of(report, "orientations chain"))
        table_warn(report,
                   "in one zone of the profile %.0f%% of the orientations chain, so the window sets its force",
                   100 * chained);
    return status;
}

/* `outward` is 1 at the dense end and -1 at the thin one. */
static mesopin_status end_density(profile_end end, const saved_force *row, double outward, double *density)
{
    *density = row->force == 0 && !end.is_given ? row->layer.density : end.density;
    double beyond = outward * (*density - row->layer.density);
    if (beyond < 0 || (beyond == 0 && row->force > 0))
        return bad_input(
            "the profile reaches %g g/cm3, but --%s-density is %g: move that past the profile's end",
            row->layer.density, outward > 0 ? "core" : "drip", *density);
    return MESOPIN_OK;
}

static mesopin_status build(const profile_choice *choice, const saved_forces *rows, double errors,
                            pinning_profile *p)
{
    const saved_force *first = rows->items, *last = first + rows->count - 1;
    double core = 0;
    mesopin_status status = end_density(choice->drip, first, -1, &p->drip_density);
    status = status ? status : end_density(choice->core, last, 1, &core);
    bool ok = status || p->drip_density == first->layer.density || pinning_add(p, p->drip_density, 0);
    for (const saved_force *f = first; f <= last && ok && !status; f++) {
        if (f > first && f->layer.density == f[-1].layer.density)
            return bad_input(
                "%s, lines %d and %d: two forces at one density, and no column of an input tells them "
                "apart. Pick one with --where, or remove a row",
                choice->source.path, f[-1].line, f->line);
        ok = pinning_add(p, f->layer.density, f->force + (f->force > 0 && errors > 0 ? errors * f->error : 0));
    }
    if (status)
        return status;
    return ok && (core == last->layer.density || pinning_add(p, core, 0)) ? pinning_finish(p) : no_memory();
}

size_t forces_sort(saved_forces *rows)
{
    size_t cases = 0;
    if (rows->count)
        qsort(rows->items, rows->count, sizeof *rows->items, by_density);
    for (size_t i = 0; i < rows->count; i++)
        cases += i == 0 || rows->items[i].of != rows->items[i - 1].of;
    return cases;
}

saved_forces case_at(const saved_forces *rows, saved_force *first)
{
    saved_forces own = {first};
    while (first + own.count < array_end(rows) && first[own.count].of == first->of)
        own.count++;
    return own;
}

bool case_pins(const saved_forces *rows)
{
    for (size_t i = 0; i < rows->count; i++)
        if (rows->items[i].force > 0)
            return true;
    return false;
}

mesopin_status profile_of(const profile_choice *choice, const saved_forces *rows, pinning_profile *p,
                          pinning_profile *raised)
{
    *p = *raised = (pinning_profile){.between = choice->between};
    bool has_errors = true;
    for (size_t i = 0; i < rows->count; i++)
        has_errors &= rows->items[i].force == 0 || !isnan(rows->items[i].error);
    mesopin_status status = build(choice, rows, 0, p);
    return status || !has_errors ? status : build(choice, rows, 1, raised);
}
