#include "average/averager.h"
#include "models/rigid/atlas.h"
#include "support/check.h"
#include "support/csv.h"

/* Cheap, and with the long tails of a long vortex. */
#define TAILED "backend=cpu length=1000 radius=0.504 window=2 step=0.2 regime=nuclear"

static void check_averages(double most_length_times_radius, double tolerance)
{
    static const char *const columns[][2] = {{"delta_n_per_length", "delta_n_per_length_err"},
                                             {"distance", "distance_err"},
                                             {"f_tilde", "f_tilde_err"}};
    double rows[CSV_ROWS][CSV_COLUMNS];
    REQUIRE(csv_read("tests/data/averages.csv", rows) == 5);
    for (int i = 0; i < 5; i++) {
        const double *r = rows[i];
        if (r[0] * r[1] > most_length_times_radius)
            continue;
        mesopin_table *t = command_result("sweep", "length=%g radius=%g regime=%s tolerance=%g", r[0], r[1],
                                          regime_name((regime)r[2]), tolerance);
        for (int k = 0; k < 3; k++)
            CHECK_NEAR(CELL(t, 0, columns[k][0]), r[4 + 2 * k],
                       3 * hypot(r[5 + 2 * k], CELL(t, 0, columns[k][1])));
        CU_ASSERT(CELL(t, 0, "f_tilde_err") <= tolerance * fabs(CELL(t, 0, "f_tilde")));
        mesopin_table_destroy(t);
    }
}

static void check_preset(const char *lengths, const char *radii, int rows_expected)
{
    static const char *const columns[] = {"delta_n_per_length", "distance", "f_tilde", "sigma"};
    double rows[CSV_ROWS][CSV_COLUMNS];
    size_t count = csv_read("tests/data/published_preset.csv", rows);
    mesopin_table *t = command_result("sweep", "preset=published length=%s radius=%s", lengths, radii);
    int matched = 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t row = (size_t)rows[i][2]; row < mesopin_table_rows(t); row += REGIMES) {
            if (CELL(t, row, "length") != rows[i][0] || CELL(t, row, "radius") != rows[i][1])
                continue;
            matched++;
            /* The reference is in single precision. In one row a fifth of f~ rests on the ties of three aligned
             * orientations, which aligned_vortices_keep_their_ties has from integer arithmetic. */
            bool rests_on_ties = rows[i][0] == 1000 && rows[i][1] == 8.08;
            for (int k = 0; k < 4; k++)
                CHECK_RELATIVE(CELL(t, row, columns[k]), rows[i][3 + k], rests_on_ties && k == 2 ? 0.07 : 0.03);
        }
    }
    CHECK_EQUAL(matched, rows_expected);
    mesopin_table_destroy(t);
}

WEIGHTED_TEST(HEAVY, average, the_cheap_reference_averages)
{
    check_averages(600, 0.04);
}

WEIGHTED_TEST(HEAVY, average, the_cheap_rows_of_the_preset)
{
    check_preset("100,1000", "0.204,0.289,0.504", 6);
}

WEIGHTED_TEST(ON_REQUEST, validation, every_reference_average)
{
    check_averages(INFINITY, 0.015);
}

WEIGHTED_TEST(ON_REQUEST, validation, every_row_of_the_preset)
{
    check_preset("100,1000,2500,5000", "0.204,0.289,0.313,0.504,0.531,0.555,0.591,1.49,2.514,8.08", 40);
}

WEIGHTED_TEST(HEAVY, average, error_bars_cover_the_truth_and_the_rule_is_unbiased)
{
    enum { SEEDS = 100 };
    mesopin_table *truth = command_result("sweep", TAILED " sampling=uniform orientations=100000 seed=1000");
    double true_value = CELL(truth, 0, "f_tilde");
    for (int uniform = 0; uniform < 2; uniform++) {
        double covered = 0, sum = 0;
        for (int seed = 1; seed <= SEEDS; seed++) {
            mesopin_table *t = command_result("sweep", TAILED " seed=%d sampling=%s", seed,
                                              uniform ? "uniform" : "stratified");
            covered += fabs(CELL(t, 0, "f_tilde") - true_value) <= 2 * CELL(t, 0, "f_tilde_err");
            sum += CELL(t, 0, "f_tilde");
            mesopin_table_destroy(t);
        }
        printf("(%.0f of %d) ", covered, SEEDS);
        CU_ASSERT(covered >= 88);
        CHECK_NEAR(sum / SEEDS, true_value,
                   3 * hypot(CELL(truth, 0, "f_tilde_err"), 0.05 * true_value / sqrt(SEEDS)));
    }
    mesopin_table_destroy(truth);
}

