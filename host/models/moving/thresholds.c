/* The study of the forces at which a moving vortex unpins and repins. */
#include "models/moving/rows.h"

static void put_loop(mesopin_table *part, const line_choice *choice, const line_result *r)
{
    for (int i = 0; i < 2 * QUANTILES; i++) {
        int level = i < QUANTILES ? i : 2 * QUANTILES - 1 - i;
        put_line_query(part, choice, &r->asked);
        TABLE_PUT(part, {COL_BRANCH, .text = i < QUANTILES ? "rising" : "falling"},
                  {COL_DRIVE, r->quantiles[i / QUANTILES][level]}, {COL_MOVING, level / (QUANTILES - 1.0)});
    }
}

static void put_values(mesopin_table *table, const line_choice *choice, const line_result *r)
{
    put_threshold(table, choice, r);
    TABLE_PUT(table, {COL_F_REPIN, r->mean[REPINNING]}, {COL_F_REPIN_ERR, r->error[REPINNING]});
    if (!choice->is_single)
        put_loop(table_part(table, "loop", false), choice, r);
}

static void put_in_zone(mesopin_table *table, const line_choice *choice, const line_result *r, const zone *z)
{
    double unit = zone_pins(z) ? zone_line_force_unit(z) : 0;
    put_threshold_in_zone(table, choice, r, z);
    TABLE_PUT(table, {COL_DRAG, r->asked.motion.drag}, {COL_REPIN_FORCE, r->mean[REPINNING] * unit},
              {COL_REPIN_FORCE_ERR, r->error[REPINNING] * unit});
}

static void put_checks(mesopin_table *table, const line_choice *choice, const line_result *r)
{
    put_motion_checks(table, choice, r);
    TABLE_PUT(table, {COL_HOLD, r->asked.motion.hold}, {COL_NEVER_PINNED, r->mean[NEVER_PINNED]},
              {COL_UNCONVERGED, r->mean[UNCONVERGED]});
    table_note(table, "repinning takes time, so that force depends on --hold and --force-ratio");
}

static void put_story(mesopin_table *table, const line_choice *choice, const line_query *q,
                      const line_trace *story)
{
    mesopin_table *shape = table_part(table, "shape", false), *history = table_part(table, "history", false);
    for (const line_point *p = story->shape.items; p < array_end(&story->shape); p++)
        put_line_point(shape, choice, q, p);
    for (const line_moment *m = story->history.items; m < array_end(&story->history); m++) {
        put_line_query(history, choice, q);
        TABLE_PUT(history, {COL_BRANCH, .text = m->is_falling ? "falling" : "rising"}, {COL_DRIVE, m->drive},
                  {COL_DISPLACEMENT, magnitude(m->lambda, m->kappa)}, {COL_SPEED, m->speed / q->motion.step});
    }
}

const line_study thresholds_study = {"moving",      THRESHOLDS, &moving_solver, moving_check, {THRESHOLD},
                                     &static_study, 0,          put_values,     put_in_zone,  put_checks,
                                     put_story};
