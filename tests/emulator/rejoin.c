/* The lanes that a branch divides meet again at its immediate post-dominator: the first instruction that lies
 * on every path from the branch to the kernel's end. */
#include "emulator/ptx.h"

#include <string.h>

/* For each instruction and for the end, a set of the instructions that lie on every path onward. */
typedef struct {
    u64 *bits;
    size_t words;
} ahead_sets;

static u64 *set_of(ahead_sets sets, int index)
{
    return sets.bits + (size_t)index * sets.words;
}

static int set_size(ahead_sets sets, int index)
{
    int size = 0;
    for (size_t word = 0; word < sets.words; word++)
        size += __builtin_popcountll(set_of(sets, index)[word]);
    return size;
}

/* True if the set has shrunk. */
static bool narrow(ahead_sets sets, const instruction *in, int index, int end)
{
    int taken = in->code == OP_BRA ? in->target : in->code == OP_RET ? end : index + 1;
    int passed = in->guard == NO_GUARD ? taken : index + 1;
    bool changed = false;
    for (size_t word = 0; word < sets.words; word++) {
        u64 own = word == (size_t)index / 64 ? (u64)1 << index % 64 : 0;
        u64 common = own | (set_of(sets, taken)[word] & set_of(sets, passed)[word]);
        changed |= common != set_of(sets, index)[word];
        set_of(sets, index)[word] = common;
    }
    return changed;
}

void ptx_find_rejoins(ptx_kernel *kernel)
{
    int end = (int)kernel->code.count;
    ahead_sets sets = {.words = (size_t)end / 64 + 1};
    sets.bits = allocated(((size_t)end + 1) * sets.words, sizeof(u64));
    memset(sets.bits, 0xFF, (size_t)end * sets.words * sizeof(u64));
    for (bool changed = true; changed;) {
        changed = false;
        for (int i = end; i-- > 0;)
            changed |= narrow(sets, &kernel->code.items[i], i, end);
    }
    /* The sets are nested, so the nearest member is the one whose own set lacks the branch alone. */
    for (int i = 0; i < end; i++) {
        instruction *in = &kernel->code.items[i];
        in->rejoin = end;
        int size = in->code == OP_BRA ? set_size(sets, i) : 0;
        for (int k = 0; k < end && size && in->rejoin == end; k++)
            if (set_of(sets, i)[k / 64] >> k % 64 & 1 && set_size(sets, k) == size - 1)
                in->rejoin = k;
    }
    free(sets.bits);
}