TEST(average, a_share_is_1_when_every_orientation_chains)
{
    for (int count = 2; count < 100; count += 9) {
        mesopin_table *t = command_result(
            "sweep", "length=20 radius=0.01 step=0.1 window=4 regime=interstitial orientations=%d", count);
        CHECK_EQUAL(CELL(t, 0, "chained"), 1);
        mesopin_table_destroy(t);
    }
}

TEST(average, any_number_of_stratified_draws_covers_the_sphere_fairly)
{
    /* The share of the sphere within 1/500 of the planes x, y, z = 0, which the rule oversamples. */
    enum { SEEDS = 120, DRAWS = 5 };
    double share = 0, drawn = 0;
    sampler s;
    CHECK_OK(sampler_start(&s, (sampling_rule){SAMPLING_STRATIFIED}, 1000));
    for (s.rule.seed = 0; s.rule.seed < SEEDS; s.rule.seed++) {
        s.draws.count = 0;
        CHECK_OK(sampler_extend(&s, STRATA, 1));
        double total = 0;
        for (int i = 0; i < STRATA; i++) {
            axes a = axes_of(s.draws.items[i].theta, s.draws.items[i].phi);
            bool near = fmin(fmin(fabs(a.along[0]), fabs(a.along[1])), fabs(a.along[2])) < 0.002;
            total += s.draws.items[i].weight;
            share += near * s.draws.items[i].weight / (STRATA * SEEDS);
            drawn += i < DRAWS ? s.draws.items[i].weight / (DRAWS * SEEDS) : 0;
        }
        CHECK_NEAR(total, STRATA, 1e-9);
    }
    CHECK_RELATIVE(share, 3 * 0.002, 0.3);
    CHECK_NEAR(drawn, 1, 0.05);
    sampler_free(&s);
}

TEST(average, a_row_does_not_depend_on_its_company)
{
    mesopin_table *alone = command_result("sweep", "length=80 radius=0.5 window=4 step=0.1");
    mesopin_table *many = command_result("sweep", "length=20,80,200 radius=0.5,2 window=4 step=0.1");
    CHECK_EQUAL(CELL(many, 4, "f_tilde"), CELL(alone, 0, "f_tilde"));
    CHECK_EQUAL(CELL(many, 5, "f_tilde_err"), CELL(alone, 1, "f_tilde_err"));
    mesopin_table_destroy(alone);
    mesopin_table_destroy(many);
}

TEST(average, the_orientations_and_their_weights_give_the_average)
{
    mesopin_table *t = command_result("sweep", TAILED " orientations=77 per-orientation");
    const mesopin_table *whole = mesopin_table_part(t, "averages"),
                        *quantiles = mesopin_table_part(t, "quantiles");
    double sum = 0, squares = 0, least = 0;
    CHECK_EQUAL(mesopin_table_rows(t), 77);
    for (size_t i = 0; i < 77; i++) {
        double f =
            (CELL(t, i, "n_mean") - CELL(t, i, "n_bound")) / (1000 * 2 / sqrt(M_PI * CELL(t, i, "clusters")));
        sum += CELL(t, i, "weight") * f;
        squares += CELL(t, i, "weight") * f * f / (4 * CELL(t, i, "clusters"));
        least = fmin(least, f);
    }
    CHECK_RELATIVE(CELL(whole, 0, "f_tilde"), sum, 1e-12);
    CHECK_RELATIVE(CELL(whole, 0, "sigma"), sqrt(squares), 1e-12);
    CHECK_RELATIVE(CELL(quantiles, 0, "min"), least, 1e-12);
    CU_ASSERT(CELL(quantiles, 0, "q25") < CELL(quantiles, 0, "median") && CELL(quantiles, 0, "median") > sum);
    mesopin_table_destroy(t);
}

TEST(average, the_scatter_of_realisations_enters_the_error)
{
    /* A short vortex in a small window sees the same few points at every orientation. */
    static const char settings[] = "lattice=random length=4 radius=1 window=2 step=0.1 orientations=2000";
    mesopin_table *one = command_result("sweep", "%s", settings),
                  *many = command_result("sweep", "%s realisations=8", settings);
    CU_ASSERT(CELL(many, 0, "f_tilde_err") > 3 * CELL(one, 0, "f_tilde_err"));
    mesopin_table_destroy(one);
    mesopin_table_destroy(many);
}

