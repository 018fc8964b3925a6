#include "average/averager.h"

#include <string.h>

/* The last two bound the memory of a batch, and the time between two reports. */
enum { FEWEST_FOR_AN_ERROR = 4, QUERIES_AT_ONCE = 1 << 15, DRAWS_AT_ONCE = 1 << 12 };

series averager_series(const averager *self, size_t index, int quantity)
{
    const subject *s = &self->subjects.items[index];
    return (series){
        &self->samplers.items[s->sampler], self->kind, self->setting, s->query, s->records.items, s->count,
        self->rule.realisations,           quantity};
}

/* Plain draws meet the tails later than stratified ones. */
static size_t first_round(const averager *self)
{
    return self->kind->first_round * (self->rule.sampling.kind == SAMPLING_UNIFORM ? 2 : 1);
}

/* Called whenever a subject has reached its goal. */
static void set_goal(const averager *self, size_t index)
{
    const average_rule *rule = &self->rule;
    subject *s = &self->subjects.items[index];
    if (rule->sampling.kind == SAMPLING_REGULAR || rule->orientations) {
        s->goal = s->need =
            rule->orientations ? rule->orientations : self->samplers.items[s->sampler].draws.count;
    } else if (s->count == 0) {
        s->goal = first_round(self);
        s->need = (size_t)fmax((double)s->goal, pow(self->kind->typical_spread / rule->tolerance, 2));
    } else {
        series values = averager_series(self, index, 0);
        double size =
            fmax(fabs(series_mean(&values)), self->kind->least_mean ? self->kind->least_mean(s->query) : 0);
        double excess = fmax(1, series_covariance(&values, &values) / pow(rule->tolerance * size, 2));
        s->need = (size_t)fmin(ceil((double)s->count * excess), MAX_ORIENTATIONS);
        /* One rare value can inflate the need, so it is looked at again before the sample has doubled. */
        s->goal = ((s->need < 2 * s->count ? s->need : 2 * s->count) + STRATA - 1) / STRATA * STRATA;
    }
}

static mesopin_status find_sampler(averager *self, double length, size_t *index)
{
    for (*index = 0; *index < self->samplers.count; ++*index)
        if (self->samplers.items[*index].length == length)
            return MESOPIN_OK;
    if (!array_push(&self->samplers, (sampler){0}))
        return no_memory();
    return sampler_start(&self->samplers.items[*index], self->rule.sampling, length);
}

mesopin_status averager_add(averager *self, const void *query, double length)
{
    if (self->subjects.count == MAX_SUBJECTS)
        return bad_input("a run may compute at most %d averages: split it", MAX_SUBJECTS);
    subject fresh = {malloc(self->kind->query_size), length, self->kind->cost(self->setting, query)};
    mesopin_status status = fresh.query ? find_sampler(self, length, &fresh.sampler) : no_memory();
    if (status || !array_push(&self->subjects, fresh)) {
        free(fresh.query);
        return status ? status : no_memory();
    }
    memcpy(fresh.query, query, self->kind->query_size);
    set_goal(self, self->subjects.count - 1);
    return MESOPIN_OK;
}

/* A request is a query, followed by the place for its record. */
typedef ARRAY(char) request_list;

static size_t request_size(const averager *self)
{
    return self->kind->query_size + sizeof(void *);
}

static mesopin_status answer_requests(const averager *self, engine *e, request_list *list)
{
    const model *kind = self->kind;
    size_t size = request_size(self), count = list->count / size, *answered_by = malloc(count * sizeof(size_t));
    if (kind->order)
        qsort(list->items, count, size, kind->order);
    char *queries = malloc(count * kind->query_size);
    batch work = {self->setting, queries, malloc(count * kind->record_size)};
    mesopin_status status = answered_by && queries && work.records ? MESOPIN_OK : no_memory();
    for (size_t i = 0; i < count && !status; i++) {
        char *next = queries + work.count * kind->query_size;
        double cost = kind->cost(self->setting, list->items + i * size);
        if (work.count && kind->widen && kind->widen(next - kind->query_size, list->items + i * size))
            e->cost_done += cost;
        else
            memcpy(next, list->items + i * size, kind->query_size), work.count++;
        answered_by[i] = work.count - 1;
        e->cost_ahead = fmax(e->cost_ahead - cost, 0);
    }
    status = status ? status : engine_count(e, kind, &work);
    for (size_t i = 0; i < count && !status; i++) {
        void *place = NULL;
        memcpy(&place, list->items + i * size + kind->query_size, sizeof place);
        memcpy(place, record_at(kind, &work, answered_by[i]), kind->record_size);
    }
    free(answered_by);
    free(queries);
    free(work.records);
    return status;
}

