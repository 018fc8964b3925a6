/* The flexible vortex as users meet it. */
#include "support/check.h"
#include "table/table.h"

#define SHORT "length=40 travel=4 force-ratio=1.02"

static double f_c_of(const char *settings, const char *more)
{
    mesopin_table *t = command_result("depin", "%s %s", settings, more);
    double f_c = CELL(t, 0, "f_c");
    mesopin_table_destroy(t);
    return f_c;
}

TEST(flexible, a_row_of_nuclei_lets_go_at_its_greatest_force)
{
    static const char *const others[] = {"stiffness=1 element=1", "stiffness=3", "stiffness=1e8 psi=37",
                                         "stiffness=130 backend=reference", "psi=200 element=0.25"};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        CHECK_RELATIVE(f_c_of("theta=0 length=20 wall=0.13", others[i]), 1 / 0.13, 0.02);
        CHECK_RELATIVE(f_c_of("theta=0 length=20 potential=gaussian width=0.2", others[i]), exp(-0.5) / 0.4,
                       0.02);
    }
}

TEST(flexible, a_coarse_ramp_is_not_biased_and_says_that_it_is_coarse)
{
    static const char settings[] = "length=40 lattice=random orientations=64";
    mesopin_table *coarse = command_result("depin", "%s force-ratio=1.2", settings);
    CHECK_RELATIVE(CELL(coarse, 0, "f_c"), f_c_of(settings, ""), 0.02);
    CU_ASSERT(has_warning(coarse, "--force-ratio 1.2"));
    mesopin_table_destroy(coarse);
}

/* Each row of flexible.csv whose bit is set, with a part of its vortices. */
static void check_rows(unsigned wanted, double part, const char *more)
{
    static const char *const names[] = {"potential", "regime", "core",    "wall",  "width",
                                        "stiffness", "length", "lattice", "grain", "jitter"};
    FILE *file = fopen("tests/data/flexible.csv", "r");
    char line[256];
    REQUIRE(file && fgets(line, sizeof line, file));
    for (; fgets(line, sizeof line, file); wanted >>= 1) {
        text settings = {0};
        char *rest = line;
        for (size_t i = 0; i < COUNT_OF(names); i++) {
            const char *field = strsep(&rest, ",");
            if (*field)
                text_add(&settings, "%s=%s ", names[i], field);
        }
        double vortices = strtod(rest, &rest), f_c = strtod(rest + 1, &rest), error = strtod(rest + 1, NULL);
        mesopin_table *t = wanted & 1 ? command_result("depin", "%sorientations=%.0f %s", settings.items,
                                                       part * vortices, more)
                                      : NULL;
        if (wanted & 1) {
            printf("(%.3f) ", CELL(t, 0, "f_c") / f_c);
            CHECK_NEAR(CELL(t, 0, "f_c"), f_c, 3 * hypot(error, CELL(t, 0, "f_c_err")) + 0.04 * f_c);
            /* With too few vortices, any value would be within three errors. */
            CHECK_NEAR(CELL(t, 0, "f_c_err"), 0, 0.04 * f_c);
            CHECK_EQUAL(CELL(t, 0, "unconverged"), 0);
        }
        mesopin_table_destroy(t);
        free(settings.items);
    }
    fclose(file);
    CHECK_EQUAL(wanted, 0);
}

WEIGHTED_TEST(HEAVY, flexible, every_reference_row)
{
    check_rows(0x1FF, 1, "");
    check_rows(0x21, 0.15, "backend=reference");
}

WEIGHTED_TEST(ON_REQUEST, flexible_validation, every_flexible_reference_row_by_both_solvers)
{
    check_rows(0x1FF, 4, "");
    check_rows(0x1FF, 1, "backend=reference");
}

static void check_weak_pinning(const char *settings, double factor, double slack)
{
    mesopin_table *t = command_result("depin", "potential=gaussian lattice=random travel=2 %s", settings);
    double exponent = log(CELL(t, 1, "f_c") / CELL(t, 0, "f_c")) / log(factor);
    printf("(%.3f) ", exponent);
    CHECK_NEAR(exponent, -1.0 / 3, slack);
    mesopin_table_destroy(t);
}

WEIGHTED_TEST(HEAVY, flexible, weak_pinning_goes_as_the_cube_root_of_the_stiffness)
{
    check_weak_pinning("length=2000 element=4 stiffness=300,8100 orientations=12", 27, 0.05);
}

