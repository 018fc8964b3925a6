/* What the benchmarks share. */
#ifndef BENCH_TIMING_H
#define BENCH_TIMING_H

#include "engine/engine.h"
#include "models/rigid/rigid.h"

#include <stdio.h>

extern const scene default_scene;

/* Ends the program on failure. */
void must(mesopin_status status);

typedef struct {
    backend_choice choice;
    scene setting;
    double length, radius;
    size_t orientations;
    bool skips[EXTREMES];
} trial;

trial cpu_trial(method_kind method, double length, double radius, size_t orientations);

/* Seconds an orientation for each trial, over the same uniform random orientations, with the mean included. The
 * trials take turns, so that a machine whose speed drifts treats them alike. */
void time_trials(const trial *trials, size_t count, double *seconds);

/* As many orientations as the row sweep does in about `seconds`. */
size_t orientations_for(const scene *s, double length, double radius, double seconds);

/* Of a child process that does the work. */
double peak_megabytes(void (*work)(const void *context), const void *context);

/* Of the half window. */
double chord_ends(const scene *s, double length, double radius);

void bench_scipy(const char *command);
void bench_chords(void);
void bench_scaling(void);
void bench_host(void);
void bench_sampling(void);
void bench_flexible(void);
void bench_moving(void);

#endif
