#include "average/average.h"

#include "base/error.h"

/* Stopping earlier would trust an error from a sample that has not yet met the ridges. */
enum { FIRST_ROUND = 4 * STRATA, FIRST_UNIFORM_ROUND = 8 * STRATA, QUERIES_AT_ONCE = 1 << 15 };

/* f~'s spread over its mean, assumed for the time left until there is a sample. */
#define TYPICAL_SPREAD 0.6

geometry *averager_find(const averager *self, double length, double radius)
{
    for (geometry *g = self->geometries.items; g && g < self->geometries.items + self->geometries.count; g++)
        if (g->length == length && g->radius == radius)
            return g;
    return NULL;
}

static mesopin_status find_sampler(averager *self, double length, size_t *index)
{
    for (*index = 0; *index < self->samplers.count; ++*index)
        if (self->samplers.items[*index].length == length)
            return MESOPIN_OK;
    if (!array_push(&self->samplers, (sampler){0}))
        return no_memory();
    const average_rule *rule = &self->rule;
    return sampler_start(&self->samplers.items[*index], rule->sampling, &rule->setting, length, rule->seed);
}

mesopin_status averager_add(averager *self, double length, double radius, regime pinning)
{
    geometry *known = averager_find(self, length, radius), fresh = {.length = length, .radius = radius};
    if (known) {
        known->watched[pinning] = true;
        return MESOPIN_OK;
    }
    if (self->geometries.count == MAX_GEOMETRIES)
        return bad_input("a run may compute at most %d pairs of length and radius: split it", MAX_GEOMETRIES);
    fresh.watched[pinning] = true;
    mesopin_status status = query_check(&self->rule.setting, &(query){.length = length, .radius = radius});
    status = status ? status : find_sampler(self, length, &fresh.sampler);
    return status || array_push(&self->geometries, fresh) ? status : no_memory();
}

series averager_series(const averager *self, const geometry *g, regime pinning, quantity which)
{
    return (series){&self->samplers.items[g->sampler],
                    g->records.items,
                    g->records.count,
                    self->rule.realisations,
                    self->rule.setting.window,
                    pinning,
                    which};
}

average averager_result(const averager *self, const geometry *g, regime pinning)
{
    average result = {.orientations = g->records.count};
    for (quantity which = 0; which < QUANTITIES; which++) {
        series s = averager_series(self, g, pinning, which);
        result.mean[which] = series_mean(&s);
        result.error[which] = series_error(&s);
    }
    return result;
}

static size_t first_round(const averager *self)
{
    return self->rule.sampling == SAMPLING_UNIFORM ? FIRST_UNIFORM_ROUND : FIRST_ROUND;
}

size_t averager_need(const averager *self, const geometry *g)
{
    const average_rule *rule = &self->rule;
    if (rule->sampling == SAMPLING_REGULAR)
        return self->samplers.items[g->sampler].draws.count;
    if (rule->orientations)
        return rule->orientations;
    if (g->records.count < first_round(self))
        return (size_t)fmax((double)first_round(self), pow(TYPICAL_SPREAD / rule->tolerance, 2));
    double excess = 1;
    for (regime pinning = 0; pinning < REGIMES; pinning++) {
        series s = averager_series(self, g, pinning, F_TILDE);
        if (g->watched[pinning])
            excess = fmax(excess, series_covariance(&s, &s) / pow(rule->tolerance * series_mean(&s), 2));
    }
    return (size_t)fmin(ceil((double)g->records.count * excess), MAX_ORIENTATIONS);
}

size_t averager_next(const averager *self, size_t have, size_t need)
{
    if (need <= have)
        return have;
    if (self->rule.orientations || self->rule.sampling == SAMPLING_REGULAR)
        return need;
    if (have < first_round(self))
        return first_round(self);
    /* One rare value can inflate the need, so it is looked at again before the sample has doubled. */
    return ((need < 2 * have ? need : 2 * have) + STRATA - 1) / STRATA * STRATA;
}

typedef struct {
    query asked;
    mesopin_record *answer;
} errand;
typedef ARRAY(errand) errand_array;

static int by_orientation(const void *a, const void *b)
{
    const query *p = a, *q = b;
    if (p->phi != q->phi)
        return compare_doubles(&p->phi, &q->phi);
    if (p->theta != q->theta)
        return compare_doubles(&p->theta, &q->theta);
    return p->radius != q->radius ? compare_doubles(&p->radius, &q->radius)
                                  : compare_doubles(&p->length, &q->length);
}

