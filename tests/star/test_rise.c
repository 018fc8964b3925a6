/* Friction, the rise of a glitch, and activity. */
#include "physics/friction.h"
#include "star/rise.h"
#include "support/check.h"
#include "table/table.h"

#include <stdint.h>
#include <string.h>

#define VELA "eos=sly frequency=11.195 "

TEST(rise, the_estimates_give_the_published_friction)
{
    const zone z = {.r_ws = 56.1 / cbrt(8 * M_PI / 3), .r_n = 7.2, .xi = 12};
    CHECK_RELATIVE(friction_of_drag(kelvin_drag(EPSTEIN_BAYM, &z, 178288)), 0.003613, 0.01);
    CHECK_RELATIVE(friction_of_drag(kelvin_drag(JONES, &z, 106973)), 0.013256, 0.01);
    /* This force is the Magnus force of 0.02 neutrons in a cubic fermi at the second speed. */
    const char *profile = scratch_file(
        "zone.csv", "density,force,force_err,r_ws,r_n,xi,n_free\n4e13,7.0881e15,7.0881e14,27.62,7.2,12,0.02\n");
    mesopin_table *t = command_result("friction", "profile=%s model=jones", profile);
    CHECK_RELATIVE(CELL(t, 0, "friction"), 0.013256, 0.01);
    CHECK_RELATIVE(CELL(t, 0, "friction_err"), 0.05 * 0.013256, 0.01);
    mesopin_table_destroy(t);
}

TEST(rise, an_older_profile_needs_its_crust)
{
    const char *old = scratch_file("old.csv", "beta,zone,density,force\n3,3,3.4e13,1e15\n"),
               *fresh = scratch_file("new.csv",
                                     "density,force,r_ws,r_n,xi,n_free\n3.4e13,1e15,27,7.3,15.4,0.0184\n");
    CHECK_FAILS(command_status("friction", "profile=%s", old), MESOPIN_BAD_INPUT, "--zones");
    mesopin_table *a = command_result("friction", "profile=%s beta=3", old),
                  *b = command_result("friction", "profile=%s", fresh);
    CU_ASSERT(CELL(a, 1, "friction") > 0 && CELL(a, 1, "friction") == CELL(b, 1, "friction"));
    mesopin_table_destroy(a);
    mesopin_table_destroy(b);
}

TEST(rise, the_moving_model_is_drift_in_a_zones_units)
{
    mesopin_table *t =
        command_result("friction", "model=moving velocity=3e7 drag=0.1 zone=3 length=60 orientations=4");
    double drive = 3e7 * 0.0184e39 * M_PI * 1.054571817e-27 * pow(27e-13, 2) / (2.74 * 1.602177e-6);
    mesopin_table *own = command_result(
        "drift", "drive=%.9g drag=0.1 stiffness=%.9g core=0.3 wall=0.2027 length=60 orientations=4", drive,
        CELL(t, 0, "stiffness"));
    CHECK_RELATIVE(CELL(t, 0, "drive"), drive, 1e-6);
    CHECK_RELATIVE(CELL(t, 0, "friction"), CELL(own, 0, "friction"), 0.02);
    mesopin_table_destroy(t);
    mesopin_table_destroy(own);
}

