#include "lattice/lattice.h"

#include "common/cubes.h"

const lattice *lattice_of(lattice_kind kind)
{
    static const lattice lattices[] = {
        [LATTICE_BCC] = {1, {{2, 0, 0}, {0, 2, 0}, {1, 1, 1}}, false},
        [LATTICE_FCC] = {1.2599210498948732 /* 2^(1/3) */, {{1, 1, 0}, {1, 0, 1}, {0, 1, 1}}, false},
        [LATTICE_RANDOM] = {2, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, true},
    };
    return &lattices[kind];
}

/* `angle` is from 0 to 90 degrees. */
static double first_quadrant_sine(double angle)
{
    if (angle == 30)
        return 0.5;
    return angle <= 45 ? sin(angle * (M_PI / 180)) : cos((90 - angle) * (M_PI / 180));
}

static void sine_and_cosine(double degrees, double *sine, double *cosine)
{
    double turn = fmod(fabs(degrees), 360), within = fmod(turn, 90);
    double s = first_quadrant_sine(within), c = first_quadrant_sine(90 - within);
    const double cycle[] = {s, c, -s, -c, s};
    int quadrant = (int)((turn - within) / 90);
    *sine = degrees < 0 ? -cycle[quadrant] : cycle[quadrant];
    *cosine = cycle[quadrant + 1];
}

axes axes_of(double theta, double phi)
{
    double st = 0, ct = 0, sp = 0, cp = 0;
    sine_and_cosine(theta, &st, &ct);
    sine_and_cosine(phi, &sp, &cp);
    return (axes){{ct * cp, ct * sp, -st}, {-sp, cp, 0}, {st * cp, st * sp, ct}};
}

frame frame_of(lattice_kind kind, u64 seed, double theta, double phi, double units_per_rws)
{
    const lattice *crystal = lattice_of(kind);
    axes a = axes_of(theta, phi);
    frame view = {.transverse_scale = ldexp(units_per_rws, FINE_BITS), .seed = seed, .random = crystal->random};
    double across = crystal->spacing * view.transverse_scale, along = crystal->spacing * AXIAL_SCALE;
    /* Rounding the cubic axes, not the primitive vectors, keeps the cubic symmetry exact. */
    for (int axis = 0; axis < 3; axis++) {
        projection unit = {llround(a.lambda[axis] * across), llround(a.kappa[axis] * across),
                           llround(a.along[axis] * along), (i64)1 << (CUBE_INDEX_BITS * axis)};
        for (int i = 0; i < 3; i++)
            view.primitive[i] = advance(view.primitive[i], unit, crystal->primitive[i][axis]);
    }
    return view;
}
