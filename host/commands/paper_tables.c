#include "commands/paper_tables.h"

#include "commands/command.h"
#include "fit/radius_fit.h"
#include "physics/published.h"

/* The first row with these values, or one past the last, whose cells read as NaN. NaN matches anything. */
static size_t row_with(const mesopin_table *t, double beta, double number, double length)
{
    size_t row = 0;
    while (row < mesopin_table_rows(t) && (islessgreater(mesopin_table_number(t, row, "beta"), beta) ||
                                           islessgreater(mesopin_table_number(t, row, "zone"), number) ||
                                           islessgreater(mesopin_table_number(t, row, "length"), length)))
        row++;
    return row;
}

typedef struct {
    double count, squares, least, most;
} ratios;

static double add_ratio(ratios *all, double ours, double theirs)
{
    double ratio = ours / theirs;
    if (!isnan(ratio))
        *all = (ratios){all->count + 1, all->squares + pow(ratio - 1, 2),
                        all->count > 0 ? fmin(all->least, ratio) : ratio, fmax(all->most, ratio)};
    return ratio;
}

static double rms_percent(const ratios *all)
{
    return 100 * sqrt(all->squares / all->count);
}

#define OURS(column) mesopin_table_number(ours, row, column)

mesopin_table *compare_zones(const mesopin_table *ours, verdict *said)
{
    mesopin_table *t =
        table_create("table2", "beta, zone#, gamma[fm], gamma_published[fm], r_0[fm], r_0_published[fm], "
                               "radius, radius_published, e_eff[MeV], e_eff_published[MeV]");
    double radius = 0, energy = 0;
    for (size_t row = 0; row < mesopin_table_rows(ours); row++) {
        const published_pairing *p = published_pairing_of(OURS("beta"), (int)OURS("zone"));
        TABLE_ROW(t, NULL, OURS("beta"), OURS("zone"), OURS("gamma"), p->gamma, OURS("r_0"), p->r_0,
                  OURS("radius"), p->radius, OURS("e_eff"), p->e_eff);
        radius = fmax(radius, fabs(OURS("radius") - p->radius));
        energy = fmax(energy, fabs(OURS("e_eff") - p->e_eff));
    }
    format_into(said->words, sizeof said->words, "r_c within %.4f R_ws, E_eff within %.3f MeV", radius, energy);
    return t;
}

static mesopin_status draw_forces(const mesopin_table *table, figure *picture)
{
    for (int beta = 1; beta <= 3; beta += 2) {
        figure_panel(picture, (panel){beta == 1 ? "β = 1: computed (filled) and published (open)"
                                                : "β = 3: computed (filled) and published (open)",
                                      DENSITY_LABEL, FORCE_LABEL, true, true});
        const char *only = beta == 1 ? "1" : "3";
        figure_columns(
            picture, table,
            (columns_drawn){"density", "force", "force_err", {"length"}, JOINED_MARKS, "beta", only});
        figure_columns(
            picture, table,
            (columns_drawn){
                "density", "force_published", NULL, {"length"}, OPEN_MARKS, "beta", only, .unlabelled = true});
    }
    return MESOPIN_OK;
}

mesopin_table *compare_forces(const mesopin_table *ours, verdict *said)
{
    mesopin_table *t = table_create(
        "table3",
        "length, beta$, zone#, density[g/cm3], radius, distance, distance_published, delta_n_per_length, "
        "delta_n_per_length_published, force[dyn/cm], force_err[dyn/cm], force_published[dyn/cm], "
        "sigma[dyn/cm], "
        "sigma_published[dyn/cm], ratio, orientations");
    ratios force = {0}, delta = {0}, distance = {0};
    int within[2] = {0, 0};
    for (const published_force *p = published_forces; p < published_forces + PUBLISHED_FORCES; p++) {
        size_t row = row_with(ours, p->beta, p->zone, p->length);
        add_ratio(&delta, OURS("delta_n_per_length"), p->delta_n_per_length);
        add_ratio(&distance, OURS("distance"), p->distance);
        double ratio = add_ratio(&force, OURS("force"), p->force);
        for (int k = 0; k < 2; k++)
            within[k] += fabs(OURS("force") - p->force) <= (k + 1) * p->sigma;
        TABLE_ROW(t, TEXTS(p->beta == 1 ? "1" : "3"), p->length, p->zone,
                  published_zone(p->beta, p->zone).density, published_pairing_of(p->beta, p->zone)->radius,
                  OURS("distance"), p->distance, OURS("delta_n_per_length"), p->delta_n_per_length,
                  OURS("force"), OURS("force_err"), p->force, OURS("sigma"), p->sigma, ratio,
                  OURS("orientations"));
    }
    table_prefer_numbers(t, "beta");
    table_set_artist(t, draw_forces, NULL, 0);
    format_into(said->words, sizeof said->words,
                "of %.0f forces %d are within sigma and %d within 2 sigma; ratios %.2f to %.2f; rms deviation "
                "%.0f%% in "
                "delta N, %.0f%% in D, %.0f%% in the force",
                force.count, within[0], within[1], force.least, force.most, rms_percent(&delta),
                rms_percent(&distance), rms_percent(&force));
    return t;
}

