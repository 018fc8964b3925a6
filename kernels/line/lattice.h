/* What the solvers of a bending vortex, static or moving, are told and what they answer in common. */
#ifndef KERNELS_LINE_LATTICE_H
#define KERNELS_LINE_LATTICE_H

#include "common/stage.h"

#ifdef __OPENCL_VERSION__
#pragma OPENCL FP_CONTRACT OFF
#endif

/* Sites have whole-numbered places, with this many to the R_ws. So a crystal stays perfect however far a vortex
 * moves, and no solver needs double precision to find it. */
#define TICKS 0x1p40F
#define TICK 0x1p-40F

/* Philox's subsequences below those of the cubes. */
#define GRAIN_SUBSEQUENCE ((u64)1 << 59)
#define VORTEX_SUBSEQUENCE ((u64)1 << 58)

/* A crystal as the vortex sees it: the edges of a cubic cell, and the corner of cell 0. x is along lambda, y
 * along kappa, and z is the height above the vortex's lower end. `a` is the edge that lies most nearly along
 * the vortex. */
typedef struct {
    projection a, b, c, corner;
} crystal_view;

/* Lengths in 64 bits are in ticks. */
typedef struct {
    crystal_view view;
    i64 side, length, element;
    i64 grain;  /* 0 for a single crystal */
    i64 jitter; /* for each unit of jitter_draw */
    u64 seed;
    i32 corners; /* a bit for each corner of an eighth of the cell that has a site */
    i32 is_random;
} line_lattice;

/* Every outcome of a solver begins with this. */
typedef struct {
    i32 is_done;
    i32 sites_wanted; /* if not 0, the lists were too short, and the outcome is void */
    i64 work;         /* about the instructions that it ran in the last launch */
} line_verdict;

INLINE i64 steepness(projection edge)
{
    return edge.z < 0 ? -edge.z : edge.z;
}

INLINE crystal_view view_of(projection x, projection y, projection z, projection corner)
{
    crystal_view view = {x, y, z, corner};
    if (steepness(y) > steepness(view.a))
        view.a = y, view.b = z, view.c = x;
    if (steepness(z) > steepness(view.a))
        view.a = z, view.b = x, view.c = y;
    return view;
}

/* The sum of 24 random bits and a uniform fraction, which is close to a Gaussian and needs no logarithm. */
#define JITTER_DRAW_VARIANCE (512 * 512 * 73 / 12.0)
INLINE i32 jitter_draw(u32 word)
{
    return (BITS_SET(word >> 8) - 12) * 512 + 2 * (i32)(word & 255) - 255;
}

#endif
