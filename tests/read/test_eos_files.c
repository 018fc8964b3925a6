/* One equation of state, written in every format, must give one star. */
#include "physics/constants.h"
#include "star/eos.h"
#include "support/check.h"

enum { ROWS = 160 };
typedef enum {
    LAL_2,
    LAL_9,
    LORENE,
    RNS,
    NAMED,
    DESCENDING,
    REST_MASS,
    RHO_WITH_BARYONS,
    BARE,
    THERMO,
    NB
} eos_format;

typedef struct {
    double baryons, density, pressure;
} matter_row;

/* SLy, with the baryon density from the first law. */
static void tabulate(matter_row rows[ROWS], double last_decade)
{
    enum { SUBSTEPS = 20 };
    eos sly = {0};
    REQUIRE(!eos_built_in(EOS_SLY, &sly));
    double step = (last_decade - 6) * M_LN10 / (ROWS - 1), baryons = 1e6 / (ATOMIC_MASS * PER_CUBIC_FERMI);
    for (int i = 0; i < ROWS; i++) {
        double density = 1e6 * exp(i * step);
        rows[i] = (matter_row){baryons, density, exp(eos_log_pressure(&sly, density))};
        for (int k = 0; k < SUBSTEPS; k++) {
            double at = density * exp((k + 0.5) * step / SUBSTEPS);
            baryons *= exp(step / SUBSTEPS / (1 + exp(eos_log_pressure(&sly, at)) / (at * LIGHT_SQUARED)));
        }
    }
    eos_free(&sly);
}

static void add_row(text *out, eos_format format, int i, matter_row r)
{
    double energy = r.density * LIGHT_SQUARED / MEV_PER_CUBIC_FERMI,
           pressure = r.pressure / MEV_PER_CUBIC_FERMI;
    if (format == LAL_2)
        text_add(out, "%.10e\t%.10e\n", r.pressure / 1.21026e45, r.density / 1.34659e24);
    else if (format == LAL_9)
        text_add(out, "%d\t%.10e\t%.10e\t%.10e\t930\t1\t\t1e-9\t0.4\t0.1\n", i, r.baryons, r.density,
                 r.pressure);
    else if (format == LORENE)
        text_add(out, "  %d  %.10E  %.10E  %.10E\n", i % 50 + 1, r.baryons, r.density, r.pressure);
    else if (format == RNS)
        text_add(out, "%.10e %.10e 1.0 %.10e\n", r.density, r.pressure, r.baryons * 1e39);
    else if (format == NAMED || format == DESCENDING || format == BARE)
        text_add(out, "%.10e,%.10e\n", pressure, energy);
    else if (format == REST_MASS)
        text_add(out, "%.10e %.10e\n", r.baryons * 1e39 * ATOMIC_MASS, r.pressure / 10);
    else if (format == RHO_WITH_BARYONS)
        text_add(out, "%.10e %.10e %.10e\n", r.baryons, r.density, r.pressure);
    else if (format == THERMO)
        text_add(out, "1 %d 1 %.12e 0 0 0 0 0 %.12e 0\n", i + 1, pressure / r.baryons,
                 energy / r.baryons / 939.565 - 1);
    else
        text_add(out, "%.12e\n", r.baryons);
}

static const char *write_table(const char *name, eos_format format, const matter_row rows[ROWS])
{
    static const char *const headers[] = {
        [LAL_2] = "",
        [LAL_9] = ("#160\tpoints\n#  n_B [1/fm^3] eps[g/cm^3] P[dyn/cm^2] mu_B [MeV] mu_e [MeV] log-enthalpy H "
                   "[1] Y[1] cs2[1]\n"),
        [LORENE] =
            "# A table\n#\n160  <-- Number of lines\n#\n#   n_B [fm^{-3}]  rho [g/cm^3]   p [dyn/cm^2]\n#\n",
        [RNS] = "160\n",
        [NAMED] = "P (MeV/fm^3),ε [MeV fm⁻³]\n",
        [DESCENDING] = "pressure[MeV/fm3],energy_density[MeV/fm3]\n",
        [REST_MASS] = "rest_mass_density[g/cm3] p[Pa]\n",
        [RHO_WITH_BARYONS] = "n_b[fm^-3] rho[g/cm3] p[dyn/cm2]\n",
        [BARE] = "",
        [THERMO] = "939.565 938.272 1\n",
        [NB] = "1\n160\n"};
    text out = {0};
    text_add(&out, "%s", headers[format]);
    for (int i = 0; i < ROWS; i++)
        add_row(&out, format, i, rows[format == DESCENDING ? ROWS - 1 - i : i]);
    const char *path = scratch_file(name, out.items);
    free(out.items);
    return path;
}

static void check_is_sly(const char *path, const char *settings, const char *note)
{
    mesopin_table *t = command_result("star", "eos=%s mass=1.4%s", path, settings);
    CHECK_RELATIVE(CELL(t, 0, "radius"), 11.70, 0.003);
    CU_ASSERT(has_note(t, note));
    mesopin_table_destroy(t);
}