WEIGHTED_TEST(ON_REQUEST, flexible_validation, weak_pinning_over_two_decades)
{
    check_weak_pinning("length=10000 element=4 stiffness=300,30000 orientations=32", 100, 0.03);
}

WEIGHTED_TEST(ON_REQUEST, flexible_validation, finer_settings_move_no_zone_by_five_per_cent)
{
    for (int i = 0; i < 10; i++) {
        char zone[96];
        format_into(zone, sizeof zone, "vortex=flexible length=250 beta=%d zone=%d orientations=%d",
                    i < 5 ? 1 : 3, i % 5 + 1, i % 5 < 2 ? 256 : 32);
        mesopin_table *usual = command_result("force", "%s", zone);
        mesopin_table *finer[] = {command_result("force", "%s element=%g", zone, CELL(usual, 0, "element") / 2),
                                  command_result("force", "%s force-ratio=1.005", zone)};
        for (size_t k = 0; k < COUNT_OF(finer); k++) {
            printf("(%.3f) ", CELL(finer[k], 0, "force") / CELL(usual, 0, "force"));
            CHECK_RELATIVE(CELL(finer[k], 0, "force"), CELL(usual, 0, "force"), 0.05);
            mesopin_table_destroy(finer[k]);
        }
        mesopin_table_destroy(usual);
    }
}

WEIGHTED_TEST(HEAVY, flexible, error_bars_cover_the_truth)
{
    enum { SEEDS = 100 };
    static const char settings[] =
        "length=16 travel=2 force-ratio=1.03 regime=interstitial core=0.6 backend=cpu";
    double truth = f_c_of(settings, "orientations=20000 seed=1000"), covered = 0;
    for (int seed = 1; seed <= SEEDS; seed++) {
        mesopin_table *t = command_result("depin", "%s tolerance=0.08 seed=%d", settings, seed);
        covered += fabs(CELL(t, 0, "f_c") - truth) <= 2 * CELL(t, 0, "f_c_err");
        CU_ASSERT(CELL(t, 0, "f_c_err") <= 0.08 * CELL(t, 0, "f_c"));
        mesopin_table_destroy(t);
    }
    printf("(%.0f of %d) ", covered, SEEDS);
    CU_ASSERT(covered >= 88);
}

TEST(threads, flexible_results_are_the_same_bytes_for_any_threads_and_isa)
{
    static const char settings[] =
        SHORT " potential=paper,gaussian regime=both jitter=0.05 orientations=5 backend=cpu";
    mesopin_table *one = command_result("depin", "%s threads=1 isa=portable", settings),
                  *other = command_result("depin", "%s threads=3", settings);
    CU_ASSERT(mesopin_table_rows(one) == 4 && same_output(one, other));
    mesopin_table_destroy(one);
    mesopin_table_destroy(other);
}

TEST(flexible, one_vortex_tells_its_story)
{
    mesopin_table *t = command_result("depin", SHORT " theta=40 phi=152 psi=20");
    const mesopin_table *shape = mesopin_table_part(t, "shape"), *nuclei = mesopin_table_part(t, "nuclei"),
                        *history = mesopin_table_part(t, "history");
    size_t last = mesopin_table_rows(history) - 1;
    CHECK_EQUAL((CELL(history, last - 1, "drive") + CELL(history, last, "drive")) / 2, CELL(t, 0, "f_c"));
    CHECK_RELATIVE(CELL(history, last - 1, "drive"), CELL(history, last, "drive") / 1.02, 1e-12);
    CU_ASSERT(CELL(history, last, "displacement") > 4 && CELL(history, last - 1, "displacement") <= 4);
    CU_ASSERT(CELL(shape, 0, "height") == -20 && CELL(shape, 40, "height") == 20 &&
              CELL(shape, 0, "kappa") == CELL(shape, 40, "kappa"));
    /* The nuclei hold the line against the last force that left it pinned. */
    double held = 0;
    for (size_t i = 0; i < mesopin_table_rows(nuclei); i++) {
        double place = CELL(nuclei, i, "height") + 20, upper = place - floor(place),
               gap = CELL(nuclei, i, "gap");
        double line = (1 - upper) * CELL(shape, (size_t)place, "along_force") +
                      upper * CELL(shape, (size_t)place + 1, "along_force");
        held += 2 * (gap - 0.3) / 0.04 * (line - CELL(nuclei, i, "along_force")) / gap;
    }
    CHECK_RELATIVE(held / 40, CELL(history, last - 1, "drive"), 0.01);
    mesopin_table_destroy(t);
}

