/* Lattices of density 1/4, seen from a vortex.
 *
 * A lattice is three primitive vectors, and either one site or a cube of random sites at each of their integer
 * combinations. docs/architecture.md lists what a new crystal needs. */
#ifndef LATTICE_LATTICE_H
#define LATTICE_LATTICE_H

#include "base/array.h"
#include "common/geometry.h"

#define SITE_DENSITY 0.25
#define LATTICE_NAMES "bcc|fcc|random"
typedef enum { LATTICE_BCC, LATTICE_FCC, LATTICE_RANDOM } lattice_kind;

typedef struct {
    double spacing;      /* in R_ws */
    int primitive[3][3]; /* in multiples of the spacing */
    bool random;
} lattice;

const lattice *lattice_of(lattice_kind kind);

/* Whether (pi / spacing) (h, k, l) is a reciprocal vector. */
static inline bool lattice_reflects(const lattice *crystal, int h, int k, int l)
{
    int sums = 0;
    for (int i = 0; i < 3; i++)
        sums |= h * crystal->primitive[i][0] + k * crystal->primitive[i][1] + l * crystal->primitive[i][2];
    return sums % 2 == 0;
}

/* Unit vectors along lambda, kappa and the vortex. */
typedef struct {
    double lambda[3], kappa[3], along[3];
} axes;

/* Exact at multiples of 90 degrees, and exactly symmetric about multiples of 45. */
axes axes_of(double theta, double phi);

/* z has this many fine units to the R_ws. */
#define AXIAL_SCALE 0x1p39

/* Bounds the rounding error of z at a vortex's end, in fine units. A site this near an end face is on it. */
static inline i64 face_slack(double length)
{
    return (i64)length + 64;
}

typedef struct {
    projection primitive[3];
    double transverse_scale; /* fine units of x and y to the R_ws */
    u64 seed;
    bool random;
} frame;

frame frame_of(lattice_kind kind, u64 seed, double theta, double phi, double units_per_rws);

/* Lattice points that cover the sites in `region`, with little waste however long and thin it is. */
lattice_span frame_span(const frame *view, box region);

/* Gets the sites in batches, and returns false to stop the walk. */
typedef bool (*site_visitor)(void *context, const projection *sites, size_t count);

/* A visitor that appends to the projection_array in `context`, and stops if memory runs out. */
typedef ARRAY(projection) projection_array;
bool collect_sites(void *context, const projection *sites, size_t count);

/* Visits each site in `region` once. False if the visitor stopped it. */
bool frame_walk(const frame *view, box region, site_visitor visit, void *context);

#endif
