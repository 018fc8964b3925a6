#include "physics/potential.h"

#include <math.h>

/* In widths. */
#define GAUSSIAN_CUT 5

potential paper_potential(regime pinning, double core, double wall)
{
    potential v = pinning == NUCLEAR ? (potential){core, core + wall} : (potential){fmax(core - wall, 0), core};
    v.feature = v.outer - v.inner;
    for (int i = 0; i <= SLOPE_INTERVALS; i++)
        v.slope[i] =
            2 * (pinning == NUCLEAR ? i : i - SLOPE_INTERVALS) * (v.feature / SLOPE_INTERVALS) / (wall * wall);
    return v;
}

potential gaussian_potential(regime pinning, double width)
{
    potential v = {0, GAUSSIAN_CUT * width, .feature = width};
    /* Rounded to single precision, as the last bit of exp is not the same everywhere. */
    for (int i = 0; i < SLOPE_INTERVALS; i++) {
        double x = (double)GAUSSIAN_CUT * i / SLOPE_INTERVALS;
        v.slope[i] = (float)(x * exp(-x * x / 2)) / (pinning == NUCLEAR ? width : -width);
    }
    return v;
}

potential potential_in_units(const potential *v, double length, double energy)
{
    potential scaled = {v->inner / length, v->outer / length, .feature = v->feature / length};
    for (int i = 0; i <= SLOPE_INTERVALS; i++)
        scaled.slope[i] = v->slope[i] * length / energy;
    return scaled;
}

double potential_slope(const potential *v, double r)
{
    double place = fmin(fmax((r - v->inner) / (v->outer - v->inner), 0), 1) * SLOPE_INTERVALS;
    int below = (int)fmin(place, SLOPE_INTERVALS - 1);
    return v->slope[below] + (place - below) * (v->slope[below + 1] - v->slope[below]);
}

double potential_steepest(const potential *v)
{
    double steepest = fabs(v->slope[SLOPE_INTERVALS]);
    for (int i = 0; i < SLOPE_INTERVALS; i++)
        steepest = fmax(steepest, fabs(v->slope[i]));
    return steepest;
}

void potential_integrate(const potential *v, double *energy)
{
    double interval = (v->outer - v->inner) / SLOPE_INTERVALS;
    energy[SLOPE_INTERVALS] = 0;
    for (int i = SLOPE_INTERVALS; i-- > 0;)
        energy[i] = energy[i + 1] - interval * (v->slope[i] + v->slope[i + 1]) / 2;
}

double potential_extreme(const potential *v)
{
    double energy[SLOPE_INTERVALS + 1], farthest = 0;
    potential_integrate(v, energy);
    for (int i = 0; i <= SLOPE_INTERVALS; i++)
        farthest = fabs(energy[i]) > fabs(farthest) ? energy[i] : farthest;
    return farthest;
}

void potential_taper(potential *v)
{
    for (int i = 0; i <= SLOPE_INTERVALS; i++) {
        double left = fmin(3.0 * (SLOPE_INTERVALS - i) / SLOPE_INTERVALS, 1);
        v->slope[i] *= left * left * (3 - 2 * left);
    }
}
