/* The orientations of an angular average, as an endless sequence of which any beginning is a fair sample.
 *
 * Most of f~'s variance comes from ridges where the vortex lies in a lattice plane. The stratified rule draws a
 * pool of uniform directions, ranks them by their nearness to ridges, cuts the ranking into strata that are
 * narrow where f~ varies most, and takes from each the member drawn first. That member is a uniform draw from
 * its stratum, so the rule is unbiased however poor the ranking is. The ranking ignores the radius, so all
 * radii share their orientations, and lengths share their pools and with them many of their orientations. */
#ifndef AVERAGE_SAMPLER_H
#define AVERAGE_SAMPLER_H

#include "base/array.h"
#include "lattice/lattice.h"
#include "mesopin.h"

#define SAMPLING_NAMES "stratified|uniform"
typedef enum { SAMPLING_STRATIFIED, SAMPLING_UNIFORM, SAMPLING_REGULAR } sampling_kind;

enum { STRATA = 32, POOL = 64 * STRATA };

typedef struct {
    double theta, phi;
    double weight; /* 1 on average */
    int stratum;
} draw;

/* A reciprocal vector, scaled so that its product with the axis is G.n L / (2 pi). */
typedef struct {
    float g[3], strength;
} ridge;

typedef struct {
    sampling_kind kind;
    u64 seed;
    lattice_kind lattice;
    bool is_folded; /* results repeat in each sixteenth of the sphere */
} sampling_rule;

typedef struct {
    sampling_rule rule;
    double length;
    ARRAY(ridge) ridges;
    int stratum_start[STRATA + 1]; /* ranks in a pool */
    ARRAY(draw) draws;
} sampler;

/* The regular rule has all its draws at once; the others have none yet. Call sampler_free on failure too. */
mesopin_status sampler_start(sampler *self, sampling_rule rule, double length);

/* Makes at least `count` draws. */
mesopin_status sampler_extend(sampler *self, size_t count, int threads);
void sampler_free(sampler *self);

#endif
