#include "fit/radius_fit.h"
#include "physics/published.h"
#include "support/cases.h"
#include "support/check.h"

#define CHEAP "length=60 window=3 step=0.1 radius=0.2:2:8:log"
enum { POINTS = 14 };

TEST(fits, the_published_forces_give_table_5)
{
    mesopin_table *t = command_result("fit length", "input=published");
    for (size_t row = 0; row < 10; row++) {
        const published_pairing *p = published_pairing_of(row < 5 ? 1 : 3, (int)row % 5 + 1);
        CHECK_NEAR(CELL(t, row, "G"), p->g, 0.0005e19 + 0.002 * p->g);
        CHECK_NEAR(CELL(t, row, "H"), p->h, 0.004);
        CHECK_NEAR(CELL(t, row, "length"), p->length, 0.6);
        CHECK_NEAR(CELL(t, row, "force"), p->force, 0.001e16);
    }
    mesopin_table_destroy(t);
}

TEST(fits, points_on_a_published_curve_give_its_parameters)
{
    for (const published_curve *p = published_curves; p < published_curves + PUBLISHED_CURVES; p++) {
        double x[POINTS], y[POINTS], covariance[POINTS][POINTS] = {{0}};
        for (int i = 0; i < POINTS; i++) {
            x[i] = 0.1 * pow(80, i / (POINTS - 1.0));
            y[i] = p->a * x[i] + p->b * pow(log(1 + x[i]), p->w) + p->c;
            covariance[i][i] = 1e-8;
        }
        radius_fit fit;
        CHECK_OK(fit_radius(x, y, covariance[0], POINTS, &fit));
        CHECK_NEAR(fit.parameters[FIT_W], p->w, 1e-3);
        CHECK_RELATIVE(fit.parameters[FIT_A], p->a, 1e-2);
        CHECK_NEAR(fit.chi_square, 0, 1e-6);
    }
}

static double gaussian(u64 *state)
{
    double radius = sqrt(-2 * log(1 - next_random(state)));
    return radius * cos(2 * M_PI * next_random(state));
}

TEST(fits, chi_square_and_the_curves_error_allow_for_correlation)
{
    enum { TRIALS = 100 };
    const double truth[] = {-0.772e-3, 7.641e-3, 1.114, 2.428e-3}, own = 1e-5, common = 3e-5;
    double chi_square = 0, pulls = 0;
    u64 state = 5;
    for (int trial = 0; trial < TRIALS; trial++) {
        double x[POINTS], y[POINTS], covariance[POINTS][POINTS], shift = common * gaussian(&state);
        for (int i = 0; i < POINTS; i++) {
            x[i] = 0.1 * pow(80, i / (POINTS - 1.0));
            y[i] = radius_model(truth, x[i]) + shift + own * gaussian(&state);
            for (int j = 0; j < POINTS; j++)
                covariance[i][j] = common * common + (i == j) * own * own;
        }
        radius_fit fit;
        CHECK_OK(fit_radius(x, y, covariance[0], POINTS, &fit));
        chi_square += fit.chi_square / TRIALS;
        pulls +=
            pow((radius_model(fit.parameters, 1) - radius_model(truth, 1)) / radius_model_error(&fit, 1), 2) /
            TRIALS;
    }
    CHECK_NEAR(chi_square, POINTS - 4, 1.5);
    CHECK_NEAR(pulls, 1, 0.45);
}

static int stop_at_second_fit(const mesopin_progress *progress, void *user)
{
    int *fits = user;
    *fits +=
        progress->provisional && !strcmp(mesopin_table_text(progress->provisional, 0, "status"), "provisional");
    return *fits >= 2;
}

TEST(fits, a_fit_that_is_stopped_keeps_its_latest_curve)
{
    mesopin_options *options = options_with(CHEAP " tolerance=0.005");
    mesopin_table *t = NULL;
    int fits = 0;
    mesopin_options_set_progress(options, stop_at_second_fit, &fits);
    CHECK_OK(mesopin_run("fit radius", options, &t));
    CU_ASSERT(fits == 2 && has_note(t, "provisional") && isfinite(CELL(t, 1, "W")));
    mesopin_table_destroy(t);
    mesopin_options_destroy(options);
}

TEST(fits, a_finished_fit_meets_the_tolerance_and_owns_up_to_a_poor_form)
{
    mesopin_table *t = command_result("fit radius", CHEAP " tolerance=0.02");
    const mesopin_table *points = mesopin_table_part(t, "points");
    CHECK_EQUAL(mesopin_table_rows(points), 16);
    for (size_t i = 0; i < 16; i++)
        CU_ASSERT(CELL(points, i, "f_tilde_err") <= 0.02 * fabs(CELL(points, i, "f_tilde")));
    CU_ASSERT(!strcmp(mesopin_table_text(t, 0, "status"), "final") && has_note(t, "does not describe"));
    CHECK_RELATIVE(CELL(mesopin_table_part(t, "covariance"), 2, "W"), pow(CELL(t, 0, "W_err"), 2), 1e-9);
    mesopin_table_destroy(t);
}

