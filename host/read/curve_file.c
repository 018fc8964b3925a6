#include "read/curve_file.h"

#include "physics/constants.h"
#include "physics/pairing.h"
#include "read/zone_file.h"

#include <string.h>

enum { MOST_CURVES = 256 };

/* The first that the table has is the one that the curve is against. */
enum { VALUE, MOMENTUM, FREE, DENSITY, BARYONS, CURVE_COLUMNS };

static const unit momentum_units[] = {{"/fm", 1}, {0}};

#define AGAINST_DENSITY                                                                     \
    {DENSITY_NAMES, density_units}, {BARYON_NAMES "|" DENSITY_NAMES, number_density_units}, \
    {                                                                                       \
        0                                                                                   \
    }
#define AGAINST_ANY \
    {"k|kf|kfn|kn|fermimomentum", momentum_units}, {FREE_NAMES "|nn", number_density_units}, AGAINST_DENSITY

const column_kind *curve_kinds(curve_kind which)
{
    static const column_kind kinds[CURVE_KINDS][CURVE_COLUMNS + 1] = {
        {{GAP_COLUMN_NAMES, energy_units}, AGAINST_ANY},
        {{XI_NAMES, length_units}, AGAINST_ANY},
        {{E_P_NAMES, energy_units}, AGAINST_ANY},
        {{"friction|b|mutualfriction"}, AGAINST_ANY}};
    return kinds[which];
}

/* The columns by which `friction` tells its curves apart, where they vary. A velocity that goes with the
 * density is no such column. */
static size_t find_labels(const sheet *s, int *labels)
{
    size_t count = 0;
    for (int i = 0; i < (int)s->columns; i++) {
        bool varies = false,
             is_label = word_index("model|beta|length|potential|drag|gapmodel|flow", s->headings[i].name) >= 0;
        for (size_t row = 1; row < s->lines.count && is_label && !varies; row++)
            varies = strcmp(sheet_text(s, row, i), sheet_text(s, 0, i)) != 0;
        if (varies || !strcmp(s->headings[i].name, "model"))
            labels[count++] = i;
    }
    return count;
}

static density_curve *curve_of_row(const sheet *s, size_t row, const int *labels, size_t count,
                                   density_curves *curves)
{
    density_curve fresh = {0};
    for (size_t i = 0, used = 0; i < count && used + 1 < sizeof fresh.name; i++, used = strlen(fresh.name)) {
        const char *words = sheet_text(s, row, labels[i]), *comma = used ? ", " : "";
        double number = sheet_raw_number(s, row, labels[i]);
        if (!isnan(number))
            format_into(fresh.name + used, sizeof fresh.name - used, "%s%s %g", comma,
                        s->headings[labels[i]].name, number);
        else if (*words && word_index("nan|-", words) < 0)
            format_into(fresh.name + used, sizeof fresh.name - used, "%s%s", comma, words);
    }
    for (density_curve *c = curves->items; c < array_end(curves); c++)
        if (same_word(c->name, fresh.name))
            return c;
    return curves->count < MOST_CURVES && array_push(curves, fresh) ? array_end(curves) - 1 : NULL;
}

static mesopin_status read_point(const sheet *s, size_t row, curve_kind which, const sheet_column *columns,
                                 int against, curve_point *p)
{
    static const double ranges[CURVE_KINDS][2] = {{0, 20}, {0.01, 1e5}, {-1e3, 1e3}, {0, 0.5}};
    p->line = s->lines.items[row];
    if (sheet_number(s, row, columns[against], &p->x) || sheet_number(s, row, columns[VALUE], &p->value))
        return MESOPIN_BAD_INPUT;
    p->x = against == FREE      ? fermi_momentum(p->x)
           : against == BARYONS ? p->x * PER_CUBIC_FERMI * NEUTRON_MASS
                                : p->x;
    if (against >= DENSITY ? !(p->x >= 1e6 && p->x <= 1e16) : !(p->x >= 0 && p->x <= 5))
        return sheet_blame(s, row,
                           bad_input("%s is far from any in a crust: check the column and its unit",
                                     s->headings[columns[against].index].written));
    if (p->value < ranges[which][0] || p->value > ranges[which][1])
        return sheet_blame(s, row,
                           bad_input("%s is %g, but must be from %g to %g: check the column and its unit",
                                     s->headings[columns[VALUE].index].written, p->value, ranges[which][0],
                                     ranges[which][1]));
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
    qsort(c->points.items, c->points.count, sizeof *c->points.items, by_place);
    for (const curve_point *p = c->points.items + 1; p < array_end(&c->points); p++)
        if (p->x == p[-1].x)
            return bad_input("%s, lines %d and %d: two values at one density. Remove one", s->name, p[-1].line,
                             p->line);
    return MESOPIN_OK;
}

