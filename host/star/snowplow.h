/* The snowplow model of glitches (Pizzochero 2011), with straight vortices that cross the core.
 *
 * A vortex at a distance x from the spin axis unpins when the Magnus force on it, summed along its length,
 * equals the pinning force. That sets a critical lag. As the star spins down, vortices are swept outward into a
 * sheet at the lag's peak, and the sheet's release is the glitch. The integrals are flat-space ones, unless the
 * model says otherwise. Units are cgs. */
#ifndef STAR_SNOWPLOW_H
#define STAR_SNOWPLOW_H

#include "star/pinning.h"
#include "star/superfluid.h"

enum { CORE_NODES = 300, CRUST_NODES = 1200, LAG_NODES = CORE_NODES + CRUST_NODES + 1, MOST_PEAKS = 16 };

/* The lag is found at one node in this many. */
enum { LAG_STRIDE = 3 };

/* With the last, the sheet stays flat. The second changes the moment of inertia alone, and everywhere. */
typedef enum { FLAT, RELATIVISTIC_INERTIA, RELATIVISTIC } gravity_kind;

typedef struct {
    const pinning_profile *pinning;
    const pinning_profile *raised; /* with every force one error higher; may be NULL */
    const superfluid *fluid;
    double coupled; /* Y */
    gravity_kind gravity;
} glitch_model;

/* What a sheet at this peak of the lag would give. */
typedef struct {
    double x, density, lag, vortices, angular_momentum, delta_omega;
} lag_peak;

typedef struct {
    double r[LAG_NODES], density[LAG_NODES], force[LAG_NODES], lag[LAG_NODES]; /* out to neutron drip */
    double share[LAG_NODES];                                                   /* of the superfluid */
    double inertia, sheet_inertia, largest_glitch, spin_down_jump;
    double lag_error; /* at the sheet, relative; NaN without errors */
    lag_peak peaks[MOST_PEAKS];
    int peak_count, sheet; /* the sheet's peak is the one nearest in density to the strongest pinning */
} glitch;

mesopin_status glitch_solve(const star *s, const glitch_model *model, glitch *g);

/* The largest glitch that the star can make with this profile, in rad/s. */
double largest_glitch_of(const star *s, const glitch_model *model, const pinning_profile *pinning);

/* The critical lag of the vortices in each cylindrical shell, and its superfluid's share of the flat inertia.
 */
typedef struct {
    double lag[LAG_NODES / LAG_STRIDE], share[LAG_NODES / LAG_STRIDE];
} lag_shells;
void lag_shells_of(const star *s, const glitch_model *model, lag_shells *shells);

/* The glitch that the star can make once it has built up this lag, wherever the pinning holds it. */
double glitch_after(const lag_shells *shells, double lag);

#endif
