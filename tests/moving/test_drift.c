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
        /* At the weakest drag, the other solver's friction has an error of 8% from its own step. */
        bool is_coarse = strstr(settings, "drag=0.01 drive");
        CHECK_NEAR(CELL(t, 0, quantity), value,
                   2.5 * hypot(error, CELL(t, 0, error_name)) + (is_coarse ? 0.08 : 0.02) * value);
        CHECK_NEAR(CELL(t, 0, error_name), 0, fmax(0.02 * value, 1.5 * error));
        CHECK_EQUAL(CELL(t, 0, "unstable"), 0);
    }
    mesopin_table_destroy(t);
    fclose(file);
    CHECK_EQUAL(wanted, 0);
}

WEIGHTED_TEST(HEAVY, moving, the_cheap_reference_rows)
{
    check_rows(0x30E2F, 1, "");
    check_rows(0xF, 0.125, "backend=reference");
}

WEIGHTED_TEST(ON_REQUEST, moving_validation, every_moving_reference_row)
{
    check_rows(0x7FFFF, 1, "");
}

/* A finer line is another sample, so the means need enough vortices for their errors to be well below 3%. */
static void check_halving(const char *command, const char *settings, const char *quantity)
{
    mesopin_table *usual = command_result(command, "%s", settings),
                  *finer = command_result(command, "%s element=%g", settings, CELL(usual, 0, "element") / 2);
    printf("(%.3f) ", CELL(finer, 0, quantity) / CELL(usual, 0, quantity));
    CHECK_RELATIVE(CELL(finer, 0, quantity), CELL(usual, 0, quantity), 0.03);
    mesopin_table_destroy(finer);
    mesopin_table_destroy(usual);
}

WEIGHTED_TEST(ON_REQUEST, element_validation, half_the_element_changes_little)
{
    check_halving("drift", "length=250 drag=0.1 drive=1 orientations=64", "friction");
    check_halving("drift", "length=250 drag=0.1 drive=0.3 potential=gaussian lattice=random orientations=16",
                  "friction");
    check_halving("depin", "length=128 drag=0.1 orientations=400", "f_c");
    check_halving("depin", "length=128 drag=0.1 stiffness=65 orientations=400", "f_c");
    check_halving("depin", "length=128 drag=0.1 potential=gaussian lattice=random orientations=400", "f_c");
}

WEIGHTED_TEST(HEAVY, moving, a_heavy_drag_gives_the_static_threshold_and_a_light_one_less)
{
    mesopin_table *t = command_result("depin", "length=60 orientations=32 drag=30,0.1"),
                  *still =
                      command_result("depin", "length=60 orientations=%.0f", CELL(t, 0, "static_vortices"));
    CU_ASSERT(CELL(t, 0, "orientations") == 32 && CELL(t, 0, "static_vortices") > 64);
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
    CU_ASSERT(CELL(t, 0, "friction") == 0 && CELL(t, 0, "moving") == 0 && CELL(t, 0, "orientations") == 64);
    CHECK_RELATIVE(CELL(t, 0, "friction_err"), 1.0 / 64, 1e-9);
    mesopin_table_destroy(t);
}