mesopin_table *compare_curves(const mesopin_table *ours, verdict *said)
{
    static const double radii[] = {0.3, 1, 2.5};
    mesopin_table *t =
        table_create("table4", "length, regime$, A, A_published, B, B_published, W, W_published, C, "
                               "C_published, ratio_at_0p3, ratio_at_1, ratio_at_2p5");
    ratios curves = {0};
    for (const published_curve *p = published_curves; p < published_curves + PUBLISHED_CURVES; p++) {
        size_t row = row_with(ours, NAN, NAN, p->length) + p->pinning;
        const double own[] = {OURS("A"), OURS("B"), OURS("W"), OURS("C")}, theirs[] = {p->a, p->b, p->w, p->c};
        double ratio[COUNT_OF(radii)];
        for (size_t k = 0; k < COUNT_OF(radii); k++)
            ratio[k] = add_ratio(&curves, radius_model(own, radii[k]), radius_model(theirs, radii[k]));
        TABLE_ROW(t, TEXTS(regime_name(p->pinning)), p->length, own[0], p->a, own[1], p->b, own[2], p->w,
                  own[3], p->c, ratio[0], ratio[1], ratio[2]);
    }
    format_into(said->words, sizeof said->words,
                "our curves are %.2f to %.2f times the published ones at r_c = 0.3, 1 "
                "and 2.5",
                curves.least, curves.most);
    return t;
}

static mesopin_status draw_lengths(const mesopin_table *table, figure *picture)
{
    figure_panel(picture, (panel){"Force at each zone's own vortex length, from G log(L)^H", DENSITY_LABEL,
                                  FORCE_LABEL, true, true});
    figure_columns(picture, table,
                   (columns_drawn){"density", "force", NULL, {"beta"}, JOINED_MARKS, .prefix = "computed"});
    figure_columns(
        picture, table,
        (columns_drawn){"density", "force_published", NULL, {"beta"}, OPEN_MARKS, .prefix = "published"});
    return MESOPIN_OK;
}

mesopin_table *compare_lengths(const mesopin_table *ours, verdict *said)
{
    mesopin_table *t =
        table_create("table5", "beta, zone#, density[g/cm3], G[dyn/cm], G_published[dyn/cm], H, H_published, "
                               "length, length_published, force[dyn/cm], force_published[dyn/cm], ratio");
    ratios force = {0};
    for (int i = 0; i < 2 * PUBLISHED_ZONES; i++) {
        int beta = i < PUBLISHED_ZONES ? 1 : 3, number = i % PUBLISHED_ZONES + 1;
        const published_pairing *p = published_pairing_of(beta, number);
        size_t row = row_with(ours, beta, number, NAN);
        double ratio = add_ratio(&force, OURS("force"), p->force);
        TABLE_ROW(t, NULL, beta, number, published_zone(beta, number).density, OURS("G"), p->g, OURS("H"), p->h,
                  OURS("length"), p->length, OURS("force"), p->force, ratio);
    }
    table_set_artist(t, draw_lengths, NULL, 0);
    format_into(said->words, sizeof said->words,
                "forces at the zones' own lengths are %.2f to %.2f times the published ones", force.least,
                force.most);
    return t;
}
