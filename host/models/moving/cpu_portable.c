/* Four floats in a vector, which every processor has. */
#include "models/moving/cpu.h"

bool move_portably(const void *posed, i32 *arena, void *answer, line_trace *trace)
{
    return move_in_vectors(posed, arena, answer, trace);
}
