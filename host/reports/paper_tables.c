#include "reports/paper_tables.h"

#include "fit/radius_fit.h"
#include "physics/published.h"

#include <math.h>

/* The first row with these values, or one past the last, whose cells read as NaN. NaN matches anything. */
static size_t row_with(const mesopin_table *t, double beta, double number, double length)
{
    size_t row = 0;
    while (row < mesopin_table_rows(t) && (islessgreater(table_number(t, row, COL_BETA), beta) ||
                                           islessgreater(table_number(t, row, COL_ZONE), number) ||
                                           islessgreater(table_number(t, row, COL_LENGTH), length)))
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

#define OURS(column) table_number(ours, row, COL_##column)

mesopin_table *compare_zones(const mesopin_table *ours, verdict *said)
{
    mesopin_table *t = table_create("table2");
    double radius = 0, energy = 0;
    for (size_t row = 0; row < mesopin_table_rows(ours); row++) {
        const published_pairing *p = published_pairing_of(OURS(BETA), (int)OURS(ZONE));
        TABLE_PUT(t, {COL_BETA, OURS(BETA)}, {COL_ZONE, .text = table_text(ours, row, COL_ZONE)},
                  {COL_GAMMA, OURS(GAMMA)}, {COL_GAMMA_PUBLISHED, p->gamma}, {COL_R_0, OURS(R_0)},
                  {COL_R_0_PUBLISHED, p->r_0}, {COL_RADIUS, OURS(RADIUS)}, {COL_RADIUS_PUBLISHED, p->radius},
                  {COL_E_EFF, OURS(E_EFF)}, {COL_E_EFF_PUBLISHED, p->e_eff});
        radius = fmax(radius, fabs(OURS(RADIUS) - p->radius));
        energy = fmax(energy, fabs(OURS(E_EFF) - p->e_eff));
    }
    format_into(said->words, sizeof said->words, "r_c within %.4f R_ws, E_eff within %.3f MeV", radius, energy);
    return t;
}

mesopin_status draw_compared_forces(const mesopin_table *table, figure *picture)
{
    for (int beta = 1; beta <= 3; beta += 2) {
        const char *only = beta == 1 ? "1" : "3";
        figure_panel(picture, (panel_axes){LABEL(COL_DENSITY), LABEL(COL_FORCE), true, true},
                     "β = %d: computed (filled) and published (open)", beta);
        figure_columns(
            picture, table,
            (columns_drawn){COL_DENSITY, COL_FORCE, COL_FORCE_ERR, JOINED_MARKS, {COL_LENGTH}, COL_BETA, only});
        figure_columns(picture, table,
                       (columns_drawn){COL_DENSITY,
                                       COL_FORCE_PUBLISHED,
                                       NO_COLUMN,
                                       OPEN_MARKS,
                                       {COL_LENGTH},
                                       COL_BETA,
                                       only,
                                       .unlabelled = true});
    }
    return MESOPIN_OK;
}

mesopin_table *compare_forces(const mesopin_table *ours, verdict *said)
{
    mesopin_table *t = table_create("table3");
    ratios force = {0}, delta = {0}, distance = {0};
    int within[2] = {0, 0};
    for (const published_force *p = published_forces; p < published_forces + PUBLISHED_FORCES; p++) {
        size_t row = row_with(ours, p->beta, p->zone, p->length);
        add_ratio(&delta, OURS(DELTA_N), p->delta_n_per_length);
        add_ratio(&distance, OURS(DISTANCE), p->distance);
        double ratio = add_ratio(&force, OURS(FORCE), p->force);
        for (int k = 0; k < 2; k++)
            within[k] += fabs(OURS(FORCE) - p->force) <= (k + 1) * p->sigma;
        const zone z = published_zone(p->beta, p->zone);
        TABLE_PUT(t, {COL_LENGTH, p->length}, {COL_BETA, p->beta}, {COL_ZONE, .text = z.name},
                  {COL_DENSITY, z.density}, {COL_RADIUS, published_pairing_of(p->beta, p->zone)->radius},
                  {COL_DISTANCE, OURS(DISTANCE)}, {COL_DISTANCE_PUBLISHED, p->distance},
                  {COL_DELTA_N, OURS(DELTA_N)}, {COL_DELTA_N_PUBLISHED, p->delta_n_per_length},
                  {COL_FORCE, OURS(FORCE)}, {COL_FORCE_ERR, OURS(FORCE_ERR)}, {COL_FORCE_PUBLISHED, p->force},
                  {COL_FORCE_SIGMA, OURS(FORCE_SIGMA)}, {COL_SIGMA_PUBLISHED, p->sigma}, {COL_RATIO, ratio},
                  {COL_ORIENTATIONS, fmax(OURS(ORIENTATIONS), 0)}, {COL_CHAINED, OURS(CHAINED)});
    }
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
    mesopin_table *t = table_create("table4");
    ratios curves = {0};
    for (const published_curve *p = published_curves; p < published_curves + PUBLISHED_CURVES; p++) {
        size_t row = row_with(ours, NAN, NAN, p->length) + p->pinning;
        const double own[] = {OURS(A), OURS(B), OURS(W), OURS(C)}, theirs[] = {p->a, p->b, p->w, p->c};
        double ratio[COUNT_OF(radii)];
        for (size_t k = 0; k < COUNT_OF(radii); k++)
            ratio[k] = add_ratio(&curves, radius_model(own, radii[k]), radius_model(theirs, radii[k]));
        TABLE_PUT(t, {COL_LENGTH, p->length}, {COL_REGIME, .text = regime_name(p->pinning)}, {COL_A, OURS(A)},
                  {COL_A_PUBLISHED, p->a}, {COL_B, OURS(B)}, {COL_B_PUBLISHED, p->b}, {COL_W, OURS(W)},
                  {COL_W_PUBLISHED, p->w}, {COL_C, OURS(C)}, {COL_C_PUBLISHED, p->c},
                  {COL_RATIO_AT_0P3, ratio[0]}, {COL_RATIO_AT_1, ratio[1]}, {COL_RATIO_AT_2P5, ratio[2]},
                  {COL_CHAINED, OURS(CHAINED)});
    }
    format_into(said->words, sizeof said->words,
                "our curves are %.2f to %.2f times the published ones at r_c = 0.3, 1 "
                "and 2.5",
                curves.least, curves.most);
    return t;
}

mesopin_status draw_compared_lengths(const mesopin_table *table, figure *picture)
{
    figure_panel(picture, (panel_axes){LABEL(COL_DENSITY), LABEL(COL_FORCE), true, true},
                 "Force at each zone's own length, from G (log L)^H");
    figure_columns(
        picture, table,
        (columns_drawn){COL_DENSITY, COL_FORCE, NO_COLUMN, JOINED_MARKS, {COL_BETA}, .prefix = "computed"});
    figure_columns(
        picture, table,
        (columns_drawn){
            COL_DENSITY, COL_FORCE_PUBLISHED, NO_COLUMN, OPEN_MARKS, {COL_BETA}, .prefix = "published"});
    return MESOPIN_OK;
}

mesopin_table *compare_lengths(const mesopin_table *ours, verdict *said)
{
    mesopin_table *t = table_create("table5");
    ratios force = {0};
    for (int i = 0; i < 2 * PUBLISHED_ZONES; i++) {
        int beta = i < PUBLISHED_ZONES ? 1 : 3, number = i % PUBLISHED_ZONES + 1;
        const published_pairing *p = published_pairing_of(beta, number);
        size_t row = row_with(ours, beta, number, NAN);
        double ratio = add_ratio(&force, OURS(FORCE), p->force);
        const zone z = published_zone(beta, number);
        TABLE_PUT(t, {COL_BETA, beta}, {COL_ZONE, .text = z.name}, {COL_DENSITY, z.density}, {COL_G, OURS(G)},
                  {COL_G_PUBLISHED, p->g}, {COL_H, OURS(H)}, {COL_H_PUBLISHED, p->h},
                  {COL_LENGTH, OURS(LENGTH)}, {COL_LENGTH_PUBLISHED, p->length}, {COL_FORCE, OURS(FORCE)},
                  {COL_FORCE_PUBLISHED, p->force}, {COL_RATIO, ratio}, {COL_CHAINED, OURS(CHAINED)});
    }
    format_into(said->words, sizeof said->words,
                "forces at the zones' own lengths are %.2f to %.2f times the published ones", force.least,
                force.most);
    return t;
}
