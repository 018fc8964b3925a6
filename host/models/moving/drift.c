/* The study of a vortex's mean velocity under one drive. */
#include "models/moving/rows.h"

/* The halves of a span disagree if they differ by this many errors, and by this part of B. */
#define HALVES_ERRORS 3
#define HALVES_PART 0.03

/* A weak drive takes many steps. Each vortex's static force then shows cheaply whether it is surely pinned. */
#define WORTH_A_GUIDE 100

/* Where nearly all vortices are pinned, B is near 0, and its error is held against that of a free vortex. */
static double free_friction(const void *asked)
{
    return friction_of_drag(((const line_query *)asked)->motion.drag);
}

/* A pinned vortex counts as 0. One that only just keeps moving has a friction and a transport of about 1/2,
 * whatever its drag. A sample with few of those can easily have missed two, so the error allows for that. */
static const double of_two_movers[LINE_QUANTITIES] = {[FRICTION] = 1, [TRANSPORT] = 1};

static void put_values(mesopin_table *table, const line_choice *choice, const line_result *r)
{
    (void)choice;
    TABLE_PUT(table, {COL_ORIENTATIONS, (double)r->vortices}, {COL_FRICTION, r->mean[FRICTION]},
              {COL_FRICTION_ERR, r->error[FRICTION]}, {COL_TRANSPORT, r->mean[TRANSPORT]},
              {COL_TRANSPORT_ERR, r->error[TRANSPORT]}, {COL_MOVING, r->mean[STILL_MOVING]});
}

/* Without pinning the vortex is free, and without a superfluid there is none. */
static void put_in_zone(mesopin_table *table, const line_choice *choice, const line_result *r, const zone *z)
{
    const line_motion *m = &r->asked.motion;
    bool is_free = !zone_pins(z) && z->superfluid > 0;
    put_zone_friction(table, "moving", z, is_free ? friction_of_drag(m->drag) : r->mean[FRICTION],
                      r->error[FRICTION], m->flow);
    TABLE_PUT(table, {COL_FLOW, m->flow}, {COL_DRAG, m->drag}, {COL_LENGTH, r->asked.length},
              {COL_MOVING, is_free ? 1 : r->mean[STILL_MOVING]},
              {COL_TRANSPORT, is_free ? 1 / (1 + m->drag * m->drag) : r->mean[TRANSPORT]},
              {COL_TRANSPORT_ERR, r->error[TRANSPORT]},
              {COL_POTENTIAL, .text = potential_name(choice, r->asked.shape)}, {COL_DRIVE, m->drive},
              {COL_STIFFNESS, r->asked.stiffness}, {COL_ORIENTATIONS, (double)r->vortices});
    if (z->superfluid == 0)
        table_note(
            table,
            "where the column superfluid is 0 there is no superfluid, so nothing drives a vortex, and B is 0");
    if (r->vortices && r->mean[STILL_MOVING] == 0)
        table_note(
            table,
            "where moving is 0, the flow is too slow to keep the vortex moving, so it is pinned and B is 0");
}

static void put_checks(mesopin_table *table, const line_choice *choice, const line_result *r)
{
    const line_motion *m = &r->asked.motion;
    double gain = r->mean[SECOND_HALF_GAIN], size = fmax(r->mean[FRICTION], friction_of_drag(m->drag));
    bool disagree = fabs(gain) > (choice->is_single ? 5 : 1) * HALVES_PART * size &&
                    !(fabs(gain) <= HALVES_ERRORS * r->error[SECOND_HALF_GAIN]);
    put_motion_checks(table, choice, r);
    TABLE_PUT(table, {COL_SETTLE, m->settle}, {COL_SPAN, m->span},
              {COL_UNSETTLED, disagree ? fabs(gain) / size : 0});
    if (r->mean[STILL_MOVING] > 0 && r->mean[STILL_MOVING] < 1)
        table_note(
            table,
            "some vortices repinned, and count as 0. With a longer --settle, more may: see the column moving");
    if (r->mean[UNCONVERGED] > 0)
        table_warn(table,
                   "a drive was too weak for single precision, and some vortices moved at the weakest that "
                   "it can follow, so that friction may be too high");
}

static void put_story(mesopin_table *table, const line_choice *choice, const line_query *q,
                      const line_trace *story)
{
    double push[2], step = q->motion.step;
    line_push(q, push);
    mesopin_table *shape = table_part(table, "shape", false), *path = table_part(table, "path", false);
    for (const line_point *p = story->shape.items; p < array_end(&story->shape); p++) {
        put_line_point(shape, choice, q, p);
        TABLE_PUT(shape, {COL_ACROSS_FORCE, p->kappa * push[0] - p->lambda * push[1]},
                  {COL_MODEL_TIME, p->time * step});
    }
    for (const line_moment *m = story->history.items; m < array_end(&story->history); m++) {
        put_line_query(path, choice, q);
        TABLE_PUT(path, {COL_MODEL_TIME, m->time * step},
                  {COL_ALONG_FORCE, m->lambda * push[0] + m->kappa * push[1]},
                  {COL_ACROSS_FORCE, m->kappa * push[0] - m->lambda * push[1]});
    }
}

const line_study drift_study = {
    "drift",       DRIFTING,      &moving_solver, moving_check, {FRICTION, free_friction, of_two_movers},
    &static_study, WORTH_A_GUIDE, put_values,     put_in_zone,  put_checks,
    put_story};
