/* The rigid vortex's atlas, for the BCC lattice at the default settings: a grid in log L and log r_c. */
#ifndef MODELS_RIGID_ATLAS_H
#define MODELS_RIGID_ATLAS_H

#include "atlas/atlas.h"
#include "models/rigid/rigid.h"

typedef struct {
    size_t orientations; /* 0 from the atlas */
    double mean[QUANTITIES], error[QUANTITIES];
} average;

extern atlas_kind rigid_atlas;

bool rigid_atlas_suits(const scene *s);
bool rigid_atlas_covers(const atlas *known, double length, double radius, regime pinning);
average rigid_atlas_average(const atlas *known, double length, double radius, regime pinning);

#endif
