/* The random lattice. Space is cut into cubes of side 2, and cube (a, b, c) draws from subsequence
 * CUBE_ZERO + a + 2^21 b + 2^42 c of Philox4x32-10, keyed by the seed. The first word of block 0 gives its
 * Poisson count, and the first three words of block k give its k-th point. */
#ifndef KERNELS_COMMON_CUBES_H
#define KERNELS_COMMON_CUBES_H

#include "common/geometry.h"

#define CUBE_INDEX_BITS 21
#define CUBE_ZERO ((((u64)1 << 42) + ((u64)1 << 21) + 1) << 20)
#define CUBE_POSITION_BITS 21
#define USUAL_POPULATION 6

typedef struct {
    u32 word[4];
} random_block;

#ifdef __CUDACC__
#include <curand_kernel.h>

INLINE random_block philox_block(u64 seed, u64 subsequence, u64 block)
{
    curandStatePhilox4_32_10_t state;
    curand_init(seed, subsequence, 4 * block, &state);
    uint4 words = curand4(&state);
    random_block drawn = {{words.x, words.y, words.z, words.w}};
    return drawn;
}
#else
/* Salmon, Moraes, Dror and Shaw (2011). Their library is not at hand for OpenCL, nor in conda, so the ten
 * rounds stand here. */
INLINE random_block philox_block(u64 seed, u64 subsequence, u64 block)
{
    random_block c = {{(u32)block, (u32)(block >> 32), (u32)subsequence, (u32)(subsequence >> 32)}};
    for (u32 pass = 0; pass < 10; pass++) {
        u64 first = (u64)0xD2511F53U * c.word[0], second = (u64)0xCD9E8D57U * c.word[2];
        c.word[0] = (u32)(second >> 32) ^ c.word[1] ^ ((u32)seed + pass * 0x9E3779B9U);
        c.word[2] = (u32)(first >> 32) ^ c.word[3] ^ ((u32)(seed >> 32) + pass * 0xBB67AE85U);
        c.word[1] = (u32)second;
        c.word[3] = (u32)first;
    }
    return c;
}
#endif

/* Inverts the Poisson distribution of mean 2, in fixed point with 56 fractional bits. */
INLINE i32 cube_population(u64 seed, projection corner)
{
    u64 drawn = (u64)philox_block(seed, CUBE_ZERO + (u64)corner.cube, 0).word[0] << 24;
    u64 term = (u64)0x22A555477F0397; /* exp(-2) */
    u64 total = term;
    i32 count = 0;
    /* Unrolled, the usual counts are compared with constants, without a division or a branch. */
    UNROLLED
    for (u32 k = 1; k <= USUAL_POPULATION; k++) {
        count += total <= drawn;
        term = 2 * term / k;
        total += term;
    }
    for (; total <= drawn; total += term) {
        count++;
        term = 2 * term / (u32)count;
    }
    return count;
}

INLINE box grown_against(box region, projection edge)
{
    region.low.x -= (edge.x > 0 ? edge.x : 0) + 1;
    region.low.y -= (edge.y > 0 ? edge.y : 0) + 1;
    region.low.z -= (edge.z > 0 ? edge.z : 0) + 1;
    region.high.x -= (edge.x < 0 ? edge.x : 0) - 1;
    region.high.y -= (edge.y < 0 ? edge.y : 0) - 1;
    region.high.z -= (edge.z < 0 ? edge.z : 0) - 1;
    return region;
}

/* Holds the corner of every cube that can have a point in `region`. */
INLINE box cube_corners(box region, GLOBAL const projection *edges)
{
    return grown_against(grown_against(grown_against(region, edges[0]), edges[1]), edges[2]);
}

INLINE projection along_edge(projection p, projection edge, u32 word)
{
    i64 part = word >> (32 - CUBE_POSITION_BITS);
    p.x += (part * edge.x) >> CUBE_POSITION_BITS;
    p.y += (part * edge.y) >> CUBE_POSITION_BITS;
    p.z += (part * edge.z) >> CUBE_POSITION_BITS;
    return p;
}

/* `index` runs from 1 to the cube's population. */
INLINE projection cube_point(u64 seed, projection corner, GLOBAL const projection *edges, i32 index)
{
    random_block drawn = philox_block(seed, CUBE_ZERO + (u64)corner.cube, (u64)index);
    projection p = along_edge(corner, edges[0], drawn.word[0]);
    return along_edge(along_edge(p, edges[1], drawn.word[1]), edges[2], drawn.word[2]);
}

#endif
