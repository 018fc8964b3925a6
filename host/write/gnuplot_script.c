#include "write/gnuplot_script.h"

#include <math.h>
#include <string.h>

/* In pixels, at which a character is about CHARACTER wide and LINE_HEIGHT high. */
enum { PANEL_WIDTH = 760, PANEL_HEIGHT = 560, CHARACTER = 10, LINE_HEIGHT = 23, PIXELS_IN_INCH = 110 };

/* Between single quotes gnuplot expands nothing. A doubled quote is misread at a string's start, and a
 * backslash can join lines, so both become their look-alikes. */
static void add_quoted(text *out, const char *words)
{
    text_add_char(out, '\'');
    for (; *words; words++) {
        if (*words == '\'' || (*words == '\\' && words[1] == '\\'))
            text_add(out, "%s", *words == '\'' ? "\u2019" : "\u2216");
        else
            text_add_char(out, *words);
        words += *words == '\\' && words[1] == '\\';
    }
    text_add_char(out, '\'');
}

typedef struct {
    double least, most;
} range;

static range range_of(const panel *p, size_t coordinate)
{
    range r = {INFINITY, -INFINITY};
    for (const trace *t = p->traces.items; t < array_end(&p->traces); t++) {
        if (coordinate == 2 && t->style < COLOURED)
            continue;
        for (const double *at = t->points.items; at < array_end(&t->points); at += 3) {
            double error =
                coordinate == 1 && (t->style <= OPEN_MARKS || t->style == BAND || t->style == UPPER_LIMITS)
                    ? fabs(at[2])
                    : 0;
            r.least = fmin(r.least, at[coordinate] - (p->axes.log_y && !(t->style == BAND && error < at[1])
                                                          ? fmin(error, at[1] / 2)
                                                          : error));
            r.most = fmax(r.most, at[coordinate] + error);
        }
    }
    return r;
}

/* 1, 2 or 5 times a power of ten, for two to five ticks. */
static double tick_step(double width)
{
    double decade = pow(10, floor(log10(width / 2))), steps = width / 2 / decade;
    return decade * (steps < 2 ? 1 : steps < 5 ? 2 : 5);
}

/* A logarithmic axis of less than two decades is labelled at 1, 2 and 5. */
static void set_axis(text *out, const char *axis, const char *label, bool logarithmic, range r, double margin)
{
    text_add(out, "set %slabel '%s'\n%sset logscale %s\nset format %s '%%h'\nset %stics autofreq\n", axis,
             label, logarithmic ? "" : "un", axis, axis, axis);
    double from = logarithmic ? log10(r.least) : r.least, to = logarithmic ? log10(r.most) : r.most;
    double spare = to > from ? margin * (to - from) : logarithmic ? 0.3 : fmax(0.1 * fabs(to), to == 0);
    from -= spare;
    to += spare;
    text_add(out, "set %srange [%.8g:%.8g]\n", axis, logarithmic ? pow(10, from) : from,
             logarithmic ? pow(10, to) : to);
    if (!logarithmic)
        return;
    if (to - from >= 2)
        text_add(out, "set format %s '10^{%%L}'\n", axis);
    if (to - from < 0.6)
        text_add(out, "set %stics %g nologscale\n", axis, tick_step(pow(10, to) - pow(10, from)));
    for (int decade = (int)floor(from); to - from >= 0.6 && to - from < 2 && decade <= to; decade++)
        text_add(out, "set %stics add (%g, %g)\n", axis, 2 * pow(10, decade), 5 * pow(10, decade));
}

/* An entry of the legend has the same look, and no points. */
static void add_look(text *out, trace_style style, trace_look look, bool has_points)
{
    static const struct {
        const char *columns, *with, *in_legend, *rest;
    } styles[] = {[MARKS] = {"1:2:3", "yerrorbars", "points", "ps 1"},
                  [JOINED_MARKS] = {"1:2:3", "yerrorlines", "linespoints", "ps 1 lw 1.5"},
                  [OPEN_MARKS] = {"1:2:3", "yerrorlines", "linespoints", "ps 1.1"},
                  [RINGS] = {"1:2", "points", "points", "pt 6 ps 1.1 lw 1.5"},
                  [CROSSES] = {"1:2", "points", "points", "pt 2 ps 0.9 lw 1.5"},
                  [CURVE] = {"1:2", "lines", "lines", "lw 2"},
                  [DASHED_CURVE] = {"1:2", "lines", "lines", "lw 1.5"},
                  [BAND] = {"1:($2-$3):($2+$3)", "filledcurves fs transparent solid 0.2", "lines", ""},
                  [UPPER_LIMITS] = {"1:2:3", "yerrorbars", "points", "pt 11 ps 1.6"},
                  [COLOURED] = {"1:2:3", "points", "points", "pt 7 ps 0.5 lc palette"},
                  [IMAGE] = {"1:2:3", "image", "points", ""}};
    static const int filled_markers[MARKERS] = {7, 5, 9, 13, 15};
    static const char *const dashes[DASHES] = {"solid", "(8,8)", "(24,8,4,8)", "(24,8,4,8,4,8)"};
    if (has_points)
        text_add(out, "'-' using %s with %s %s", styles[style].columns, styles[style].with, styles[style].rest);
    else
        text_add(out, "NaN with %s %s", styles[style].in_legend, styles[style].rest);
    if (style <= OPEN_MARKS)
        text_add(out, " pt %d", filled_markers[look.marker] - (style == OPEN_MARKS));
    if (style == JOINED_MARKS || style == OPEN_MARKS || style == CURVE || style == DASHED_CURVE)
        text_add(out, " dt %s", style == OPEN_MARKS || style == DASHED_CURVE ? "2" : dashes[look.dash]);
    if (style < COLOURED)
        text_add(out, " lc rgb '#%06x'", look.rgb);
}

