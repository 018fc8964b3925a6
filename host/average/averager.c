#include "average/averager.h"

#include "average/control.h"
#include "base/magnitude.h"

#include <string.h>

/* The last two bound the memory of a batch, and the time between two reports. */
enum { FEWEST_FOR_AN_ERROR = 4, QUERIES_AT_ONCE = 1 << 15, DRAWS_AT_ONCE = 1 << 12 };

/* A model that needs a guide is expensive, so its rounds grow in steps of only so many draws. */
enum { GUIDED_ROUND = 8 };

/* The guide is cheap, so it takes more than seems enough, which saves a round. */
#define GUIDE_MARGIN 1.25

series averager_series(const averager *self, size_t index, int quantity)
{
    const integral *s = &self->integrals.items[index];
    return (series){
        &self->samplers.items[s->sampler], self->kind, self->setting, s->query, s->records.items, s->count,
        self->rule.realisations,           quantity};
}

/* Plain draws meet the tails later than stratified ones. Where rare values matter, there must be so many that
 * one more, of a few times the mean, would leave the result within the tolerance. */
static size_t first_round(const averager *self)
{
    enum { RARE_OVER_MEAN = 3 };
    double usual = (double)self->kind->first_round * (self->rule.sampling.kind == SAMPLING_UNIFORM ? 2 : 1),
           for_rare = self->aim.rare ? STRATA * ceil(RARE_OVER_MEAN / self->rule.tolerance / STRATA) : 0;
    return (size_t)fmin(fmax(usual, for_rare), MAX_ORIENTATIONS);
}

static integral *guide_of(const averager *self, size_t index)
{
    return self->guide && self->guide->integrals.items[index].query ? &self->guide->integrals.items[index]
                                                                    : NULL;
}

static controlled_mean with_guide(const averager *self, size_t index, int quantity)
{
    const series costly = averager_series(self, index, quantity),
                 cheap = averager_series(self->guide, index, self->guide->aim.quantity);
    return control(&costly, &cheap);
}

/* Where some draws are exactly 0, as for pinned vortices, the sample may have missed a few that are not. */
static double room_for_rare(const averager *self, size_t index, int quantity)
{
    const series chief = averager_series(self, index, self->aim.quantity);
    for (size_t i = 0; i < chief.count && self->aim.rare; i++)
        if (series_value(&chief, i) == 0)
            return self->aim.rare[quantity] / (double)chief.count;
    return 0;
}

mean_and_error averager_mean(const averager *self, size_t index, int quantity)
{
    const series s = averager_series(self, index, quantity);
    const integral *guide = guide_of(self, index);
    double rare = room_for_rare(self, index, quantity);
    if (!guide || guide->count <= s.count)
        return (mean_and_error){series_mean(&s), magnitude(series_error(&s), rare)};
    controlled_mean found = with_guide(self, index, quantity);
    return (mean_and_error){found.mean, sqrt(found.unexplained / (double)s.count +
                                             found.explained / (double)guide->count + rare * rare)};
}

static size_t whole_rounds(double count, size_t round)
{
    return (size_t)ceil(fmin(count, MAX_ORIENTATIONS) / (double)round) * round;
}

/* The variance that the tolerance allows, or infinity if the integral meets it. */
static double variance_to_reach(const averager *self, size_t index, double *variance)
{
    const series values = averager_series(self, index, self->aim.quantity);
    mean_and_error now = averager_mean(self, index, values.quantity);
    double least = self->aim.least_mean ? self->aim.least_mean(values.query) : 0,
           allowed = pow(self->rule.tolerance * fmax(fabs(now.mean), least), 2);
    *variance = self->rule.realisations > 1 ? series_covariance(&values, &values) : now.error * now.error;
    return *variance > allowed ? allowed : INFINITY;
}

/* One rare value can inflate the need, so it is looked at again before the sample has doubled. */
static void aim_for(integral *s, double need, size_t round)
{
    s->need = (size_t)fmin(fmax(ceil(need), (double)s->count), MAX_ORIENTATIONS);
    s->goal = whole_rounds(fmin((double)s->need, 2 * (double)s->count), round);
}

