#include "commands/command.h"
#include "commands/profile.h"
#include "commands/stars.h"
#include "physics/constants.h"
#include "star/snowplow.h"

enum { LAG_STRIDE = 3 };

/* A sheet at a density this many times from the strongest pinning is worth a note. */
#define FAR_FROM_STRONGEST 8.0

static void add_lags(figure *picture, const mesopin_table *table, double from)
{
    const mesopin_table *lags = mesopin_table_part(table, "lag"), *peaks = mesopin_table_part(table, "peaks");
    int colour = 0;
    for (size_t row = 0; row < mesopin_table_rows(lags); row++) {
        if (row == 0 || !table_rows_agree(lags, row - 1, row, TEXTS("mass", NULL))) {
            char label[48];
            format_into(label, sizeof label, "%.4g solar masses", mesopin_table_number(lags, row, "mass"));
            figure_series(picture, CURVE, colour++, label);
        }
        if (mesopin_table_number(lags, row, "x_over_radius") >= from)
            figure_point(picture, mesopin_table_number(lags, row, "x_over_radius"),
                         mesopin_table_number(lags, row, "lag"), 0);
    }
    figure_series(picture, MARKS, BLACK, "vortex sheet");
    for (size_t row = 0; row < mesopin_table_rows(peaks); row++)
        if (mesopin_table_number(peaks, row, "holds_sheet") > 0)
            figure_point(picture, mesopin_table_number(peaks, row, "x_over_radius"),
                         mesopin_table_number(peaks, row, "lag"), 0);
}

static mesopin_status draw_lag(const mesopin_table *table, figure *picture)
{
    double innermost = 1;
    for (size_t row = 0; row < mesopin_table_rows(table); row++)
        innermost = fmin(innermost, mesopin_table_number(table, row, "x_over_radius"));
    for (int zoomed = 0; zoomed < 2; zoomed++) {
        figure_panel(picture,
                     (panel){zoomed ? "In the crust" : "Critical lag", "distance from the spin axis x / R",
                             "critical lag ΔΩ_c [rad s^{-1}]", .log_y = !zoomed});
        add_lags(picture, table, zoomed ? 1 - 2 * (1 - innermost) : 0);
    }
    return MESOPIN_OK;
}

static mesopin_status settle_pulsar(mesopin_options *options)
{
    if (option_given(options, OPT_SPIN) && !option_given(options, OPT_PULSAR)) {
        if (!option_given(options, OPT_SPIN_DOWN))
            return bad_input("a pulsar of your own needs --spin-down as well as --spin");
    } else if (option_default(options, OPT_PULSAR, "vela") || option_default(options, OPT_SPIN, "70.338") ||
               option_default(options, OPT_SPIN_DOWN, "-9.843e-11") ||
               option_default(options, OPT_LARGEST_GLITCH, "2.217e-4")) {
        return MESOPIN_NO_MEMORY;
    }
    if (!(fabs(option_number(options, OPT_SPIN_DOWN)) > 1e-30))
        return bad_input(
            "--spin-down is zero, so no lag would build up: give the pulsar's rate, such as -9.8e-11");
    return MESOPIN_OK;
}

static mesopin_status check_star(const stars *all, const glitch_model *model)
{
    if (model->relativistic && all->matter.polytrope_radius > 0)
        return bad_input(
            "the polytrope is Newtonian, so it has no relativistic moment of inertia: use --inertia flat");
    if (eos_least_density(&all->matter) > model->pinning->drip_density)
        return bad_input(
            "the equation of state begins at %.3g g/cm3, above neutron drip at %.3g, so the star lacks the "
            "crust that pins: use a table with a crust",
            eos_least_density(&all->matter), model->pinning->drip_density);
    return MESOPIN_OK;
}

static mesopin_status find_mass_bound(const stars *all, const glitch_model *model, double observed,
                                      double *bound, mesopin_table *report)
{
    mesopin_status status =
        isnan(observed) ? MESOPIN_OK : glitch_mass_bound(&all->family, model, observed, bound);
    if (*bound == 0 || isinf(*bound)) {
        table_note(report,
                   "there is no mass bound: %s star of this equation of state can make a glitch of %g rad/s",
                   *bound == 0 ? "no" : "every", observed);
        *bound = NAN;
    }
    return status;
}