static mesopin_status run_errands(const scene *s, engine *e, errand_array *errands)
{
    qsort(errands->items, errands->count, sizeof *errands->items, by_orientation);
    query *queries = malloc(errands->count * sizeof *queries);
    batch work = {s, queries, malloc(errands->count * sizeof(mesopin_record)), errands->count};
    mesopin_status status = queries && work.records ? MESOPIN_OK : no_memory();
    for (size_t i = 0; i < work.count && !status; i++) {
        queries[i] = errands->items[i].asked;
        e->cost_ahead = fmax(e->cost_ahead - query_cost(s, queries[i].length, queries[i].radius), 0);
    }
    status = status ? status : engine_count(e, &work);
    for (size_t i = 0; i < work.count && !status; i++)
        *errands->items[i].answer = work.records[i];
    free(queries);
    free(work.records);
    return status;
}

static mesopin_status list_errands(averager *self, geometry *g, size_t end, int threads, errand_array *errands)
{
    const average_rule *rule = &self->rule;
    sampler *source = &self->samplers.items[g->sampler];
    mesopin_status status = sampler_extend(source, end, threads);
    if (!status && !array_reserve(&g->records, end))
        status = no_memory();
    for (size_t i = g->records.count; i < end && !status; i++) {
        u64 seed = lattice_of(rule->setting.lattice)->random ? rule->seed + i % (size_t)rule->realisations : 0;
        query q = {g->length,
                   g->radius,
                   source->draws.items[i].theta,
                   source->draws.items[i].phi,
                   seed,
                   mean_comes_from_areas(&rule->setting, g->length, g->radius),
                   {[MAXIMUM] = !g->watched[NUCLEAR], [MINIMUM] = !g->watched[INTERSTITIAL]}};
        if (!array_push(errands, ((errand){q, &g->records.items[i]})))
            status = no_memory();
    }
    return status;
}

static size_t slice_end(const geometry *g, size_t slice)
{
    return g->wanted < g->records.count + slice ? g->wanted : g->records.count + slice;
}

/* Draws one pool of what the next round may want, while the back end counts this one. */
static bool draw_ahead(void *context)
{
    averager *self = context;
    for (const geometry *g = self->geometries.items; g < self->geometries.items + self->geometries.count; g++) {
        sampler *source = &self->samplers.items[g->sampler];
        size_t foreseen = g->foreseen < 2 * g->wanted ? g->foreseen : 2 * g->wanted;
        if (source->draws.count < foreseen)
            return !sampler_extend(source, source->draws.count + 1, 1);
    }
    return false;
}

mesopin_status averager_compute(averager *self, engine *e)
{
    geometry *all = self->geometries.items;
    size_t count = self->geometries.count, slice = QUERIES_AT_ONCE / (count + 1) + 1;
    errand_array errands = {0};
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < count; i++)
        all[i].foreseen = averager_need(self, &all[i]);
    e->meanwhile = (side_work){draw_ahead, self};
    do {
        errands.count = 0;
        for (size_t i = 0; i < count && !status; i++)
            status = list_errands(self, &all[i], slice_end(&all[i], slice), e->choice.threads, &errands);
        if (!status && errands.count)
            status = run_errands(&self->rule.setting, e, &errands);
        for (size_t i = 0; i < count && !status; i++)
            all[i].records.count = slice_end(&all[i], slice);
    } while (!status && errands.count);
    e->meanwhile = (side_work){0};
    free(errands.items);
    return status;
}

double averager_cost_left(const averager *self)
{
    double cost = 0;
    for (size_t i = 0; i < self->geometries.count; i++) {
        const geometry *g = &self->geometries.items[i];
        cost += fmax((double)averager_need(self, g) - (double)g->records.count, 0) *
                query_cost(&self->rule.setting, g->length, g->radius);
    }
    return cost;
}

mesopin_status averager_run(averager *self, engine *e)
{
    double later = e->cost_ahead;
    for (;;) {
        double cost = averager_cost_left(self);
        e->cost_ahead = later + cost;
        for (size_t i = 0; i < self->geometries.count; i++) {
            geometry *g = &self->geometries.items[i];
            g->wanted = averager_next(self, g->records.count, averager_need(self, g));
        }
        mesopin_status status = cost > 0 ? averager_compute(self, e) : MESOPIN_OK;
        if (status || cost == 0)
            return status;
    }
}

void averager_free(averager *self)
{
    for (size_t i = 0; i < self->geometries.count; i++)
        free(self->geometries.items[i].records.items);
    for (size_t i = 0; i < self->samplers.count; i++)
        sampler_free(&self->samplers.items[i]);
    free(self->geometries.items);
    free(self->samplers.items);
}
