/* Pulsars that glitch. */
#ifndef PHYSICS_PULSAR_H
#define PHYSICS_PULSAR_H

#include "base/array.h"

#include <stdint.h>

enum { PULSAR_NAME_SIZE = 32 };

/* In rad/s and rad/s^2. What is not known is NaN, or empty. */
typedef struct {
    char name[PULSAR_NAME_SIZE], b_name[PULSAR_NAME_SIZE];
    double spin, spin_down, largest_glitch;
    bool has_glitched; /* whether or not a size can be used */
    size_t glitches;   /* at different epochs, with sizes */
    double activity;   /* the slope of their summed delta nu / nu, in 1/yr; it needs two */
    double activity_error;
} pulsar;
typedef ARRAY(pulsar) pulsar_array;

/* A row of a catalogue. The epoch is an MJD and the size is delta nu / nu; either may be NaN. */
typedef struct {
    char name[PULSAR_NAME_SIZE], j_name[PULSAR_NAME_SIZE];
    double epoch, size;
    bool is_in_hertz; /* the size is delta nu, until the spin is known */
    int line;
    size_t owner; /* among the catalogue's pulsars, or SIZE_MAX */
} observed_glitch;

typedef struct {
    pulsar_array pulsars;
    ARRAY(observed_glitch) glitches;
    char source[2 * PULSAR_NAME_SIZE]; /* of the glitches */
} catalogue;

/* The slowest and the fastest pulsars lie well within these, in Hz. */
#define LEAST_FREQUENCY 1e-5
#define MOST_FREQUENCY 2000.0

/* Within the years in which pulsars can have been timed. */
static inline bool is_mjd(double days)
{
    return days > 3e4 && days < 1e5;
}

/* No glitch has been near the upper limit. */
static inline bool glitch_has_size(const observed_glitch *g)
{
    return g->size > 0 && g->size < 1e-3;
}

/* Gives p the glitches and the activity of the catalogue's pulsar `listed`. False if memory runs out. */
bool pulsar_find_activity(const catalogue *known, const pulsar *listed, pulsar *p);

/* Vela, the Crab and J0537-6910. */
enum { KNOWN_PULSARS = 3 };
extern const pulsar known_pulsars[KNOWN_PULSARS];

/* By its J name, its B name or its common one, with or without "PSR" and in any case. NULL if there is none. */
const pulsar *pulsar_named(const pulsar *pulsars, size_t count, const char *name);

/* As J0835-4510 and B0833-45 begin. */
bool is_pulsars_name(const char *name);

/* With nothing known but its names. The first may lack its J. */
pulsar pulsar_called(const char *j_name, const char *other_name);

/* From the frequency and its derivative, or else from the period and its derivative. False if no pulsar spins
 * so. */
bool pulsar_set_spin(pulsar *p, double frequency, double frequency_derivative, double period,
                     double period_derivative);

#endif
