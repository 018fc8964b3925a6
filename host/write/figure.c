#include "write/figure.h"

#include <math.h>
#include <string.h>

enum { MOST_LABELLED_COLOURS = 12 };

static panel *last_panel(const figure *picture)
{
    return picture->failed ? NULL : &picture->panels.items[picture->panels.count - 1];
}

void figure_panel(figure *picture, panel_axes axes, const char *title_format, ...)
{
    if (picture->failed || (picture->failed = !array_push(&picture->panels, (panel){axes})))
        return;
    va_list arguments;
    va_start(arguments, title_format);
    text_add_arguments(&last_panel(picture)->title, title_format, arguments);
    va_end(arguments);
}

void figure_trace(figure *picture, trace_style style, int colour, const char *label)
{
    panel *p = last_panel(picture);
    if (!p || (picture->failed = !array_push(&p->traces, ((trace){style, colour}))))
        return;
    text_add(&p->traces.items[p->traces.count - 1].label, "%s", label);
    p->colours = colour < p->colours ? p->colours : colour + 1;
}

void figure_point(figure *picture, double x, double y, double third)
{
    const panel *p = last_panel(picture);
    if (!p || !p->traces.count || !isfinite(x + y) || (p->axes.log_x && x <= 0) || (p->axes.log_y && y <= 0))
        return;
    double_array *points = &p->traces.items[p->traces.count - 1].points;
    picture->failed =
        !array_push(points, x) || !array_push(points, y) || !array_push(points, isfinite(third) ? third : 0);
}

static bool is_drawn(const mesopin_table *table, size_t row, const columns_drawn *what)
{
    return !what->only || !strcmp(table_text(table, row, what->only), what->only_text) ||
           !strcmp(number_format(table_number(table, row, what->only)).digits, what->only_text);
}

static void start_group(figure *picture, const mesopin_table *table, size_t row, const columns_drawn *what,
                        int colour)
{
    text label = {0};
    text_add(&label, "%s", what->prefix ? what->prefix : "");
    for (const column_id *by = what->by; *by; by++) {
        const char *comma = label.count ? ", " : "", *symbol = column_specs[*by].symbol;
        double number = table_number(table, row, *by);
        if (!isnan(number)) {
            text_add(&label, "%s%s %s%.4g%s", comma, symbol, *by == COL_ZONE ? "" : "= ", number,
                     *by == COL_MASS ? " M_{⊙}" : "");
        } else if (*table_text(table, row, *by)) {
            text_add(&label, "%s", comma);
            text_add_literal(&label, table_text(table, row, *by));
        }
    }
    figure_trace(picture, what->style, colour, what->unlabelled ? "" : text_string(&label));
    free(label.items);
}

void figure_columns(figure *picture, const mesopin_table *table, columns_drawn what)
{
    size_t rows = mesopin_table_rows(table);
    bool *done = calloc(rows + 1, sizeof *done);
    picture->failed |= !done;
    for (size_t first = 0, groups = what.follows && !picture->failed ? (size_t)last_panel(picture)->colours : 0;
         done && first < rows; first++) {
        if (done[first] || !is_drawn(table, first, &what))
            continue;
        start_group(picture, table, first, &what, (int)groups++);
        for (size_t row = first; row < rows; row++) {
            if (done[row] || !table_rows_agree(table, first, row, what.by) || !is_drawn(table, row, &what))
                continue;
            done[row] = true;
            double y = table_number(table, row, what.y);
            figure_point(picture, table_number(table, row, what.x), what.magnitude ? fabs(y) : y,
                         table_number(table, row, what.third));
        }
    }
    free(done);
}

static void trace_free(trace *t)
{
    free(t->label.items);
    free(t->points.items);
}

static void panel_free(panel *p)
{
    for (size_t i = 0; i < p->traces.count; i++)
        trace_free(&p->traces.items[i]);
    free(p->traces.items);
    free(p->title.items);
}

