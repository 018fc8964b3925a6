/* A crystal's count as a Fourier series: each reciprocal vector G adds a plane wave of amplitude
 * N_0 [2 J_1(G_perp r_c) / (G_perp r_c)] sinc(G.n L / 2), where N_0 = pi r_c^2 L / 4. */
#ifndef MODELS_RIGID_AREA_MEAN_H
#define MODELS_RIGID_AREA_MEAN_H

#include "lattice/lattice.h"

/* 2 J_1(x) / x, the transform of a disc. */
double disc_transform(double x);

/* The discs' area within the window divided by the window's, where a point stands for a square of side `step`.
 * On a fine grid this is very nearly the mean of the counts. The window must be centred. */
double area_mean(lattice_kind kind, double theta, double phi, double length, double radius, double step,
                 int points);

#endif
