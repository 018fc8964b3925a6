/* The state of a running launch. */
#ifndef EMULATOR_MACHINE_H
#define EMULATOR_MACHINE_H

#include "emulator/launch.h"

enum { WARP = 32, MOST_PATHS = 4 * WARP };

/* NOLINTBEGIN(bugprone-macro-parentheses): the argument is a name to declare */
#define EACH_LANE(lane) for (int lane = 0; (lane) < WARP; (lane)++)
#define EACH_ACTIVE(lane, mask) \
    for (u32 rest_ = (mask), lane = 0; rest_ && ((lane) = (u32)__builtin_ctz(rest_), true); rest_ &= rest_ - 1)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Loops over the lanes become a few vector instructions. */
#ifdef __x86_64__
#define VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define VECTORISED
#endif
#define PART static inline __attribute__((always_inline))

/* A value narrower than 64 bits leaves the others undefined: whoever reads it extends it. */
typedef u64 lanes[WARP];

/* All ones if the lane is in the mask. Unlike a branch, it leaves a loop vectorisable. */
PART u64 lane_selector(u32 mask, int lane)
{
    static const lanes bits = {
#define FOUR_BITS(first) 1U << (first), 2U << (first), 4U << (first), 8U << (first)
        FOUR_BITS(0),  FOUR_BITS(4),  FOUR_BITS(8),  FOUR_BITS(12),
        FOUR_BITS(16), FOUR_BITS(20), FOUR_BITS(24), FOUR_BITS(28)};
    return -(u64)((bits[lane] & mask) != 0);
}

PART u64 extended(u64 value, value_type type)
{
    u64 mask = ~(u64)0 >> (64 - type.bits), sign = (u64)type.is_signed << (type.bits - 1);
    return ((value & mask) ^ sign) - sign;
}

/* Lanes that run together from `next` on, until they reach `rejoin`. */
typedef struct {
    int next, rejoin;
    u32 mask;
} path;

/* The latest access of one kind to a word of shared memory. A phase lies between two barriers. */
typedef struct {
    u32 phase, warp_phase;
    int thread; /* or SEVERAL */
    int warp;   /* or SEVERAL */
} visit;
enum { SEVERAL = -1 };

typedef enum { READ, WRITE, ATOMIC, ACCESS_KINDS } access_kind;

typedef struct block block;

typedef struct {
    block *home;
    int number, depth; /* depth is 0 once all lanes have returned */
    u32 phase;
    bool waiting;
    path paths[MOST_PATHS];
    lanes *registers;
} warp;

struct block {
    unsigned x, y;
    u32 phase;
    int warp_count, running, waiting;
    warp *warps;
    device_buffer shared;
    visit (*visits)[ACCESS_KINDS];
};

typedef struct {
    launch_request request;
    work_counts counts;
    u64 random;
} machine;

u32 machine_random(machine *m);

/* Sets the error, with the place of the instruction. */
mesopin_status warp_fault(const machine *m, const warp *w, const instruction *in, const char *cause);

/* Runs until the warp returns, waits at a barrier or has issued `most` instructions. */
mesopin_status warp_run(machine *m, warp *w, int most);

/* One instruction, for the lanes in `mask`. */
void execute_arithmetic(machine *m, warp *w, const instruction *in, u32 mask);
mesopin_status execute_access(machine *m, warp *w, const instruction *in, u32 mask);

#endif