TEST(flexible, a_zone_is_the_model_in_other_units)
{
    static const char grid[] = SHORT " orientations=24";
    mesopin_table *z = command_result("zones", "beta=3 zone=3");
    mesopin_table *t =
        command_result("force", "vortex=flexible zone=3 potential=paper,gaussian tension-factor=10 %s", grid);
    double own = CELL(t, 0, "stiffness"), width = CELL(z, 0, "radius") * sqrt(CELL(z, 0, "e_eff") / -2.74 / 2);
    char settings[2][256];
    format_into(settings[0], sizeof settings[0], "stiffness=%.17g core=%.17g wall=%.17g", own,
                CELL(z, 0, "gamma") / 27, CELL(z, 0, "r_0") / 27);
    format_into(settings[1], sizeof settings[1], "stiffness=%.17g potential=gaussian width=%.17g", own, width);
    CHECK_RELATIVE(own, CELL(z, 0, "rigid_length") / 4, 1e-12);
    for (size_t row = 0; row < 2; row++) {
        CHECK_RELATIVE(CELL(t, row, "force"), f_c_of(grid, settings[row]) * 2.74 * 1.602177e-6 / pow(27e-13, 2),
                       1e-3);
        CHECK_RELATIVE(CELL(t, row, "critical_velocity"),
                       CELL(t, row, "force") / (0.0184 * 1.674927e15 * 1.97802e-3), 1e-5);
    }
    CU_ASSERT(has_note(t, "hundredfold") && has_warning(t, "perfect crystal") && !has_note(t, "nucleon"));
    mesopin_table_destroy(z);
    mesopin_table_destroy(t);
}

TEST(flexible, its_forces_are_a_profile)
{
    const char *path = scratch_path("flexible.csv");
    mesopin_table *forces = command_result("force",
                                           "vortex=flexible potential=paper,gaussian length=10 travel=0.5 "
                                           "force-ratio=1.1 orientations=2 output=%s",
                                           path);
    CU_ASSERT(has_warning(forces, "zone 5: the potential's wall is thinner than a nucleon"));
    mesopin_table *sharp = command_result("glitch", "eos=sly profile=%s potential=paper", path),
                  *smooth = command_result("glitch", "eos=sly profile=%s potential=gaussian", path);
    CU_ASSERT(has_warning(sharp, "zone 5: the potential's wall"));
    CU_ASSERT(CELL(sharp, 0, "heating") > CELL(smooth, 0, "heating") && CELL(sharp, 0, "lag_max_err") > 0);
    mesopin_table_destroy(forces);
    mesopin_table_destroy(sharp);
    mesopin_table_destroy(smooth);
}

/* A Gaussian well of depth 2 and width 0.25, with lengths times `scale`. */
static const char *well(const char *header, double scale, bool as_force)
{
    text rows = {0};
    text_add(&rows, "%s\n", header);
    for (int i = 60; i >= 0; i--)
        text_add(&rows, "%g,%g\n", i / 40.0 * scale,
                 -2 * exp(-i * i / 200.0) * (as_force ? i * 0.4 / scale : 1));
    const char *path = scratch_file("well.csv", rows.items);
    free(rows.items);
    return path;
}

TEST(flexible, a_table_of_energy_or_of_force_is_a_potential)
{
    static const char *const headers[][2] = {{"r,V", "distance,force"},
                                             {"r [fm],energy [keV]", "r [fm],F [keV/fm]"}};
    for (int as_force = 0; as_force < 2; as_force++) {
        mesopin_table *t =
            command_result("depin", "theta=0 length=20 potential=%s", well(headers[0][as_force], 1, as_force));
        CHECK_RELATIVE(CELL(t, 0, "f_c"), 2 * exp(-0.5) / 0.5, 0.02);
        mesopin_table_destroy(t);
        t = command_result("force",
                           "vortex=flexible zone=1 " SHORT " lattice=random orientations=32 potential=%s",
                           well(headers[1][as_force], 44, as_force));
        char settings[64];
        format_into(settings, sizeof settings, "stiffness=%g", CELL(t, 0, "stiffness") * 0.21 / 0.002);
        CHECK_RELATIVE(CELL(t, 0, "force"),
                       f_c_of(SHORT " lattice=random orientations=32 potential=gaussian", settings) * 0.002 *
                           1.602177e-6 / pow(44e-13, 2),
                       0.02);
        CU_ASSERT_STRING_EQUAL(mesopin_table_text(t, 0, "regime"), "nuclear");
        mesopin_table_destroy(t);
    }
}

