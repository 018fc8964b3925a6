#include "reports/band_report.h"

#include <math.h>
#include <string.h>

/* Models differ by more than an assumption within one, and a speed of the flow is no assumption. */
static const column_id apart[] = {COL_VORTEX, COL_MODEL, COL_POTENTIAL, COL_FLOW, NO_COLUMN};

/* Sorts the values. NaN if there are none. */
static double median_of(double *values, size_t count)
{
    qsort(values, count, sizeof *values, compare_doubles);
    return count ? (values[(count - 1) / 2] + values[count / 2]) / 2 : NAN;
}

/* Returns how many of the group's rows have a value. */
static size_t gather(const mesopin_table *table, column_id column, const row_groups *groups, size_t which,
                     double *values)
{
    const double *all = mesopin_table_numbers(table, column_specs[column].name);
    size_t count = 0;
    for (size_t row = groups->first[which]; all && row < mesopin_table_rows(table); row = groups->next[row])
        count += !isnan(values[count] = all[row]);
    return count;
}

/* Whether some values of the input go without the other one, as a rigid vortex goes without a potential. */
static bool decides_on(const mesopin_table *table, const row_groups *values, column_id other)
{
    size_t without = 0, rows = mesopin_table_rows(table);
    for (size_t i = 0; i < values->count; i++) {
        size_t row = values->first[i];
        while (row < rows && table_is_blank(table, row, other))
            row = values->next[row];
        without += row == rows;
    }
    return without > 0 && without < values->count;
}

/* What is held while one input varies. An input that only some of its values use cannot be, and gives its
 * median. */
static bool group_others(const mesopin_table *table, const case_layout *layout, column_id input,
                         row_groups *others)
{
    const column_set swept = table_swept(table);
    column_set held = {0};
    row_groups values;
    bool ok = table_group(table, COLUMNS(input), NULL, NULL, &values);
    for (const column_id *c = layout->places; *c; c++)
        column_set_add(&held, *c);
    for (const column_id *c = swept.at; *c && ok; c++)
        if (*c != input && !decides_on(table, &values, *c))
            column_set_add(&held, *c);
    groups_free(&values);
    return ok && table_group(table, held.at, NULL, NULL, others);
}

/* `space` has room for four numbers a row. */
static bool add_input(mesopin_table *table, const mesopin_table *inputs, const case_layout *layout,
                      column_id input, double *space)
{
    size_t rows = mesopin_table_rows(table), count = 0;
    double *least = space + rows, *most = least + rows, *seen = most + rows;
    row_groups others = {0}, values = {0};
    bool ok = group_others(inputs, layout, input, &others) &&
              table_group(inputs, COLUMNS(input), &others, NULL, &values);
    for (size_t i = 0; i < others.count; i++)
        least[i] = INFINITY, most[i] = seen[i] = 0;
    for (size_t i = 0; i < values.count; i++) {
        size_t own = others.of[values.first[i]];
        double value = median_of(space, gather(table, layout->quantities[0], &values, i, space));
        if (value > 0 && !table_is_blank(inputs, values.first[i], input))
            least[own] = fmin(least[own], value), most[own] = fmax(most[own], value), seen[own]++;
    }
    for (size_t i = 0; i < others.count && ok; i++)
        if (seen[i] > 1)
            space[count++] = most[i] / least[i];
    if (ok && table_varies(inputs, input))
        TABLE_PUT(table_part(table, "sensitivity", false), {COL_INPUT, .text = column_specs[input].name},
                  {COL_FACTOR, median_of(space, count)}, {COL_COMPARISONS, (double)count});
    groups_free(&others);
    groups_free(&values);
    return ok;
}

/* The column e_p includes its factor, and the input does not. Single precision hides the rounding. */
static mesopin_table *without_factor(const mesopin_table *table)
{
    mesopin_table *copy = table_copy(table);
    double *e_p = (double *)mesopin_table_numbers(copy, "e_p");
    for (size_t row = 0; e_p && row < mesopin_table_rows(copy); row++)
        if (!table_is_blank(copy, row, COL_E_P_FACTOR))
            e_p[row] = (float)(e_p[row] / table_number(copy, row, COL_E_P_FACTOR));
    return copy;
}

