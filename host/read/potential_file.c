#include "read/potential_file.h"

#include "physics/potential_curve.h"

#include <math.h>

/* The last value may be this part of the largest. */
#define LEFT_AT_THE_END 0.01

#define DISTANCE_NAMES "r|distance|s|d|separation|radius"
#define ENERGY_NAMES "energy|v|u|e|potential|ep|epin|vr"
#define PULL_NAMES "force|f|fr"

enum { DISTANCE, ENERGY, PULL, KINDS };
const column_kind nuclear_potential_kinds[] = {
    {DISTANCE_NAMES, length_units}, {ENERGY_NAMES, energy_units}, {PULL_NAMES, nuclear_force_units}, {0}};
const column_kind plain_potential_kinds[] = {{DISTANCE_NAMES}, {ENERGY_NAMES}, {PULL_NAMES}, {0}};

static mesopin_status read_curve(const sheet *s, sheet_column distance, sheet_column value, bool tapers,
                                 potential_curve *c)
{
    bool falls = sheet_raw_number(s, 0, distance.index) > sheet_raw_number(s, c->count - 1, distance.index);
    double largest = 0;
    for (size_t i = 0; i < c->count; i++) {
        size_t row = falls ? c->count - 1 - i : i;
        if (sheet_number(s, row, distance, &c->r[i]) || sheet_number(s, row, value, &c->value[i]))
            return MESOPIN_BAD_INPUT;
        if (c->r[i] < 0 || (i && c->r[i] <= c->r[i - 1]))
            return sheet_blame(s, row,
                               bad_input("the distances must be in order, without repeats, and not below 0"));
        if (c->r[i] > 1e9 || fabs(c->value[i]) > 1e12)
            return sheet_blame(s, row,
                               bad_input("the numbers are far too large for a nucleus: check their units"));
        largest = fmax(largest, fabs(c->value[i]));
    }
    const char *name = c->is_force ? "force" : "energy";
    if (largest < 1e-12)
        return bad_input("%s: the %s is all but zero everywhere: check the column and its unit", s->name, name);
    if (!tapers && fabs(c->value[c->count - 1]) > LEFT_AT_THE_END * largest)
        return bad_input("%s: the %s does not fall to zero: it is %g at the last distance, %g. Continue the "
                         "table until it does, %sor add --taper, which leaves out the slow tail",
                         s->name, name, c->value[c->count - 1], c->r[c->count - 1],
                         c->is_force ? "" : "subtract the value far away, ");
    return MESOPIN_OK;
}

static mesopin_status measure(const sheet *s, potential_curve c, potential *v)
{
    double energy[SLOPE_INTERVALS + 1], steepest = potential_steepest(v), low = 0, high = 0, in_rows = 0;
    potential_integrate(v, energy);
    for (int i = 0; i <= SLOPE_INTERVALS; i++)
        low = fmin(low, energy[i]), high = fmax(high, energy[i]);
    for (size_t i = 0; i + 1 < c.count; i++)
        in_rows = fmax(in_rows,
                       fabs(c.is_force ? c.value[i] : (c.value[i + 1] - c.value[i]) / (c.r[i + 1] - c.r[i])));
    /* For a Gaussian this is about sigma, and for the paper's wall about r_0 / 3. */
    v->feature = 0.6 * (high - low) / steepest;
    if (!(v->feature > 1e-12 && isfinite(energy[0])))
        return bad_input("%s: the distances are too close together to give a potential: check their unit",
                         s->name);
    if (steepest < 0.95 * in_rows)
        table_warn(s->report,
                   "%s: the potential is taken at %d even steps, which keep only %.0f%% of its strongest "
                   "force. If it has a long weak tail, cut that off",
                   s->name, SLOPE_INTERVALS, 100 * steepest / in_rows);
    table_note(
        s->report,
        "%s: the potential is taken as constant within r = %g, where it is %.4g, and as 0 beyond r = %g%s",
        s->name, v->inner, energy[0], v->outer, c.is_force ? ". A positive force repels" : "");
    return MESOPIN_OK;
}

/* The energy is used, and the force checked against it. */
static mesopin_status check_force(const sheet *s, sheet_column distance, sheet_column pull, const potential *v,
                                  double *space)
{
    potential_curve c = {space, space + s->lines.count, s->lines.count, true};
    double steepest = potential_steepest(v), worst = 0;
    mesopin_status status = read_curve(s, distance, pull, true, &c);
    for (size_t i = 0; i < c.count && !status; i++) {
        double place = (c.r[i] - v->inner) / (v->outer - v->inner) * SLOPE_INTERVALS;
        if (place > 1 && place < SLOPE_INTERVALS - 1)
            worst = fmax(worst, fabs(c.value[i] + v->slope[lround(place)]));
    }
    if (worst > 0.25 * steepest)
        table_warn(
            s->report,
            "%s: the force is not minus the slope of the energy, which is used: check their signs and units",
            s->name);
    return status;
}

static void taper(const sheet *s, potential *v)
{
    double before[SLOPE_INTERVALS + 1], after[SLOPE_INTERVALS + 1], last = fabs(v->slope[SLOPE_INTERVALS - 1]);
    double steepest = potential_steepest(v), depth = fabs(potential_extreme(v));
    potential_integrate(v, before);
    potential_taper(v);
    potential_integrate(v, after);
    table_warn(s->report,
               "%s: the force is tapered to zero from r = %.4g to %.4g, where it was %.2g%% of its greatest. "
               "That leaves out %.2g%% "
               "of the energy within the table, and the pull of all nuclei beyond it",
               s->name, v->outer - (v->outer - v->inner) / 3, v->outer, 100 * last / steepest,
               100 * fabs(before[0] - after[0]) / depth);
}

mesopin_status potential_read(sheet_source source, const column_kind *kinds, bool tapers, mesopin_table *report,
                              potential *v)
{
    OWNED_SHEET *s = NULL;
    mesopin_status status = sheet_read(source, kinds, report, &s);
    if (status)
        return status;
    sheet_column columns[KINDS];
    if (sheet_find_all(s, KINDS, columns))
        return s->kinds->units ? MESOPIN_BAD_INPUT
                               : bad_input("%s. Here lengths are in R_ws and energies in |E_p|; force "
                                           "--vortex flexible takes fm and MeV",
                                           mesopin_last_error());
    if (columns[DISTANCE].index < 0 || (columns[ENERGY].index < 0 && columns[PULL].index < 0))
        return sheet_lacks(s, "%s needs the column r, and either energy or force", s->name);
    if (s->lines.count < 3)
        return bad_input("%s has %zu rows, and a potential needs at least 3", s->name, s->lines.count);
    double *space = malloc(2 * s->lines.count * sizeof *space);
    potential_curve c = {space, space + s->lines.count, s->lines.count, columns[ENERGY].index < 0};
    status =
        space ? read_curve(s, columns[DISTANCE], columns[c.is_force ? PULL : ENERGY], tapers, &c) : no_memory();
    status = status ? status : potential_of_curve(c, v);
    potential whole = *v;
    if (!status && tapers)
        taper(s, v);
    status = status ? status : measure(s, c, v);
    if (!status && !c.is_force && columns[PULL].index >= 0)
        status = check_force(s, columns[DISTANCE], columns[PULL], &whole, space);
    free(space);
    return status;
}
