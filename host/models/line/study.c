#include "models/line/study.h"

#include "base/text.h"

/* So many vortices of the guide give its typical force well enough. */
enum { PILOT_VORTICES = 8 };

/* A line that the guide never pinned gets the force of a weak pinning. */
#define LEAST_TYPICAL 1e-3

static regime regime_of_table(const potential *v)
{
    return potential_extreme(v) < 0 ? NUCLEAR : INTERSTITIAL;
}

mesopin_status line_queries_add(const line_choice *choice, line_query q, line_queries *queries)
{
    size_t drags = at_least_one(choice->drags.count), drives = at_least_one(choice->drives.count);
    for (size_t i = 0; i < drags * drives; i++) {
        double drive = choice->drives.count ? choice->drives.items[i % drives] : q.motion.drive;
        line_query own = q;
        own.motion = choice->times;
        own.motion.flow = q.motion.flow;
        own.motion.drag = choice->drags.count ? choice->drags.items[i / drives] : 0;
        own.motion.drive = drive;
        if (queries->count == MAX_AVERAGES)
            return bad_input("the lists make more than %d combinations: split the run", MAX_AVERAGES);
        if (choice->study->check(&choice->setting, &own))
            return MESOPIN_BAD_INPUT;
        if (!array_push(queries, own))
            return no_memory();
    }
    return MESOPIN_OK;
}

mesopin_status line_queries_of_grid(const line_choice *choice, line_queries *queries)
{
    const double sizes[SHAPES][2] = {[SHAPE_PAPER] = {choice->core, choice->wall},
                                     [SHAPE_GAUSSIAN] = {choice->width},
                                     [SHAPE_TABLE] = {1, 1}};
    size_t stiffnesses = choice->stiffnesses.count, count = choice->lengths.count * stiffnesses;
    if (count * choice->shape_count > MAX_AVERAGES / REGIMES)
        return bad_input(
            "the lengths, stiffnesses and potentials make more than %d combinations: split the run",
            MAX_AVERAGES / REGIMES);
    for (size_t i = 0; i < count * choice->shape_count; i++) {
        potential_shape shape = choice->shapes[i / count];
        for (size_t k = 0; k < (shape == SHAPE_TABLE ? 1 : choice->regimes); k++) {
            line_query q = {choice->lengths.items[i % count / stiffnesses],
                            choice->stiffnesses.items[i % stiffnesses],
                            shape,
                            shape == SHAPE_TABLE ? regime_of_table(&choice->setting.own)
                                                 : (regime)(choice->first_regime + k),
                            {sizes[shape][0], sizes[shape][1]}};
            mesopin_status status = line_queries_add(choice, q, queries);
            if (status)
                return status;
        }
    }
    return MESOPIN_OK;
}

line_query line_query_of_zone(const line_choice *choice, const zone *z, double length, potential_shape shape)
{
    /* The Gaussian has the same integral over the plane as the rigid vortex's disc. */
    const double sizes[SHAPES][2] = {[SHAPE_PAPER] = {z->gamma / z->r_ws, z->r_0 / z->r_ws},
                                     [SHAPE_GAUSSIAN] = {z->radius * sqrt(z->e_eff / (2 * z->e_p))},
                                     [SHAPE_TABLE] = {z->r_ws, fabs(z->e_p) / z->e_p_factor}};
    return (line_query){length,
                        zone_rigid_length(z) / 2 * choice->tension_factor / PAPER_TENSION_FACTOR,
                        shape,
                        shape == SHAPE_TABLE ? regime_of_table(&choice->setting.own) : z->pinning,
                        {sizes[shape][0], sizes[shape][1]},
                        .motion = choice->times};
}

/* The same lines, for the study that guides this one. Its settings are fixed, so that its records are shared.
 */
static line_setting guide_setting(line_setting s)
{
    s.by_reference = false, s.force_ratio = 1.02, s.element = 0;
    return s;
}

static line_query guide_query(line_query q)
{
    q.motion = (line_motion){0};
    return q;
}

