/* What the user sees on the standard error during a run, and Ctrl-C. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include "mesopin.h"

#include <stdbool.h>

typedef struct {
    bool quiet, on_terminal, bar_is_drawn;
    int fit_lines; /* above the bar */
    double started, last_drawn;
    double logged; /* the sum of A over the last fit, so that a log does not repeat it */
} display;

/* The first Ctrl-C or SIGTERM then asks the run to stop, and a second one ends the process. */
void display_start(display *d, bool quiet);

/* A mesopin_progress_callback, whose `user` is the display. */
int display_update(const mesopin_progress *progress, void *user);
void display_clear(display *d);

#endif
