/* The kernel's own source as a CPU's solver. A file includes this once, for vectors of its own width. */
#ifndef MODELS_MOVING_CPU_H
#define MODELS_MOVING_CPU_H

#include "models/moving/problem.h"
#include "moving/line.h"

static bool show_nodes(line_memory m, const line_state *state, line_trace *trace)
{
    bool ok = true;
    for (i32 node = 0; node < m.count * ROWS && ok; node++) {
        const phasor *at = &take_strip(m, node / ROWS)->at[node % ROWS];
        ok = array_push(&trace->nuclei,
                        ((line_point){0, state->origin.x + (double)LANE(at->x, node / ROWS % WIDTH),
                                      state->origin.y + (double)LANE(at->y, node / ROWS % WIDTH)}));
    }
    return ok;
}

__attribute__((flatten)) static bool move_in_vectors(const job *j, i32 *arena, outcome *answer,
                                                     line_trace *trace)
{
    enum { STEPS_BETWEEN_CHECKS = 256 };
    i32 signals[SIGNALS] = {0};
    line_memory m = line_memory_of(j, arena, j->table, signals);
    line_state state = line_start(j);
    while (!(*answer = line_outcome(&state)).verdict.is_done) {
        line_survey seen;
        move_line(m, &state, STEPS_BETWEEN_CHECKS, &seen);
        bool interval_is_over = state.on.steps_left == 0;
        if (work_is_stopped() || (trace && interval_is_over &&
                                  !(show_nodes(m, &state, trace) && trace_interval(trace, j, &state.on, seen))))
            return false;
        if (interval_is_over)
            end_interval(&j->plan, &state.on, seen);
    }
    return true;
}

#endif
