#include "base/files.h"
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
        CU_ASSERT(has_note(t, "62.8319 rad/s (10 Hz)"));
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
    CU_ASSERT(has_warning(all, "line 6: a glitch of J0101+1010 has no size") &&
              has_warning(all, "line 9: a glitch of J0404+4040") &&
              has_warning(all, "line 10: the catalogue has no spin"));
    mesopin_table *one = command_result("glitch", "eos=sly catalogue=%s pulsar=b0100+10", catalogue());
    CHECK_EQUAL(CELL(one, 0, "mass_bound"), CELL(all, 0, "mass_bound"));
    CU_ASSERT(has_warning(one, "line 6") && !has_note(one, "J0404"));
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
    CU_ASSERT(CELL(t, 1, "mass_bound") > CELL(t, 0, "mass_bound") && has_warning(t, "--gravity"));
    CHECK_RELATIVE(CELL(t, 0, "heating"), 2.9e41, 0.02);
    mesopin_table_destroy(t);
}

/* In the n = 1 polytrope the density is rho_c sin(x) / x, so J = (pi^2 / kappa) times the integral of r^3 f
 * needs nothing from the library but the profile's corners. */
TEST(pulsars, the_heating_is_the_integral_of_the_force_over_a_polytrope)
{
    enum { STEPS = 200000 };
    const double radius = 1e6, central = 1.4 * 1.98841e33 * M_PI / (4 * pow(radius, 3));
    double integral = 0;
    for (int i = 0; i < STEPS; i++) {
        double x = M_PI * (i + 0.5) / STEPS, density = central * sin(x) / x;
        double force = 1e15 * fmax(1 - fabs(density - 5e13) / 4e13, 0);
        integral += pow(radius * x / M_PI, 3) * force * radius / STEPS;
    }
    mesopin_table *t = command_result("glitch", "eos=polytrope profile=%s",
                                      scratch_file("tent.csv", "density,force\n1e13,0\n5e13,1e15\n9e13,0\n"));
    CHECK_RELATIVE(CELL(t, 0, "heating"), M_PI * M_PI / 1.97802e-3 * integral, 2e-3);
    mesopin_table_destroy(t);
}

#define SPIN "PSRJ J1111-2222\nF0 10 1 1e-9\nF1 -1e-11 1\n"

TEST(pulsars, a_glitch_is_the_sum_of_its_terms_each_taken_once)
{
    static const struct {
        const char *file;
        double size, spin_down;
    } cases[] = {{SPIN "GLEP_1 55000\nGLF0_1 1e-5 1\nGLF0D_1 2e-6\nGLTD_1 100\nGLF0D2_1 8e-6\nGLF0D3_1 1e-5\n",
                  3e-6, -1e-11},
                 {SPIN "GLEP_1 55000\nGLF0_1 1e-5\nGLEP_2 55000\nGLF0D_2 2e-5\nGLEP_3 56000\nGLF0_3 2.5e-5\n",
                  3e-6, -1e-11},
                 {SPIN "GLEP_1 55000\nGLF0_1 1.5e-5 1\nGLF0_1 1.5e-5 1\nF0 10\n", 1.5e-6, -1e-11},
                 {"PSRJ J1111-2222\nP0 0.1000(3)\nP1 1.25(2)e-13\nGLF0_1 3(1)D-5\n", 3e-6, -1.25e-11},
                 {"PSRJ J1111-2222\nF0 10.0(3)\nF1 -1.0(2)e-11\nGLF0_1 3e-5\n", 3e-6, -1e-11}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        mesopin_table *t =
            command_result("glitch", "eos=sly pulsar=%s", scratch_file("own.par", cases[i].file));
        CHECK_RELATIVE(CELL(t, 0, "largest_glitch"), 20 * M_PI * cases[i].size, 1e-9);
        CHECK_RELATIVE(CELL(t, 0, "spin_down"), 2 * M_PI * cases[i].spin_down, 1e-9);
        mesopin_table_destroy(t);
    }
    CHECK_FAILS(command_status("glitch", "eos=sly pulsar=%s", scratch_file("own.par", SPIN "F0 10.0000001\n")),
                MESOPIN_BAD_INPUT, "line 4: F0 is repeated");
    mesopin_table *t = command_result("glitch", "eos=sly pulsar=%s",
                                      scratch_file("own.par", "PSRJ J0835-4510\nF0 11.19\nGLF0_1 4e-9\n"));
    CHECK_RELATIVE(CELL(t, 0, "largest_glitch"), 2.217e-4, 1e-3);
    CU_ASSERT(has_note(t, "from the built-in catalogue") && !has_note(t, "nan"));
    mesopin_table_destroy(t);
}

