#include "models/line/study.h"

#include "table/doubts.h"

#define COARSE_RATIO 1.05

static regime regime_of_table(const potential *v)
{
    return potential_extreme(v) < 0 ? NUCLEAR : INTERSTITIAL;
}

mesopin_status line_queries_add(const line_choice *choice, line_query q, line_queries *queries)
{
    size_t drags = choice->drags.count ? choice->drags.count : 1,
           drives = choice->drives.count ? choice->drives.count : 1;
    for (size_t i = 0; i < drags * drives; i++) {
        double drive = choice->drives.count ? choice->drives.items[i % drives] : q.motion.drive;
        line_query own = q;
        own.motion = choice->times;
        own.motion.drag = choice->drags.count ? choice->drags.items[i / drives] : 0;
        own.motion.drive = own.motion.scale = drive;
        if (queries->count == MAX_SUBJECTS)
            return bad_input("the lists make more than %d combinations: split the run", MAX_SUBJECTS);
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
    if (count * choice->shape_count > MAX_SUBJECTS / REGIMES)
        return bad_input(
            "the lengths, stiffnesses and potentials make more than %d combinations: split the run",
            MAX_SUBJECTS / REGIMES);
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
                                     [SHAPE_TABLE] = {z->r_ws, fabs(z->e_p)}};
    return (line_query){length,
                        zone_rigid_length(z) / 2 * choice->tension_factor / PAPER_TENSION_FACTOR,
                        shape,
                        shape == SHAPE_TABLE ? regime_of_table(&choice->setting.own) : z->pinning,
                        {sizes[shape][0], sizes[shape][1]}};
}

mesopin_status line_prepare(const line_choice *choice, line_queries *queries, engine *e)
{
    return choice->study->prepare ? choice->study->prepare(choice, queries, e) : MESOPIN_OK;
}

/* Uniform draws do not depend on the length, so all subjects share one sampler. */
static mesopin_status ask_all(const line_choice *choice, const line_queries *queries, averager *all)
{
    *all = (averager){choice->study->solver->kind, &choice->setting, choice->rule};
    mesopin_status status = MESOPIN_OK;
    for (const line_query *q = queries->items; q < array_end(queries) && !status; q++)
        status = averager_add(all, q, 0);
    return status;
}

double line_study_cost(const line_choice *choice, const line_queries *queries)
{
    if (choice->is_single)
        return batch_cost(choice->study->solver->kind, &(batch){&choice->setting, queries->items}, 0,
                          queries->count);
    averager all;
    double cost = ask_all(choice, queries, &all) ? 0 : averager_cost_left(&all);
    averager_free(&all);
    return cost;
}

static mesopin_status run_averages(const line_choice *choice, const line_queries *queries, engine *e,
                                   line_result *results)
{
    averager all;
    double levels[QUANTILES];
    for (int i = 0; i < QUANTILES; i++)
        levels[i] = i / (QUANTILES - 1.0);
    mesopin_status status = ask_all(choice, queries, &all);
    status = status ? status : averager_run(&all, e);
    for (size_t i = 0; i < queries->count && !status; i++) {
        series s = averager_series(&all, i, 0);
        line_result *r = &results[i];
        *r = (line_result){queries->items[i], s.count};
        for (; s.quantity < LINE_QUANTITIES; s.quantity++) {
            r->mean[s.quantity] = series_mean(&s);
            r->error[s.quantity] = series_error(&s);
            if ((s.quantity == THRESHOLD || s.quantity == REPINNING) &&
                !series_quantiles(&s, levels, QUANTILES, r->quantiles[s.quantity == REPINNING]))
                status = no_memory();
        }
    }
    averager_free(&all);
    return status;
}

static mesopin_status run_singles(const line_choice *choice, const line_queries *queries, engine *e,
                                  line_result *results)
{
    const model *kind = choice->study->solver->kind;
    const batch work = {&choice->setting, queries->items, calloc(queries->count + 1, kind->record_size),
                        queries->count};
    mesopin_status status = work.records ? engine_check_choice(e, kind) : no_memory();
    status = status ? status : engine_count(e, kind, &work);
    for (size_t i = 0; i < queries->count && !status; i++) {
        results[i] = (line_result){queries->items[i], 1};
        for (int which = 0; which < LINE_QUANTITIES; which++) {
            results[i].mean[which] =
                kind->sample(work.setting, &queries->items[i], record_at(kind, &work, i), which);
            results[i].error[which] = NAN;
        }
    }
    free(work.records);
    return status;
}

mesopin_status line_study_run(const line_choice *choice, line_queries *queries, engine *e,
                              line_results *results)
{
    mesopin_status status = line_prepare(choice, queries, e);
    if (status || !queries->count)
        return status;
    status = engine_foretell(e, line_study_cost(choice, queries));
    if (!status && !array_reserve(results, results->count + queries->count))
        return no_memory();
    status = status ? status
                    : (choice->is_single ? run_singles : run_averages)(choice, queries, e,
                                                                       results->items + results->count);
    results->count += status ? 0 : queries->count;
    return status;
}

