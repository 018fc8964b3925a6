/* The static vortex in users' tables. */
#include "models/line/study.h"
#include "models/flexible/atlas.h"
#include "models/flexible/flexible.h"

static void put_checks(mesopin_table *table, const line_choice *choice, const line_result *r)
{
    TABLE_PUT(table, {COL_ELEMENT, line_element(&choice->setting, &r->asked)},
              {COL_SLOPE, r->mean[STEEPEST_SLOPE]}, {COL_NEVER_PINNED, r->mean[NEVER_PINNED]},
              {COL_UNCONVERGED, r->mean[UNCONVERGED]});
    table_note(table, "this static force is an upper bound: --drag gives that of a moving vortex");
}

static void put_story(mesopin_table *table, const line_choice *choice, const line_query *q,
                      const line_trace *story)
{
    mesopin_table *shape = table_part(table, "shape", false), *nuclei = table_part(table, "nuclei", false),
                  *history = table_part(table, "history", false);
    for (const line_point *p = story->shape.items; p < array_end(&story->shape); p++)
        put_line_point(shape, choice, q, p);
    for (const line_point *p = story->nuclei.items; p < array_end(&story->nuclei); p++) {
        put_line_point(nuclei, choice, q, p);
        TABLE_PUT(nuclei, {COL_GAP, p->gap});
    }
    for (const line_moment *m = story->history.items; m < array_end(&story->history); m++) {
        put_line_query(history, choice, q);
        TABLE_PUT(history, {COL_DRIVE, m->drive}, {COL_DISPLACEMENT, magnitude(m->lambda, m->kappa)});
    }
}

const line_study static_study = {"flexible",
                                 STATIC_FORCE,
                                 &flexible_solver,
                                 flexible_check,
                                 {THRESHOLD},
                                 .put_values = put_threshold,
                                 put_threshold_in_zone,
                                 put_checks,
                                 put_story,
                                 &flexible_atlas,
                                 flexible_atlas_look_up};
