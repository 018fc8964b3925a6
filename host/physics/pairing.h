/* From a composition to what pinning needs: the free neutrons, their gap and coherence length, and an
 * interpolated pinning energy. docs/crusts.md has the formulas and their limits. */
#ifndef PHYSICS_PAIRING_H
#define PHYSICS_PAIRING_H

#include <stdbool.h>

#define GAP_NAMES "AWP2|AWP3|CCDK|CLS|GIPSF|MSH|SCLBL|SFB|WAP"

/* In fm^-1, for neutrons in fm^-3. */
double fermi_momentum(double neutrons);

/* In MeV, of free neutrons with this Fermi momentum. */
double fermi_energy(double momentum);

/* The singlet gap in MeV, by the fit that has this place in GAP_NAMES. It is 0 where the gap is closed. */
double fitted_gap(int fit, double neutrons);

/* In fm. */
double coherence_length(double neutrons, double gap);

/* In fm^-3, for a density in g/cm^3: the share of free neutrons is taken from the paper's five zones. */
double usual_free_neutrons(double density);

/* In MeV, between the paper's ten values. *is_held says whether the density or xi lies outside them. */
double interpolated_pinning_energy(double density, double xi, bool *is_held);

#endif
