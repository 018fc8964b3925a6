/* Pulsars that glitch. */
#ifndef PHYSICS_PULSAR_H
#define PHYSICS_PULSAR_H

#include "base/array.h"

enum { PULSAR_NAME_SIZE = 32 };

/* In rad/s and rad/s^2. What is not known is NaN, or empty. */
typedef struct {
    char name[PULSAR_NAME_SIZE], b_name[PULSAR_NAME_SIZE];
    double spin, spin_down, largest_glitch;
    bool has_glitched; /* whether or not a size can be used */
} pulsar;
typedef ARRAY(pulsar) pulsar_array;

/* Vela, the Crab and J0537-6910. */
enum { KNOWN_PULSARS = 3 };
extern const pulsar known_pulsars[KNOWN_PULSARS];

/* By its J name, its B name or its common one, with or without "PSR" and in any case. NULL if there is none. */
const pulsar *pulsar_named(const pulsar *pulsars, size_t count, const char *name);

/* From the frequency and its derivative, or else from the period and its derivative. */
void pulsar_set_spin(pulsar *p, double frequency, double frequency_derivative, double period,
                     double period_derivative);

#endif