void sensitivity_add(mesopin_table *table, const case_layout *layout)
{
    const column_set swept = table_swept(table);
    if (!swept.at[0])
        return;
    bool has_both = columns_have(swept.at, COL_E_P) && columns_have(swept.at, COL_E_P_FACTOR);
    mesopin_table *copy = has_both ? without_factor(table) : NULL;
    double *space = malloc((4 * mesopin_table_rows(table) + 1) * sizeof *space);
    bool ok = space && (!has_both || !table_check(copy));
    for (const column_id *c = swept.at; *c && ok; c++)
        ok = add_input(table, copy ? copy : table, layout, *c, space);
    table->lacks_memory |= !ok;
    mesopin_table_destroy(copy);
    free(space);
}

static column_id edge_of(column_id quantity, const char *ending)
{
    char name[64];
    format_into(name, sizeof name, "%s_%s", column_specs[quantity].name, ending);
    return column_id_of(name);
}

static void put_band_row(mesopin_table *band, const mesopin_table *table, const case_layout *layout,
                         const column_id *keys, const row_groups *groups, size_t which, double *values)
{
    size_t first = groups->first[which], cases = 0;
    for (const column_id *c = keys; *c; c++)
        TABLE_PUT(band, {*c, table_number(table, first, *c),
                         column_specs[*c].type == MESOPIN_TEXT ? table_text(table, first, *c) : NULL});
    for (size_t row = first; row < mesopin_table_rows(table); row = groups->next[row])
        cases++;
    TABLE_PUT(band, {COL_CASES, (double)cases});
    for (const column_id *c = layout->quantities; *c; c++) {
        size_t count = gather(table, *c, groups, which, values);
        double median = median_of(values, count);
        if (*c == COL_MASS_BOUND)
            TABLE_PUT(band, {COL_BOUNDED_CASES, (double)count});
        if (table_column_named(table, column_specs[*c].name))
            TABLE_PUT(band, {*c, median}, {edge_of(*c, "low"), count ? values[0] : NAN},
                      {edge_of(*c, "high"), count ? values[count - 1] : NAN});
    }
}

static void note_unbounded(mesopin_table *band, const mesopin_table *table)
{
    size_t too_strong = 0, too_weak = 0, rows = mesopin_table_rows(table);
    for (size_t row = 0; row < rows; row++) {
        too_strong += word_index("no bound|table ends", table_text(table, row, COL_BOUND_STATUS)) >= 0;
        too_weak += !strcmp(table_text(table, row, COL_BOUND_STATUS), "impossible");
    }
    if (too_strong || too_weak)
        table_warn(band,
                   "the band of mass_bound leaves out the cases without a bound, so the true range is wider: "
                   "in %zu of %zu "
                   "rows every star can make the glitch, and in %zu none can. See the column bounded_cases",
                   too_strong, rows, too_weak);
    else if (table_column_named(table, "bound_status"))
        table_note(band, "cases without a mass bound would be left out of its band, and there are none");
}

mesopin_table *band_of(mesopin_table *table, const case_layout *layout)
{
    mesopin_table *band = table_create(table->name);
    column_set keys = {0};
    for (int is_place = 0; is_place < 2; is_place++)
        for (const column_id *c = is_place ? layout->places : apart; *c; c++)
            if (table_column_named(table, column_specs[*c].name))
                column_set_add(&keys, *c);
    row_groups groups = {0};
    double *values = malloc((mesopin_table_rows(table) + 1) * sizeof *values);
    bool ok = band && values && table_group(table, keys.at, NULL, NULL, &groups);
    for (size_t i = 0; i < groups.count; i++)
        put_band_row(band, table, layout, keys.at, &groups, i, values);
    table_copy_settings(band, table);
    table_copy_notes(band, table);
    table_note(
        band,
        "the band is the range of the assumptions that were swept, around their median. It is no probability");
    if (groups.count == mesopin_table_rows(table))
        table_warn(band, "each row of the band is over one case, so it has no width: give an input a list");
    note_unbounded(band, table);
    const mesopin_table *inputs = mesopin_table_part(table, "sensitivity");
    for (size_t row = 0; row < mesopin_table_rows(inputs); row++) {
        table_put_row(table_part(band, "sensitivity", true), inputs, row);
        table_end_row(table_part(band, "sensitivity", true));
    }
    table_drop_parts(table);
    free(table->name);
    ok &= (table->name = strdup("cases")) != NULL;
    table_adopt(band, table, false);
    if (band)
        band->lacks_memory |= !ok;
    groups_free(&groups);
    free(values);
    return band;
}