WEIGHTED_TEST(HEAVY, atlas, agrees_with_fresh_computation_on_and_off_its_nodes)
{
    static const char points[] = "length=80,300 radius=0.35,1.5";
    mesopin_table *known = command_result("sweep", "%s atlas", points),
                  *fresh = command_result("sweep", "%s seed=77", points);
    for (size_t row = 0; row < 8; row++) {
        CHECK_EQUAL(CELL(known, row, "orientations"), 0);
        CHECK_NEAR(CELL(known, row, "f_tilde"), CELL(fresh, row, "f_tilde"),
                   3 * hypot(CELL(known, row, "f_tilde_err"), CELL(fresh, row, "f_tilde_err")));
    }
    mesopin_table_destroy(known);
    mesopin_table_destroy(fresh);
}

TEST(atlas, includes_its_interpolation_error_and_computes_outside_its_range)
{
    const atlas *a = NULL;
    REQUIRE(!atlas_get(&rigid_atlas, &a));
    CU_ASSERT(rigid_atlas_covers(a, 10, 1e-4, NUCLEAR) && rigid_atlas_covers(a, 1e5, 26, INTERSTITIAL) &&
              !rigid_atlas_covers(a, 1.01e5, 1, NUCLEAR) && !rigid_atlas_covers(a, 100, 27, NUCLEAR));
    const atlas_point between = {NUCLEAR, {log(1000), log(5.5)}};
    double own = atlas_look_up(a, &between).relative_error[F_TILDE];
    CU_ASSERT(own > 0.037 && own < 0.2);
    mesopin_table *t = command_result("force", "atlas zone=3 length=9,1000 orientations=2");
    CHECK_EQUAL(CELL(t, 0, "orientations"), 2);
    CHECK_EQUAL(CELL(t, 1, "orientations"), 0);
    mesopin_table_destroy(t);
    CHECK_FAILS(command_status("force", "atlas step=0.05"), MESOPIN_BAD_INPUT, "default window");
}

TEST(atlas, covers_the_papers_crust_at_its_own_lengths)
{
    mesopin_table *t = command_result("force", "atlas beta=1,3 length=tension");
    for (size_t row = 0; row < 10; row++) {
        CHECK_EQUAL(CELL(t, row, "orientations"), 0);
        CU_ASSERT(CELL(t, row, "force_err") > 0 && CELL(t, row, "force_err") < 0.25 * CELL(t, row, "force"));
    }
    mesopin_table_destroy(t);
}

TEST(average, a_force_that_the_window_sets_says_so)
{
    static const char *const runs[][2] = {{"force", "beta=1 zone=1 length=20 step=0.05"},
                                          {"force", "beta=1 zone=1 length=20 atlas"},
                                          {"fit length", "beta=1 zone=1 length=20,30 atlas"},
                                          {"fit radius", "length=20 atlas"},
                                          {"sweep", "length=20 radius=0.29 atlas"}};
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        mesopin_table *t = command_result(runs[i][0], "%s", runs[i][1]);
        CU_ASSERT(CELL(t, mesopin_table_rows(t) - 1, "chained") > 0.8 && has_warning(t, "chain"));
        mesopin_table_destroy(t);
    }
    mesopin_table *t = command_result("force", "zone=3 atlas");
    CU_ASSERT(CELL(t, 0, "chained") < 0.2 && !has_note(t, "chain"));
    mesopin_table_destroy(t);
}

TEST(average, the_covariance_of_nested_samples_is_their_scatter)
{
    enum { SEEDS = 300 };
    const scene s = {2, 0.2, 0.5};
    double claimed = 0, product = 0, means[2] = {0};
    engine e = {{BACKEND_CPU, .threads = 1}, backend_open};
    for (u64 seed = 0; seed < SEEDS; seed++) {
        averager all = {&rigid_model, &s, {{SAMPLING_UNIFORM, seed}, 1, .orientations = 96}};
        const query q = query_for_average(&s, 30, 0.5, NUCLEAR);
        CHECK_OK(averager_add(&all, &q, 30));
        CHECK_OK(averager_run(&all, &e));
        series whole = averager_series(&all, 0, F_TILDE), part = whole;
        part.count = 32;
        claimed += series_covariance(&whole, &part) / SEEDS;
        product += series_mean(&whole) * series_mean(&part) / SEEDS;
        means[0] += series_mean(&whole) / SEEDS, means[1] += series_mean(&part) / SEEDS;
        averager_free(&all);
    }
    engine_close(&e);
    CHECK_RELATIVE(claimed, product - means[0] * means[1], 0.3);
}
