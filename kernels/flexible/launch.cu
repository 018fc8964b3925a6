/* The flexible model's kernel, for nvcc and for OpenCL. */
#define TAKES_ALL_REGISTERS
#include "flexible/ramp.h"

/* A warp takes one vortex on from where the last launch left it, for a bounded amount of work. */
STAGE(depin_lines, NARROW)
{
    GLOBAL const job *j = &jobs[JOB];
    GLOBAL line_state *kept = ARRAY_AT(line_state, j->state_at);
    line_memory m = line_memory_of(j, arena);
#ifdef __CUDACC__
    /* The solver needs every register for other things. */
    SHARED line_state states[NARROW];
    line_state &state = states[THREAD];
#else
    line_state state;
#endif
    state = line_start(j);
    if (JOB < part.round)
        state = *kept;
    LANES_MEET();
    i32 work = 0;
    while (state.move != FINISH && work <= part.work / j->round_work)
        work += line_round(m, &state);
    if (IS_FIRST_LANE) {
        *kept = state;
        outcomes[JOB] = line_outcome(m, &state);
        outcomes[JOB].verdict.work = (i64)work * j->round_work;
    }
}

#ifdef __CUDACC__
extern "C" const void *const flexible_functions[] = {STAGES(STAGE_FUNCTION)};
#endif
