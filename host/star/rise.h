/* The rise of a glitch in the three-component model of Graber, Cumming and Andersson (2018). The crust's
 * superfluid starts ahead by a uniform lag, and hands its angular momentum to the observed crust by mutual
 * friction. The core's superfluid follows the crust. Units are cgs. */
#ifndef STAR_RISE_H
#define STAR_RISE_H

#include "base/array.h"
#include "star/superfluid.h"

#include <gsl/gsl_interp.h>

/* Shares are of the whole moment of inertia. A shell without friction is pinned, and keeps its spin. */
typedef struct {
    double r, density, share, friction;
} shell;

typedef struct {
    shell *shells; /* outward */
    size_t count;
    double core_share, rest_share, core_friction;
    double spin, lag;
} rise_model;

/* Gives the model's shells their radii, densities and shares, and sets the other two shares. */
void lay_shells(const star *s, const superfluid *fluid, rise_model *m);

double superfluid_share(const rise_model *m);

/* The crust's gain in angular velocity once all has settled, over the lag. */
double final_gain(const rise_model *m);

/* At the solver's own steps, until all has settled. All zero is empty. */
typedef struct {
    double_array times, gains, angles; /* the crust's gain in rad/s, and its integral over time */
    gsl_interp *gain_curve, *angle_curve;
    double final;          /* the gain at the end */
    double rise_time;      /* when the gain first reaches 1 - 1/e of that */
    double overshoot;      /* the greatest gain over the final one, less 1 */
    double peak_time;      /* NaN without an overshoot */
    double momentum_error; /* the largest change of the angular momentum, over what the superfluid hands on */
} rise_curve;

/* Call rise_free on failure too. */
mesopin_status rise_solve(const rise_model *m, rise_curve *c);
void rise_free(rise_curve *c);

/* Both are 0 before the glitch. */
double rise_gain(const rise_curve *c, double time);
double rise_angle(const rise_curve *c, double time);

#endif