/* The two counts have the ratio that costs least, unless fewer of the guide's will do. */
static void set_guided_goals(const averager *self, size_t index, double variance, double allowed)
{
    integral *s = &self->integrals.items[index], *guide = guide_of(self, index);
    controlled_mean found = with_guide(self, index, self->aim.quantity);
    double ratio = cheap_draws_for_each(found, s->cost / guide->cost), enough = INFINITY;
    if (!self->rule.orientations) {
        bool is_in_ratio = ratio * (double)s->count <= (double)guide->count;
        double need =
            (found.unexplained + found.explained / fmax(ratio, (double)guide->count / (double)s->count)) /
            allowed;
        aim_for(s, fmax(need, is_in_ratio ? (double)s->count * variance / allowed : 0), GUIDED_ROUND);
        double left = allowed - found.unexplained / (double)s->goal;
        enough = left > 0 ? GUIDE_MARGIN * fmax(found.explained / left, (double)guide->count) : INFINITY;
    }
    size_t goal = ratio > 1 ? whole_rounds(fmin(ratio * (double)s->goal, enough), GUIDED_ROUND) : 0;
    guide->goal = (size_t)fmax((double)goal, fmax((double)s->goal, (double)guide->count));
    guide->need = (size_t)((double)guide->goal * fmax((double)s->need / (double)s->goal, 1));
}

static void set_first_goal(const averager *self, size_t index)
{
    const average_rule *rule = &self->rule;
    integral *s = &self->integrals.items[index], *guide = guide_of(self, index);
    if (rule->sampling.kind == SAMPLING_REGULAR || rule->orientations) {
        s->goal = s->need =
            rule->orientations ? rule->orientations : self->samplers.items[s->sampler].draws.count;
    } else {
        s->goal = first_round(self);
        s->need = (size_t)fmax((double)s->goal, pow(self->kind->typical_spread / rule->tolerance, 2));
    }
    if (guide)
        guide->goal = s->goal, guide->need = s->need;
}

/* Called whenever an integral and its guide have reached their goals. */
static void set_next_goal(const averager *self, size_t index)
{
    integral *s = &self->integrals.items[index], *guide = guide_of(self, index);
    bool is_fixed = self->rule.sampling.kind == SAMPLING_REGULAR || self->rule.orientations;
    double variance = 0, allowed = is_fixed ? 0 : variance_to_reach(self, index, &variance);
    s->need = s->count;
    if (guide)
        guide->need = guide->count;
    if (guide && isfinite(allowed))
        set_guided_goals(self, index, variance, allowed);
    else if (!is_fixed && isfinite(allowed))
        aim_for(s, (double)s->count * variance / allowed, STRATA);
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
    if (self->integrals.count == MAX_AVERAGES)
        return bad_input("a run may compute at most %d averages: split it", MAX_AVERAGES);
    if (!query)
        return array_push(&self->integrals, (integral){0}) ? MESOPIN_OK : no_memory();
    integral fresh = {malloc(self->kind->query_size), length, self->kind->cost(self->setting, query)};
    mesopin_status status = fresh.query ? find_sampler(self, length, &fresh.sampler) : no_memory();
    if (status || !array_push(&self->integrals, fresh)) {
        free(fresh.query);
        return status ? status : no_memory();
    }
    memcpy(fresh.query, query, self->kind->query_size);
    set_first_goal(self, self->integrals.count - 1);
    return MESOPIN_OK;
}

/* A request is a query, followed by whose it is. */
typedef ARRAY(char) request_list;
typedef struct {
    integral *of;
    size_t index;
} request_owner;

static size_t request_size(const averager *self)
{
    return self->kind->query_size + sizeof(request_owner);
}

static request_owner owner_of(const void *request, const model *kind)
{
    request_owner owner;
    memcpy(&owner, (const char *)request + kind->query_size, sizeof owner);
    return owner;
}