static bool is_guided(const line_choice *choice, const line_query *q, const line_setting *s,
                      const line_query *cheap)
{
    const line_study *study = choice->study;
    return study->worth_a_guide == 0 || (!study->guide->check(s, cheap) &&
                                         study->solver->kind->cost(&choice->setting, q) >
                                             study->worth_a_guide * study->guide->solver->kind->cost(s, cheap));
}

typedef struct {
    line_setting guide_setting;
    averager all, guide;
} line_averages;

/* Uniform draws do not depend on the length, so all integrals share one sampler. Free it on failure too.
 * `results` is NULL, or says which queries the atlas has answered. */
static mesopin_status ask_all(const line_choice *choice, const line_queries *queries,
                              const line_result *results, line_averages *a)
{
    const line_study *study = choice->study;
    *a = (line_averages){
        guide_setting(choice->setting),
        {study->solver->kind, &choice->setting, choice->rule, study->aim, study->guide ? &a->guide : NULL}};
    if (study->guide)
        a->guide = (averager){study->guide->solver->kind, &a->guide_setting, choice->rule, study->guide->aim};
    mesopin_status status = MESOPIN_OK;
    for (const line_query *q = queries->items; q < array_end(queries) && !status; q++) {
        const line_query cheap = guide_query(*q);
        if (study->guide)
            status =
                averager_add(&a->guide, is_guided(choice, q, &a->guide_setting, &cheap) ? &cheap : NULL, 0);
        status =
            status ? status
                   : averager_add(&a->all, results && results[q - queries->items].is_from_atlas ? NULL : q, 0);
    }
    return status;
}

static void averages_free(line_averages *a)
{
    averager_free(&a->all);
    averager_free(&a->guide);
}

double line_study_cost(const line_choice *choice, const line_queries *queries)
{
    if (choice->is_single)
        return batch_cost(choice->study->solver->kind, &(batch){&choice->setting, queries->items}, 0,
                          queries->count);
    line_averages a;
    double cost = ask_all(choice, queries, NULL, &a) ? 0 : averager_cost_left(&a.all);
    averages_free(&a);
    return cost;
}

static bool take_average(const averager *all, size_t index, line_result *r)
{
    double levels[QUANTILES];
    for (int i = 0; i < QUANTILES; i++)
        levels[i] = i / (QUANTILES - 1.0);
    series s = averager_series(all, index, 0);
    r->vortices = s.count, r->guides = all->guide ? all->guide->integrals.items[index].count : 0;
    for (; s.quantity < LINE_QUANTITIES && s.count; s.quantity++) {
        /* Shares stay plain, so that they are 0 exactly where nothing happened. */
        bool is_force = s.quantity == THRESHOLD || s.quantity == REPINNING;
        mean_and_error found = is_force || s.quantity == FRICTION || s.quantity == TRANSPORT
                                   ? averager_mean(all, index, s.quantity)
                                   : (mean_and_error){series_mean(&s), series_error(&s)};
        r->mean[s.quantity] = found.mean, r->error[s.quantity] = found.error;
        if (s.quantity == THRESHOLD)
            r->spread = series_error(&s) * sqrt((double)s.count);
        if (is_force && !series_quantiles(&s, levels, QUANTILES, r->quantiles[s.quantity == REPINNING]))
            return false;
    }
    return true;
}

static mesopin_status look_up_all(const line_choice *choice, size_t count, engine *e, line_result *results)
{
    size_t outside = 0;
    char first[128] = "";
    for (line_result *r = results; choice->known && r < results + count; r++)
        if (!(r->is_from_atlas = choice->study->look_up(choice->known, &choice->setting, r)) && !outside++)
            format_into(first, sizeof first,
                        "the potential %s, with these settings, length %g and stiffness %.3g,",
                        potential_name(choice, r->asked.shape), r->asked.length, r->asked.stiffness);
    return atlas_tell_outside(e, outside, first);
}

