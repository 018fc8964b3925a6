#include "physics/constants.h"
#include "support/check.h"

#include <sys/stat.h>

#define PAR "PSRJ J1234-5678\nRAJ 12:34:00.1 1 0.1\n"

TEST(pulsars, every_way_to_give_a_spin_gives_one_pulsar)
{
    static const char *const ways[] = {
        "spin=62.83185307 spin-down=-6.283185307e-11 largest-glitch=1.256637061e-4",
        "frequency=10 frequency-derivative=-1e-11 fractional-glitch=2e-6",
        "period=0.1 period-derivative=1e-13 fractional-glitch=2e-6"};
    static const char *const files[] = {PAR "F0 1.0D+1 1 1D-9\nF1 -1.0D-11\nGLF0_1 5e-6\nGLF0_2 2e-5\n",
                                        PAR "P0 0.1\nP1 1.0d-13\nGLF0_1 2e-5\n"};
    for (size_t i = 0; i < COUNT_OF(ways) + COUNT_OF(files); i++) {
        mesopin_table *t = i < COUNT_OF(ways)
                               ? command_result("glitch", "eos=sly %s", ways[i])
                               : command_result("glitch", "eos=sly pulsar=%s",
                                                scratch_file("own.par", files[i - COUNT_OF(ways)]));
        CHECK_RELATIVE(CELL(t, 0, "spin"), 20 * M_PI, 1e-9);
        CHECK_RELATIVE(CELL(t, 0, "spin_down"), -2e-11 * M_PI, 1e-9);
        CHECK_RELATIVE(CELL(t, 0, "largest_glitch"), 4e-5 * M_PI, 1e-9);
        CHECK_RELATIVE(CELL(t, 0, "waiting_time"), CELL(t, 0, "lag_max") / (2e-11 * M_PI * YEAR), 1e-9);
        CU_ASSERT(has_note(t, "62.8319 rad/s (10 Hz, period 0.1 s)"));
        mesopin_table_destroy(t);
    }
    CHECK_FAILS(command_status("glitch", "eos=sly spin=70 frequency=11"), MESOPIN_BAD_INPUT, "together");
    CHECK_FAILS(command_status("glitch", "eos=sly pulsar=%s", scratch_file("own.par", PAR "F0 11,2,\n")),
                MESOPIN_BAD_INPUT, "line 3");
    CHECK_FAILS(command_status("glitch", "eos=sly pulsar=%s", scratch_file("own.par", PAR)), MESOPIN_BAD_INPUT,
                "no spin");
    CHECK_FAILS(command_status("glitch", "eos=sly pulsar=J0000+0000"), MESOPIN_BAD_INPUT, "--catalogue");
}

static const char *catalogue(void)
{
    mkdir(scratch_path("atnf"), 0777);
    scratch_file("atnf/psrcat.db.gz",
                 "#CATALOGUE 0\nPSRB B0100+10 abc\nPSRJ J0101+1010 abc\nF0 10 3 abc\nF1 -1E-11 2 abc\n@---\n"
                 "PSRJ J0202+2020\nP0 0.5 2\nP1 1E-14\n@---\nPSRJ J0303+3030\nF0 400\nF1 -1E-11\n@---\n"
                 "PSRJ J0404+4040\nP0 2\n@---\nPSRJ J0505+5050\nP0 1\n@---\n");
    scratch_file("atnf/glitch.db", "Name J2000 Epoch dF/F dF1/F1\n____ _____\n"
                                   "B0100+10 J0101+1010 50000(3) 3000(20) 7(1)\n   -   -   0.5(1)  "
                                   "12(2)\nB0100+10 J0101+1010 51000 [s] 1500 -\n"
                                   "B0100+10 J0101+1010 52000 * -\nJ0202+2020 J0202+2020 53000 1.2(1) "
                                   "-\nJ0303+3030 J0303+3030 53000 900000 -\n"
                                   "J0404+4040 J0404+4040 54000 -20(3) -\nJ0909+0909 J0909+0909 54000 10 -\n");
    return scratch_path("atnf");
}