/* An integral ends before its first request that was not finished. */
static mesopin_status answer_requests(const averager *self, engine *e, request_list *list)
{
    const model *kind = self->kind;
    size_t size = request_size(self), count = list->count / size, *answered_by = malloc(count * sizeof(size_t));
    if (kind->order)
        qsort(list->items, count, size, kind->order);
    char *queries = malloc(count * kind->query_size);
    batch work = {self->setting, queries, malloc(count * kind->record_size),
                  .finished = calloc(count, sizeof(bool))};
    bool has_room = answered_by && queries && work.records && work.finished;
    for (size_t i = 0; i < count && has_room; i++) {
        char *next = queries + work.count * kind->query_size;
        double cost = owner_of(list->items + i * size, kind).of->cost;
        if (work.count && kind->widen && kind->widen(next - kind->query_size, list->items + i * size))
            e->cost_done += cost;
        else
            memcpy(next, list->items + i * size, kind->query_size), work.count++;
        answered_by[i] = work.count - 1;
        e->cost_ahead = fmax(e->cost_ahead - cost, 0);
    }
    mesopin_status status = has_room ? engine_count(e, kind, &work) : no_memory();
    for (size_t i = 0; i < count; i++) {
        request_owner owner = owner_of(list->items + i * size, kind);
        if (has_room && work.finished[answered_by[i]])
            memcpy(owner.of->records.items + owner.index * kind->record_size,
                   record_at(kind, &work, answered_by[i]), kind->record_size);
        else if (owner.index < owner.of->wanted)
            owner.of->wanted = owner.index;
    }
    free(answered_by);
    free(queries);
    free(work.records);
    free(work.finished);
    return status;
}

static mesopin_status make_room(averager *self, integral *s, size_t end, engine *e)
{
    sampler *source = &self->samplers.items[s->sampler];
    const monitor watcher = engine_monitor(e);
    mesopin_status status = MESOPIN_OK;
    while (source->draws.count < end && !status) {
        size_t most = source->draws.count + DRAWS_AT_ONCE;
        status = sampler_extend(source, end < most ? end : most, e->choice.threads);
        status = status ? status : monitor_report(&watcher);
    }
    return status || array_reserve(&s->records, end * self->kind->record_size) ? status : no_memory();
}

static mesopin_status add_request(const averager *self, size_t which, size_t index, request_list *list)
{
    const model *kind = self->kind;
    const request_owner owner = {&self->integrals.items[which], index};
    if (!array_reserve(list, list->count + request_size(self)) || !list->items)
        return no_memory();
    char *request = memcpy(list->items + list->count, owner.of->query, kind->query_size);
    const draw *d = &self->samplers.items[owner.of->sampler].draws.items[index];
    u64 seed = self->rule.sampling.seed + index % (size_t)self->rule.realisations;
    kind->aim(self->setting, request, (vortex_draw){d->theta, d->phi, seed, index});
    const series guiding =
        guide_of(self, which) ? averager_series(self->guide, which, self->guide->aim.quantity) : (series){0};
    if (kind->tailor)
        kind->tailor(self->setting, request, guiding.count ? series_value(&guiding, index) : NAN);
    memcpy(request + kind->query_size, &owner, sizeof owner);
    list->count += request_size(self);
    return MESOPIN_OK;
}

/* Draws one pool of what the next round may want, while the back end counts this one. */
static bool draw_ahead(void *context)
{
    averager *self = context;
    for (const integral *s = self->integrals.items; s < array_end(&self->integrals); s++) {
        sampler *source = &self->samplers.items[s->sampler];
        if (s->query && source->draws.count < s->need && source->draws.count < 2 * s->wanted)
            return !sampler_extend(source, source->draws.count + 1, 1);
    }
    return false;
}

/* The first slices are short, since a model that orders its queries may leave gaps in one that is stopped. */
static size_t slice_end(const integral *s, size_t slice)
{
    enum { FIRST_SLICE = 1024 };
    return (size_t)fmin((double)s->wanted,
                        (double)s->count + fmin((double)slice, fmax((double)s->count, FIRST_SLICE)));
}

/* The integrals take turns, so that a run that is stopped has something of each. */
static mesopin_status compute_wanted(averager *self, engine *e)
{
    integral *all = self->integrals.items;
    size_t count = self->integrals.count, slice = QUERIES_AT_ONCE / (count + 1) + 1;
    request_list list = {0};
    mesopin_status status = MESOPIN_OK;
    e->meanwhile = (side_work){draw_ahead, self};
    do {
        list.count = 0;
        for (size_t i = 0; i < count && !status; i++)
            status = all[i].wanted > all[i].count ? make_room(self, &all[i], slice_end(&all[i], slice), e)
                                                  : MESOPIN_OK;
        for (size_t k = 0; k < slice * count && !status; k++)
            if (all[k % count].count + k / count < slice_end(&all[k % count], slice))
                status = add_request(self, k % count, all[k % count].count + k / count, &list);
        if (status || !list.count)
            break;
        status = answer_requests(self, e, &list);
        for (size_t i = 0; i < count; i++)
            all[i].count = slice_end(&all[i], slice);
    } while (!status);
    e->meanwhile = (side_work){0};
    free(list.items);
    return status;
}

