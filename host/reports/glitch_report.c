#include "reports/glitch_report.h"

#include "physics/constants.h"

#include <string.h>

/* A sheet at a density this many times from the strongest pinning is worth a note. */
#define FAR_FROM_STRONGEST 8.0

enum { MOST_NOTES = 16, GLITCHES_FOR_A_SLOPE = 3, GLITCHES_FOR_A_FIRM_SLOPE = 6 };

static const char *const bound_names[] = BOUND_NAMES;

static void put_row(mesopin_table *report, const star *s, const glitch *g, const pulsar *own, mass_bound bound)
{
    const lag_peak *p = &g->peaks[g->sheet];
    double size = p->delta_omega / own->spin, lag_per_year = -own->spin_down * YEAR;
    TABLE_PUT(report, {COL_MASS, solar_masses(s)}, {COL_STAR_RADIUS, s->radius / KILOMETRE},
              {COL_INERTIA, g->inertia}, {COL_X_OVER_RADIUS, p->x / s->radius}, {COL_LAG_MAX, p->lag},
              {COL_WAITING_TIME, p->lag / lag_per_year}, {COL_VORTICES, p->vortices},
              {COL_ANGULAR_MOMENTUM, p->angular_momentum}, {COL_DELTA_OMEGA, p->delta_omega},
              {COL_GLITCH_SIZE, size}, {COL_SPIN_DOWN_JUMP, g->spin_down_jump},
              {COL_DELTA_OMEGA_MAX, g->largest_glitch}, {COL_MASS_BOUND, bound.mass / SOLAR_MASS});
    TABLE_PUT(report, {COL_MASS_BOUND_ERR, bound.error / SOLAR_MASS},
              {COL_BOUND_STATUS, .text = bound_names[bound.kind]},
              {COL_PULSAR, .text = own->name[0] ? own->name : "-"}, {COL_LARGEST_GLITCH, own->largest_glitch},
              {COL_SPIN, own->spin}, {COL_SPIN_DOWN, own->spin_down},
              {COL_LAG_MAX_ERR, fabs(g->lag_error) * p->lag}, {COL_GLITCH_SIZE_ERR, fabs(g->lag_error) * size},
              {COL_HEATING, g->inertia * g->largest_glitch});
}

static bool has_activity(const observed_pulsars *observed, const pulsar *p)
{
    return observed->effective_mass > 0 && p->glitches >= GLITCHES_FOR_A_SLOPE;
}

pulsar_demands demands_of(const observed_pulsars *observed, size_t which)
{
    const pulsar *p = &observed->pulsars[which];
    return (pulsar_demands){p->largest_glitch,
                            has_activity(observed, p)
                                ? observed->effective_mass * p->activity * p->spin / (-p->spin_down * YEAR)
                                : NAN,
                            p->activity_error / p->activity};
}

static void put_activity(mesopin_table *report, const observed_pulsars *observed, size_t which,
                         double reservoir)
{
    const pulsar *p = &observed->pulsars[which];
    const mass_bound *masses = observed->masses[which].of;
    TABLE_PUT(report, {COL_GLITCHES, (double)p->glitches},
              {COL_ACTIVITY, has_activity(observed, p) ? p->activity : NAN},
              {COL_RESERVOIR_NEEDED, demands_of(observed, which).needed}, {COL_RESERVOIR, reservoir},
              {COL_ACTIVITY_ERR, has_activity(observed, p) ? p->activity_error : NAN},
              {COL_ACTIVITY_BOUND, masses[BY_ACTIVITY].mass / SOLAR_MASS},
              {COL_ACTIVITY_BOUND_ERR, masses[BY_ACTIVITY].error / SOLAR_MASS},
              {COL_MASS_ESTIMATE, masses[ESTIMATED].mass / SOLAR_MASS},
              {COL_MASS_ESTIMATE_ERR, masses[ESTIMATED].error / SOLAR_MASS});
}

