/* Runs gnuplot. It gets the script on its input and gives the picture on its output, so it sees no
 * file name. */
#ifndef WRITE_PLOT_H
#define WRITE_PLOT_H

#include "write/figure.h"

/* Whether gnuplot is there, and can draw the kind of picture that `path` names. */
mesopin_status plot_check(const char *path);
mesopin_status plot_write(const figure *picture, const char *path);

#endif
