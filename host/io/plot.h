/* Runs gnuplot. It gets the script on its input and gives the picture on its output, so it sees no
 * file name. */
#ifndef IO_PLOT_H
#define IO_PLOT_H

#include "io/figure.h"

/* Whether gnuplot is there and `path` names a kind of picture that it draws. */
mesopin_status plot_check(const char *path);
mesopin_status plot_write(const mesopin_table *table, table_artist draw, const char *path);

#endif
