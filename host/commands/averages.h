/* The averages that a command needs: from the atlas where the user allows it, and computed otherwise. */
#ifndef COMMANDS_AVERAGES_H
#define COMMANDS_AVERAGES_H

#include "average/atlas.h"
#include "commands/settings.h"
#include "io/table.h"

typedef struct {
    averager computed;
    atlas *known; /* NULL without --atlas */
    size_t interpolated;
} averages;

/* Call averages_free on failure too. */
mesopin_status averages_start(averages *self, mesopin_options *options);
mesopin_status averages_ask(averages *self, double length, double radius, regime pinning);

/* Asks for every combination of --length, --radius and --regime. */
mesopin_status averages_ask_all(averages *self, const mesopin_options *options);

/* Tells the listener, before the wait, what the atlas does not cover. */
mesopin_status averages_announce(const averages *self, const engine *e);

/* After averager_run on `computed`. An average from the atlas has 0 orientations. */
average averages_get(const averages *self, double length, double radius, regime pinning);

/* Says where the errors are not plain standard errors that met the tolerance. */
void averages_add_notes(const averages *self, mesopin_table *table);
void averages_free(averages *self);

/* The columns that describe an average, and their values. */
#define AVERAGE_COLUMNS                                                                            \
    "orientations#, delta_n_per_length, delta_n_per_length_err, distance, distance_err, f_tilde, " \
    "f_tilde_err, "                                                                                \
    "sigma, chained"
#define AVERAGE_VALUES(a)                                                                                      \
    (double)(a).orientations, (a).mean[DELTA_N_PER_LENGTH], (a).error[DELTA_N_PER_LENGTH], (a).mean[DISTANCE], \
        (a).error[DISTANCE], (a).mean[F_TILDE], (a).error[F_TILDE], sqrt((a).mean[SIGMA_SQUARED]),             \
        (a).mean[CHAINED]

#endif