TEST(rise, the_published_curves_come_from_their_shells)
{
    enum { SHELLS = 101 };
    shell shells[SHELLS];
    double cases[SHELLS][3];
    char line[256], *rest = NULL;
    FILE *file = fopen("tests/data/rise_shells.csv", "r");
    REQUIRE(file && fgets(line, sizeof line, file));
    for (int i = 0; i < SHELLS; i++) {
        REQUIRE((rest = fgets(line, sizeof line, file)));
        double *fields[] = {&shells[i].r, &shells[i].density, &shells[i].share,
                            cases[i],     cases[i] + 1,       cases[i] + 2};
        for (size_t k = 0; k < COUNT_OF(fields); k++)
            *fields[k] = strtod(strsep(&rest, ","), NULL);
    }
    fclose(file);
    REQUIRE((file = fopen("tests/data/rise.csv", "r")) && fgets(line, sizeof line, file));
    rise_curve c = {0};
    int points = 0;
    for (; (rest = fgets(line, sizeof line, file)); points++) {
        const char *friction = strsep(&rest, ",");
        double core = strtod(rest, &rest), time = strtod(rest + 1, &rest), wanted = strtod(rest + 1, NULL);
        for (int i = 0; i < SHELLS; i++)
            shells[i].friction = *friction >= 'A' ? cases[i][*friction - 'A'] : strtod(friction, NULL);
        if (time == 1) {
            rise_free(&c);
            REQUIRE(!rise_solve(
                &(rise_model){shells, SHELLS, 0.934795, 0.0492203, core, 2 * M_PI * 11.195, 6.3e-3}, &c));
            CHECK_NEAR(c.momentum_error, 0, 1e-6);
        }
        CHECK_RELATIVE(1e6 * rise_gain(&c, time) / (2 * M_PI), wanted, 0.005);
    }
    CHECK_EQUAL(points, 70);
    rise_free(&c);
    fclose(file);
}

/* With one B and a small lag, the two lags obey a linear system, whose rates are the roots of a quadratic. */
TEST(rise, one_friction_gives_the_closed_solution_of_three_rigid_bodies)
{
    mesopin_table *t =
        command_result("rise", VELA "friction=2e-3 core-friction=5e-5 lag=1e-5 times=0.1,1,5,30,200");
    const mesopin_table *curve = mesopin_table_part(t, "curve");
    double spin = 2 * M_PI * 11.195, a = 2 * spin * 2e-3, b = 2 * spin * 5e-5,
           crust = CELL(t, 0, "superfluid_share"), core = CELL(t, 0, "core_share");
    double rest = 1 - crust - core, sum = a * (1 + crust / rest) + b * (1 + core / rest),
           root = sqrt(sum * sum - 4 * a * b / rest);
    double fast = (sum + root) / 2, slow = (sum - root) / 2, of_fast = (slow * crust - a * crust / rest) / root,
           of_slow = -crust - of_fast;
    for (size_t row = 0; row < 5; row++) {
        double time = CELL(curve, row, "time");
        CHECK_RELATIVE(CELL(curve, row, "delta_frequency"),
                       1e-5 / (2 * M_PI) * (crust + of_fast * exp(-fast * time) + of_slow * exp(-slow * time)),
                       1e-4);
        CHECK_RELATIVE(
            CELL(curve, row, "residual"),
            -1e-5 / spin *
                (crust * time - of_fast * expm1(-fast * time) / fast - of_slow * expm1(-slow * time) / slow),
            1e-4);
    }
    double peak = log(-of_fast * fast / (of_slow * slow)) / root, risen = CELL(t, 0, "rise_time");
    CHECK_RELATIVE(CELL(t, 0, "overshoot"), (of_fast * exp(-fast * peak) + of_slow * exp(-slow * peak)) / crust,
                   1e-3);
    CHECK_RELATIVE(of_fast * exp(-fast * risen) + of_slow * exp(-slow * risen), -crust * exp(-1), 1e-3);
    mesopin_table_destroy(t);
}

TEST(rise, twice_the_shells_change_nothing_and_the_lag_gives_the_largest_glitch)
{
    const char *path = scratch_path("friction.csv");
    CHECK_OK(command_status("friction", "output=%s", path));
    mesopin_table *t = command_result("rise", "eos=bsk24 friction=%s", path),
                  *finer = command_result("rise", "eos=bsk24 friction=%s shells=64", path);
    for (size_t row = 0; row < 2; row++) {
        CHECK_RELATIVE(CELL(t, row, "rise_time"), CELL(finer, row, "rise_time"), 0.005);
        CHECK_RELATIVE(CELL(t, row, "overshoot"), CELL(finer, row, "overshoot"), 0.005);
    }
    const mesopin_table *curve = mesopin_table_part(t, "curve");
    CHECK_RELATIVE(CELL(curve, 110, "delta_frequency"), 2.217e-4 / (2 * M_PI), 0.01);
    mesopin_table_destroy(t);
    mesopin_table_destroy(finer);
}

