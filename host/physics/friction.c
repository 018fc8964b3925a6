#include "physics/friction.h"

#include "physics/constants.h"

double kelvin_drag(friction_model which, const zone *z, double velocity)
{
    double q = sqrt(NEUTRON_MASS * velocity / (2 * HBAR) * FERMI), spacing = cbrt(8 * M_PI / 3) * z->r_ws;
    return which == EPSTEIN_BAYM ? 2.8 * q * pow(z->r_n, 1.5) / spacing
                                 : q * spacing / (2 * sqrt(M_PI * z->xi));
}

double kelvin_energy(friction_model which, const zone *z, double force)
{
    return force * cbrt(8 * M_PI / 3) * z->r_ws * (which == EPSTEIN_BAYM ? z->r_n : z->xi) * FERMI * FERMI /
           MEV;
}