/* A slip in a label would take one row out of its curve, and make a curve of it. */
static mesopin_status check_labels(const sheet *s, const density_curves *curves)
{
    for (const density_curve *c = curves->items; c < array_end(curves); c++)
        if (c->points.count == 1 && s->lines.count > curves->count)
            return bad_input(
                "%s, line %d: this is the only row for '%.60s', and the other curves have several: "
                "check its spelling, or remove it",
                s->name, c->points.items->line, c->name);
    return MESOPIN_OK;
}

mesopin_status curves_from_sheet(const sheet *s, curve_kind which, density_curves *curves)
{
    sheet_column columns[CURVE_COLUMNS];
    if (sheet_find_all(s, CURVE_COLUMNS, columns))
        return MESOPIN_BAD_INPUT;
    /* A gap is a function of the free neutrons, and the others belong to a layer of the crust. */
    int against = which == FRICTION_CURVE ||
                          (which != GAP_CURVE && (columns[DENSITY].index >= 0 || columns[BARYONS].index >= 0))
                      ? DENSITY
                      : MOMENTUM;
    while (against < CURVE_COLUMNS && columns[against].index < 0)
        against++;
    if (columns[VALUE].index < 0 || against == CURVE_COLUMNS) {
        error_set("%s needs the column %.*s, and one of %sdensity and n_b", s->name,
                  (int)strcspn(s->kinds->names, "|"), s->kinds->names,
                  which == FRICTION_CURVE ? "" : "k, n_free, ");
        return sheet_advise_names(s);
    }
    if (which == GAP_CURVE && against >= DENSITY)
        table_note(s->report,
                   "%s: the gap is taken against the density of all matter. For that of the free neutrons, "
                   "call the column n_free",
                   s->name);
    int labels[MAX_COLUMNS];
    size_t label_count = which == FRICTION_CURVE ? find_labels(s, labels) : 0;
    mesopin_status status = MESOPIN_OK;
    for (size_t row = 0; row < s->lines.count && !status; row++) {
        curve_point p = {0};
        density_curve *c = curve_of_row(s, row, labels, label_count, curves);
        if (!c)
            return curves->count < MOST_CURVES
                       ? no_memory()
                       : bad_input("%s has more than %d curves: split it", s->name, MOST_CURVES);
        c->is_against_k = against < DENSITY;
        status = array_reserve(&c->points, c->points.count + 1)
                     ? read_point(s, row, which, columns, against, &p)
                     : no_memory();
        if (!status)
            c->points.items[c->points.count++] = p;
    }
    for (density_curve *c = curves->items; c < array_end(curves) && !status; c++)
        status = put_in_order(s, c);
    status = status ? status : check_labels(s, curves);
    return status || curves->count ? status : bad_input("%s has no rows", s->name);
}

mesopin_status curves_read(sheet_source source, curve_kind which, mesopin_table *report, density_curves *curves)
{
    sheet *s = NULL;
    mesopin_status status = sheet_read(source, curve_kinds(which), report, &s);
    status = status ? status : curves_from_sheet(s, which, curves);
    sheet_free(s);
    return status;
}

void curves_free(density_curves *curves)
{
    for (density_curve *c = curves->items; c < array_end(curves); c++)
        free(c->points.items);
    free(curves->items);
}

double curve_at(const density_curve *c, double x, bool *is_held)
{
    const curve_point *first = c->points.items, *last = first + c->points.count - 1;
    if (!(x > first->x && x < last->x)) {
        const curve_point *end = x >= last->x ? last : first;
        *is_held |= end->value != 0 && fabs(x - end->x) > 1e-3;
        return end->value;
    }
    while (last - first > 1)
        *(x < first[(last - first) / 2].x ? &last : &first) = first + (last - first) / 2;
    return first->value + (last->value - first->value) * (x - first->x) / (last->x - first->x);
}
