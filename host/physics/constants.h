/* In cgs units unless the name says otherwise. CODATA 2018, and the IAU's 2015 solar mass parameter. */
#ifndef PHYSICS_CONSTANTS_H
#define PHYSICS_CONSTANTS_H

#include <math.h>

#define SPEED_OF_LIGHT 2.99792458e10
#define GRAVITY 6.67430e-8
#define STEFAN_BOLTZMANN 5.670374419e-5
#define HBAR 1.054571817e-27
#define NEUTRON_MASS 1.67492749804e-24
#define ATOMIC_MASS 1.66053906660e-24
#define SOLAR_MASS (1.3271244e26 / GRAVITY)
#define MEV 1.602176634e-6
#define FERMI 1e-13
#define KILOMETRE 1e5
#define YEAR 3.15576e7
#define CHARGE_SQUARED_MEV_FM 1.439964548
#define NUCLEON_DIAMETER_FM 1.68
#define HBAR_C_MEV_FM 197.3269804

#define LIGHT_SQUARED (SPEED_OF_LIGHT * SPEED_OF_LIGHT)
#define PER_CUBIC_FERMI 1e39
#define MEV_PER_CUBIC_FERMI (MEV * PER_CUBIC_FERMI)

/* Between baryons in fm^-3 and their mass in g/cm^3. In the crust, each weighs as much as a neutron. */
static inline double density_of_baryons(double baryons)
{
    return baryons * PER_CUBIC_FERMI * NEUTRON_MASS;
}

static inline double baryons_of_density(double density)
{
    return density / (PER_CUBIC_FERMI * NEUTRON_MASS);
}

/* Where neutrons begin to drip out of nuclei, in g/cm^3. */
#define DRIP_DENSITY 4e11

/* The quantum of circulation, kappa. */
#define CIRCULATION (M_PI * HBAR / NEUTRON_MASS)

#endif