static void add_member(text *archive, const char *name, const char *contents)
{
    char header[512] = "", padding[512] = "";
    format_into(header, 100, "psrcat_tar/%s", name);
    format_into(header + 124, 12, "%011zo", strlen(contents));
    format_into(header + 257, 6, "ustar");
    text_add_bytes(archive, header, sizeof header);
    text_add(archive, "%s", contents);
    text_add_bytes(archive, padding, -strlen(contents) % sizeof padding);
}

TEST(pulsars, glitches_come_from_an_archive_or_from_any_table_with_a_header)
{
    static const char *const tables[] = {
        "\tPulsar name\tJ-name\tNo.\tMJD\t+/-\tdF/F\t+/-\tdF1/F1\t+/-\tReferences\n"
        "1\tJ1111-2222\t1111-2222\t1\t55000\tX\t550\t1\t1\t0.1\ta, b\n"
        "2\tJ1111-2222\t1111-2222\t2\t56000\t2\t3000\tX\tX\tX\tc\n",
        "Pulsar name\tJ-name\tNo.\tMJD\t+/-\tdF/F\nJ1111-2222\t1111-2222\t2\t56000\t2\t3000\n",
        "Name J-name MJD +/- dF/F\nJ1111-2222 J1111-2222 56000 2 3000\n",
        "pulsar,epoch,dnu/nu [1e-6]\nJ1111-2222,56000,3\n"};
    text archive = {0};
    char path[512];
    add_member(&archive, "README", "A catalogue\n");
    add_member(&archive, "glitch.db", "J1111-2222 J1111-2222 55000(2) 7(1)\n");
    add_member(&archive, "psrcat.db", SPIN "@---\n");
    format_into(path, sizeof path, "%s", scratch_path("psrcat_pkg.tar.gz"));
    CHECK_OK(file_write(path, &(bytes){archive.items, archive.count}, 1));
    for (size_t i = 0; i <= COUNT_OF(tables); i++) {
        bool is_alone = i == COUNT_OF(tables);
        mesopin_table *t = command_result("glitch", "eos=sly catalogue=%s%s%s", path, is_alone ? "" : ",",
                                          is_alone ? "" : scratch_file("glitch.db", tables[i]));
        CHECK_RELATIVE(CELL(t, 0, "largest_glitch"), 20 * M_PI * (is_alone ? 7e-9 : 3e-6), 1e-9);
        mesopin_table_destroy(t);
    }
    CHECK_FAILS(command_status("glitch", "eos=sly catalogue=tests/data/inputs/glitches.csv"), MESOPIN_BAD_INPUT,
                "psrcat_pkg.tar.gz,glitches.csv");
    CHECK_FAILS(command_status("glitch", "eos=sly catalogue=%s,%s", path,
                               scratch_file("glitch.db", "J1111-2222 J1111-2222 2 56000 2 3000\n")),
                MESOPIN_BAD_INPUT, "is no glitch.db");
    free(archive.items);
}

TEST(pulsars, an_unclear_number_in_a_table_of_glitches_is_refused)
{
    static const char *const cases[][2] = {{"J0835-4510;56000;2,500", "thousands"},
                                           {"J0835-4510;56000;2 500", "'2 500'"},
                                           {"Total;111000;4000", "no MJD"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char contents[128];
        format_into(contents, sizeof contents, "name;MJD;dF/F\nJ0835-4510;55000;1500\n%s\n", cases[i][0]);
        CHECK_FAILS(command_status("glitch", "eos=sly catalogue=%s", scratch_file("unclear.csv", contents)),
                    MESOPIN_BAD_INPUT, cases[i][1]);
    }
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
    CU_ASSERT(has_note(t, "force_err alone") && isnan(CELL(raised, 0, "lag_max_err")));
    mesopin_table_destroy(t);
    mesopin_table_destroy(raised);
}
