/* A figure as a script for gnuplot. `kind` is "png", "svg" or "pdf". */
#ifndef WRITE_GNUPLOT_SCRIPT_H
#define WRITE_GNUPLOT_SCRIPT_H

#include "write/figure.h"

void gnuplot_set_terminal(const char *kind, int width, int height, text *script);
void gnuplot_script(const figure *picture, const char *kind, text *script);

#endif