mesopin_status figure_finish(figure *picture)
{
    size_t panels = 0;
    for (panel *p = picture->panels.items; p < array_end(&picture->panels); p++) {
        size_t traces = 0;
        for (trace *t = p->traces.items; t < array_end(&p->traces); t++) {
            if (t->points.count)
                p->traces.items[traces++] = *t;
            else
                trace_free(t);
        }
        if ((p->traces.count = traces))
            picture->panels.items[panels++] = *p;
        else
            panel_free(p);
    }
    picture->panels.count = panels;
    if (picture->failed)
        return no_memory();
    return panels ? MESOPIN_OK
                  : bad_input("the table has nothing to draw: it lacks the columns or the parts of its figure");
}

void figure_free(figure *picture)
{
    for (size_t i = 0; i < picture->panels.count; i++)
        panel_free(&picture->panels.items[i]);
    free(picture->panels.items);
}

/* Viridis, by van der Walt and Smith: its lightness rises evenly for readers with any colour vision. */
unsigned scale_colour(double part)
{
    static const unsigned stops[] = {0x440154, 0x3b528b, 0x21918c, 0x5ec962, 0xfde725};
    int below = (int)fmin(part * 4, 3);
    unsigned rgb = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        double from = stops[below] >> shift & 255, to = stops[below + 1] >> shift & 255;
        rgb |= (unsigned)lround(from + (to - from) * (part * 4 - below)) << shift;
    }
    return rgb;
}

trace_look look_of(const panel *p, const trace *t)
{
    /* Okabe and Ito's colours, which readers with any colour vision can tell apart. More traces than that take
     * the scale, so that no colour comes twice. */
    static const unsigned distinct[] = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9};
    static const unsigned fixed[] = {0x000000, 0x56b4e9, 0xff3b1f, 0x999999};
    const char *label = text_string(&t->label);
    if (t->colour < 0)
        return (trace_look){fixed[-1 - t->colour], 0, label};
    int spacing = (p->colours + MOST_LABELLED_COLOURS - 1) / MOST_LABELLED_COLOURS;
    unsigned rgb = p->colours <= (int)COUNT_OF(distinct) ? distinct[t->colour]
                                                         : scale_colour(0.92 * t->colour / (p->colours - 1));
    return (trace_look){rgb, t->colour % MARKERS,
                        t->colour % spacing && t->colour < p->colours - 1 ? "" : label};
}

int figure_panels_across(const figure *picture)
{
    int panels = (int)picture->panels.count;
    return panels == 4 ? 2 : panels < 3 ? panels : 3;
}

static void add_axis(text *out, const char *name, const char *label, bool logarithmic)
{
    text_add(out, ", \"%s\": {\"log\": %s, \"label\": ", name, logarithmic ? "true" : "false");
    text_add_json(out, label);
    text_add_char(out, '}');
}

static void add_trace(text *out, const panel *p, const trace *t)
{
    trace_look look = look_of(p, t);
    const char *style = TRACE_STYLE_NAMES;
    for (trace_style i = 0; i < t->style; i++)
        style += strcspn(style, "|") + 1;
    text_add(out, "{\"style\": \"%.*s\", \"colour\": \"#%06x\", \"marker\": %d, \"label\": ",
             (int)strcspn(style, "|"), style, look.rgb, look.marker);
    text_add_json(out, look.label);
    text_add(out, ", \"points\": [");
    for (size_t i = 0; i < t->points.count; i++)
        text_add(out, "%s%.9g", i ? "," : "", t->points.items[i]);
    text_add(out, "]}");
}

void figure_add_json(const figure *picture, text *out)
{
    text_add(out, "{\"format_version\": 1, \"across\": %d, \"panels\": [", figure_panels_across(picture));
    for (const panel *p = picture->panels.items; p < array_end(&picture->panels); p++) {
        text_add(out, "%s\n{\"square\": %s, \"title\": ", p > picture->panels.items ? "," : "",
                 p->axes.square ? "true" : "false");
        text_add_json(out, text_string(&p->title));
        add_axis(out, "x", p->axes.x_label, p->axes.log_x);
        add_axis(out, "y", p->axes.y_label, p->axes.log_y);
        if (p->axes.colour_label)
            add_axis(out, "colour", p->axes.colour_label, p->axes.log_colour);
        text_add(out, ", \"traces\": [");
        for (size_t i = 0; i < p->traces.count; i++) {
            text_add(out, "%s\n ", i ? "," : "");
            add_trace(out, p, &p->traces.items[i]);
        }
        text_add(out, "]}");
    }
    text_add(out, "]}\n");
}