/* Seen from afar, gravity makes the star look larger. */
static double temperature_of(const star *s, const glitch *g, const pulsar *p)
{
    double area = 4 * M_PI * s->radius * s->radius * exp(-2 * s->phi[STAR_NODES - 1]);
    return pow(g->inertia * g->largest_glitch * -p->spin_down / (area * STEFAN_BOLTZMANN), 0.25);
}

static void note_peaks(mesopin_table *report, const star *s, const glitch *g, const glitch_model *model)
{
    const lag_peak *own = &g->peaks[g->sheet];
    for (const lag_peak *p = g->peaks; p < g->peaks + g->peak_count; p++)
        if (p->lag > own->lag)
            table_note(
                report,
                "mass %g: the lag has another peak at %.2g g/cm3, %.3g times the sheet's: see the part 'peaks'",
                solar_masses(s), p->density, p->lag / own->lag);
    if (fabs(log(own->density / model->pinning->strongest_density)) > log(FAR_FROM_STRONGEST))
        table_warn(report,
                   "mass %g: the lag has no peak in the layer of strongest pinning, so the sheet is put at "
                   "the nearest, at %.2g g/cm3",
                   solar_masses(s), own->density);
}

void glitch_report_add(mesopin_table *report, const star *s, const star_verdict *verdict,
                       const glitch_model *model, const glitch *g, const observed_pulsars *observed)
{
    mesopin_table *peaks = table_part(report, "peaks", observed->count == 1),
                  *lags = table_part(report, "lag", false);
    double mass = solar_masses(s), reservoir = reservoir_of(s, model->fluid, model->gravity == RELATIVISTIC);
    for (size_t i = 0; i < observed->count; i++) {
        const pulsar *own = &observed->pulsars[i];
        put_row(report, s, g, own, observed->masses[i].of[BY_GLITCH]);
        put_verdict(report, verdict);
        put_activity(report, observed, i, reservoir);
        TABLE_PUT(report, {COL_TEMPERATURE, temperature_of(s, g, own)},
                  {COL_SUPERFLUID_MODEL, .text = observed->superfluid_model});
        for (const lag_peak *p = g->peaks; p < g->peaks + g->peak_count; p++)
            TABLE_PUT(peaks, {COL_MASS, mass}, {COL_HOLDS_SHEET, p == &g->peaks[g->sheet]},
                      {COL_X_OVER_RADIUS, p->x / s->radius}, {COL_DENSITY, p->density}, {COL_LAG, p->lag},
                      {COL_WAITING_TIME, p->lag / (-own->spin_down * YEAR)},
                      {COL_GLITCH_SIZE, p->delta_omega / own->spin},
                      {COL_PULSAR, .text = own->name[0] ? own->name : "-"});
    }
    for (int i = LAG_STRIDE; i < LAG_NODES - 1; i += LAG_STRIDE) {
        TABLE_PUT(lags, {COL_MASS, mass}, {COL_X, g->r[i] / KILOMETRE},
                  {COL_X_OVER_RADIUS, g->r[i] / s->radius}, {COL_DENSITY, g->density[i]},
                  {COL_FORCE, g->force[i]}, {COL_LAG, g->lag[i]}, {COL_SUPERFLUID, g->share[i]},
                  {COL_CRITICAL_VELOCITY,
                   g->share[i] > 0 ? g->force[i] / (CIRCULATION * g->share[i] * g->density[i]) : 0});
        put_metric(lags, s, g->r[i]);
    }
    if (!mesopin_table_note(report, MOST_NOTES))
        note_peaks(report, s, g, model);
}

