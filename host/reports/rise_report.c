#include "reports/rise_report.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

#define DAY 86400.0
#define POOR_FIT 1e-3

enum { USUAL_TIMES = 120 };

/* Where the bin of the pulse at `first` ends. */
static size_t end_of_bin(const pulse_train *train, size_t first)
{
    const timed_pulse *p = train->pulses.items;
    size_t end = first;
    while (end < train->pulses.count && floor(p[end].mjd / train->bin) == floor(p[first].mjd / train->bin))
        end++;
    return end;
}

typedef struct {
    double time, observed, modelled, error;
} pulse_bin;

/* The model is averaged over the same pulses. It may be NULL. */
static pulse_bin bin_of(const pulse_train *train, size_t first, size_t end, const rise_curve *c, double spin)
{
    double count = (double)(end - first);
    pulse_bin b = {.error = train->scatter / sqrt(count)};
    for (const timed_pulse *p = train->pulses.items + first; p < train->pulses.items + end; p++) {
        b.time += p->mjd / count;
        b.observed += p->residual / count;
        b.modelled -= c ? rise_angle(c, p->mjd) / spin / count : 0;
    }
    return b;
}

mesopin_status pulse_train_cut(pulse_train *train, double epoch, double reach)
{
    timed_pulses *all = &train->pulses;
    qsort(all->items, all->count, sizeof *all->items, compare_doubles);
    if (!(epoch > all->items[0].mjd && epoch < all->items[all->count - 1].mjd))
        return bad_input(
            "--epoch %.8f is outside the pulses, which run from MJD %.8f to %.8f: give the glitch's MJD", epoch,
            all->items[0].mjd, all->items[all->count - 1].mjd);
    size_t kept = 0, bins = 0;
    for (const timed_pulse *p = all->items; p < array_end(all); p++)
        if (fabs(p->mjd - epoch) * DAY <= reach)
            all->items[kept++] = (timed_pulse){(p->mjd - epoch) * DAY, p->residual};
    all->count = kept;
    if (!kept || all->items[0].mjd >= 0 || all->items[kept - 1].mjd <= 0)
        return bad_input(
            "the pulses within %g s of --epoch are not on both sides of it: check it, or raise --pulse-span",
            reach);
    double squares = 0;
    for (size_t first = 0, end = 0; first < kept; first = end, bins++) {
        double mean = bin_of(train, first, end = end_of_bin(train, first), NULL, 1).observed;
        for (size_t i = first; i < end; i++)
            squares += pow(all->items[i].residual - mean, 2);
    }
    train->scatter = sqrt(squares / (double)(kept - bins));
    return kept >= 2 * bins && train->scatter > 0
               ? MESOPIN_OK
               : bad_input("the errors come from the scatter within each bin of %g s, and the bins have too "
                           "few pulses for that: widen --bin",
                           train->bin);
}

static void put_name(mesopin_table *table, rise_name name, const rise_model *m)
{
    TABLE_PUT(table, {COL_MASS, name.mass});
    if (name.profile)
        TABLE_PUT(table, {COL_MODEL, .text = name.profile});
    else
        TABLE_PUT(table, {COL_FRICTION, name.friction});
    TABLE_PUT(table, {COL_CORE_FRICTION, m->core_friction});
}

/* The offset is the one constant that fits best. */
static void compare(mesopin_table *report, rise_name name, const rise_model *m, const rise_curve *c,
                    const pulse_train *train)
{
    double offset = 0, chi2 = 0, bins = 0;
    for (const timed_pulse *p = train->pulses.items; p < array_end(&train->pulses); p++)
        offset += (p->residual + rise_angle(c, p->mjd) / m->spin) / (double)train->pulses.count;
    mesopin_table *part = table_part(report, "pulses", false);
    for (size_t first = 0, end = 0; first < train->pulses.count; first = end, bins++) {
        pulse_bin b = bin_of(train, first, end = end_of_bin(train, first), c, m->spin);
        chi2 += pow((b.observed - offset - b.modelled) / b.error, 2);
        put_name(part, name, m);
        TABLE_PUT(part, {COL_TIME, b.time}, {COL_OBSERVED, b.observed - offset}, {COL_OBSERVED_ERR, b.error},
                  {COL_TIMING_RESIDUAL, b.modelled}, {COL_PULSES, (double)(end - first)});
    }
    double chance = gsl_cdf_chisq_Q(chi2, bins - 1);
    TABLE_PUT(report, {COL_OFFSET, offset}, {COL_CHI2, chi2}, {COL_DOF, bins - 1}, {COL_P_VALUE, chance});
    table_note(report,
               "the errors of the bins take the pulses as independent, with a scatter of %.3g s each. Only the "
               "offset is fitted",
               train->scatter);
    if (chance < POOR_FIT)
        table_warn(report,
                   "a curve does not describe the pulses within their errors: see p_value. Real pulses also "
                   "wander together, and the glitch's size matters: see --fractional-glitch");
}

