/* Nuclei that attract a vortex bind it where it captures the most, and those that repel it, the fewest. */
#ifndef PHYSICS_REGIME_H
#define PHYSICS_REGIME_H

#define REGIME_NAMES "nuclear|interstitial"
typedef enum { NUCLEAR, INTERSTITIAL, REGIMES } regime;

static inline const char *regime_name(regime pinning)
{
    return pinning == NUCLEAR ? "nuclear" : "interstitial";
}

#endif