static void add_glitch(mesopin_table *report, const mesopin_options *options, const star *s, const glitch *g,
                       double bound)
{
    mesopin_table *peaks = report->first_part, *lags = peaks->next_part;
    double mass = solar_masses(s), spin = option_number(options, OPT_SPIN);
    double lag_per_year = fabs(option_number(options, OPT_SPIN_DOWN)) * YEAR;
    const lag_peak *p = &g->peaks[g->sheet];
    TABLE_ROW(report, NULL, mass, s->radius / KILOMETRE, g->inertia, p->x / s->radius, p->lag,
              p->lag / lag_per_year, p->vortices, p->angular_momentum, p->delta_omega, p->delta_omega / spin,
              g->spin_down_jump, g->largest_glitch, bound / SOLAR_MASS);
    for (p = g->peaks; p < g->peaks + g->peak_count; p++)
        TABLE_ROW(peaks, NULL, mass, p == &g->peaks[g->sheet], p->x / s->radius, p->density, p->lag,
                  p->lag / lag_per_year, p->delta_omega / spin);
    for (int i = LAG_STRIDE; i < LAG_NODES - 1; i += LAG_STRIDE)
        TABLE_ROW(lags, NULL, mass, g->r[i] / KILOMETRE, g->r[i] / s->radius, g->density[i], g->force[i],
                  g->lag[i]);
}

static void note_peaks(mesopin_table *report, const star *s, const glitch *g, const glitch_model *model)
{
    const lag_peak *sheet = &g->peaks[g->sheet];
    for (const lag_peak *p = g->peaks; p < g->peaks + g->peak_count; p++)
        if (p->lag > sheet->lag)
            table_note(
                report,
                "mass %g: the lag has another peak at %.2g g/cm3, %.0f%% higher than the sheet's; see the "
                "part 'peaks'",
                solar_masses(s), p->density, 100 * (p->lag / sheet->lag - 1));
    if (fabs(log(sheet->density / model->pinning->strongest_density)) > log(FAR_FROM_STRONGEST))
        table_note(report,
                   "mass %g: the lag has no peak in the layer of strongest pinning, so the sheet is put at the "
                   "nearest, at %.2g g/cm3",
                   solar_masses(s), sheet->density);
}

mesopin_status run_glitch(mesopin_options *options, engine *e, mesopin_table **result)
{
    mesopin_table *report = *result = table_create(
        "glitches",
        "mass[solMass], radius[km], inertia[g cm2], x_over_radius, lag_max[rad/s], waiting_time[yr], vortices, "
        "angular_momentum[erg s], delta_omega[rad/s], glitch_size, spin_down_jump, delta_omega_max[rad/s], "
        "mass_bound[solMass]");
    table_add_part(report, "peaks",
                   "mass[solMass], holds_sheet#, x_over_radius, density[g/cm3], lag[rad/s], "
                   "waiting_time[yr], glitch_size",
                   true);
    table_add_part(report, "lag",
                   "mass[solMass], x[km], x_over_radius, density[g/cm3], force[dyn/cm], lag[rad/s]", false);
    table_set_artist(report, draw_lag, NULL, 0);
    pinning_profile pinning = {0};
    glitch_model model = {&pinning, option_number(options, OPT_SUPERFLUID), option_number(options, OPT_COUPLED),
                          option_word(options, OPT_INERTIA) == 1};
    stars *all = NULL;
    glitch *g = malloc(sizeof *g);
    double bound = NAN;
    mesopin_status status = g ? settle_pulsar(options) : no_memory();
    status = status ? status : profile_from(options, &pinning, report);
    status = status ? status : stars_from(options, report, &all);
    status = status ? status : check_star(all, &model);
    status = status ? status
                    : find_mass_bound(all, &model, option_number(options, OPT_LARGEST_GLITCH), &bound, report);
    for (size_t i = 0; !status && i < all->central_densities.count; i++) {
        status = star_solve(&all->matter, all->central_densities.items[i], &all->current);
        if (status || (status = glitch_solve(&all->current, &model, g)))
            break;
        add_glitch(report, options, &all->current, g, bound);
        note_peaks(report, &all->current, g, &model);
        status = engine_tell(e, ((double)i + 1) / (double)all->central_densities.count, NULL, NULL);
    }
    free(g);
    stars_destroy(all);
    pinning_free(&pinning);
    return status;
}