double averager_cost_left(const averager *self)
{
    double cost = 0;
    for (const averager *part = self; part; part = part->guide)
        for (const integral *s = part->integrals.items; s < array_end(&part->integrals); s++)
            cost += fmax((double)s->need - (double)s->count, s->goal > s->count) * s->cost;
    return cost;
}

static bool is_short(const averager *self, size_t index)
{
    const integral *s = &self->integrals.items[index], *guide = guide_of(self, index);
    return s->count < s->goal || (guide && guide->count < guide->goal);
}

/* Neyman's allocation: an integral's orientations go as its spread over the root of its cost, and its need goes
 * as the square of its spread. Returns the cost, and sets *is_all if no integral could take more. */
static double allocate(averager *self, double level, bool *is_all)
{
    double cost = 0;
    *is_all = true;
    for (integral *s = self->integrals.items; s < array_end(&self->integrals); s++) {
        double share = fmax(exp2(floor(log2(level * sqrt((double)s->need / s->cost)))), FEWEST_FOR_AN_ERROR);
        if (self->rule.sampling.kind == SAMPLING_REGULAR)
            share = INFINITY;
        s->wanted = (size_t)fmin(fmax(share, (double)s->count), (double)s->goal);
        cost += (double)(s->wanted - s->count) * s->cost;
        *is_all &= s->wanted == s->goal;
    }
    return cost;
}

/* The guide goes first. A guided integral then costs what its tailored queries do. */
static mesopin_status compute_guides(averager *self, engine *e)
{
    const model *kind = self->kind;
    for (size_t i = 0; i < self->integrals.count; i++)
        self->guide->integrals.items[i].wanted = self->guide->integrals.items[i].goal;
    void *query = malloc(kind->query_size);
    e->is_guiding = true;
    mesopin_status status = query ? compute_wanted(self->guide, e) : no_memory();
    e->is_guiding = false;
    for (size_t i = 0; i < self->integrals.count && kind->tailor && !status; i++) {
        integral *s = &self->integrals.items[i];
        if (!guide_of(self, i) || s->count == s->goal)
            continue;
        const series guiding = averager_series(self->guide, i, self->guide->aim.quantity);
        s->cost = 1;
        for (size_t k = 0; k < s->goal; k++) {
            kind->tailor(self->setting, memcpy(query, s->query, kind->query_size), series_value(&guiding, k));
            s->cost += kind->cost(self->setting, query) / (double)s->goal;
        }
    }
    free(query);
    return status;
}

mesopin_status averager_step(averager *self, engine *e, double cost)
{
    bool is_all = false;
    for (int level = 0; allocate(self, isinf(cost) ? cost : exp2(level / 4.0), &is_all) < cost && !is_all;)
        level++;
    for (size_t i = 0; i < self->integrals.count; i++)
        self->integrals.items[i].is_short = is_short(self, i);
    double later = e->cost_ahead;
    e->cost_ahead = later + averager_cost_left(self);
    mesopin_status status = self->guide ? compute_guides(self, e) : MESOPIN_OK;
    e->cost_ahead = later + averager_cost_left(self);
    status = status ? status : compute_wanted(self, e);
    for (size_t i = 0; i < self->integrals.count; i++)
        if (self->integrals.items[i].is_short && !is_short(self, i))
            set_next_goal(self, i);
    e->cost_ahead = later;
    return status;
}

mesopin_status averager_run(averager *self, engine *e)
{
    mesopin_status status =
        e->is_dry_run ? engine_dry_run(e, averager_cost_left(self)) : engine_check_choice(e, self->kind);
    while (!status && averager_cost_left(self) > 0)
        status = averager_step(self, e, INFINITY);
    return status;
}

void averager_free(averager *self)
{
    for (size_t i = 0; i < self->integrals.count; i++) {
        free(self->integrals.items[i].query);
        free(self->integrals.items[i].records.items);
    }
    for (size_t i = 0; i < self->samplers.count; i++)
        sampler_free(&self->samplers.items[i]);
    free(self->integrals.items);
    free(self->samplers.items);
}