/* Where a logarithmic axis cannot show the lower edge, the shade reaches down to here. */
static double floor_of(const mesopin_table *band, column_id quantity)
{
    const column_id columns[] = {edge_of(quantity, "low"), quantity, edge_of(quantity, "high")};
    double least = INFINITY;
    for (size_t i = 0; i < COUNT_OF(columns) * mesopin_table_rows(band); i++) {
        double value = table_number(band, i / COUNT_OF(columns), columns[i % COUNT_OF(columns)]);
        least = value > 0 ? fmin(least, value) : least;
    }
    return least / 3;
}

typedef struct {
    double x, low, median, high;
} band_point;

/* A trace is broken where it is 0, or has no value. */
static void draw_points(figure *picture, const band_point *points, size_t count, double floor, int colour,
                        const char *label)
{
    for (int is_median = 0; is_median < 2; is_median++) {
        bool is_open = false;
        for (const band_point *p = points; p < points + count; p++) {
            double low = fmax(p->low, floor), top = is_median ? p->median : p->high;
            if (top >= floor && !is_open)
                figure_trace(picture, is_median ? CURVE : BAND, colour, is_median ? label : "");
            if ((is_open = top >= floor))
                figure_point(picture, p->x, is_median ? top : (low + top) / 2, is_median ? 0 : (top - low) / 2);
        }
    }
}

/* Without an x that varies, each series is a bar. */
static void draw_series(figure *picture, const mesopin_table *band, column_id x, column_id y,
                        const column_id *named, const row_groups *series, size_t which, double floor)
{
    size_t count = 0, rows = mesopin_table_rows(band);
    band_point *points = malloc(2 * rows * sizeof *points);
    picture->failed |= !points;
    for (size_t row = series->first[which]; row < rows && points; row = series->next[row])
        for (int side = 0; side < (x ? 1 : 2); side++)
            points[count++] =
                (band_point){x ? table_number(band, row, x) : (double)which + (side ? 1.35 : 0.65),
                             table_number(band, row, edge_of(y, "low")), table_number(band, row, y),
                             table_number(band, row, edge_of(y, "high"))};
    text label = {0};
    if (!x)
        text_add(&label, "%zu", which + 1);
    for (const column_id *c = named; *c; c++)
        figure_add_value(&label, band, series->first[which], *c);
    if (points) {
        qsort(points, count, sizeof *points, compare_doubles);
        draw_points(picture, points, count, floor, (int)which, text_string(&label));
    }
    free(label.items);
    free(points);
}

void band_draw(const mesopin_table *band, const case_layout *layout, figure *picture)
{
    column_id x = first_that_varies(band, COLUMNS(COL_DENSITY, COL_LARGEST_GLITCH, COL_MASS, COL_FLOW));
    x = table_varies(band, x) ? x : NO_COLUMN;
    column_set named = {0};
    /* A potential that differs from zone to zone does not part the series. */
    const column_set swept = table_swept(band);
    for (const column_id *c = apart; *c; c++)
        if (*c != x && (*c != COL_POTENTIAL || columns_have(swept.at, *c)))
            column_set_add(&named, *c);
    column_set_add(&named, x == COL_MASS ? NO_COLUMN : COL_MASS);
    row_groups series = {0};
    picture->failed |= !table_group(band, named.at, NULL, NULL, &series);
    for (const column_id *y = layout->quantities; *y; y++) {
        bool is_logarithmic = *y != COL_MASS_BOUND && *y != COL_OVERSHOOT;
        figure_panel(picture,
                     (panel_axes){x ? LABEL(x) : "model", LABEL(*y), x && x != COL_MASS, is_logarithmic}, "%s",
                     y == layout->quantities ? "Median and range of the cases" : "");
        for (size_t i = 0; i < series.count; i++)
            draw_series(picture, band, x, *y, named.at, &series, i, is_logarithmic ? floor_of(band, *y) : 0);
    }
    groups_free(&series);
}
