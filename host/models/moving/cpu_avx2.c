/* Eight floats in a vector. */
#include "base/avx2_file.h"

#ifdef __x86_64__
#define WIDTH 8
#endif
#include "models/moving/cpu.h"

bool move_by_avx2(const void *posed, i32 *arena, void *answer, line_trace *trace)
{
    return move_in_vectors(posed, arena, answer, trace);
}

END_OF_AVX2_FILE