/* A crust this tightly coupled jumps at once, so its residual falls in a straight line. */
TEST(rise, pulses_choose_the_right_curve)
{
    text rows = {0};
    uint64_t state = 1;
    text_add(&rows, "mjd,residual [us]\n");
    for (int i = -1200; i < 1200; i++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        text_add(&rows, "%.11f,%g\n", 57734.5 + (i + 0.5) / 864000,
                 700 - 0.2 * fmax(i + 0.5, 0) + 100 * ((double)(state >> 40) / 0x1p24 - 0.5));
    }
    const char *pulses = scratch_file("pulses.csv", rows.items);
    mesopin_table *t = command_result(
        "rise", VELA "friction=0.4,1e-4 core-friction=0.4 fractional-glitch=2e-6 residuals=%s epoch=57734.5",
        pulses);
    CU_ASSERT(CELL(t, 0, "p_value") > 0.01 && CELL(t, 0, "p_value") < 0.99 && CELL(t, 1, "p_value") < 1e-9 &&
              CELL(t, 0, "dof") == 119);
    CHECK_NEAR(CELL(t, 0, "offset"), 700e-6, 2e-6);
    CHECK_FAILS(command_status("rise", VELA "friction=0.1 lag=1e-3 residuals=%s epoch=57735", pulses),
                MESOPIN_BAD_INPUT, "outside the pulses");
    CHECK_FAILS(command_status("rise", VELA "friction=0.1 lag=1e-3 residuals=%s epoch=57734.5",
                               scratch_file("bare.csv", "mjd,residual\n57734.4,3\n57734.6,5\n")),
                MESOPIN_BAD_INPUT, "no unit");
    mesopin_table_destroy(t);
    free(rows.items);
}

TEST(rise, a_slip_in_a_label_makes_no_curve_of_its_own)
{
    const char *path = scratch_file(
        "slip.csv", "model,density,friction\njones.,1e12,0.02\njones,3e13,0.01\nJones,1e14,0.003\n");
    CHECK_FAILS(command_status("rise", "eos=sly friction=%s", path), MESOPIN_BAD_INPUT,
                "line 2: this is the only row");
}

TEST(rise, bad_input_names_its_cause)
{
    mesopin_options *options = mesopin_options_create();
    CHECK_FAILS(mesopin_options_set(options, "friction", "600"), MESOPIN_BAD_INPUT, "at most 100");
    CHECK_FAILS(mesopin_options_set(options, "friction", "nowhere.csv"), MESOPIN_BAD_INPUT, "no such file");
    CHECK_FAILS(
        command_status("rise", "eos=sly friction=%s", scratch_file("b.csv", "density,friction\n1e13,700\n")),
        MESOPIN_BAD_INPUT, "0 to 100");
    CHECK_FAILS(command_status("rise", "eos=tests/data/faults/self-bound.txt friction=0.1"), MESOPIN_BAD_INPUT,
                "no crust");
    CHECK_FAILS(command_status("rise", VELA "friction=0.1"), MESOPIN_BAD_INPUT, "--fractional-glitch");
    mesopin_options_destroy(options);
}

TEST(rise, activity_is_the_slope_of_the_summed_glitches)
{
    const char *table = scratch_file(
        "steady.csv",
        "J name,MJD,dF/F [1e-9]\n0835-4510,52191.5,2000\n0835-4510,50000,2000\n0835-4510,51095.75,2000\n"
        "0835-4510,53287.25,2000\n0534+2200,50000,10\n0534+2200,51000,10\n");
    mesopin_table *t =
                      command_result("glitch", "eos=sly catalogue=%s pulsar=vela,crab effective-mass=4", table),
                  *rise = command_result("rise", "eos=sly friction=0.1");
    CHECK_RELATIVE(CELL(t, 0, "activity"), 2e-6 / 3, 1e-9);
    CHECK_RELATIVE(CELL(t, 0, "reservoir_needed"), 4 * 0.015096, 1e-3);
    CHECK_RELATIVE(CELL(t, 0, "reservoir"), CELL(rise, 0, "superfluid_share"), 1e-9);
    CU_ASSERT(isnan(CELL(t, 1, "activity")) && has_note(t, "too few glitches"));
    mesopin_table_destroy(t);
    mesopin_table_destroy(rise);
}
