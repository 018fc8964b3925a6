#include "models/moving/rows.h"

/* The most that a step may be over the default one without a warning. converge tries twice the default. */
#define LONG_STEP 2.1

void put_motion_checks(mesopin_table *table, const line_choice *choice, const line_result *r)
{
    TABLE_PUT(table, {COL_ELEMENT, r->asked.length / moving_elements(&choice->setting, &r->asked)},
              {COL_TIME_STEP, r->asked.motion.step}, {COL_SLOPE, r->mean[STEEPEST_SLOPE]},
              {COL_UNSTABLE, r->mean[UNSTABLE]});
    if (choice->setting.element > 0 && r->asked.length < LEAST_MOVING_ELEMENTS * choice->setting.element)
        table_note(
            table,
            "--element and --elements have no effect above %g, as a moving vortex has at least %d elements",
            r->asked.length / LEAST_MOVING_ELEMENTS, LEAST_MOVING_ELEMENTS);
    line_query usual = r->asked;
    usual.motion.step = 0;
    if (r->vortices && choice->times.step > 0)
        moving_choose_times(&choice->setting, &usual, NAN);
    if (usual.motion.step > 0 && r->asked.motion.step > LONG_STEP * usual.motion.step)
        table_warn(table, "--time-step is over twice the default, and so long a step damps the vortex: check "
                          "it with converge");
}