void glitch_report_add_notes(mesopin_table *report, const glitch_model *model, const observed_pulsars *observed)
{
    static const char *const reasons[] = {
        [UNBOUNDED] = "there is no mass bound: every star of this equation of state can make",
        [IMPOSSIBLE] = "no star of this equation of state, with this profile, can make",
        [TABLE_ENDS] = "the table ends before the mass bound: its last star can still make"};
    for (bound_kind kind = UNBOUNDED; kind <= TABLE_ENDS; kind++) {
        size_t count = 0;
        for (size_t i = 0; i < observed->count; i++)
            count += observed->masses[i].of[BY_GLITCH].kind == kind;
        if (count && observed->count == 1)
            (kind == TABLE_ENDS ? table_warn : table_note)(report, "%s a glitch of %g rad/s", reasons[kind],
                                                           observed->pulsars->largest_glitch);
        else if (count)
            (kind == TABLE_ENDS ? table_warn : table_note)(
                report, "for %zu of %zu pulsars, %s the largest glitch", count, observed->count, reasons[kind]);
    }
    size_t few = 0, scant = 0;
    for (size_t i = 0; i < observed->count && observed->effective_mass > 0; i++) {
        few += observed->pulsars[i].glitches < GLITCHES_FOR_A_SLOPE;
        scant += observed->pulsars[i].glitches >= GLITCHES_FOR_A_SLOPE &&
                 observed->pulsars[i].glitches < GLITCHES_FOR_A_FIRM_SLOPE;
    }
    if (few)
        table_note(report,
                   "%zu of %zu pulsars: too few glitches for a slope, which needs %d at different epochs, so "
                   "there is no activity",
                   few, observed->count, GLITCHES_FOR_A_SLOPE);
    if (scant)
        table_warn(report,
                   "%zu of %zu pulsars: the activity rests on fewer than %d glitches, so one more may change "
                   "it several times over: see the column glitches",
                   scant, observed->count, GLITCHES_FOR_A_FIRM_SLOPE);
    if (model->raised)
        table_note(report, "the errors are from force_err alone, and the model's own are far larger");
    if (model->gravity == RELATIVISTIC_INERTIA)
        table_warn(report,
                   "--inertia relativistic divides a flat angular momentum by a relativistic inertia, which "
                   "makes the bounds too low: --gravity relativistic corrects both");
    if (model->gravity == RELATIVISTIC)
        table_note(report, "the lag, the sheet with its glitch, and mass_estimate stay in flat space");
    size_t too_active = 0;
    for (size_t i = 0; i < observed->count; i++)
        too_active += observed->masses[i].of[BY_ACTIVITY].kind == IMPOSSIBLE;
    if (too_active)
        table_note(report,
                   "%zu of %zu pulsars: no star has the reservoir that the activity needs, so there is no "
                   "activity_bound",
                   too_active, observed->count);
}

static void add_lags(figure *picture, const mesopin_table *table, double from)
{
    const mesopin_table *lags = mesopin_table_part(table, "lag"), *peaks = mesopin_table_part(table, "peaks");
    figure_columns(picture, lags,
                   (columns_drawn){COL_X_OVER_RADIUS, COL_LAG, NO_COLUMN, CURVE, {COL_MASS}, .least_x = from});
    figure_trace(picture, RINGS, BLACK, "vortex sheet");
    for (size_t row = 0; row < mesopin_table_rows(peaks); row++)
        if (table_number(peaks, row, COL_HOLDS_SHEET) > 0)
            figure_point(picture, table_number(peaks, row, COL_X_OVER_RADIUS),
                         table_number(peaks, row, COL_LAG), 0);
}

static bool is_bounded(const mesopin_table *table, size_t row)
{
    return !strcmp(table_text(table, row, COL_BOUND_STATUS), bound_names[BOUNDED]);
}

/* The row with the least bound above `from`, or `pulsars` if there is none. */
static size_t next_bound(const mesopin_table *table, size_t pulsars, double from)
{
    size_t next = pulsars;
    for (size_t row = 0; row < pulsars; row++)
        if (table_number(table, row, COL_MASS_BOUND) > from &&
            !(next < pulsars &&
              table_number(table, next, COL_MASS_BOUND) <= table_number(table, row, COL_MASS_BOUND)))
            next = row;
    return next;
}

static void add_bound(figure *picture, const mesopin_table *table, size_t row, bool with_error)
{
    figure_point(picture, table_number(table, row, COL_LARGEST_GLITCH),
                 table_number(table, row, COL_MASS_BOUND),
                 with_error ? table_number(table, row, COL_MASS_BOUND_ERR) : 0);
}

