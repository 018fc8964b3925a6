#include "read/curve_file.h"

#include "physics/constants.h"
#include "physics/friction.h"
#include "physics/pairing.h"
#include "read/layer_columns.h"
#include "read/sheet_cases.h"
#include "read/zone_file.h"

#include <string.h>

/* The first that the table has is the one that the curve is against. */
enum { VALUE, MOMENTUM, FREE, DENSITY, BARYONS, CURVE_COLUMNS, GAP_OVER_FERMI_ENERGY = CURVE_COLUMNS };

#define AGAINST_ANY                                                                          \
    {"k|kf|kfn|kn|fermimomentum", momentum_units}, {FREE_NAMES "|nn", number_density_units}, \
        {DENSITY_NAMES, density_units},                                                      \
    {                                                                                        \
        BARYON_NAMES "|" DENSITY_NAMES, number_density_units                                 \
    }

const column_kind *curve_kinds(curve_kind which)
{
    static const column_kind kinds[CURVE_KINDS][CURVE_COLUMNS + 2] = {
        {{GAP_COLUMN_NAMES, energy_units}, AGAINST_ANY, {GAP_COLUMN_NAMES, fermi_energy_units}},
        {{XI_NAMES, length_units}, AGAINST_ANY},
        {{E_P_NAMES, energy_units}, AGAINST_ANY},
        {{"friction|b|mutualfriction", ratio_units}, AGAINST_ANY},
        {{"superfluid|effective_mass|effectivemass", ratio_units}, AGAINST_ANY}};
    return kinds[which];
}

static bool is_effective_mass(const sheet *s, const sheet_column *columns)
{
    return !strcmp(s->headings[columns[VALUE].index].name, "effectivemass");
}

static mesopin_status read_point(const sheet *s, size_t row, curve_kind which, const sheet_column *columns,
                                 int against, curve_point *p)
{
    static const double ranges[CURVE_KINDS + 1][2] = {{0, 20}, {0.01, 1e5}, {-1e3, 1e3}, {0, MOST_FRICTION},
                                                      {0, 1},  {0.1, 1e3}};
    const double *range = ranges[is_effective_mass(s, columns) ? CURVE_KINDS : which];
    p->line = s->lines.items[row];
    if (sheet_number(s, row, columns[against], &p->x) ||
        sheet_cell(s, row, columns[VALUE], which == FRICTION_CURVE ? CELL_REQUIRED : CELL_OPTIONAL, &p->value))
        return MESOPIN_BAD_INPUT;
    p->x = against == FREE ? fermi_momentum(p->x) : against == BARYONS ? density_of_baryons(p->x) : p->x;
    if (against >= DENSITY ? !(p->x >= 1e6 && p->x <= 1e16) : !(p->x >= 0 && p->x <= 5))
        return sheet_blame(s, row,
                           bad_input("%s is far from any in a crust: check the column and its unit",
                                     s->headings[columns[against].index].written));
    if (which == GAP_CURVE && columns[GAP_OVER_FERMI_ENERGY].index == columns[VALUE].index)
        p->value *= fermi_energy(p->x);
    if (p->value < range[0] || p->value > range[1])
        return sheet_blame(s, row,
                           bad_input("%s is %g, but must be from %g to %g: check the column and its unit",
                                     s->headings[columns[VALUE].index].written, p->value, range[0], range[1]));
    p->x = against >= DENSITY ? log(p->x) : p->x;
    return MESOPIN_OK;
}

static int by_place(const void *a, const void *b)
{
    const curve_point *p = a, *q = b;
    return p->x != q->x ? compare_doubles(&p->x, &q->x) : p->line - q->line;
}

static mesopin_status put_in_order(const sheet *s, density_curve *c)
{
    if (!c->points.items)
        return bad_input("%s has no row with a value", s->name);
    qsort(c->points.items, c->points.count, sizeof *c->points.items, by_place);
    for (const curve_point *p = c->points.items + 1; p < array_end(&c->points); p++)
        if (p->x == p[-1].x)
            return bad_input("%s, lines %d and %d: two values at one density. Remove one", s->name, p[-1].line,
                             p->line);
    return MESOPIN_OK;
}