TEST(moving, limits_on_time_are_warned_of)
{
    static const char *const cases[][3] = {
        {"depin", SHORT "hold=0.5 orientations=2", "--hold"},
        {"drift", SHORT "drive=0.2 settle=0.01 span=3 orientations=64", "two halves"},
        {"drift", SHORT "drive=1 time-step=0.06 orientations=2", "twice the default"},
        {"drift", SHORT "drive=3 potential=gaussian settle=1 span=1 orientations=2", "perfect crystal"},
        {"drift", SHORT "drive=3 stiffness=2 wall=0.4 settle=1 span=1 orientations=2", "slopes"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        mesopin_table *t = command_result(cases[i][0], "%s", cases[i][1]);
        CU_ASSERT(has_warning(t, cases[i][2]));
        mesopin_table_destroy(t);
    }
}

TEST(moving, bad_input_names_its_cause)
{
    static const char *const cases[][3] = {
        {"drift", "drive=1", "needs --drag"},
        {"drift", "drive=1 drag=0.1 time-step=0.3", "unstable"},
        {"drift", "drive=100 drag=0.1 time-step=0.01", "jump"},
        {"drift", "drive=1 drag=1e-7", "raise --drag"},
        {"drift", "drive=1 drag=0.1 span=1e9", "limit"},
        {"drift", "drive=0.01 drag=0.1 time-step=1e-4", "single precision"},
        {"force", "vortex=moving", "needs --drag"},
        {"force", "vortex=moving drag=0.1:1:1000 length=50:90:1000", "5000000 averages"},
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
        command_result("force", "vortex=moving zone=3 length=60 drag=0.2,1 orientations=4 output=%s", path);
    CHECK_RELATIVE(CELL(t, 0, "force"), CELL(t, 0, "f_c") * 2.74 * 1.602177e-6 / pow(27e-13, 2), 1e-6);
    mesopin_table *own = command_result(
        "depin",
        "length=60 drag=0.2 orientations=4 core=0.3 wall=0.2027338449398094 stiffness=130.21526467379225");
    CHECK_RELATIVE(CELL(t, 0, "repin_force") / CELL(t, 0, "force"),
                   CELL(own, 0, "f_repin") / CELL(own, 0, "f_c"), 1e-6);
    mesopin_table_destroy(own);
    CHECK_OK(command_status("glitch", "eos=sly profile=%s drag=1", path));
    mesopin_table_destroy(t);
}

TEST(moving, flexible_with_a_drag_is_moving_and_a_row_that_does_not_pin_has_no_force)
{
    static const char settings[] = "zone=3 e-p=0,-2 drag=0.3 length=20 travel=2 orientations=2";
    mesopin_table *t = command_result("force", "vortex=flexible %s", settings),
                  *named = command_result("force", "vortex=moving %s", settings);
    CU_ASSERT(CELL(t, 0, "force") == 0 && CELL(t, 0, "repin_force") == 0 && CELL(t, 1, "repin_force") > 0);
    CHECK_EQUAL(CELL(named, 1, "force"), CELL(t, 1, "force"));
    CHECK_EQUAL(CELL(t, 1, "orientations"), 2);
    mesopin_table_destroy(t);
    mesopin_table_destroy(named);
}

TEST(moving, no_superfluid_or_a_slow_flow_gives_no_friction)
{
    static const char *const cases[][2] = {
        {"density=3.4e13 z=50 r-ws=27 r-n=7.3 xi=15.4 e-p=-2.74 n-free=0 velocity=3e7", "no superfluid"},
        {"zone=1,3 velocity=3e3,1e-3", "pinned"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        mesopin_table *t = command_result("friction", "model=moving " SHORT "orientations=4 %s", cases[i][0]);
        for (size_t row = 0; row < mesopin_table_rows(t); row++)
            CU_ASSERT(CELL(t, row, "friction") == 0 && CELL(t, row, "moving") == 0);
        CU_ASSERT(has_note(t, cases[i][1]));
        mesopin_table_destroy(t);
    }
}

static int stop_halfway(const mesopin_progress *progress, void *answer)
{
    return progress->fraction > 0.5 ? *(int *)answer : 0;
}

TEST(moving, a_force_that_is_stopped_keeps_its_rows_only_if_it_is_asked_to)
{
    static const char *const runs[] = {"vortex=moving drag=0.3 length=20 travel=2 orientations=150 threads=1",
                                       "length=50 window=3 step=0.05 orientations=8000 threads=1"};
    for (size_t i = 0; i < 2 * COUNT_OF(runs); i++) {
        int answer = i % 2 ? MESOPIN_STOP_AND_KEEP : 1;
        mesopin_table *t = NULL;
        mesopin_options *options = options_with(runs[i / 2]);
        CHECK_OK(mesopin_options_set(options, "zone", "3,4"));
        mesopin_options_set_progress(options, stop_halfway, &answer);
        CHECK_EQUAL(mesopin_run("force", options, &t), i % 2 ? MESOPIN_OK : MESOPIN_CANCELLED);
        CU_ASSERT(i % 2 ? mesopin_table_rows(t) == 2 && has_warning(t, "provisional") : !t);
        if (t) {
            /* What it had is what a shorter run gives. */
            mesopin_table *whole =
                command_result("force", "%s zone=4 orientations=%.0f", runs[i / 2], CELL(t, 1, "orientations"));
            CHECK_RELATIVE(CELL(t, 1, "sigma"), CELL(whole, 0, "sigma"), 1e-12);
            mesopin_table_destroy(whole);
        }
        mesopin_table_destroy(t);
        mesopin_options_destroy(options);
    }
}
