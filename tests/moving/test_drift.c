/* The moving vortex as users meet it. */
#include "support/check.h"
#include "table/table.h"

#include <string.h>

#define SHORT "length=60 drag=0.1 "

/* Each row of moving.csv whose bit is set, with a part of its vortices. Rows of one run stand together. */
static void check_rows(unsigned wanted, double part, const char *more)
{
    static const char *const names[] = {"potential", "regime",  "core",   "wall", "width", "stiffness",
                                        "length",    "lattice", "jitter", "drag", "drive", "hold"};
    FILE *file = fopen("tests/data/moving.csv", "r");
    char line[256], last[512] = "";
    mesopin_table *t = NULL;
    REQUIRE(file && fgets(line, sizeof line, file));
    for (; fgets(line, sizeof line, file); wanted >>= 1) {
        char settings[512] = "", error_name[32], *rest = line;
        for (size_t i = 0; i < COUNT_OF(names); i++) {
            const char *field = strsep(&rest, ",");
            if (*field)
                format_into(settings + strlen(settings), sizeof settings - strlen(settings), "%s=%s ", names[i],
                            field);
        }
        double vortices = strtod(strsep(&rest, ","), NULL);
        const char *quantity = strsep(&rest, ",");
        double value = strtod(rest, &rest), error = strtod(rest + 1, NULL);
        if (!(wanted & 1))
            continue;
        if (strcmp(settings, last) != 0) {
            mesopin_table_destroy(t);
            t = command_result(strstr(settings, "drive") ? "drift" : "depin", "%sorientations=%.0f %s",
                               settings, part * vortices, more);
            memcpy(last, settings, sizeof last);
        }
        format_into(error_name, sizeof error_name, "%s_err", quantity);
        printf("(%.3f) ", CELL(t, 0, quantity) / value);
        CHECK_NEAR(CELL(t, 0, quantity), value,
                   3 * hypot(error, CELL(t, 0, error_name)) +
                       (strcmp(quantity, "f_repin") ? 0.04 : 0.1) * value);
        CHECK_NEAR(CELL(t, 0, error_name), 0, 0.09 * value);
        CHECK_EQUAL(CELL(t, 0, "unstable"), 0);
    }
    mesopin_table_destroy(t);
    fclose(file);
    CHECK_EQUAL(wanted, 0);
}

WEIGHTED_TEST(HEAVY, moving, the_cheap_reference_rows)
{
    check_rows(0x30E2F, 0.5, "");
    check_rows(0xF, 0.125, "backend=reference");
}

WEIGHTED_TEST(ON_REQUEST, moving_validation, every_moving_reference_row)
{
    check_rows(0x7FFFF, 1, "");
}

static void check_halving(const char *command, const char *settings, const char *quantity)
{
    mesopin_table *usual = command_result(command, "%s", settings);
    mesopin_table *finer[] = {
        command_result(command, "%s time-step=%g", settings, CELL(usual, 0, "time_step") / 2),
        command_result(command, "%s element=%g", settings, CELL(usual, 0, "element") / 2)};
    for (size_t i = 0; i < COUNT_OF(finer); i++) {
        printf("(%.3f) ", CELL(finer[i], 0, quantity) / CELL(usual, 0, quantity));
        CHECK_RELATIVE(CELL(finer[i], 0, quantity), CELL(usual, 0, quantity), 0.03);
        mesopin_table_destroy(finer[i]);
    }
    mesopin_table_destroy(usual);
}

WEIGHTED_TEST(ON_REQUEST, moving_validation, half_the_step_or_the_element_changes_little)
{
    check_halving("drift", "length=250 drag=0.1 drive=1 orientations=64", "friction");
    check_halving("drift", "length=250 drag=0.1 drive=0.3 potential=gaussian lattice=random orientations=16",
                  "friction");
    check_halving("depin", "length=250 drag=0.1 orientations=64", "f_c");
    check_halving("depin", "length=250 drag=0.1 stiffness=65 orientations=64", "f_c");
    check_halving("depin", "length=250 drag=0.1 potential=gaussian lattice=random orientations=32", "f_c");
}

WEIGHTED_TEST(HEAVY, moving, errors_cover_the_true_friction)
{
    enum { SEEDS = 60 };
    double means[SEEDS], errors[SEEDS], truth = 0;
    int covered = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        mesopin_table *t =
            command_result("drift", SHORT "drive=1.2 settle=5 span=10 tolerance=0.06 seed=%d", seed);
        truth += (means[seed] = CELL(t, 0, "friction")) / SEEDS;
        CU_ASSERT((errors[seed] = CELL(t, 0, "friction_err")) <= 0.06 * means[seed]);
        mesopin_table_destroy(t);
    }
    for (int seed = 0; seed < SEEDS; seed++)
        covered += fabs(means[seed] - truth) < 2 * errors[seed];
    printf("(%d of %d) ", covered, SEEDS);
    CU_ASSERT(covered >= 51);
}

WEIGHTED_TEST(HEAVY, moving, a_heavy_drag_gives_the_static_threshold_and_a_light_one_less)
{
    mesopin_table *still = command_result("depin", "length=60 orientations=32"),
                  *t = command_result("depin", "length=60 orientations=32 drag=30,0.1");
    CHECK_RELATIVE(CELL(t, 0, "f_c"), CELL(still, 0, "f_c"), 0.02);
    CU_ASSERT(CELL(t, 1, "f_c") < 0.9 * CELL(still, 0, "f_c") &&
              CELL(t, 1, "f_repin") < 0.9 * CELL(t, 1, "f_c"));
    mesopin_table_destroy(still);
    mesopin_table_destroy(t);
}

