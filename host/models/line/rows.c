/* What all studies of a line put in a table. */
#include "models/line/study.h"
#include "table/warnings.h"
#include "table/zone_columns.h"

#define COARSE_RATIO 1.05

const char *potential_name(const line_choice *choice, potential_shape shape)
{
    return shape == SHAPE_PAPER ? "paper" : shape == SHAPE_GAUSSIAN ? "gaussian" : choice->table_name;
}

void put_line_query(mesopin_table *table, const line_choice *choice, const line_query *q)
{
    TABLE_PUT(table, {COL_POTENTIAL, .text = potential_name(choice, q->shape)},
              {COL_REGIME, .text = regime_name(q->pinning)}, {COL_STIFFNESS, q->stiffness},
              {COL_LENGTH, q->length});
    if (q->motion.asks != STATIC_FORCE)
        TABLE_PUT(table, {COL_DRAG, q->motion.drag});
    if (q->motion.asks == DRIFTING)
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
              {COL_F_C_ERR, r->error[THRESHOLD]}, {COL_F_C_SPREAD, r->spread});
}

void put_threshold_in_zone(mesopin_table *table, const line_choice *choice, const line_result *r, const zone *z)
{
    zone layer = *z;
    layer.pinning = r->asked.pinning;
    double unit = zone_pins(z) ? zone_line_force_unit(z) : 0, force = r->mean[THRESHOLD] * unit;
    /* f_tilde is in units of e_eff, which a zone that has only a table for its potential lacks. */
    put_zone_force(table, &layer, r->asked.length,
                   (zone_force){force, r->error[THRESHOLD] * unit, r->spread * unit,
                                zone_pins(z) ? force / zone_force_unit(z) : 0, r->vortices, NAN, NAN, NAN});
    TABLE_PUT(table, {COL_POTENTIAL, .text = potential_name(choice, r->asked.shape)},
              {COL_STIFFNESS, r->asked.stiffness}, {COL_F_C, r->mean[THRESHOLD]});
}

void put_line_result(mesopin_table *table, const line_choice *choice, const line_result *r)
{
    put_line_query(table, choice, &r->asked);
    choice->study->put_values(table, choice, r);
    put_line_checks(table, choice, r);
    if (!choice->is_single)
        put_line_guides(table, r);
}

void put_line_guides(mesopin_table *table, const line_result *r)
{
    if (r->asked.motion.asks == THRESHOLDS)
        TABLE_PUT(table, {COL_STATIC_VORTICES, (double)r->guides});
}

/* Neither a device nor the store keeps a shape, so the CPU computes the vortex again. */
mesopin_status put_line_story(mesopin_table *table, const line_choice *choice, const line_result *r, engine *e)
{
    const line_query *q = &r->asked;
    const monitor watcher = engine_monitor(e);
    line_trace story = {0};
    put_line_result(table, choice, r);
    TABLE_PUT(table, {COL_THETA, q->theta}, {COL_PHI, q->phi}, {COL_PSI, q->psi});
    table_note(table, "one vortex is chaotic, so only averages are meaningful");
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
         is_threshold = r->asked.motion.asks != DRIFTING;
    choice->study->put_checks(table, choice, r);
    if (r->is_from_atlas)
        table_note(table, ATLAS_NOTE);
    else if (!r->vortices)
        return;
    table_note(table,
               "the potential's shape can change this a hundredfold: compare --potential paper,gaussian");
    if (r->asked.shape == SHAPE_GAUSSIAN && is_perfect && r->vortices > 1)
        table_warn(
            table,
            "a Gaussian averages out along a perfect crystal, so %s. It says little about a star: use "
            "--lattice polycrystal with a --grain, where the grains' boundaries pin",
            is_threshold
                ? "this force comes from the vortex's ends and falls about as 1 / length"
                : "the friction beyond the drag's comes from the vortex's ends and from rare orientations");
    table_warn_row(table, mesopin_table_rows(table) - 1);
    if (r->asked.shape == SHAPE_TABLE && is_perfect && r->vortices > 1)
        table_warn(
            table,
            "if the potential is smooth, it averages out along a perfect crystal, and its pinning falls as 1 / "
            "length: compare two lengths, or use --lattice polycrystal");
    if (is_threshold && s->force_ratio > COARSE_RATIO)
        table_warn(table,
                   "with --force-ratio %g, each vortex's threshold is known only to %.2g%%: it is taken as the "
                   "middle of the last two forces",
                   s->force_ratio, 100 * (s->force_ratio - 1) / (s->force_ratio + 1));
    if (r->vortices >= MAX_ORIENTATIONS && !choice->rule.orientations)
        table_warn(table, "an average stopped at the limit of %d vortices, before the tolerance was met",
                   MAX_ORIENTATIONS);
    if (s->by_reference)
        table_note(table, "the reference solver takes other steps than the rest, so single vortices differ and "
                          "only averages agree");
}
