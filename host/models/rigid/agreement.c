#include "models/rigid/agreement.h"

#include "base/array.h"
#include "base/error.h"

static mesopin_status compare(const backend *tried, const batch *got, const batch *wanted)
{
    const scene *s = got->setting;
    const count_record *found = got->records, *right = wanted->records;
    for (size_t i = 0; i < got->count; i++) {
        const query *q = query_at(&rigid_model, got, i);
        count_record b = right[i], a = b;
        record_take_extremes(&a, &found[i], q);
        a.mean = q->skip_mean ? b.mean : found[i].mean;
        if (!same_record(&a, &b))
            return fail(
                MESOPIN_DEVICE_ERROR,
                "%s disagrees with the CPU at length %.17g, radius %.17g, theta %.17g, phi %.17g, window "
                "%.17g, "
                "step %.17g, eta %g, lattice %d: mean %.10g, max %d in %d clusters, min %d in %d, against "
                "%.10g, %d in %d, %d in %d. Use another --backend, and report this",
                tried->description, q->length, q->radius, q->theta, q->phi, s->window, s->step, s->eta,
                s->lattice, a.mean, a.max.count, a.max.clusters, a.min.count, a.min.clusters, b.mean,
                b.max.count, b.max.clusters, b.min.count, b.min.clusters);
    }
    return MESOPIN_OK;
}

mesopin_status agreement_check(backend *tried, backend *trusted, const scene *s, const query *queries,
                               size_t count)
{
    count_record *records = calloc(2 * count + 1, sizeof *records);
    if (!records)
        return no_memory();
    batch got = {s, queries, records, count}, wanted = {s, queries, records + count, count};
    mesopin_status status = tried->count(tried, &got, NULL);
    status = status ? status : trusted->count(trusted, &wanted, NULL);
    status = status ? status : compare(tried, &got, &wanted);
    free(records);
    return status;
}

/* Each of the cases runs in each of the scenes. */
static mesopin_status check_cases(backend *tried, bool by_reference, const scene *scenes, size_t scene_count,
                                  const query *cases, size_t count)
{
    backend *trusted = NULL;
    mesopin_status status = by_reference ? reference_open(&trusted) : cpu_open(&(backend_choice){0}, &trusted);
    for (size_t i = 0; i < scene_count && !status; i++)
        status = agreement_check(tried, trusted, &scenes[i], cases, count);
    backend_close(trusted);
    return status;
}

mesopin_status agreement_check_quick(backend *tried)
{
    static const scene scenes[] = {{1.6, 0.025, 0.3, LATTICE_BCC}, {3, 0.13, 0.3, LATTICE_RANDOM}};
    static const query cases[] = {{60, 0.6, 39.5, 152, 7, true},
                                  {8, 0.5, 0, 0, 7, false},
                                  {20, 2.2, 90, 23.4, 7, false, {[MINIMUM] = true}},
                                  {12, 0.2, 71, 11, 7, false}};
    return check_cases(tried, false, scenes, COUNT_OF(scenes), cases, COUNT_OF(cases));
}

mesopin_status agreement_check_thorough(backend *tried)
{
    static const scene scenes[] = {
        {8, 0.025, 0.5, LATTICE_BCC}, {5, 0.07, 0, LATTICE_FCC}, {6, 0.08, 0.25, LATTICE_RANDOM}};
    static const query cases[] = {
        {200, 0.204, 0, 0, 3, false},         {1000, 0.504, 39.555, 151.962, 3, false},
        {1000, 0.504, 78.9, 178.5, 3, true},  {300, 0.289, 90, 23.4, 3, false},
        {30, 3.1, 136.952, 91.825, 3, false}, {20, 0.15, 136.686, 0.758, 3, false}};
    return check_cases(tried, true, scenes, COUNT_OF(scenes), cases, COUNT_OF(cases));
}