static mesopin_status read_curves(const sheet *s, curve_kind which, sheet_column *columns, int against,
                                  const sheet_cases *cases, density_curves *curves)
{
    size_t count = which == FRICTION_CURVE ? cases->found.rows.count : 1;
    if (!(curves->items = calloc(count, sizeof *curves->items)))
        return no_memory();
    curves->count = count;
    layer_columns of_layers;
    mesopin_status status = which == FRICTION_CURVE ? layer_columns_find(s, &of_layers) : MESOPIN_OK;
    sheet_column velocity;
    status = status ? status
                    : sheet_take_column(s, which == FRICTION_CURVE ? sheet_column_called(s, "velocity") : -1,
                                        &(column_kind){"velocity", speed_units}, &velocity);
    for (size_t row = 0; row < s->lines.count && which == FRICTION_CURVE && !status; row++) {
        zone layer = {0};
        status = layer_read(s, row, &of_layers, &layer);
        status = status || array_push(&curves->layers, layer) ? status : no_memory();
    }
    for (size_t i = 0; i < s->lines.count * cases->entries && !status; i++) {
        density_curve *c = &curves->items[count > 1 ? cases->found.rows.of[i] : 0];
        curve_point p = {.row = i / cases->entries};
        c->is_effective_mass = is_effective_mass(s, columns);
        c->is_against_k = against < DENSITY;
        columns[VALUE] = cases->values[i % cases->entries];
        status = read_point(s, i / cases->entries, which, columns, against, &p);
        status = status ? status : sheet_cell(s, p.row, velocity, CELL_CHECK, &p.velocity);
        status = status || isnan(p.value) || array_push(&c->points, p) ? status : no_memory();
    }
    for (density_curve *c = curves->items; c < array_end(curves) && !status; c++)
        status = put_in_order(s, c);
    return status || count == 1 ? status : sheet_cases_check(s, cases);
}

mesopin_status curves_read(sheet_source source, curve_kind which, mesopin_table *report, density_curves *curves)
{
    OWNED_SHEET *s = NULL;
    mesopin_status status = sheet_read(source, curve_kinds(which), report, &s);
    sheet_column columns[CURVE_COLUMNS + 1];
    if (status || (status = sheet_find_all(s, CURVE_COLUMNS + (which == GAP_CURVE), columns)))
        return status;
    bool is_relative =
        which == GAP_CURVE && columns[VALUE].index < 0 && columns[GAP_OVER_FERMI_ENERGY].index >= 0;
    columns[VALUE] = columns[is_relative ? GAP_OVER_FERMI_ENERGY : VALUE];
    /* A gap is a function of the free neutrons, and the others belong to a layer of the crust. */
    int against = which >= FRICTION_CURVE ||
                          (which != GAP_CURVE && (columns[DENSITY].index >= 0 || columns[BARYONS].index >= 0))
                      ? DENSITY
                      : MOMENTUM;
    while (against < CURVE_COLUMNS && columns[against].index < 0)
        against++;
    if (columns[VALUE].index < 0 || against >= (is_relative ? DENSITY : CURVE_COLUMNS))
        return sheet_lacks(s, "%s needs the column %s, and one of %s", s->name, kind_name(s->kinds).letters,
                           is_relative               ? "k and n_free"
                           : which >= FRICTION_CURVE ? "density and n_b"
                                                     : "k, n_free, density and n_b");
    if (which == GAP_CURVE && against >= DENSITY)
        table_note(s->report,
                   "%s: the gap is taken against the density of all matter. For that of the free neutrons, "
                   "call the column n_free",
                   s->name);
    sheet_cases cases;
    status =
        sheet_cases_find(s, columns[VALUE], (const sheet_place[]){{COL_DENSITY, columns[against].index}, {0}},
                         COL_MODEL, &cases);
    status = status ? status : read_curves(s, which, columns, against, &cases, curves);
    curves->labels = cases.found.labels;
    groups_free(&cases.found.rows);
    return status;
}

void curves_free(density_curves *curves)
{
    for (density_curve *c = curves->items; c < array_end(curves); c++)
        free(c->points.items);
    free(curves->items);
    free(curves->layers.items);
    mesopin_table_destroy(curves->labels);
}
