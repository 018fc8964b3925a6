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

column_id first_that_varies(const mesopin_table *table, const column_id *columns)
{
    for (const column_id *c = columns; *c; c++)
        if (table_varies(table, *c))
            return *c;
    return *columns;
}

columns_drawn profiles_drawn(const mesopin_table *table, column_id y, column_id error)
{
    static const column_id named[] = {COL_MODEL,     COL_DRAG, COL_FLOW,     COL_LENGTH,
                                      COL_POTENTIAL, COL_BETA, COL_GAP_MODEL};
    column_set axes = {{COL_DENSITY}};
    table_cases cases;
    bool ok = cases_find(table, COLUMNS(COL_DENSITY), &cases);
    for (const column_id *c = case_inputs; *c && ok; c++)
        if (*LABEL(*c) && table_column_named(cases.labels, column_specs[*c].name))
            column_set_add(&axes, *c);
    cases_free(&cases);
    columns_drawn what = {first_that_varies(table, axes.at), y, error, JOINED_MARKS};
    for (size_t i = 0, count = 0; i < COUNT_OF(named); i++)
        if (!table_varies(table, named[i]))
            what.by[count++] = named[i];
    return what;
}

void figure_add_value(text *out, const mesopin_table *table, size_t row, column_id column)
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
    } else if (!table_is_blank(table, row, column)) {
        text_add(out, "%s", comma);
        text_add_literal(out, shape < 0 ? words : shape ? "Gaussian" : "sharp wall");
    }
}

/* The model and what only some models have set the line, so that a crust has one colour in all of them. */
static series_aspect aspect_of(const mesopin_table *table, column_id column)
{
    static const column_id choices[] = {COL_POTENTIAL, COL_REGIME,     COL_BETA,           COL_DRAG,
                                        COL_MODEL,     COL_FRICTION,   COL_FRICTION_MODEL, COL_VORTEX,
                                        COL_LATTICE,   COL_GRAIN,      COL_JITTER,         COL_TENSION_FACTOR,
                                        COL_FLOW,      COL_E_P_FACTOR, NO_COLUMN};
    return !table_varies(table, column) ? COMMON : columns_have(choices, column) ? LINE : HUE;
}

typedef struct {
    const mesopin_table *table;
    columns_drawn what;
    table_cases cases;
    column_set named; /* `by`, and the labels of the cases */
    series_aspect aspects[MOST_LISTED_COLUMNS];
} series_maker;

static void start_series(figure *picture, const series_maker *m, size_t row, bool continues)
{
    const columns_drawn *what = &m->what;
    figure_trace(picture, what->style, BY_COLUMNS, what->prefix && !what->unlabelled ? what->prefix : "");
    if (picture->failed)
        return;
    trace *t = array_end(&last_panel(picture)->traces) - 1;
    t->continues = continues;
    text_add(&t->words[what->follows ? LINE : KIND], "%s", what->prefix ? what->prefix : "");
    for (size_t i = 0; m->named.at[i]; i++) {
        bool is_own = columns_have(what->by, m->named.at[i]);
        const mesopin_table *from = is_own ? m->table : m->cases.labels;
        size_t place = is_own ? row : m->cases.rows.of[row];
        figure_add_value(&t->words[m->aspects[i]], from, place, m->named.at[i]);
        if (!what->unlabelled)
            figure_add_value(&t->label, from, place, m->named.at[i]);
    }
}

static void add_series(figure *picture, const series_maker *m, const row_groups *series, size_t which)
{
    const columns_drawn *what = &m->what;
    bool has_begun = false, is_open = false;
    for (size_t row = series->first[which]; row < mesopin_table_rows(m->table) && !picture->failed;
         row = series->next[row]) {
        double x = table_number(m->table, row, what->x), y = table_number(m->table, row, what->y);
        y = what->magnitude ? fabs(y) : y;
        if (!is_drawn(m->table, row, what) || (what->least_x != 0 && x < what->least_x) || !isfinite(x + y))
            continue;
        bool is_seen = y > 0 || !last_panel(picture)->axes.log_y;
        if (is_seen && !is_open)
            start_series(picture, m, row, has_begun);
        has_begun |= is_open = is_seen;
        if (is_seen)
            figure_point(picture, x, y, table_number(m->table, row, what->third));
    }
}

void figure_columns(figure *picture, const mesopin_table *table, columns_drawn what)
{
    series_maker m = {table, what};
    /* What is on the axis does not part the series. */
    for (const column_id *by = what.by; *by; by++)
        if (*by != what.x)
            column_set_add(&m.named, *by);
    column_set places = m.named;
    column_set_add(&places, what.x);
    column_set_add(&places, what.only);
    row_groups series = {0};
    picture->failed |= !cases_find(table, places.at, &m.cases) ||
                       !table_group(table, m.named.at, &m.cases.rows, NULL, &series);
    const column_set labels = labels_columns(m.cases.labels);
    for (const column_id *c = labels.at; *c; c++)
        column_set_add(&m.named, *c);
    for (size_t i = 0; m.named.at[i]; i++)
        m.aspects[i] = aspect_of(table, m.named.at[i]);
    for (size_t i = 0; i < series.count; i++)
        add_series(picture, &m, &series, i);
    groups_free(&series);
    cases_free(&m.cases);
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
