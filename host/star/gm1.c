/* The relativistic mean-field model GM1 (Glendenning & Moszkowski 1991). The scalar field S lowers the
 * nucleons' mass; the proton fraction is that at which mu_n = mu_p + mu_e with the matter neutral. All is in
 * powers of fm. */
#include "base/root.h"

#include "base/magnitude.h"
#include "physics/constants.h"
#include "star/eos.h"

#define NUCLEON (938 / HBAR_C_MEV_FM)
#define ELECTRON (0.51099895 / HBAR_C_MEV_FM)
#define MUON (105.6583755 / HBAR_C_MEV_FM)
#define C_SIGMA 11.79
#define C_OMEGA 7.149
#define C_RHO 4.411
#define CUBIC 0.002947
#define QUARTIC (-0.001070)

typedef struct {
    double baryons, electron_momentum, protons, field, neutron_potential;
} state;

static double momentum_of(double density)
{
    return cbrt(3 * M_PI * M_PI * density);
}

static double density_of(double k)
{
    return k * k * k / (3 * M_PI * M_PI);
}

static double scalar_density(double k, double mass)
{
    return mass * (k * magnitude(k, mass) - mass * mass * asinh(k / mass)) / (2 * M_PI * M_PI);
}

static double gas_energy(double k, double mass)
{
    return (k * magnitude(k, mass) * (2 * k * k + mass * mass) - pow(mass, 4) * asinh(k / mass)) /
           (8 * M_PI * M_PI);
}

static double muon_momentum(double electron_momentum)
{
    return sqrt(fmax(electron_momentum * electron_momentum + ELECTRON * ELECTRON - MUON * MUON, 0));
}

static double field_equation(double field, void *context)
{
    const state *s = context;
    return field / C_SIGMA + CUBIC * NUCLEON * field * field + QUARTIC * pow(field, 3) -
           scalar_density(momentum_of(s->protons), NUCLEON - field) -
           scalar_density(momentum_of(s->baryons - s->protons), NUCLEON - field);
}

/* mu_n - mu_p - mu_e. It leaves the state at this momentum. */
static double imbalance(double electron_momentum, void *context)
{
    state *s = context;
    s->electron_momentum = electron_momentum;
    s->protons = density_of(electron_momentum) + density_of(muon_momentum(electron_momentum));
    s->field = root_between(&(gsl_function){field_equation, s}, 0, 0.9999 * NUCLEON);
    double mass = NUCLEON - s->field, isospin = C_RHO * (s->baryons - 2 * s->protons) / 4;
    double neutron = magnitude(momentum_of(s->baryons - s->protons), mass) + isospin;
    s->neutron_potential = neutron + C_OMEGA * s->baryons;
    return neutron - (magnitude(momentum_of(s->protons), mass) - isospin) -
           magnitude(electron_momentum, ELECTRON);
}

void gm1_at(double baryons, double *energy, double *pressure)
{
    state s = {.baryons = baryons};
    imbalance(root_between(&(gsl_function){imbalance, &s}, 0, momentum_of(0.45 * baryons)), &s);
    double mass = NUCLEON - s.field;
    double total = gas_energy(momentum_of(s.protons), mass) +
                   gas_energy(momentum_of(baryons - s.protons), mass) + s.field * s.field / (2 * C_SIGMA) +
                   CUBIC * NUCLEON * pow(s.field, 3) / 3 + QUARTIC * pow(s.field, 4) / 4 +
                   C_OMEGA * baryons * baryons / 2 + C_RHO * pow(baryons - 2 * s.protons, 2) / 8 +
                   gas_energy(s.electron_momentum, ELECTRON) +
                   gas_energy(muon_momentum(s.electron_momentum), MUON);
    *energy = total * HBAR_C_MEV_FM;
    *pressure = (s.neutron_potential * baryons - total) * HBAR_C_MEV_FM;
}
