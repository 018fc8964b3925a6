#include "io/figure.h"

#include <math.h>
#include <string.h>

/* Between single quotes gnuplot expands nothing. A doubled quote is misread at a string's start, and a
 * backslash can join lines, so both become their look-alikes. */
static void add_quoted(text *out, const char *string)
{
    text_add_char(out, '\'');
    for (size_t left = string ? strlen(string) : 0, length = 0; left; string += length, left -= length) {
        length = utf8_length(string, left);
        if (*string == '\'' || *string == '\\')
            text_add(out, "%s", *string == '\'' ? "\u2019" : "\u2216");
        else if (!length || is_control(string))
            text_add_char(out, ' ');
        else
            text_add_bytes(out, string, length);
        length += !length;
    }
    text_add_char(out, '\'');
}

static void close_data(figure *picture)
{
    if (picture->data_is_open)
        text_add(&picture->data, "END\n");
    picture->data_is_open = false;
}

static void set_axis(text *out, const char *axis, const char *label, bool logarithmic, bool tight)
{
    text_add(out, "set %slabel '%s'\n%sset logscale %s\nset format %s '%%h'\nset autoscale %s%s\n", axis,
             label ? label : "", logarithmic ? "" : "un", axis, axis, axis, tight ? "fix" : "");
}

void figure_panel(figure *picture, panel layout)
{
    text *out = &picture->commands;
    bool coloured = layout.colour_label != NULL;
    text_add(out, "\nset title ");
    add_quoted(out, layout.title);
    text_add(out, " noenhanced\nset size %s\n%s\n", layout.square ? "ratio -1" : "noratio",
             coloured ? "unset key\nunset grid"
                      : "set key below noenhanced samplen 2 height 0.8\nset grid lc rgb '#dddddd' dt 1");
    set_axis(out, "x", layout.x_label, layout.log_x, coloured);
    set_axis(out, "y", layout.y_label, layout.log_y, coloured);
    set_axis(out, "cb", layout.colour_label, layout.log_colour, true);
    /* gnuplot leaves the label too little room beside a square panel, and too much beside others. */
    text_add(out, "set cblabel offset %d, 0\n", layout.square ? 1 : -1);
    picture->panels++;
    picture->series_in_panel = 0;
}

void figure_series(figure *picture, series_style style, int colour, const char *label)
{
    /* Okabe and Ito's colours, which readers with any colour vision can tell apart. */
    static const char *const colours[] = {"0072b2", "d55e00", "009e73", "cc79a7", "e69f00", "56b4e9", "000000"};
    static const char *const styles[] = {[MARKS] = "1:2:3 with yerrorbars ps 0.8",
                                         [JOINED_MARKS] = "1:2:3 with yerrorlines ps 0.8 lw 1.5",
                                         [OPEN_MARKS] = "1:2:3 with yerrorlines ps 0.9 dt 2",
                                         [CURVE] = "1:2 with lines lw 2",
                                         [DASHED_CURVE] = "1:2 with lines lw 1.5 dt 2",
                                         [COLOURED] = "1:2:3 with points pt 7 ps 0.5 lc palette",
                                         [IMAGE] = "1:2:3 with image"};
    int count = COUNT_OF(colours);
    text *out = &picture->commands;
    close_data(picture);
    text_add(&picture->data, "$d%d << END\n", ++picture->blocks);
    picture->data_is_open = true;
    text_add(out, "%s$d%d using %s", picture->series_in_panel++ ? ", " : "plot ", picture->blocks,
             styles[style]);
    if (style < CURVE)
        text_add(out, " pt %d", (style == OPEN_MARKS ? 6 : 7) + 2 * (colour / count % 4));
    if (style < COLOURED)
        text_add(out, " lc rgb '#%s'", colours[colour % count]);
    text_add(out, " title ");
    add_quoted(out, label);
}

void figure_point(figure *picture, double x, double y, double third)
{
    if (isfinite(x) && isfinite(y))
        text_add(&picture->data, "%.8g %.8g %.8g\n", x, y, isfinite(third) ? third : 0);
}

static bool is_drawn(const mesopin_table *table, size_t row, const columns_drawn *what)
{
    return !what->only_column || !strcmp(table_cell_at(table, row, what->only_column)->text, what->only_text);
}

static void start_group(figure *picture, const mesopin_table *table, size_t row, const columns_drawn *what,
                        int colour)
{
    text label = {0};
    text_add(&label, "%s", what->prefix ? what->prefix : "");
    for (const char *const *by = what->by; *by; by++) {
        const table_cell *cell = table_cell_at(table, row, *by);
        const char *comma = label.count ? ", " : "";
        if (cell && mesopin_table_column_type(table, *by) == MESOPIN_TEXT)
            text_add(&label, "%s%s", comma, cell->text);
        else if (cell && !isnan(cell->number))
            text_add(&label, "%s%s %.4g", comma, *by, cell->number);
    }
    figure_series(picture, what->style, colour, what->unlabelled ? NULL : text_string(&label));
    free(label.items);
}

void figure_columns(figure *picture, const mesopin_table *table, columns_drawn what)
{
    enum { MOST_LABELS = 16 };
    size_t rows = mesopin_table_rows(table);
    bool *done = calloc(rows + 1, sizeof *done);
    picture->data.failed |= !done;
    for (size_t first = 0, groups = 0; done && first < rows; first++) {
        if (done[first] || !is_drawn(table, first, &what))
            continue;
        what.unlabelled |= groups >= MOST_LABELS;
        start_group(picture, table, first, &what, (int)groups++);
        for (size_t row = first; row < rows; row++) {
            if (done[row] || !is_drawn(table, row, &what) || !table_rows_agree(table, first, row, what.by))
                continue;
            done[row] = true;
            double y = mesopin_table_number(table, row, what.y);
            figure_point(picture, mesopin_table_number(table, row, what.x), what.magnitude ? fabs(y) : y,
                         mesopin_table_number(table, row, what.third));
        }
    }
    free(done);
}

void figure_script(figure *picture, const char *terminal, text *script)
{
    int across = picture->panels == 4 ? 2 : picture->panels < 3 ? picture->panels : 3;
    int down = (picture->panels + across - 1) / across;
    int width = across == 1 ? 900 : 700 * across, height = across == 1 ? 680 : 600 * down;
    close_data(picture);
    text_add(script, "set encoding utf8\n");
    if (same_word(terminal, "pdf"))
        text_add(script, "set terminal pdfcairo size %g,%g font 'sans,14'\n", width / 110.0, height / 110.0);
    else
        text_add(script, "set terminal %s size %d,%d font 'sans,13' background 'white'\n",
                 same_word(terminal, "png") ? "pngcairo" : "svg", width, height);
    text_add(script,
             "set palette defined (0 '#440154', 1 '#3b528b', 2 '#21918c', 3 '#5ec962', 4 '#fde725')\n"
             "%sset multiplot layout %d,%d\n%s\nunset multiplot\n",
             text_string(&picture->data), down, across, text_string(&picture->commands));
    script->failed |= picture->data.failed || picture->commands.failed;
}

void figure_free(figure *picture)
{
    free(picture->data.items);
    free(picture->commands.items);
}