static mesopin_status list_requests(averager *self, subject *s, size_t end, engine *e, request_list *list)
{
    const model *kind = self->kind;
    sampler *source = &self->samplers.items[s->sampler];
    const monitor watcher = engine_monitor(e);
    mesopin_status status = MESOPIN_OK;
    while (source->draws.count < end && !status) {
        size_t most = source->draws.count + DRAWS_AT_ONCE;
        status = sampler_extend(source, end < most ? end : most, e->choice.threads);
        status = status ? status : monitor_report(&watcher);
    }
    if (!status && (!array_reserve(&s->records, end * kind->record_size) ||
                    !array_reserve(list, list->count + (end - s->count) * request_size(self))))
        status = no_memory();
    for (size_t i = s->count; i < end && !status && list->items; i++, list->count += request_size(self)) {
        char *request = memcpy(list->items + list->count, s->query, kind->query_size);
        void *place = s->records.items + i * kind->record_size;
        const draw *d = &source->draws.items[i];
        u64 seed = self->rule.sampling.seed + i % (size_t)self->rule.realisations;
        kind->aim(self->setting, request, (vortex_draw){d->theta, d->phi, seed, i});
        memcpy(request + kind->query_size, &place, sizeof place);
    }
    return status;
}

/* Draws one pool of what the next round may want, while the back end counts this one. */
static bool draw_ahead(void *context)
{
    averager *self = context;
    for (const subject *s = self->subjects.items; s < array_end(&self->subjects); s++) {
        sampler *source = &self->samplers.items[s->sampler];
        if (source->draws.count < s->need && source->draws.count < 2 * s->wanted)
            return !sampler_extend(source, source->draws.count + 1, 1);
    }
    return false;
}

static size_t slice_end(const subject *s, size_t slice)
{
    return s->wanted < s->count + slice ? s->wanted : s->count + slice;
}

static mesopin_status compute_wanted(averager *self, engine *e)
{
    subject *all = self->subjects.items;
    size_t count = self->subjects.count, slice = QUERIES_AT_ONCE / (count + 1) + 1;
    request_list list = {0};
    mesopin_status status = MESOPIN_OK;
    e->meanwhile = (side_work){draw_ahead, self};
    do {
        list.count = 0;
        for (size_t i = 0; i < count && !status; i++)
            status = list_requests(self, &all[i], slice_end(&all[i], slice), e, &list);
        if (!status && list.count)
            status = answer_requests(self, e, &list);
        for (size_t i = 0; i < count && !status; i++) {
            bool was_short = all[i].count < all[i].goal;
            all[i].count = slice_end(&all[i], slice);
            if (was_short && all[i].count == all[i].goal)
                set_goal(self, i);
        }
    } while (!status && list.count);
    e->meanwhile = (side_work){0};
    free(list.items);
    return status;
}

double averager_cost_left(const averager *self)
{
    double cost = 0;
    for (const subject *s = self->subjects.items; s < array_end(&self->subjects); s++)
        cost += fmax((double)s->need - (double)s->count, s->goal > s->count) * s->cost;
    return cost;
}

/* Neyman's allocation: a subject's orientations go as its spread over the root of its cost, and its need goes
 * as the square of its spread. Returns the cost, and sets *is_all if no subject could take more. */
static double allocate(averager *self, double level, bool *is_all)
{
    double cost = 0;
    *is_all = true;
    for (subject *s = self->subjects.items; s < array_end(&self->subjects); s++) {
        double share = fmax(exp2(floor(log2(level * sqrt((double)s->need / s->cost)))), FEWEST_FOR_AN_ERROR);
        if (self->rule.sampling.kind == SAMPLING_REGULAR)
            share = INFINITY;
        s->wanted = (size_t)fmin(fmax(share, (double)s->count), (double)s->goal);
        cost += (double)(s->wanted - s->count) * s->cost;
        *is_all &= s->wanted == s->goal;
    }
    return cost;
}

mesopin_status averager_step(averager *self, engine *e, double cost)
{
    bool is_all = false;
    for (int level = 0; allocate(self, isinf(cost) ? cost : exp2(level / 4.0), &is_all) < cost && !is_all;)
        level++;
    double later = e->cost_ahead;
    e->cost_ahead += averager_cost_left(self);
    mesopin_status status = compute_wanted(self, e);
    e->cost_ahead = later;
    return status;
}

mesopin_status averager_run(averager *self, engine *e)
{
    mesopin_status status = engine_check_choice(e, self->kind);
    while (!status && averager_cost_left(self) > 0)
        status = averager_step(self, e, INFINITY);
    return status;
}

void averager_free(averager *self)
{
    for (size_t i = 0; i < self->subjects.count; i++) {
        free(self->subjects.items[i].query);
        free(self->subjects.items[i].records.items);
    }
    for (size_t i = 0; i < self->samplers.count; i++)
        sampler_free(&self->samplers.items[i]);
    free(self->subjects.items);
    free(self->samplers.items);
}
