/* Files that are easy to misread, and to refuse. */
#include "base/files.h"
#include "support/check.h"

#define FAULTS "tests/data/faults/"
#define NUCLEI " r-n=7 xi=12 e-p=-1"
#define BY_ENERGY "columns=-,pressure[dyn/cm2],energy_density[g/cm3]"

TEST(faults, each_file_gives_its_right_value)
{
    static const struct {
        const char *command, *settings, *column;
        double values[2], slack;
        const char *note;
    } cases[] = {
        {"zones",
         "zones=" FAULTS "n-is-not-N.csv" NUCLEI,
         "r_ws",
         {36.073, 27.99},
         1e-3,
         "(n) is taken for n_b"},
        {"zones", "zones=" FAULTS "ragged-units.txt", "e_p", {0.0035, -0.024}, 1e-12},
        {"zones", "zones=" FAULTS "count-line.dat" NUCLEI, "r_ws", {27.99, 36.073}, 1e-3, "taken for notes"},
        {"zones", "zones=" FAULTS "short-units-line.dat" NUCLEI, "r_ws", {27.99, 36.073}, 1e-3},
        {"zones",
         "zones=" FAULTS "outer-crust-rows.csv" NUCLEI,
         "r_ws",
         {27.99, 36.073},
         1e-3,
         "line 4: the density is below neutron drip"},
        {"zones",
         "zones=" FAULTS "rho-av.txt" NUCLEI,
         "density",
         {9.212e12, 3.099e13},
         1e-3,
         "(ρav) is taken for n_b"},
        {"glitch", "eos=sly profile=" FAULTS "ragged-units-profile.txt", "lag_max", {0.035046}, 1e-3},
        {"glitch",
         "eos=sly columns=density,force profile=" FAULTS "no-header-profile.txt",
         "lag_max",
         {0.035046},
         1e-3},
        {"star", "mass=1.4 " BY_ENERGY " eos=" FAULTS "three-columns.txt", "radius", {10.252}, 3e-3},
        {"star", "mass=max " BY_ENERGY " eos=" FAULTS "three-columns.txt", "mass", {1.7496}, 3e-3},
        {"star",
         "mass=max columns=-,pressure[g/cm3],energy_density[g/cm3] eos=" FAULTS "pressure-over-c2.csv",
         "mass",
         {1.7496},
         3e-3},
        {"star", "mass=max eos=" FAULTS "energy-per-baryon.txt", "mass", {1.75}, 0.01, "939.565 MeV is added"},
        {"star", "mass=1.4 eos=" FAULTS "self-bound.txt", "radius", {10.605}, 3e-3, "self-bound"},
        {"star", "mass=max eos=" FAULTS "self-bound.txt", "mass", {1.919}, 3e-3},
        {"star", "mass=1.4 eos=" FAULTS "title-eos.dat", "radius", {12.08}, 3e-3},
        {"star", "mass=1.4 eos=" FAULTS "quark-with-crust.dat", "radius", {10.87}, 3e-3},
        {"star", "mass=max eos=" FAULTS "quark-with-crust.dat", "mass", {1.938}, 3e-3},
        {"star", "mass=1.68,1.69 eos=" FAULTS "twin.txt", "radius", {13.295, 11.031}, 3e-3},
        {"star", "mass=1.65 eos=" FAULTS "twin.txt", "twin_radius", {11.35}, 3e-3, "a twin"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        mesopin_table *t = command_result(cases[i].command, "%s", cases[i].settings);
        CHECK_EQUAL(mesopin_table_rows(t), 1 + (cases[i].values[1] != 0));
        for (size_t row = 0; row < 2 && cases[i].values[row] != 0; row++)
            CHECK_RELATIVE(CELL(t, row, cases[i].column), cases[i].values[row], cases[i].slack);
        CU_ASSERT(!cases[i].note || has_note(t, cases[i].note));
        mesopin_table_destroy(t);
    }
    CHECK_FAILS(command_status("star", "eos=" FAULTS
                                       "three-columns.txt columns=energy_density[g/cm3],pressure[dyn/cm2]"),
                MESOPIN_BAD_INPUT, "names 2 columns");
    CHECK_FAILS(command_status("star", "eos=" FAULTS "three-columns.txt"), MESOPIN_BAD_INPUT, "its 3 columns");
    CHECK_FAILS(command_status("glitch", "eos=" FAULTS "self-bound.txt"), MESOPIN_BAD_INPUT, "no crust");
}

#define HEADER "density Z r_ws r_n xi e_p\n"
#define ROWS "1.5e12 40 44 6 20 210\n3.4e13 50 27 7.3 15.4 -2740\n"

TEST(faults, a_unit_is_used_or_refused_wherever_it_stands)
{
    static const char *const used[] = {"# e_p is in keV\n" HEADER ROWS,
                                       HEADER "# g/cm3 fm fm fm keV\n" ROWS,
                                       HEADER "[keV]\n" ROWS,
                                       "# g/cm3 - fm fm fm keV\n" HEADER ROWS,
                                       HEADER ROWS "Note: e_p in keV\n",
                                       "density Z r_ws r_n xi e_p[1e-3MeV]\n" ROWS};
    static const char *const refused[] = {"# All energies are in keV\n" HEADER ROWS,
                                          "# e_p in keV\ndensity Z r_ws r_n xi e_p[eV]\n" ROWS,
                                          "# in units of 1e-3\n" HEADER ROWS};
    for (size_t i = 0; i < COUNT_OF(used); i++) {
        mesopin_table *t = command_result("zones", "zones=%s", scratch_file("crust.txt", used[i]));
        size_t misread = fabs(CELL(t, 1, "e_p") + 2.74) < 1e-12 ? 0 : i + 1;
        CHECK_EQUAL(misread, 0);
        mesopin_table_destroy(t);
    }
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        CHECK_FAILS(command_status("zones", "zones=%s", scratch_file("crust.txt", refused[i])),
                    MESOPIN_BAD_INPUT, "looks like a unit");
}

TEST(faults, numbers_that_are_unlikely_or_disagree_cast_warning)
{
    static const char *const cases[][2] = {
        {HEADER "1.5e12 40 44 6 20 210\n", "is its unit right"},
        {"density n_b Z r_ws r_n xi e_p\n1.5e12 0.01 40 44 6 20 0.2\n", "disagrees"},
        {"density A_cell Z r_ws r_n xi e_p\n3.4e13 180 50 27 7 15 -2\n", "disagrees"},
        {"density A Z r_n xi e_p\n3.4e13 180 50 7 15 -2\n", "those of the nucleus"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        mesopin_table *t = command_result("zones", "zones=%s", scratch_file("crust.txt", cases[i][0]));
        CU_ASSERT(has_warning(t, cases[i][1]));
        mesopin_table_destroy(t);
    }
    CHECK_FAILS(command_status("zones", "zones=%s",
                               scratch_file("crust.txt", "density a Z r_n xi e_p\n3.4e13 55 50 7 15 -2\n")),
                MESOPIN_BAD_INPUT, "lacks r_ws");
    CHECK_FAILS(
        command_status("zones", "zones=%s", scratch_file("crust.txt", HEADER "3.4e13 50 27 28 15 -2\n")),
        MESOPIN_BAD_INPUT, "fit in its cell");
}

TEST(faults, gzip_is_read_and_its_limit_is_on_the_unpacked_size)
{
    enum { PIECE = 1 << 20, PIECES = 33 };
    static char blanks[PIECE];
    bytes pieces[PIECES] = {{HEADER, strlen(HEADER)}, {"3.4e13 50 27 7 15 -2\n", 21}};
    const char *path = scratch_path("crust.txt.gz");
    CHECK_OK(file_write(path, pieces, 2));
    CHECK_OK(command_status("zones", "zones=%s", path));
    memset(blanks, '\n', PIECE);
    for (int i = 0; i < PIECES; i++)
        pieces[i] = (bytes){blanks, PIECE};
    CHECK_OK(file_write(path, pieces, PIECES));
    CHECK_FAILS(command_status("zones", "zones=%s", path), MESOPIN_BAD_INPUT, "32 MiB");
}

TEST(faults, a_date_is_no_scale_and_a_first_row_with_a_gap_is_a_row)
{
    const char *dated = "# Exported: 2022-04-17\ndensity,force\n1.5e12,8e13\n3.4e13,1.7e15\n";
    mesopin_table *with = command_result("glitch", "eos=sly profile=%s", scratch_file("profile.csv", dated));
    mesopin_table *without =
        command_result("glitch", "eos=sly profile=%s", scratch_file("profile.csv", strchr(dated, '\n')));
    CU_ASSERT(CELL(with, 0, "lag_max") == CELL(without, 0, "lag_max"));
    mesopin_table_destroy(with);
    mesopin_table_destroy(without);
    CHECK_FAILS(command_status("depin", "potential=%s",
                               scratch_file("well.csv", "r,energy\n0,\n0.2,-1\n0.4,-0.5\n0.6,0\n")),
                MESOPIN_BAD_INPUT, "is empty");
}
