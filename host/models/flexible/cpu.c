/* The kernel's own source as the CPU's solver. Its vectors have two lanes, which every processor has. With
 * AVX2's four it was no faster, since the stretches that move are short. */
#include "flexible/ramp.h"
#include "models/flexible/problem.h"

__attribute__((flatten)) outcome line_solve(line_memory m, line_trace *trace)
{
    line_state state = line_start(m.j);
    bool is_well = true;
    while (state.move != FINISH && is_well) {
        line_round(m, &state);
        is_well = !work_is_stopped();
        pair moved = pair_minus(state.centre, state.origin);
        if (trace && (state.move == KEEP || state.move == FINISH))
            is_well &= array_push(
                &trace->history,
                ((line_moment){state.move == KEEP ? state.pinned_force : state.force, moved.x, moved.y}));
    }
    return is_well ? line_outcome(m, &state) : (outcome){{0}};
}
