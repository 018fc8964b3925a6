/* Four lanes in plain C, which compilers turn into SSE2 or NEON; and the choice of instruction set. */
#define LANES 4
#define TARGET
#define LOOPS portable_loops
#define LOOPS_NAME "portable"
#define BYTE_LOOPS NULL, NULL
#include "models/rigid/cpu/inner_loops_template.h"

PRIMITIVE ints lanes_min(ints a, ints b)
{
    return b ^ ((a ^ b) & (a < b));
}

PRIMITIVE ints lanes_max(ints a, ints b)
{
    return a ^ ((a ^ b) & (a < b));
}

PRIMITIVE floats lanes_root(floats square)
{
    square = (floats)((ints)square & (square > 0));
    return (floats){sqrtf(square[0]), sqrtf(square[1]), sqrtf(square[2]), sqrtf(square[3])};
}

PRIMITIVE u32 bits_of(ints truth)
{
    ints bits = truth & (ints){1, 2, 4, 8};
    return (u32)(bits[0] | bits[1] | bits[2] | bits[3]);
}

PRIMITIVE u32 lanes_below(ints a, ints b)
{
    return bits_of(a < b);
}

PRIMITIVE ints lanes_prefix_sum(ints a, ints *total)
{
    a += (ints){0, a[0], a[1], a[2]};
    a += (ints){0, 0, a[0], a[1]};
    *total = all(a[3]);
    return a;
}

PRIMITIVE ints lanes_gather(const i32 *from, ints places)
{
    return (ints){from[places[0]], from[places[1]], from[places[2]], from[places[3]]};
}

const inner_loops *inner_loops_for(isa_kind isa)
{
    isa = isa_resolved(isa);
    if (!isa_is_present(isa))
        return NULL;
#ifdef __x86_64__
    if (isa != ISA_PORTABLE)
        return isa == ISA_AVX512 ? &avx512_loops : &avx2_loops;
#endif
    return &portable_loops;
}