const char *potential_name(const line_choice *choice, potential_shape shape)
{
    return shape == SHAPE_PAPER ? "paper" : shape == SHAPE_GAUSSIAN ? "gaussian" : choice->table_name;
}

void put_line_query(mesopin_table *table, const line_choice *choice, const line_query *q)
{
    TABLE_PUT(table, {COL_POTENTIAL, .text = potential_name(choice, q->shape)},
              {COL_REGIME, .text = regime_name(q->pinning)}, {COL_STIFFNESS, q->stiffness},
              {COL_LENGTH, q->length});
    if (q->motion.drag > 0)
        TABLE_PUT(table, {COL_DRAG, q->motion.drag});
    if (q->motion.drive > 0)
        TABLE_PUT(table, {COL_DRIVE, q->motion.drive});
}

void put_line_point(mesopin_table *part, const line_choice *choice, const line_query *q, const line_point *p)
{
    double push[2];
    line_push(q, push);
    put_line_query(part, choice, q);
    TABLE_PUT(part, {COL_HEIGHT, p->height}, {COL_LAMBDA, p->lambda}, {COL_KAPPA, p->kappa},
              {COL_ALONG_FORCE, p->lambda * push[0] + p->kappa * push[1]});
}

void put_threshold(mesopin_table *table, const line_choice *choice, const line_result *r)
{
    (void)choice;
    TABLE_PUT(table, {COL_ORIENTATIONS, (double)r->vortices}, {COL_F_C, r->mean[THRESHOLD]},
              {COL_F_C_ERR, r->error[THRESHOLD]},
              {COL_F_C_SPREAD, r->error[THRESHOLD] * sqrt((double)r->vortices)});
}

void put_line_result(mesopin_table *table, const line_choice *choice, const line_result *r)
{
    put_line_query(table, choice, &r->asked);
    choice->study->put_values(table, choice, r);
    put_line_checks(table, choice, r);
}

/* Neither a device nor the store keeps a shape, so the CPU goes the same way again. */
mesopin_status put_line_story(mesopin_table *table, const line_choice *choice, const line_result *r, engine *e)
{
    const line_query *q = &r->asked;
    const monitor watcher = engine_monitor(e);
    line_trace story = {0};
    put_line_result(table, choice, r);
    TABLE_PUT(table, {COL_THETA, q->theta}, {COL_PHI, q->phi}, {COL_PSI, q->psi});
    table_note(table, "one vortex is chaotic: unless it lies along a row of nuclei, its result moves by 10 to "
                      "25%% with the numerical settings");
    mesopin_status status = line_follow(choice->study->solver, &choice->setting, q, &watcher, &story);
    if (!status)
        choice->study->put_story(table, choice, q, &story);
    line_trace_free(&story);
    return status;
}

void put_line_checks(mesopin_table *table, const line_choice *choice, const line_result *r)
{
    const line_setting *s = &choice->setting;
    bool is_perfect = s->lattice != LATTICE_RANDOM && s->grain == 0 && s->jitter == 0,
         is_threshold = r->asked.motion.drive == 0;
    choice->study->put_checks(table, choice, r);
    if (!r->vortices)
        return;
    table_note(table,
               "the result depends on the potential's shape about a hundredfold: the paper's sharp wall is an "
               "upper extreme, and a "
               "smooth potential in a perfect crystal hardly pins. --potential paper,gaussian gives both");
    if (r->asked.shape == SHAPE_GAUSSIAN && is_perfect && is_threshold && r->vortices > 1)
        table_doubt(
            table,
            "a Gaussian averages out along a perfect crystal, so this force comes from the vortex's ends "
            "and falls about as 1 / length. It says little about a star: use --lattice polycrystal "
            "with a --grain, where the grains' boundaries pin");
    table_doubt_row(table, mesopin_table_rows(table) - 1);
    if (r->asked.shape == SHAPE_TABLE && is_perfect && is_threshold && r->vortices > 1)
        table_doubt(
            table,
            "if the potential is smooth, it averages out along a perfect crystal, and the force falls as 1 / "
            "length: compare two lengths, or use --lattice polycrystal");
    if (is_threshold && s->force_ratio > COARSE_RATIO)
        table_doubt(
            table,
            "with --force-ratio %g, each vortex's threshold is known only to %.2g%%: it is taken as the "
            "middle of the last two forces",
            s->force_ratio, 100 * (s->force_ratio - 1) / (s->force_ratio + 1));
    if (r->vortices >= MAX_ORIENTATIONS && !choice->rule.orientations)
        table_doubt(table, "an average stopped at the limit of %d vortices, before the tolerance was met",
                    MAX_ORIENTATIONS);
    if (s->by_reference)
        table_note(table, "the reference solver takes other steps than the rest, so single vortices differ and "
                          "only averages agree");
}