TEST(fits, saved_tables_are_fitted_in_every_text_format)
{
    static const char *const formats[] = {"csv", "ecsv", "table"};
    mesopin_table *direct = command_result("fit length", "zone=3 beta=3 length=20,50,120 window=3 step=0.1");
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        const char *path = scratch_path("saved");
        CHECK_OK(command_status("sweep", CHEAP " format=%s output=%s", formats[i], path));
        mesopin_table *t = command_result("fit radius", "input=%s", path);
        CU_ASSERT(mesopin_table_rows(t) == 2 && CELL(t, 0, "rms_residual") < 0.2 && has_note(t, "independent"));
        mesopin_table_destroy(t);
        CHECK_OK(command_status("force", "zone=3 length=20,50,120 window=3 step=0.1 format=%s output=%s",
                                formats[i], path));
        t = command_result("fit length", "input=%s", path);
        CHECK_RELATIVE(CELL(t, 0, "force"), CELL(direct, 0, "force"), 2e-3);
        mesopin_table_destroy(t);
    }
    mesopin_table_destroy(direct);
}

/* The atlas's nodes are independent of its curve between them, so those that a fit has not seen test its band.
 */
WEIGHTED_TEST(HEAVY, fits, the_smooth_curve_covers_radii_that_it_has_not_seen)
{
    static const char seen[] = "0.1,0.149,0.222,0.33,0.492,0.7,1,1.4,1.9,2.5,3.5,5,8",
                      unseen[] =
                          "0.122,0.182,0.271,0.403,0.6,0.8,0.9,1.1,1.2,1.3,1.5,1.6,1.7,1.8,2,2.2,2.4,2.7,3,4,6";
    mesopin_table *fits =
        command_result("fit radius", "atlas length=80,400,1300 radius=%s at=%s", seen, unseen);
    const mesopin_table *curve = mesopin_table_part(fits, "curve");
    double within = 0, squares = 0, of_form = 0, count = (double)mesopin_table_rows(curve);
    for (size_t row = 0; row < mesopin_table_rows(curve); row++) {
        mesopin_table *t =
            command_result("sweep", "atlas length=%g radius=%g regime=%s", CELL(curve, row, "length"),
                           CELL(curve, row, "radius"), mesopin_table_text(curve, row, "regime"));
        double miss = CELL(curve, row, "smooth") - CELL(t, 0, "f_tilde"),
               pull = miss / hypot(CELL(curve, row, "smooth_err"), CELL(t, 0, "f_tilde_err"));
        within += fabs(pull) <= 2;
        squares += pull * pull / count;
        of_form += fabs(CELL(curve, row, "fitted") - CELL(t, 0, "f_tilde")) <=
                   2 * hypot(CELL(curve, row, "fitted_err"), CELL(t, 0, "f_tilde_err"));
        mesopin_table_destroy(t);
    }
    printf("(%.0f of %.0f, rms pull %.2f; the form %.0f) ", within, count, sqrt(squares), of_form);
    CU_ASSERT(count == 126 && within >= 0.9 * count && squares > 0.3 && of_form < within);
    mesopin_table_destroy(fits);
}

static int keep_first_source(const mesopin_progress *progress, void *first)
{
    if (progress->provisional && !*(char *)first)
        *(char *)first = *mesopin_table_text(mesopin_table_part(progress->provisional, "points"), 0, "source");
    return 0;
}

WEIGHTED_TEST(HEAVY, fits, the_first_curve_is_from_the_atlas_and_the_final_points_are_those_of_a_sweep)
{
    static const char settings[] = "length=40 radius=0.3,0.5,0.8,1.2,2 regime=nuclear tolerance=0.06";
    mesopin_options *options = options_with(settings);
    mesopin_table *fit = NULL, *sweep = command_result("sweep", "%s", settings);
    char first = 0;
    mesopin_options_set_progress(options, keep_first_source, &first);
    CHECK_OK(mesopin_run("fit radius", options, &fit));
    CHECK_EQUAL(first, 'a');
    const mesopin_table *points = mesopin_table_part(fit, "points");
    for (size_t row = 0; row < 5; row++) {
        CHECK_EQUAL(CELL(points, row, "f_tilde"), CELL(sweep, row, "f_tilde"));
        CHECK_EQUAL(CELL(points, row, "orientations"), CELL(sweep, row, "orientations"));
    }
    mesopin_table_destroy(fit);
    mesopin_table_destroy(sweep);
    mesopin_options_destroy(options);
}

TEST(fits, the_length_fit_says_when_it_misses_and_its_smooth_curve_does_not)
{
    mesopin_table *t = command_result("fit length", "atlas");
    const mesopin_table *points = mesopin_table_part(t, "points");
    double least_p = 1, worst = 0;
    for (size_t row = 0; row < mesopin_table_rows(t); row++)
        least_p = fmin(least_p, CELL(t, row, "p_value"));
    for (size_t row = 0; row < mesopin_table_rows(points); row++) {
        worst = fmax(worst, fabs(CELL(points, row, "fitted") / CELL(points, row, "force") - 1));
        CHECK_NEAR(CELL(points, row, "smooth"), CELL(points, row, "force"), 2 * CELL(points, row, "force_err"));
    }
    CU_ASSERT(worst > 0.5 && least_p < 1e-6 && has_warning(t, "does not describe"));
    mesopin_table_destroy(t);
}
