#include "models/rigid/estimator.h"

#include "base/text.h"

mesopin_status estimator_start(estimator *self, const rigid_choice *choice)
{
    *self = (estimator){choice->setting, {&rigid_model, &self->setting, choice->rule}};
    if (!choice->uses_atlas)
        return MESOPIN_OK;
    if (!rigid_atlas_suits(&choice->setting) || choice->rule.sampling.kind == SAMPLING_REGULAR)
        return bad_input(
            "the atlas is for the bcc lattice with the default window, step and eta, and no preset: "
            "leave --atlas out to compute with other settings");
    return atlas_get(&rigid_atlas, &self->known);
}

mesopin_status estimator_ask(estimator *self, double length, double radius, regime pinning)
{
    estimate asked = {length, radius, pinning, -1};
    mesopin_status status = MESOPIN_OK;
    if (!rigid_atlas_covers(self->known, length, radius, pinning)) {
        query q = query_for_average(&self->setting, length, radius, pinning);
        asked.integral = (ptrdiff_t)self->computed.integrals.count;
        status = query_check(&self->setting, &q);
        status = status ? status : averager_add(&self->computed, &q, length);
    }
    return status || array_push(&self->asked, asked) ? status : no_memory();
}

mesopin_status estimator_ask_grid(estimator *self, const rigid_grid *wanted)
{
    size_t radii = wanted->radii.count, count = wanted->lengths.count * radii;
    if (count > MAX_AVERAGES / REGIMES)
        return bad_input("%zu lengths and %zu radii make %zu geometries, and the limit is %d: split the run",
                         wanted->lengths.count, radii, count, MAX_AVERAGES / REGIMES);
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < wanted->regimes && !status; k++)
            status = estimator_ask(self, wanted->lengths.items[i / radii], wanted->radii.items[i % radii],
                                   (regime)(wanted->first_regime + k));
    return status;
}

mesopin_status estimator_announce(const estimator *self, engine *e)
{
    mesopin_status status = engine_check_choice(e, &rigid_model);
    size_t outside = 0;
    char first[64] = "";
    for (const estimate *a = self->asked.items; self->known && a < array_end(&self->asked); a++) {
        bool is_repeat = a > self->asked.items && a->length == a[-1].length && a->radius == a[-1].radius;
        if (a->integral >= 0 && !is_repeat && !outside++)
            format_into(first, sizeof first, "length %g, radius %g", a->length, a->radius);
    }
    return status ? status : atlas_tell_outside(e, outside, first);
}

mesopin_status estimator_run(estimator *self, engine *e)
{
    mesopin_status status = estimator_announce(self, e);
    return status ? status : averager_run(&self->computed, e);
}

average estimator_result(const estimator *self, size_t index)
{
    const estimate *a = &self->asked.items[index];
    if (a->integral < 0)
        return rigid_atlas_average(self->known, a->length, a->radius, a->pinning);
    average result = {0};
    for (quantity which = 0; which < QUANTITIES; which++) {
        series s = averager_series(&self->computed, (size_t)a->integral, which);
        result.orientations = s.count;
        result.mean[which] = which == CHAINED ? series_share(&s) : series_mean(&s);
        result.error[which] = series_error(&s);
    }
    return result;
}

void put_average(mesopin_table *table, const average *a)
{
    TABLE_PUT(table, {COL_ORIENTATIONS, (double)a->orientations}, {COL_DELTA_N, a->mean[DELTA_N_PER_LENGTH]},
              {COL_DELTA_N_ERR, a->error[DELTA_N_PER_LENGTH]}, {COL_DISTANCE, a->mean[DISTANCE]},
              {COL_DISTANCE_ERR, a->error[DISTANCE]}, {COL_F_TILDE, a->mean[F_TILDE]},
              {COL_F_TILDE_ERR, a->error[F_TILDE]}, {COL_SIGMA, sqrt(a->mean[SIGMA_SQUARED])},
              {COL_CHAINED, a->mean[CHAINED]});
}

static void warn_of_chaining(const estimator *self, mesopin_table *table)
{
    const estimate *worst = NULL;
    double most = 0;
    size_t count = 0;
    for (size_t i = 0; i < self->asked.count; i++) {
        double share = estimator_result(self, i).mean[CHAINED];
        count += share >= MUCH_CHAINING;
        if (share > most)
            most = share, worst = &self->asked.items[i];
    }
    if (count && worst)
        table_warn(
            table,
            "in %zu of %zu rows many orientations chain, up to %.0f%% at length %g, radius %.3g: a cluster "
            "crosses the window, so the window and not the lattice sets the result. See the column chained",
            count, self->asked.count, 100 * most, worst->length, worst->radius);
}

void estimator_add_notes(const estimator *self, mesopin_table *table)
{
    const averager *computed = &self->computed;
    if (computed->integrals.count < self->asked.count)
        table_note(table, ATLAS_NOTE);
    if (computed->rule.sampling.kind == SAMPLING_REGULAR)
        table_note(table, "the preset is inferred from the published numbers. Its regular grid overweights "
                          "lattice planes, and has no standard error");
    warn_of_chaining(self, table);
    for (const estimate *a = self->asked.items; a < array_end(&self->asked) && !computed->rule.orientations;
         a++)
        if (a->integral >= 0 && computed->integrals.items[a->integral].count >= MAX_ORIENTATIONS)
            table_warn(
                table,
                "length %g, radius %g stopped at the limit of %d orientations, before the tolerance was met",
                a->length, a->radius, MAX_ORIENTATIONS);
}

void estimator_free(estimator *self)
{
    averager_free(&self->computed);
    free(self->asked.items);
}
