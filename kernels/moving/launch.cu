/* The moving vortex's kernels, for nvcc and for OpenCL. They need no double precision. */
#define TAKES_ALL_REGISTERS
#include "moving/line.h"

/* A block takes one vortex on from where the last launch left it, for a bounded amount of work. */
INLINE void resume_line(line_memory m, GLOBAL line_state *kept, GLOBAL outcome *answer, launch_part part)
{
    line_state state = line_start(m.j);
    if (JOB < part.round)
        state = *kept;
    EACH_STRIP (index, m, m.is_resident && JOB < part.round)
        *m.own = m.strips[index];
    EACH_STRIP (index, m, JOB >= part.round)
        leave_strip(m, index);
    STRIPS_MEET();
    i64 left = part.work;
    while (left >= 0 && !line_outcome(&state).verdict.is_done) {
        line_survey seen;
        left -= move_line(m, &state, (i32)left / m.j->step_work + 1, &seen);
        if (state.on.steps_left == 0)
            end_interval(&m.j->plan, &state.on, seen);
    }
    EACH_STRIP (index, m, m.is_resident)
        m.strips[index] = *m.own;
    if (THREAD == 0) {
        *kept = state;
        *answer = line_outcome(&state);
        answer->verdict.work = part.work - left;
    }
}

#define LINE_STAGE(name, block, resident)                                        \
    STAGE(name, block)                                                           \
    {                                                                            \
        SHARED factor table[TABLE_ENTRIES + 1];                                  \
        SHARED float ring[(resident) ? RING_FLOATS * (block) : 1];               \
        SHARED i32 signals[SIGNALS];                                             \
        GLOBAL const job *j = &jobs[JOB];                                        \
        strip own = {0};                                                         \
        for (i32 entry = THREAD; entry <= TABLE_ENTRIES; entry += (block))       \
            table[entry] = j->table[entry];                                      \
        line_memory m = line_memory_of(j, arena, table, signals);                \
        m.is_resident = (resident), m.threads = (block), m.own = &own;           \
        m.shared_ring = ring, m.pitch = (resident) ? (block) : m.count;          \
        resume_line(m, ARRAY_AT(line_state, j->state_at), &outcomes[JOB], part); \
    }

LINE_STAGE(move_short_lines, NARROW, true)
LINE_STAGE(move_lines, 128, true)
LINE_STAGE(move_long_lines, WIDE, true)
LINE_STAGE(move_longest_lines, WIDE, false)

#ifdef __CUDACC__
extern "C" const void *const moving_functions[] = {STAGES(STAGE_FUNCTION)};
#endif