static void add_traces(text *out, const panel *p)
{
    const char *before = "plot ";
    for (const trace *t = p->traces.items; t < array_end(&p->traces); t++) {
        if (t->style == NAME) {
            text_add(out, "set label ");
            add_quoted(out, text_string(&t->label));
            text_add(out, " at %.8g, %.8g right offset -1, 0 font ',9' front\n", t->points.items[0],
                     t->points.items[1]);
        }
    }
    for (const trace *t = p->traces.items; t < array_end(&p->traces); t++) {
        if (t->style != NAME) {
            text_add(out, "%s", before);
            add_look(out, t->style, t->look, true);
            text_add(out, " notitle");
            before = ", ";
        }
    }
    for (const legend_entry *e = p->legend.items; e < array_end(&p->legend) && !p->repeats_legend; e++) {
        text_add(out, ", ");
        add_look(out, e->style, e->look, false);
        text_add(out, " title ");
        add_quoted(out, e->label);
    }
    for (const trace *t = p->traces.items; t < array_end(&p->traces); t++) {
        for (const double *at = t->points.items; at < array_end(&t->points) && t->style != NAME; at += 3)
            text_add(out, "\n%.8g %.8g %.8g", at[0], at[1], at[2]);
        text_add(out, t->style == NAME ? "" : "\ne");
    }
    text_add(out, "\nunset label\n");
}

typedef struct {
    int columns, rows;
} legend_size;

static legend_size legend_of(const panel *p)
{
    int labels = p->repeats_legend ? 0 : (int)p->legend.count, longest = 0;
    for (int i = 0; i < labels; i++)
        longest = (int)fmax(longest, (double)strlen(p->legend.items[i].label));
    int columns = (int)fmax(PANEL_WIDTH / (CHARACTER * (longest + 8.0)), 1);
    return (legend_size){columns, (labels + columns - 1) / columns};
}

#define ROOM_FOR_NAMES 0.25

/* The margins are fixed, since those that gnuplot guesses clip long numbers and labels. */
static void add_panel(text *out, const panel *p, double left, double top, double width, double height)
{
    const panel_axes *a = &p->axes;
    double margin = a->colour_label ? 0 : 0.04, right = PANEL_WIDTH - (a->colour_label ? 140 : 40),
           bottom = PANEL_HEIGHT - 75;
    text_add(out,
             "set lmargin at screen %g\nset rmargin at screen %g\nset tmargin at screen %g\nset bmargin at "
             "screen %g\n",
             (left + 135) / width, (left + right) / width, 1 - (top + 45) / height,
             1 - (top + bottom) / height);
    text_add(out, "set key at screen %g, %g center top vertical Left reverse samplen 3 maxrows %d\n",
             (left + PANEL_WIDTH / 2.0 + 20) / width, 1 - (top + PANEL_HEIGHT) / height,
             (int)fmax(legend_of(p).rows, 1));
    text_add(out, "set size %s\n%s\nset title ", a->square ? "ratio -1" : "noratio",
             a->colour_label ? "unset grid" : "set grid lc rgb '#dddddd' dt 1");
    add_quoted(out, text_string(&p->title));
    text_add_char(out, '\n');
    set_axis(out, "x", a->x_label, a->log_x, range_of(p, 0),
             array_end(&p->traces)[-1].style == NAME ? ROOM_FOR_NAMES : margin);
    set_axis(out, "y", a->y_label, a->log_y, range_of(p, 1), margin);
    if (a->colour_label) {
        set_axis(out, "cb", "", a->log_colour, range_of(p, 2), 0);
        text_add(out, "set colorbox user origin screen %g, %g size screen %g, %g\n",
                 (left + right + 12) / width, 1 - (top + bottom) / height, 18 / width, (bottom - 45) / height);
        text_add(out, "set label 1 '%s' at screen %g, %g center rotate\n", a->colour_label,
                 (left + PANEL_WIDTH - 18) / width, 1 - (top + (bottom + 45) / 2) / height);
    }
    add_traces(out, p);
}

void gnuplot_set_terminal(const char *kind, int width, int height, text *script)
{
    if (same_word(kind, "pdf"))
        text_add(script, "set terminal pdfcairo size %g,%g font 'sans,14'\n", (double)width / PIXELS_IN_INCH,
                 (double)height / PIXELS_IN_INCH);
    else
        text_add(script, "set terminal %s size %d,%d font 'sans,13' background 'white'\n",
                 same_word(kind, "png") ? "pngcairo" : "svg", width, height);
}

void gnuplot_script(const figure *picture, const char *kind, text *script)
{
    int across = figure_panels_across(picture), count = (int)picture->panels.count, pitch = PANEL_HEIGHT;
    for (int i = 0; i < count; i++)
        pitch =
            (int)fmax(pitch, PANEL_HEIGHT + LINE_HEIGHT * (legend_of(&picture->panels.items[i]).rows + 0.5));
    int width = across * PANEL_WIDTH, height = (count + across - 1) / across * pitch;
    text_add(script, "set encoding utf8\n");
    gnuplot_set_terminal(kind, width, height, script);
    text_add(script, "set palette defined (");
    for (int stop = 0; stop <= 4; stop++)
        text_add(script, "%s%d '#%06x'", stop ? ", " : "", stop, scale_colour(stop / 4.0));
    text_add(script, ")\nset errorbars 0.6\nset multiplot\n");
    for (int i = 0; i < count; i++) {
        int column = i % across, row = i / across;
        add_panel(script, &picture->panels.items[i], column * PANEL_WIDTH, row * pitch, width, height);
    }
    text_add(script, "unset multiplot\n");
}