/* All bounds lie on one curve, so many of them share a band in place of their error bars. */
enum { MOST_ERROR_BARS = 6 };

/* Only the pulsars that have a bound are drawn, and those are named that there is room for, from the lightest
 * up. */
static void add_bounds(figure *picture, const mesopin_table *table, const char *matter)
{
    size_t pulsars = 0, bounded = 0, impossible = 0;
    double least = INFINITY, most = 0;
    for (; pulsars < mesopin_table_rows(table) && table_rows_agree(table, 0, pulsars, COLUMNS(COL_MASS));
         pulsars++) {
        bounded += is_bounded(table, pulsars);
        impossible += !strcmp(table_text(table, pulsars, COL_BOUND_STATUS), bound_names[IMPOSSIBLE]);
        least = fmin(least, table_number(table, pulsars, COL_MASS_BOUND));
        most = fmax(most, table_number(table, pulsars, COL_MASS_BOUND));
    }
    char label[128];
    figure_panel(picture, (panel_axes){LABEL(COL_LARGEST_GLITCH), LABEL(COL_MASS), true},
                 "Masses from glitches, for %s", matter);
    const column_set swept = table_swept(table);
    if (swept.at[0] && table_varies(table, first_that_varies(table, swept.at))) {
        figure_columns(picture, table,
                       (columns_drawn){COL_LARGEST_GLITCH, COL_MASS_BOUND, NO_COLUMN, UPPER_LIMITS});
        return;
    }
    int used = format_into(label, sizeof label, "upper limits, from %zu of %zu pulsars", bounded, pulsars);
    if (impossible)
        format_into(label + used, sizeof label - (size_t)used, "; no star fits %zu more", impossible);
    figure_trace(picture, BAND, 0, "");
    for (size_t row = next_bound(table, pulsars, 0); row < pulsars && bounded > MOST_ERROR_BARS;
         row = next_bound(table, pulsars, table_number(table, row, COL_MASS_BOUND)))
        add_bound(picture, table, row, true);
    figure_trace(picture, UPPER_LIMITS, 0, label);
    for (size_t row = 0; row < pulsars; row++)
        add_bound(picture, table, row, bounded <= MOST_ERROR_BARS);
    figure_trace(picture, MARKS, 1, "estimates, from the activity");
    for (size_t row = 0; row < pulsars; row++)
        figure_point(picture, table_number(table, row, COL_LARGEST_GLITCH),
                     table_number(table, row, COL_MASS_ESTIMATE),
                     table_number(table, row, COL_MASS_ESTIMATE_ERR));
    for (size_t row = next_bound(table, pulsars, 0); row < pulsars;
         row = next_bound(table, pulsars, table_number(table, row, COL_MASS_BOUND) + (most - least) / 25)) {
        text name = {0};
        text_add_literal(&name, table_text(table, row, COL_PULSAR));
        figure_trace(picture, NAME, BLACK, text_string(&name));
        add_bound(picture, table, row, false);
        free(name.items);
    }
}

void glitch_report_draw(const mesopin_table *table, figure *picture)
{
    text name = {0};
    text_add_literal(&name, file_name_of(table_setting_text(table, "eos")));
    double innermost = 1;
    bool is_one = true, has_bound = false;
    for (size_t row = 0; row < mesopin_table_rows(table); row++) {
        innermost = fmin(innermost, table_number(table, row, COL_X_OVER_RADIUS));
        is_one &= table_rows_agree(table, 0, row, COLUMNS(COL_PULSAR));
        has_bound |= is_bounded(table, row);
    }
    is_one |= !has_bound;
    for (int zoomed = 0; is_one && zoomed < 2; zoomed++) {
        figure_panel(picture, (panel_axes){LABEL(COL_X_OVER_RADIUS), LABEL(COL_LAG), .log_y = !zoomed},
                     "%s, for %s", zoomed ? "In the crust" : "Critical lag", text_string(&name));
        add_lags(picture, table, zoomed ? 1 - 2 * (1 - innermost) : 0);
    }
    if (!is_one)
        add_bounds(picture, table, text_string(&name));
    free(name.items);
}