TEST(eos_files, every_format_gives_the_same_star_and_says_what_it_is)
{
    static const char *const notes[] = {
        "LALSimulation with 2", "LALSimulation with 9", "LORENE",    "RNS",
        "energy density",       "energy density",       "first law", "includes all energy"};
    matter_row rows[ROWS];
    tabulate(rows, 15.7);
    for (eos_format format = 0; format < BARE; format++)
        check_is_sly(write_table("table.dat", format, rows), "", notes[format]);
    check_is_sly(write_table("table.dat", BARE, rows), " columns=pressure[MeV/fm3],energy_density[MeV/fm3]",
                 "named");
    check_is_sly((write_table("eos.nb", NB, rows), write_table("eos.thermo", THERMO, rows)), "", "CompOSE");
    check_is_sly(scratch_path("eos.nb"), "", "CompOSE");
    check_is_sly(scratch_path(""), "", "CompOSE");
}

TEST(eos_files, neither_units_nor_the_kind_of_density_are_guessed)
{
    matter_row rows[ROWS];
    tabulate(rows, 15.7);
    const char *path = write_table("bare.dat", BARE, rows);
    CHECK_FAILS(command_status("star", "eos=%s", path), MESOPIN_BAD_INPUT, "--columns");
    CHECK_FAILS(command_status("star", "eos=%s columns=p,energy_density", path), MESOPIN_BAD_INPUT, "no unit");
    CHECK_FAILS(command_status("star", "eos=%s columns=p[MeV/fm3],rho[g/cm3]", path), MESOPIN_BAD_INPUT,
                "rest-mass");
    CHECK_FAILS(command_status("star", "eos=%s columns=p[MeV/fm3],eps[g/cm3]", path), MESOPIN_BAD_INPUT,
                "units");
}

TEST(eos_files, a_row_out_of_order_is_reported_and_left_out)
{
    matter_row rows[ROWS];
    tabulate(rows, 15.7);
    rows[48].pressure /= 3;
    check_is_sly(write_table("dip.dat", NAMED, rows), "", "line 50: the pressure falls");
    rows[48].pressure *= 3e6;
    check_is_sly(write_table("spike.dat", NAMED, rows), "", "line 50: the pressure or the density jumps");
}

TEST(eos_files, a_table_that_ends_too_soon_says_so)
{
    matter_row rows[ROWS];
    tabulate(rows, 14.9);
    const char *path = write_table("short.dat", NAMED, rows);
    CHECK_FAILS(command_status("star", "eos=%s mass=1.4", path), MESOPIN_BAD_INPUT, "still rising");
    CHECK_FAILS(command_status("star", "eos=%s mass=max", path), MESOPIN_BAD_INPUT, "still rising");
    tabulate(rows, 13);
    CHECK_FAILS(command_status("star", "eos=%s", write_table("crust.dat", NAMED, rows)), MESOPIN_BAD_INPUT,
                "to the core");
}

TEST(eos_files, a_mass_bound_respects_where_the_table_ends)
{
    static const char pulsar[] = "spin=70 spin-down=-1e-10 largest-glitch=1e-4";
    matter_row rows[ROWS];
    tabulate(rows, log10(1.2e15));
    const char *path = write_table("cut.dat", NAMED, rows);
    mesopin_table *cut = command_result("glitch", "eos=%s %s", path, pulsar),
                  *whole = command_result("glitch", "eos=sly %s", pulsar);
    CU_ASSERT_STRING_EQUAL(mesopin_table_text(cut, 0, "bound_status"), "table ends");
    CU_ASSERT(has_warning(cut, "table ends before the mass bound") && !has_note(cut, "no mass bound") &&
              CELL(cut, 0, "reaches_maximum") == 0);
    CHECK_NEAR(CELL(whole, 0, "mass_bound"), 1.85, 0.01);
    CHECK_OK(command_status("star", "eos=%s mass=1.633", path));
    CHECK_FAILS(command_status("star", "eos=%s mass=1.635", path), MESOPIN_BAD_INPUT, "to 1.633");
    mesopin_table_destroy(cut);
    mesopin_table_destroy(whole);
}

TEST(eos_files, a_line_of_counts_rows_of_two_widths_and_notes_with_rows_in_them)
{
    matter_row rows[ROWS];
    text out = {0};
    tabulate(rows, 15.7);
    text_add(&out, "  4  %d  40\n\n  Rho  Press  nbar  Ye  Ymu\n  g/cm3  dyne/cm2  #/fm3\n", ROWS);
    for (int i = ROWS; i-- > 0;)
        text_add(&out, "  %.6E  %.6E  %.6E%s\n", rows[i].density, rows[i].pressure, rows[i].baryons,
                 i > 130 ? "  0.1  0.05" : "");
    text_add(&out, "\n These rows were replaced:\n  9.0E+14  1.0E+34  5.0E-01\n  8.0E+14  0.9E+34  4.5E-01\n");
    check_is_sly(scratch_file("cooling.dat", out.items), "", "taken for notes");
    out.count = 0;
    text_add(&out, "pressure[1/cm2] energy_density[1/cm2]\n");
    for (int i = 0; i < ROWS; i++)
        text_add(&out, "%.8e %.8e\n", rows[i].pressure / 1.21026e49, rows[i].density / 1.34659e28);
    check_is_sly(scratch_file("geometric.dat", out.items), "", "named");
    free(out.items);
}
