#include "physics/pairing.h"

#include "physics/constants.h"
#include "physics/published.h"

double fermi_momentum(double neutrons)
{
    return cbrt(3 * M_PI * M_PI * neutrons);
}

double fermi_energy(double momentum)
{
    return pow(HBAR_C_MEV_FM * momentum, 2) / (2 * NEUTRON_MASS * LIGHT_SQUARED / MEV);
}

/* Ho, Elshamouty, Heinke and Potekhin (2015), as Vanessa Graber's NS_EoS lists them. */
double fitted_gap(int fit, double neutrons)
{
    static const struct {
        double height, opens, rise, closes, fall;
    } fits[] = {{28, 0.20, 1.5, 1.7, 2.5},    {50, 0.20, 2.0, 1.4, 2.0},  {127, 0.18, 4.5, 1.08, 1.1},
                {2.2, 0.18, 0.06, 1.3, 0.03}, {8.8, 0.18, 0.1, 1.2, 0.6}, {2.45, 0.18, 0.05, 1.4, 0.1},
                {4.1, 0.35, 1.7, 1.67, 0.06}, {45, 0.10, 4.5, 1.55, 2.5}, {69, 0.15, 3.0, 1.4, 3.0}};
    double k = fermi_momentum(neutrons), above = k - fits[fit].opens, below = fits[fit].closes - k;
    return above > 0 && below > 0 ? fits[fit].height * above * above / (above * above + fits[fit].rise) *
                                        below * below / (below * below + fits[fit].fall)
                                  : 0;
}

double coherence_length(double neutrons, double gap)
{
    return HBAR_C_MEV_FM * HBAR_C_MEV_FM * fermi_momentum(neutrons) /
           (M_PI * NEUTRON_MASS * LIGHT_SQUARED / MEV * gap);
}

static double held(double place, bool *is_held)
{
    *is_held |= place < -1e-9 || place > 1 + 1e-9;
    return fmin(fmax(place, 0), 1);
}

/* Gives the number of the lower of the two nearest zones, and returns the place of log density between them. */
static double place_among_zones(double density, int *lower, bool *is_held)
{
    for (*lower = 1; *lower + 1 < PUBLISHED_ZONES && density >= published_zone(1, *lower + 1).density;)
        ++*lower;
    double from = published_zone(1, *lower).density;
    return held(log(density / from) / log(published_zone(1, *lower + 1).density / from), is_held);
}

double usual_free_neutrons(double density)
{
    int lower = 0;
    double place = place_among_zones(density, &lower, &(bool){false});
    zone a = published_zone(1, lower), b = published_zone(1, lower + 1);
    return density * ((1 - place) * a.n_free / a.density + place * b.n_free / b.density);
}

static double between(double a, double b, double place)
{
    return copysign(pow(fabs(a), 1 - place) * pow(fabs(b), place), a);
}

double interpolated_pinning_energy(double density, double xi, bool *is_held)
{
    int lower = 0;
    double w = place_among_zones(density, &lower, is_held);
    const published_pairing *bare[] = {published_pairing_of(1, lower), published_pairing_of(1, lower + 1)};
    const published_pairing *suppressed[] = {published_pairing_of(3, lower),
                                             published_pairing_of(3, lower + 1)};
    double least = between(bare[0]->xi, bare[1]->xi, w),
           most = between(suppressed[0]->xi, suppressed[1]->xi, w);
    double t = held(log(xi / least) / log(most / least), is_held);
    /* As the gap closes, E_p fades like the energy of condensation, which goes as 1 / xi^2. */
    double fade = t < 1 ? 1 : most * most / (xi * xi);
    return fade * ((1 - w) * between(bare[0]->e_p, suppressed[0]->e_p, t) +
                   w * between(bare[1]->e_p, suppressed[1]->e_p, t));
}
