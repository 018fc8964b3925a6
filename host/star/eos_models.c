/* The analytic fits of Haensel & Potekhin (2004) for SLy, of Potekhin et al. (2013) for BSk20 and BSk21 and of
 * Pearson et al. (2018) for BSk22 to BSk26, and GM1 with the BSk21 fit for its crust. */
#include "base/error.h"
#include "physics/constants.h"
#include "star/eos.h"

enum { ROWS_PER_DECADE = 200, LEAST_DECADE = 5, MOST_DECADE = 16, GM1_ROWS = 400 };
#define GM1_MOST_BARYONS 2.0

/* The crust ends at this density, and one power law bridges it to GM1 at that many baryons a cubic fermi. The
 * chemical potential is then continuous to 0.2%. A direct join near 0.08 misses by 0.5%, which adds 0.2 km to
 * the radius. */
#define GM1_CRUST_DENSITY 2e12
#define GM1_LEAST_BARYONS 0.03

static double step(double x)
{
    return 1 / (exp(x) + 1);
}

/* log10 P from x = log10 rho. a[0] is unused, so that the indices are the papers'. */
static double fitted_pressure(eos_name name, double x)
{
    static const double sly[] = {0,      6.22,   6.121,  0.005925, 0.16326, 6.48,   11.4971,
                                 19.105, 0.8938, 6.54,   11.4950,  -22.775, 1.5707, 4.3,
                                 14.08,  27.80,  -1.653, 1.50,     14.67};
    static const double bsk20[] = {0,      4.078,  7.587,   0.00839, 0.21695, 3.614,  11.942, 13.751,
                                   1.3373, 3.606,  -22.996, 1.6229,  4.88,    14.274, 23.560, -1.5564,
                                   2.095,  15.294, 0.084,   6.36,    11.67,   -0.042, 14.8,   14.18};
    static const double bsk21[] = {0,      4.857,  6.981,   0.00706, 0.19351, 4.085,  12.065, 10.521,
                                   1.5905, 4.104,  -28.726, 2.0845,  4.89,    14.302, 22.881, -1.7690,
                                   0.989,  15.313, 0.091,   4.68,    11.65,   -0.086, 10.0,   14.15};
    static const double bsk22[] = {0,      6.682, 5.651,   0.00459, 0.14359, 2.681,  11.972, 13.993,
                                   1.2904, 2.665, -27.787, 2.014,   4.09,    14.135, 28.03,  -1.921,
                                   1.08,   14.89, 0.098,   4.75,    11.67,   -0.037, 11.9,   14.1};
    static const double bsk24[] = {0,      6.795, 5.552,  0.00435, 0.13963, 3.636,  11.943, 13.848,
                                   1.3031, 3.644, -30.84, 2.2322,  4.65,    14.29,  30.08,  -2.08,
                                   1.1,    14.71, 0.099,  5.0,     11.66,   -0.095, 9.1,    14.15};
    static const double bsk25[] = {0,      7.21,  5.196,   0.00328, 0.12516, 4.624,  12.16, 9.348,
                                   1.6624, 4.66,  -28.232, 2.0638,  5.27,    14.365, 29.1,  -2.13,
                                   0.865,  14.66, 0.069,   6.3,     11.65,   -0.172, 8.6,   14.18};
    static const double bsk26[] = {0,      3.672, 7.844,   0.00876, 0.22604, 3.129,  11.939, 13.738,
                                   1.3389, 3.112, -23.031, 1.6264,  4.83,    14.272, 23.28,  -1.542,
                                   2.1,    15.31, 0.083,   6.16,    11.66,   -0.042, 14.8,   14.18};
    static const double *const fits[] = {[EOS_SLY] = sly, bsk20, bsk21, bsk22, bsk24, bsk25, bsk26};
    const double *a = fits[name];
    double outer = (a[1] + a[2] * x + a[3] * x * x * x) / (1 + a[4] * x) * step(a[5] * (x - a[6]));
    if (name == EOS_SLY)
        return outer + (a[7] + a[8] * x) * step(a[9] * (a[10] - x)) +
               (a[11] + a[12] * x) * step(a[13] * (a[14] - x)) +
               (a[15] + a[16] * x) * step(a[17] * (a[18] - x));
    return outer + (a[7] + a[8] * x) * step(a[9] * (a[6] - x)) +
           (a[10] + a[11] * x) * step(a[12] * (a[13] - x)) + (a[14] + a[15] * x) * step(a[16] * (a[17] - x)) +
           a[18] / (1 + pow(a[19] * (x - a[20]), 2)) + a[21] / (1 + pow(a[22] * (x - a[23]), 2));
}

static bool add_fit(eos_name name, double below_density, eos *matter)
{
    for (int row = LEAST_DECADE * ROWS_PER_DECADE; row <= MOST_DECADE * ROWS_PER_DECADE; row++) {
        double x = (double)row / ROWS_PER_DECADE, density = pow(10, x),
               pressure = pow(10, fitted_pressure(name, x));
        if (density >= below_density)
            break;
        if (!eos_add(matter, density, pressure))
            return false;
    }
    return true;
}

mesopin_status eos_built_in(eos_name name, eos *matter)
{
    if (!add_fit(name == EOS_GM1 ? EOS_BSK21 : name, name == EOS_GM1 ? GM1_CRUST_DENSITY : INFINITY, matter))
        return no_memory();
    for (int row = 0; row <= GM1_ROWS && name == EOS_GM1; row++) {
        double energy = 0, pressure = 0;
        gm1_at(GM1_LEAST_BARYONS * pow(GM1_MOST_BARYONS / GM1_LEAST_BARYONS, (double)row / GM1_ROWS), &energy,
               &pressure);
        if (isnan(pressure) ||
            !eos_add(matter, energy * MEV_PER_CUBIC_FERMI / LIGHT_SQUARED, pressure * MEV_PER_CUBIC_FERMI))
            return no_memory();
    }
    return MESOPIN_OK;
}

double eos_crust_edge(int built_in)
{
    /* BSk20 and BSk21 have the edges of their successors. */
    static const double edges[] = {
        [EOS_SLY] = 1.286e14,   [EOS_BSK20] = 1.437e14, [EOS_BSK21] = 1.365e14, [EOS_BSK22] = 1.210e14,
        [EOS_BSK24] = 1.365e14, [EOS_BSK25] = 1.445e14, [EOS_BSK26] = 1.437e14};
    return built_in >= EOS_SLY && built_in <= EOS_BSK26 ? edges[built_in] : NAN;
}