WEIGHTED_TEST(HEAVY, moving, a_fast_line_radiates_kelvin_waves_as_first_order_theory_says)
{
    mesopin_table *t = command_result(
        "drift", "length=250 potential=gaussian lattice=random drag=0.05 drive=3 orientations=4");
    CHECK_RELATIVE(CELL(t, 0, "friction"),
                   0.05 / 1.0025 + 5 * sqrt(M_PI) / 16 * tgamma(0.75) / 4 / sqrt(0.25 * 130) / pow(3, 1.5),
                   0.02);
    mesopin_table_destroy(t);
}

TEST(moving, a_row_of_nuclei_lets_go_at_its_greatest_force)
{
    mesopin_table *t = command_result("depin", "theta=0 length=16 drag=1 travel=0.7 force-ratio=1.01 hold=2");
    CHECK_RELATIVE(CELL(t, 0, "f_c"), 1 / 0.2, 0.02);
    CU_ASSERT(mesopin_table_rows(mesopin_table_part(t, "history")) > 10 &&
              mesopin_table_rows(mesopin_table_part(t, "shape")) == 65);
    mesopin_table_destroy(t);
}

TEST(moving, a_mean_of_zero_ends_the_average)
{
    mesopin_table *t = command_result("drift", "length=60 drag=1 drive=0.05");
    CU_ASSERT(CELL(t, 0, "friction") == 0 && CELL(t, 0, "moving") == 0 && CELL(t, 0, "orientations") == 32);
    mesopin_table_destroy(t);
}

TEST(moving, limits_on_time_are_doubted)
{
    static const char *const cases[][3] = {
        {"depin", SHORT "hold=0.5 orientations=2", "--hold"},
        {"drift", SHORT "drive=0.3 settle=0.01 span=3 orientations=16", "two halves"},
        {"drift", SHORT "drive=1 time-step=0.06 orientations=2", "unstable"},
        {"drift", SHORT "drive=3 stiffness=2 wall=0.4 settle=1 span=1 orientations=2", "slopes"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        mesopin_table *t = command_result(cases[i][0], "%s", cases[i][1]);
        CU_ASSERT(has_doubt(t, cases[i][2]));
        mesopin_table_destroy(t);
    }
}

TEST(moving, bad_input_names_its_cause)
{
    static const char *const cases[][3] = {{"drift", "drive=1", "needs --drag"},
                                           {"drift", "drive=1 drag=0.1 time-step=0.3", "unstable"},
                                           {"drift", "drive=100 drag=0.1 time-step=0.01", "jump"},
                                           {"drift", "drive=1 drag=1e-7", "raise --drag"},
                                           {"drift", "drive=1 drag=0.1 span=1e9", "limit"},
                                           {"drift", "drive=1e-7 drag=0.1", "single precision"},
                                           {"depin", "hold=5", "without --drag"},
                                           {"force", "vortex=rigid drag=0.1", "without --vortex flexible"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        CHECK_FAILS(command_status(cases[i][0], "%s", cases[i][1]), MESOPIN_BAD_INPUT, cases[i][2]);
    mesopin_options *options = mesopin_options_create();
    CHECK_FAILS(mesopin_options_set(options, "drag", "-1"), MESOPIN_BAD_INPUT, "above 0");
    mesopin_options_destroy(options);
}

TEST(threads, moving_results_are_the_same_bytes_for_any_threads_isa_and_store)
{
    static const char settings[] =
        "length=100 drag=0.2 drive=1,2 settle=1 span=2 orientations=3 potential=paper,gaussian jitter=0.1";
    const char *store = scratch_path("moving.db");
    mesopin_table *one = command_result("drift", "%s threads=1 isa=portable", settings);
    for (int run = 0; run < 2; run++) {
        mesopin_table *other = command_result("drift", "%s threads=3 store=%s", settings, store);
        CU_ASSERT(same_output(one, other));
        mesopin_table_destroy(other);
    }
    mesopin_table_destroy(one);
}

WEIGHTED_TEST(HEAVY, moving, a_zones_forces_are_the_thresholds_in_its_units_and_glitch_takes_them)
{
    const char *path = scratch_path("moving.csv");
    mesopin_table *t =
        command_result("force", "vortex=flexible zone=3 length=60 drag=0.2,1 orientations=4 output=%s", path);
    CHECK_RELATIVE(CELL(t, 0, "force"), CELL(t, 0, "f_c") * 2.74 * 1.602177e-6 / pow(27e-13, 2), 1e-6);
    CU_ASSERT(CELL(t, 0, "repin_force") > 0.3 * CELL(t, 0, "force") &&
              CELL(t, 0, "repin_force") < CELL(t, 0, "force"));
    CHECK_FAILS(command_status("glitch", "eos=sly profile=%s", path), MESOPIN_BAD_INPUT, "--drag");
    CHECK_OK(command_status("glitch", "eos=sly profile=%s drag=1", path));
    mesopin_table_destroy(t);
}
