/* The kernel's own source, compiled once for each instruction set. */
#include "base/processor.h"
#include "flexible/ladder.h"
#include "models/flexible/problem.h"

static inline outcome solve(line_memory m, line_trace *trace)
{
    line_state state = line_start(m.j);
    bool is_well = true;
    while (state.move != FINISH && is_well) {
        line_round(m, &state);
        is_well = !work_is_stopped();
        if (trace && (state.move == KEEP || state.move == FINISH))
            is_well &= line_trace_add(trace, state.move == KEEP ? state.pinned_force : state.force,
                                      pair_minus(state.centre, state.origin));
    }
    return is_well ? line_outcome(m, &state) : (outcome){0};
}

__attribute__((flatten)) static outcome solve_portably(line_memory m, line_trace *trace)
{
    return solve(m, trace);
}

__attribute__((flatten)) TARGET_AVX2 static outcome solve_with_avx2(line_memory m, line_trace *trace)
{
    return solve(m, trace);
}

__attribute__((flatten)) TARGET_AVX512 static outcome solve_with_avx512(line_memory m, line_trace *trace)
{
    return solve(m, trace);
}

line_solver *line_solver_for(isa_kind isa, const char **name)
{
    isa = isa_resolved(isa);
    *name = isa == ISA_AVX512 ? "avx512" : isa == ISA_AVX2 ? "avx2" : "portable";
    if (isa == ISA_AVX512)
        return has_avx512() ? solve_with_avx512 : NULL;
    if (isa == ISA_AVX2)
        return has_avx2() ? solve_with_avx2 : NULL;
    return solve_portably;
}