void rise_report_add(mesopin_table *report, rise_name name, const rise_model *m, const rise_curve *c,
                     double_array times, const pulse_train *train)
{
    put_name(report, name, m);
    TABLE_PUT(report, {COL_RISE_TIME, c->rise_time}, {COL_OVERSHOOT, c->overshoot},
              {COL_PEAK_TIME, c->peak_time}, {COL_DELTA_FREQUENCY, c->final / (2 * M_PI)},
              {COL_GLITCH_SIZE, c->final / m->spin}, {COL_LAG, m->lag},
              {COL_SUPERFLUID_SHARE, superfluid_share(m)}, {COL_CORE_SHARE, m->core_share});
    mesopin_table *curve = table_part(report, "curve", false), *shells = table_part(report, "shells", false);
    double first = c->rise_time / 30, last = c->times.items[c->times.count - 1];
    for (size_t i = 0; i < (times.count ? times.count : USUAL_TIMES); i++) {
        double time = times.count ? times.items[i] : first * pow(last / first, (double)i / (USUAL_TIMES - 1));
        put_name(curve, name, m);
        TABLE_PUT(curve, {COL_TIME, time}, {COL_DELTA_FREQUENCY, rise_gain(c, time) / (2 * M_PI)},
                  {COL_TIMING_RESIDUAL, 0 - rise_angle(c, time) / m->spin});
    }
    for (const shell *s = m->shells; s < m->shells + m->count; s++) {
        put_name(shells, name, m);
        TABLE_PUT(shells, {COL_R, s->r / 1e5}, {COL_DENSITY, s->density}, {COL_SUPERFLUID_SHARE, s->share});
        if (name.profile)
            TABLE_PUT(shells, {COL_FRICTION, s->friction});
    }
    if (train->pulses.count)
        compare(report, name, m, c, train);
}

void rise_report_draw(const mesopin_table *table, figure *picture)
{
    const mesopin_table *curve = mesopin_table_part(table, "curve"),
                        *pulses = mesopin_table_part(table, "pulses");
    bool is_logarithmic = !*table_setting_text(table, "times");
    /* The column model repeats the labels of the cases, where there are any. */
    columns_drawn what = {COL_TIME,
                          COL_DELTA_FREQUENCY,
                          NO_COLUMN,
                          CURVE,
                          {COL_MASS, COL_FRICTION, COL_CORE_FRICTION,
                           table_column_named(table, "friction_model") ? NO_COLUMN : COL_MODEL}};
    figure_panel(picture, (panel_axes){LABEL(COL_TIME), LABEL(COL_DELTA_FREQUENCY), is_logarithmic},
                 "The rise of the glitch");
    figure_columns(picture, curve, what);
    what.y = COL_TIMING_RESIDUAL;
    is_logarithmic &= !pulses;
    what.magnitude = is_logarithmic;
    figure_panel(picture,
                 (panel_axes){LABEL(COL_TIME),
                              is_logarithmic ? "how early the pulses come [s]" : LABEL(COL_TIMING_RESIDUAL),
                              is_logarithmic, is_logarithmic},
                 "%s", pulses ? "Against the binned pulses" : "The timing residual");
    /* Each row has its own offset, so the pulses are drawn with that of the best, and the curves are moved to
     * match. */
    size_t bins = pulses ? mesopin_table_rows(pulses) / mesopin_table_rows(table) : 0, best = 0;
    for (size_t row = 0; row < mesopin_table_rows(table); row++)
        best = table_number(table, row, COL_CHI2) < table_number(table, best, COL_CHI2) ? row : best;
    figure_trace(picture, MARKS, GREY, "");
    for (size_t row = best * bins; row < (best + 1) * bins; row++)
        figure_point(picture, table_number(pulses, row, COL_TIME), table_number(pulses, row, COL_OBSERVED),
                     table_number(pulses, row, COL_OBSERVED_ERR));
    size_t first = picture->failed ? 0 : array_end(&picture->panels)[-1].traces.count;
    figure_columns(picture, pulses ? pulses : curve, what);
    for (size_t i = 0; pulses && !picture->failed && first + i < array_end(&picture->panels)[-1].traces.count;
         i++) {
        double_array *points = &array_end(&picture->panels)[-1].traces.items[first + i].points;
        for (size_t k = 1; k < points->count; k += 3)
            points->items[k] += table_number(table, i, COL_OFFSET) - table_number(table, best, COL_OFFSET);
    }
}
