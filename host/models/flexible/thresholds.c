#include "models/flexible/thresholds.h"

#include "table/doubts.h"

#define COARSE_RATIO 1.05

static regime regime_of_table(const potential *v)
{
    double energy[SLOPE_INTERVALS + 1], farthest = 0;
    potential_integrate(v, energy);
    for (int i = 0; i <= SLOPE_INTERVALS; i++)
        farthest = fabs(energy[i]) > fabs(farthest) ? energy[i] : farthest;
    return farthest < 0 ? NUCLEAR : INTERSTITIAL;
}

mesopin_status line_queries_of_grid(const flexible_choice *choice, line_queries *queries)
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
            if (line_check(&choice->setting, &q))
                return MESOPIN_BAD_INPUT;
            if (!array_push(queries, q))
                return no_memory();
        }
    }
    return MESOPIN_OK;
}

line_query line_query_of_zone(const flexible_choice *choice, const zone *z, double length,
                              potential_shape shape)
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

averager thresholds_start(const flexible_choice *choice)
{
    return (averager){&flexible_model, &choice->setting, choice->rule};
}

mesopin_status thresholds_ask(averager *all, const line_query *q)
{
    /* Uniform draws do not depend on the length, so all subjects share one sampler. */
    return line_check(all->setting, q) ? MESOPIN_BAD_INPUT : averager_add(all, q, 0);
}

threshold threshold_of_average(const averager *all, size_t index)
{
    series s = averager_series(all, index, THRESHOLD);
    threshold t = {*(const line_query *)s.query, s.count, .error = series_error(&s)};
    for (s.quantity = 0; s.quantity < LINE_QUANTITIES; s.quantity++)
        t.mean[s.quantity] = series_mean(&s);
    t.spread = t.error * sqrt((double)s.count);
    return t;
}

threshold threshold_of_record(const line_query *q, const line_record *record)
{
    threshold t = {*q, 1, .error = NAN, .spread = NAN};
    for (int which = 0; which < LINE_QUANTITIES; which++)
        t.mean[which] = flexible_model.sample(NULL, q, record, which);
    return t;
}

const char *potential_name(const flexible_choice *choice, potential_shape shape)
{
    return shape == SHAPE_PAPER ? "paper" : shape == SHAPE_GAUSSIAN ? "gaussian" : choice->table_name;
}

void put_line_query(mesopin_table *table, const flexible_choice *choice, const line_query *q)
{
    TABLE_PUT(table, {COL_POTENTIAL, .text = potential_name(choice, q->shape)},
              {COL_REGIME, .text = regime_name(q->pinning)}, {COL_STIFFNESS, q->stiffness},
              {COL_LENGTH, q->length});
}

void put_threshold(mesopin_table *table, const flexible_choice *choice, const threshold *t)
{
    put_line_query(table, choice, &t->asked);
    TABLE_PUT(table, {COL_ORIENTATIONS, (double)t->vortices}, {COL_F_C, t->mean[THRESHOLD]},
              {COL_F_C_ERR, t->error}, {COL_F_C_SPREAD, t->spread});
    put_threshold_checks(table, choice, t);
}

void put_threshold_checks(mesopin_table *table, const flexible_choice *choice, const threshold *t)
{
    const line_setting *s = &choice->setting;
    bool is_perfect = s->lattice != LATTICE_RANDOM && s->grain == 0 && s->jitter == 0;
    TABLE_PUT(table, {COL_ELEMENT, line_element(s, &t->asked)}, {COL_SLOPE, t->mean[STEEPEST_SLOPE]},
              {COL_NEVER_PINNED, t->mean[NEVER_PINNED]}, {COL_UNCONVERGED, t->mean[UNCONVERGED]});
    table_note(table,
               "the force depends on the potential's shape about a hundredfold: the paper's sharp wall is an "
               "upper extreme, and a "
               "smooth potential in a perfect crystal hardly pins. --potential paper,gaussian gives both");
    if (t->asked.shape == SHAPE_GAUSSIAN && is_perfect && t->vortices > 1)
        table_doubt(
            table,
            "a Gaussian averages out along a perfect crystal, so this force comes from the vortex's ends "
            "and falls about as 1 / length. It says little about a star: use --lattice polycrystal "
            "with a --grain, where the grains' boundaries pin");
    table_doubt_row(table, mesopin_table_rows(table) - 1);
    if (t->asked.shape == SHAPE_TABLE && is_perfect && t->vortices > 1)
        table_doubt(
            table,
            "if the potential is smooth, it averages out along a perfect crystal, and the force falls as 1 / "
            "length: compare two lengths, or use --lattice polycrystal");
    if (s->force_ratio > COARSE_RATIO)
        table_doubt(
            table,
            "with --force-ratio %g, each vortex's threshold is known only to %.2g%%: it is taken as the "
            "middle of the last two forces",
            s->force_ratio, 100 * (s->force_ratio - 1) / (s->force_ratio + 1));
    if (t->vortices >= MAX_ORIENTATIONS && !choice->rule.orientations)
        table_doubt(table, "an average stopped at the limit of %d vortices, before the tolerance was met",
                    MAX_ORIENTATIONS);
    if (s->by_reference)
        table_note(table, "the reference solver takes other steps than the rest, so single vortices differ and "
                          "only averages agree");
}
