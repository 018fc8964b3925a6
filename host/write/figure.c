#include "write/figure.h"

#include <math.h>
#include <string.h>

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

static bool varies(const mesopin_table *table, column_id column)
{
    size_t row = 1;
    while (row < mesopin_table_rows(table) && table_rows_agree(table, 0, row, COLUMNS(column)))
        row++;
    return row < mesopin_table_rows(table);
}

column_id first_that_varies(const mesopin_table *table, const column_id *columns)
{
    for (const column_id *c = columns; *c; c++)
        if (varies(table, *c))
            return *c;
    return *columns;
}

static void add_value(text *out, const mesopin_table *table, size_t row, column_id column)
{
    const char *comma = out->count ? ", " : "", *words = table_text(table, row, column);
    double number = table_number(table, row, column);
    /* The bare word "paper" would read as a published result. */
    int shape = column == COL_POTENTIAL ? word_index("paper|gaussian", words) : -1;
    if (!isnan(number)) {
        text_add(out, "%s%s %s%.4g%s", comma, column_specs[column].symbol, column == COL_ZONE ? "" : "= ",
                 number,
                 column == COL_MASS   ? " M_{⊙}"
                 : column == COL_FLOW ? " cm/s"
                                      : "");
    } else if (*words) {
        text_add(out, "%s", comma);
        text_add_literal(out, shape < 0 ? words : shape ? "Gaussian" : "sharp wall");
    }
}

static series_aspect aspect_of(const mesopin_table *table, column_id column)
{
    static const column_id choices[] = {COL_POTENTIAL, COL_REGIME, COL_BETA, COL_DRAG, COL_MODEL, COL_FRICTION};
    series_aspect aspect = HUE;
    for (size_t i = 0; i < COUNT_OF(choices); i++)
        aspect = column == choices[i] ? LINE : aspect;
    return varies(table, column) ? aspect : COMMON;
}

static void start_group(figure *picture, const mesopin_table *table, size_t row, const columns_drawn *what)
{
    figure_trace(picture, what->style, BY_COLUMNS, what->prefix && !what->unlabelled ? what->prefix : "");
    if (picture->failed)
        return;
    trace *t = array_end(&last_panel(picture)->traces) - 1;
    text_add(&t->words[what->follows ? LINE : KIND], "%s", what->prefix ? what->prefix : "");
    for (const column_id *by = what->by; *by; by++) {
        add_value(&t->words[aspect_of(table, *by)], table, row, *by);
        if (!what->unlabelled)
            add_value(&t->label, table, row, *by);
    }
}

void figure_columns(figure *picture, const mesopin_table *table, columns_drawn what)
{
    size_t rows = mesopin_table_rows(table), kept = 0;
    /* What is on the axis does not part the series. */
    for (size_t i = 0; what.by[i]; i++)
        if (what.by[i] != what.x)
            what.by[kept++] = what.by[i];
    what.by[kept] = NO_COLUMN;
    bool *done = calloc(rows + 1, sizeof *done);
    picture->failed |= !done;
    for (size_t first = 0; done && first < rows; first++) {
        if (done[first] || !is_drawn(table, first, &what))
            continue;
        start_group(picture, table, first, &what);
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
    for (int aspect = 0; aspect < ASPECTS; aspect++)
        free(t->words[aspect].items);
    free(t->label.items);
    free(t->points.items);
}

static void panel_free(panel *p)
{
    for (size_t i = 0; i < p->traces.count; i++)
        trace_free(&p->traces.items[i]);
    free(p->traces.items);
    free(p->legend.items);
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
    for (panel *p = picture->panels.items; p < array_end(&picture->panels); p++) {
        picture->failed |= !panel_choose_looks(p);
        p->repeats_legend = p > picture->panels.items && legends_agree(p - 1, p);
    }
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

int figure_panels_across(const figure *picture)
{
    int panels = (int)picture->panels.count;
    return panels == 4 ? 2 : panels < 3 ? panels : 3;
}