TEST(flexible, glitch_finds_a_potential_by_the_path_that_force_took)
{
    char own[512];
    format_into(own, sizeof own, "%s", well("r [fm],energy [MeV]", 20, false));
    const char *path = scratch_path("own.csv");
    CHECK_OK(command_status(
        "force", "vortex=flexible potential=paper,%s length=10 travel=0.5 orientations=2 zone=2,3 output=%s",
        own, path));
    CHECK_OK(command_status("glitch", "eos=sly profile=%s potential=%s", path, own));
}

TEST(flexible, only_the_reference_back_end_is_recorded)
{
    mesopin_table *plain = command_result("depin", SHORT " theta=3 backend=reference"),
                  *usual = command_result("depin", SHORT " theta=3 backend=cpu");
    CU_ASSERT_STRING_EQUAL(table_setting_text(plain, "backend"), "reference");
    CU_ASSERT_STRING_EQUAL(table_setting_text(usual, "backend"), "");
    mesopin_table_destroy(plain);
    mesopin_table_destroy(usual);
}

TEST(flexible, what_may_be_wrong_is_said)
{
    static const char *const cases[][2] = {
        {"stiffness=3 orientations=4", "slopes above"},
        {"theta=0 regime=interstitial psi=20 core=0.1 wall=0.1", "never pinned"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        mesopin_table *t = command_result("depin", SHORT " %s", cases[i][0]);
        CU_ASSERT(has_warning(t, cases[i][1]));
        CHECK_EQUAL(CELL(t, 0, "f_c") == 0, i == 1);
        mesopin_table_destroy(t);
    }
}

TEST(flexible, bad_input_names_its_cause)
{
    static const char *const cases[][3] = {
        {"depin", "stiffness=0", "--stiffness is 0"},
        {"depin", "lattice=polycrystal", "needs --grain"},
        {"depin", "lattice=polycrystal grain=2000", "longer than the vortex"},
        {"depin", "grain=5", "--lattice polycrystal"},
        {"depin", "length=2e5", "1 to 100000"},
        {"depin", "length=1e5 element=0.01", "elements"},
        {"depin", "length=1e5 potential=gaussian width=9", "act on the vortex"},
        {"depin", "core=0 regime=interstitial", "give it a core"},
        {"depin", "width=1", "--potential gaussian"},
        {"depin", "potential=gauss", "neither paper"},
        {"depin", "potential=paper,paper", "once"},
        {"depin", "theta=3 tolerance=0.1", "one vortex"},
        {"force", "jitter=0.1", "--vortex flexible"},
        {"force", "vortex=flexible step=0.1", "flexible vortex"},
        {"sweep", "length=9 radius=1 lattice=polycrystal", "flexible vortex"}};
    static const char *const files[][2] = {{"r,energy\n0,-1\n1,-0.6\n2,-0.5\n", "does not fall to zero"},
                                           {"r,energy\n0,-1\n2,-0.6\n1,-0.1\n3,0\n", "line 4"},
                                           {"0 -1\n1 -0.5\n2 0\n", "--columns"},
                                           {"r,energy\n0,0\n1,0\n2,0\n", "zero everywhere"},
                                           {"r [fm],energy\n0,-1\n1,-0.5\n2,0\n", "takes fm and MeV"},
                                           {"r,energy\n0,-1\n200,-0.5\n400,0\n", "reaches to"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        CHECK_FAILS(command_status(cases[i][0], "%s", cases[i][1]), MESOPIN_BAD_INPUT, cases[i][2]);
    for (size_t i = 0; i < COUNT_OF(files); i++)
        CHECK_FAILS(command_status("depin", "potential=%s", scratch_file("bad.csv", files[i][0])),
                    MESOPIN_BAD_INPUT, files[i][1]);
}

TEST(converge, varies_the_flexible_vortex_one_setting_at_a_time)
{
    static const char base[] = SHORT " orientations=4";
    mesopin_table *t = command_result(
        "converge", "vortex=flexible %s lengths=20 travels=2 elements=0.5 force-ratios=1.1", base);
    static const char *const changes[] = {"length=20", "travel=2", "element=0.5", "force-ratio=1.1"};
    for (size_t row = 0; row < COUNT_OF(changes); row++)
        CHECK_EQUAL(CELL(t, row, "f_c"), f_c_of(base, changes[row]));
    mesopin_table_destroy(t);
}