static mesopin_status run_averages(const line_choice *choice, const line_queries *queries, engine *e,
                                   line_result *results)
{
    line_averages a;
    mesopin_status told = look_up_all(choice, queries->count, e, results),
                   status = ask_all(choice, queries, results, &a);
    status = status ? status : told;
    status = status ? status : averager_run(&a.all, e);
    for (size_t i = 0; i < queries->count && (!status || status == MESOPIN_CANCELLED); i++)
        status = results[i].is_from_atlas || take_average(&a.all, i, &results[i]) ? status : no_memory();
    averages_free(&a);
    return status;
}

static mesopin_status run_singles(const line_choice *choice, size_t count, engine *e, line_result *results)
{
    const model *kind = choice->study->solver->kind;
    line_query *queries = calloc(count, sizeof *queries);
    const batch work = {&choice->setting, queries, calloc(count, kind->record_size), count};
    mesopin_status status = queries && work.records ? engine_check_choice(e, kind) : no_memory();
    for (size_t i = 0; i < count && !status; i++)
        queries[i] = results[i].asked;
    status = status ? status : engine_count(e, kind, &work);
    for (size_t i = 0; i < count && !status; i++) {
        results[i].vortices = 1, results[i].spread = NAN;
        for (int which = 0; which < LINE_QUANTITIES; which++) {
            results[i].mean[which] = kind->sample(work.setting, &queries[i], record_at(kind, &work, i), which);
            results[i].error[which] = NAN;
        }
    }
    free(queries);
    free(work.records);
    return status;
}

/* Each result shows the times of a typical vortex. */
static mesopin_status run_prepared(const line_choice *choice, const line_queries *queries, engine *e,
                                   line_results *results)
{
    const model *kind = choice->study->solver->kind;
    if (!queries->count)
        return MESOPIN_OK;
    if (!array_reserve(results, results->count + queries->count))
        return no_memory();
    line_result *fresh = results->items + results->count;
    for (size_t i = 0; i < queries->count; i++) {
        fresh[i] = (line_result){queries->items[i]};
        if (kind->tailor)
            kind->tailor(&choice->setting, &fresh[i].asked, NAN);
    }
    results->count += queries->count;
    return choice->is_single ? run_singles(choice, queries->count, e, fresh)
                             : run_averages(choice, queries, e, fresh);
}

mesopin_status line_prepare(const line_choice *choice, line_queries *queries, engine *e)
{
    if (!choice->study->guide || choice->study->worth_a_guide > 0 || !queries->count ||
        queries->items->motion.typical > 0)
        return MESOPIN_OK;
    line_choice pilot = *choice;
    pilot.study = choice->study->guide;
    pilot.setting = guide_setting(choice->setting);
    pilot.rule.orientations = PILOT_VORTICES;
    line_queries lines = {0};
    line_results found = {0};
    mesopin_status status = array_reserve(&lines, queries->count) ? MESOPIN_OK : no_memory();
    for (const line_query *q = queries->items; q < array_end(queries) && !status; q++) {
        lines.items[lines.count] = guide_query(*q);
        status = pilot.study->check(&pilot.setting, &lines.items[lines.count++]);
    }
    /* Until the force is known, the expensive work can only be guessed at. */
    enum { COST_OVER_PILOT = 100 };
    double later = e->cost_ahead;
    e->cost_ahead += status ? 0 : COST_OVER_PILOT * line_study_cost(&pilot, &lines);
    e->is_guiding = true;
    status = status ? status : run_prepared(&pilot, &lines, e, &found);
    e->is_guiding = false;
    e->cost_ahead = later;
    for (size_t i = 0; i < found.count && !status; i++) {
        queries->items[i].motion.typical = fmax(found.items[i].mean[THRESHOLD], LEAST_TYPICAL);
        status = choice->study->check(&choice->setting, &queries->items[i]);
    }
    free(lines.items);
    free(found.items);
    return status;
}

mesopin_status line_study_run(const line_choice *choice, line_queries *queries, engine *e,
                              line_results *results)
{
    mesopin_status status = line_prepare(choice, queries, e);
    return status ? status : run_prepared(choice, queries, e, results);
}