TEST(pulsars, a_catalogue_gives_each_pulsar_its_verdict_and_names_the_rows_left_out)
{
    static const char *const verdicts[][2] = {{"J0101+1010", "bounded"},
                                              {"J0202+2020", "no bound"},
                                              {"J0303+3030", "impossible"},
                                              {"J0404+4040", "no glitch"}};
    mesopin_table *all = command_result("glitch", "eos=sly catalogue=%s pulsar=all", catalogue());
    REQUIRE(mesopin_table_rows(all) == COUNT_OF(verdicts));
    for (size_t row = 0; row < COUNT_OF(verdicts); row++) {
        CU_ASSERT_STRING_EQUAL(mesopin_table_text(all, row, "pulsar"), verdicts[row][0]);
        CU_ASSERT_STRING_EQUAL(mesopin_table_text(all, row, "bound_status"), verdicts[row][1]);
    }
    CHECK_RELATIVE(CELL(all, 0, "largest_glitch"), 3e-6 * 20 * M_PI, 1e-12);
    CHECK_RELATIVE(CELL(all, 1, "spin_down"), -2 * M_PI * 1e-14 / 0.25, 1e-12);
    CU_ASSERT(has_note(all, "1 of 7 rows have no size, and are not used: J0101+1010 (line 6)") &&
              has_note(all, "J0404+4040 (line 9)") && has_note(all, "J0909+0909"));
    mesopin_table *one = command_result("glitch", "eos=sly catalogue=%s pulsar=b0100+10", catalogue());
    CHECK_EQUAL(CELL(one, 0, "mass_bound"), CELL(all, 0, "mass_bound"));
    CHECK_FAILS(command_status("glitch", "eos=sly catalogue=%s", scratch_path("")), MESOPIN_BAD_INPUT,
                "psrcat.db");
    mesopin_table_destroy(all);
    mesopin_table_destroy(one);
}

TEST(pulsars, three_are_built_in)
{
    static const double largest[] = {2.217e-4, 0.904e-4, 2.654e-4};
    mesopin_table *t = command_result("glitch", "eos=bsk21 pulsar=vela,crab,J0537-6910 inertia=relativistic");
    for (size_t row = 0; row < COUNT_OF(largest); row++)
        CHECK_RELATIVE(CELL(t, row, "largest_glitch"), largest[row], 1e-3);
    CU_ASSERT(CELL(t, 1, "mass_bound") > CELL(t, 0, "mass_bound") && has_note(t, "1710.05879"));
    CHECK_RELATIVE(CELL(t, 0, "heating"), 2.9e41, 0.02);
    CHECK_RELATIVE(CELL(t, 0, "heating"), CELL(t, 0, "inertia") * CELL(t, 0, "delta_omega_max"), 1e-12);
    mesopin_table_destroy(t);
}

TEST(pulsars, errors_are_those_of_all_forces_raised_together)
{
    mesopin_table *t = command_result(
        "glitch", "eos=sly profile=%s",
        scratch_file("a.csv", "density,force,force_err\n1e13,4e14,2e13\n5e13,2e15,1e14\n1e14,8e14,4e13\n"));
    mesopin_table *raised =
        command_result("glitch", "eos=sly profile=%s",
                       scratch_file("b.csv", "density,force\n1e13,4.2e14\n5e13,2.1e15\n1e14,8.4e14\n"));
    CHECK_RELATIVE(CELL(t, 0, "lag_max_err"), 0.05 * CELL(t, 0, "lag_max"), 1e-3);
    CHECK_RELATIVE(CELL(t, 0, "glitch_size_err"), 0.05 * CELL(t, 0, "glitch_size"), 1e-3);
    CHECK_RELATIVE(CELL(t, 0, "mass_bound_err"), CELL(raised, 0, "mass_bound") - CELL(t, 0, "mass_bound"), 0.1);
    CU_ASSERT(has_note(t, "same direction") && isnan(CELL(raised, 0, "lag_max_err")));
    mesopin_table_destroy(t);
    mesopin_table_destroy(raised);
}
