/* One description of a picture, from which both gnuplot and Matplotlib draw.
 *
 * All words are in one markup: _ and ^ lower and raise a character or a {group}, and a backslash makes the next
 * character plain. Users' words go in through text_add_literal. */
#ifndef WRITE_FIGURE_H
#define WRITE_FIGURE_H

#include "base/text.h"
#include "table/cases.h"

#define TRACE_STYLE_NAMES \
    "marks|joined_marks|open_marks|rings|crosses|curve|dashed_curve|band|upper_limits|name|coloured|image"
typedef enum {
    MARKS,        /* x, y, error */
    JOINED_MARKS, /* x, y, error */
    OPEN_MARKS,   /* x, y, error */
    RINGS,        /* x, y */
    CROSSES,      /* x, y */
    CURVE,        /* x, y */
    DASHED_CURVE, /* x, y */
    BAND,         /* x, y, half its height */
    UPPER_LIMITS, /* x, y, error */
    NAME,         /* x, y: the label stands at the point */
    COLOURED,     /* x, y, colour */
    IMAGE         /* x, y, colour, row by row over a square grid */
} trace_style;

/* Colours are numbered from 0 within a panel. These stand outside that count, and the last is for
 * figure_columns. */
enum { BLACK = -1, SKY = -2, RED = -3, GREY = -4, BY_COLUMNS = -5 };

enum { DISTINCT_COLOURS = 12, MARKERS = 5, DASHES = 4 };
extern const unsigned distinct_colours[DISTINCT_COLOURS];

typedef struct {
    unsigned rgb;
    int marker, dash;
} trace_look;

/* What tells a series from others. In every figure, the columns that name a physical choice, such as the
 * potential or beta, set the line and the marker, and all others set the colour. The kind is the caller's
 * prefix. */
typedef enum { HUE, LINE, KIND, COMMON, ASPECTS } series_aspect;

typedef struct {
    trace_style style;
    int colour;
    text label, words[ASPECTS];
    double_array points;  /* three numbers each */
    int numbers[ASPECTS]; /* these two are from figure_finish */
    trace_look look;
    bool continues; /* the trace before it, after a gap */
} trace;

typedef struct {
    const char *label;
    trace_style style;
    trace_look look;
} legend_entry;

typedef struct {
    const char *x_label, *y_label;
    bool log_x, log_y;
    const char *colour_label; /* gives the panel a colour bar and tight axes */
    bool log_colour, square;
} panel_axes;

typedef struct {
    panel_axes axes;
    text title;
    ARRAY(trace) traces;
    ARRAY(legend_entry) legend;
    bool repeats_legend; /* of the panel before it */
} panel;

/* All zero is an empty figure. */
typedef struct {
    ARRAY(panel) panels;
    bool failed;
} figure;

#define LABEL(column) column_specs[column].label

void figure_panel(figure *picture, panel_axes axes, const char *title_format, ...) PRINTF_LIKE(3);

/* `label` may be empty. */
void figure_trace(figure *picture, trace_style style, int colour, const char *label);
void figure_point(figure *picture, double x, double y, double third);

/* Which columns of a table to draw. Rows of one case that agree in the `by` columns make one trace, labelled by
 * them and by the case. On a logarithmic axis it is broken where it is 0. */
typedef struct {
    column_id x, y, third;
    trace_style style;
    column_id by[16];
    column_id only; /* if set, rows with another value are left out */
    const char *only_text;
    const char *prefix; /* of the labels */
    bool magnitude, unlabelled;
    double least_x; /* if not 0, rows below it are left out */
    bool follows;   /* its prefix gives it a line of its own */
} columns_drawn;
void figure_columns(figure *picture, const mesopin_table *table, columns_drawn what);

/* Adds a cell to a label, as in "L = 100", unless it is blank. */
void figure_add_value(text *out, const mesopin_table *table, size_t row, column_id column);

/* For an axis: the first of the columns that has several values, or else the first. */
column_id first_that_varies(const mesopin_table *table, const column_id *columns);

/* For a result against the density: puts that on the x axis, or else a swept number. Its labels name the inputs
 * that all rows share. */
columns_drawn profiles_drawn(const mesopin_table *table, column_id y, column_id error);

/* Drops what has no points, and chooses the looks. An error if nothing is left. */
mesopin_status figure_finish(figure *picture);
void figure_free(figure *picture);

/* For figure_finish. The first is false if memory runs out. */
bool panel_choose_looks(panel *p);
bool legends_agree(const panel *a, const panel *b);

/* The colour scale, from 0 to 1, as 0xRRGGBB. */
unsigned scale_colour(double part);

int figure_panels_across(const figure *picture);
void figure_add_json(const figure *picture, text *out);

#endif
