/* Describes a picture, panel by panel, and turns it into a gnuplot script. */
#ifndef IO_FIGURE_H
#define IO_FIGURE_H

#include "base/text.h"
#include "io/table.h"

/* All zero is an empty figure. */
struct figure {
    text data, commands;
    int panels, series_in_panel, blocks;
    bool data_is_open;
};

/* Axis labels are our own and may use gnuplot's markup. Titles and series' labels are shown as they are. */
typedef struct {
    const char *title, *x_label, *y_label;
    bool log_x, log_y;
    const char *colour_label; /* gives the panel a colour bar, tight axes and no key */
    bool log_colour, square;
} panel;

typedef enum {
    MARKS,        /* x, y, error */
    JOINED_MARKS, /* x, y, error */
    OPEN_MARKS,   /* x, y, error */
    CURVE,        /* x, y */
    DASHED_CURVE, /* x, y */
    COLOURED,     /* x, y, colour */
    IMAGE         /* x, y, colour, over a whole grid */
} series_style;

void figure_panel(figure *picture, panel layout);

/* Colours are numbered from 0, and `label` may be NULL. */
enum { BLACK = 6 };
void figure_series(figure *picture, series_style style, int colour, const char *label);
void figure_point(figure *picture, double x, double y, double third);

/* Which columns of a table to draw. Rows that agree in the `by` columns make one series, labelled by them. */
typedef struct {
    const char *x, *y, *third;
    const char *by[4];
    series_style style;
    const char *only_column, *only_text; /* if set, other rows are left out */
    const char *prefix;                  /* of the labels */
    bool magnitude, unlabelled;
} columns_drawn;
void figure_columns(figure *picture, const mesopin_table *table, columns_drawn what);

/* `terminal` is "png", "svg" or "pdf". */
void figure_script(figure *picture, const char *terminal, text *script);
void figure_free(figure *picture);

#endif
