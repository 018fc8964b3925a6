#include "physics/constants.h"
#include "star/eos.h"
#include "support/check.h"

TEST(stars, the_built_in_equations_of_state)
{
    static const struct {
        const char *name;
        double most_mass, radius, inertia;
    } wanted[] = {{"SLy", 2.048, 11.70, 1.366e45},
                  {"bsk20", 2.165, 11.74, 1.392e45},
                  {"BSk21", 2.274, 12.59, 1.582e45},
                  {"gm1", 2.364, 13.75, 1.839e45}};
    for (size_t i = 0; i < COUNT_OF(wanted); i++) {
        mesopin_table *heaviest = command_result("star", "eos=%s mass=max", wanted[i].name);
        mesopin_table *usual = command_result("star", "eos=%s mass=1.4", wanted[i].name);
        CHECK_RELATIVE(CELL(heaviest, 0, "mass"), wanted[i].most_mass, 0.001);
        CHECK_EQUAL(CELL(usual, 0, "mass"), 1.4);
        CHECK_RELATIVE(CELL(usual, 0, "radius"), wanted[i].radius, 0.003);
        CHECK_RELATIVE(CELL(usual, 0, "inertia_relativistic"), wanted[i].inertia, 0.002);
        CHECK_NEAR(CELL(usual, 0, "inertia_relativistic") / CELL(usual, 0, "inertia_flat"), 1.24, 0.03);
        mesopin_table *again = command_result("star", "eos=%s central-density=%.12g", wanted[i].name,
                                              CELL(usual, 0, "central_density"));
        CHECK_NEAR(CELL(again, 0, "mass"), 1.4, 1e-5);
        mesopin_table_destroy(heaviest);
        mesopin_table_destroy(usual);
        mesopin_table_destroy(again);
    }
}

TEST(stars, gm1_and_its_crust_have_one_chemical_potential)
{
    double energy = 0, pressure = 0, enthalpy = 0;
    gm1_at(1, &energy, &pressure);
    CHECK_NEAR(energy, 1383.77, 0.01);
    CHECK_NEAR(pressure, 699.976, 0.01);
    eos matter = {0};
    REQUIRE(!eos_built_in(EOS_GM1, &matter));
    gm1_at(0.1, &energy, &pressure);
    double from = matter.log_pressure.items[0], step = (log(pressure * MEV_PER_CUBIC_FERMI) - from) / 10000;
    for (int i = 0; i < 10000; i++) {
        double at = from + (i + 0.5) * step;
        enthalpy += step / (1 + eos_density(&matter, at) * LIGHT_SQUARED / exp(at));
    }
    const double iron = 930.41; /* MeV a nucleon, at the surface */
    CHECK_RELATIVE(iron * exp(enthalpy), (energy + pressure) / 0.1, 2.5e-3);
    eos_free(&matter);
}

TEST(stars, the_maximum_may_stand_in_a_list_of_masses)
{
    mesopin_table *both = command_result("star", "eos=sly mass=MAX,1.4");
    CHECK_NEAR(CELL(both, 0, "mass"), 2.048, 0.001);
    CHECK_EQUAL(CELL(both, 1, "mass"), 1.4);
    mesopin_table_destroy(both);
    CHECK_FAILS(command_status("star", "eos=sly mass=1.4,inf"), MESOPIN_BAD_INPUT, "not a finite number");
}

TEST(stars, a_star_that_cannot_be_made_says_why)
{
    CHECK_FAILS(command_status("star", "eos=sly mass=2.2"), MESOPIN_BAD_INPUT, "maximum mass, 2.048");
    CHECK_FAILS(command_status("star", "eos=polytrope mass=max"), MESOPIN_BAD_INPUT, "no maximum");
    CHECK_FAILS(command_status("star", "eos=sly central-density=5e16"), MESOPIN_BAD_INPUT, "outside");
    CHECK_FAILS(command_status("star", "eos=apr"), MESOPIN_BAD_INPUT, "neither a file");
}

#define POLYTROPE "eos=polytrope mass=1.4 spin=70 spin-down=-1e-10"
#define TRIANGLE "density,force\n4.2e11,0\n5.6e13,1.1e15\n1.68e14,0\n"

TEST(glitches, the_polytrope)
{
    static const struct {
        const char *column;
        double value;
    } wanted[] = {{"inertia", 7.276e44},
                  {"x_over_radius", 0.975},
                  {"lag_max", 0.01068},
                  {"waiting_time", 3.38},
                  {"angular_momentum", 9.76e39},
                  {"delta_omega", 1.376e-4},
                  {"glitch_size", 1.376e-4 / 70},
                  {"delta_omega_max", 2.465e-4},
                  {"spin_down_jump", 0.9025 / 0.0975},
                  {"vortices", 2 * M_PI * 0.975e6 * 0.975e6 * 0.01068 / 1.978e-3}};
    mesopin_table *t =
        command_result("glitch", POLYTROPE " profile=%s", scratch_file("triangle.csv", TRIANGLE));
    for (size_t i = 0; i < COUNT_OF(wanted); i++)
        CHECK_RELATIVE(CELL(t, 0, wanted[i].column), wanted[i].value, 0.004);
    mesopin_table_destroy(t);
}

TEST(glitches, vela_keeps_its_sheet_in_the_strong_layer)
{
    /* The reference values are for a tabulated GM1, whose crust differs a little from the built-in one. */
    mesopin_table *t = command_result("glitch", "eos=gm1 mass=1.3 pulsar=vela");
    const mesopin_table *peaks = mesopin_table_part(t, "peaks");
    CHECK_RELATIVE(CELL(t, 0, "inertia"), 1.395e45, 0.002);
    CHECK_RELATIVE(CELL(t, 0, "x_over_radius"), 0.937, 0.01);
    CHECK_RELATIVE(CELL(t, 0, "waiting_time"), 5.48, 0.02);
    CHECK_RELATIVE(CELL(t, 0, "glitch_size"), 7.6e-7, 0.15);
    CU_ASSERT(mesopin_table_rows(peaks) == 2 && CELL(peaks, 0, "holds_sheet") == 1 &&
              CELL(peaks, 1, "density") < 3e12);
    CU_ASSERT(has_note(t, "published"));
    mesopin_table *bound = command_result("glitch", "eos=gm1 mass=%.8f", CELL(t, 0, "mass_bound"));
    CHECK_RELATIVE(CELL(bound, 0, "delta_omega_max"), 2.217e-4, 1e-4);
    mesopin_table_destroy(t);
    mesopin_table_destroy(bound);
}

TEST(glitches, every_built_in_star_at_its_mass_bound_just_makes_the_largest_glitch)
{
    static const char *const names[] = {"sly", "bsk20", "bsk21", "gm1"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        mesopin_table *any = command_result("glitch", "eos=%s length=1000 largest-glitch=3e-4", names[i]);
        mesopin_table *heaviest =
            command_result("glitch", "eos=%s length=1000 mass=%.6f", names[i], CELL(any, 0, "mass_bound"));
        CHECK_RELATIVE(CELL(heaviest, 0, "delta_omega_max"), 3e-4, 1e-3);
        mesopin_table_destroy(any);
        mesopin_table_destroy(heaviest);
    }
}

TEST(stars, light_stars_are_on_the_stable_branch)
{
    mesopin_table *t = command_result("star", "eos=sly mass=0.2,0.3");
    CU_ASSERT(CELL(t, 0, "central_density") < CELL(t, 1, "central_density"));
    CU_ASSERT(CELL(t, 0, "radius") < 20);
    mesopin_table_destroy(t);
}

TEST(glitches, each_option_has_its_effect)
{
    mesopin_table *t[] = {command_result("glitch", "eos=sly mass=1.4,1.8"),
                          command_result("glitch", "eos=sly coupled=1"),
                          command_result("glitch", "eos=sly superfluid=0.475"),
                          command_result("glitch", "eos=sly inertia=relativistic"),
                          command_result("glitch", "eos=sly interpolation=log"),
                          command_result("glitch", "eos=sly interpolation=smooth")};
    CU_ASSERT(CELL(t[0], 1, "delta_omega_max") < CELL(t[0], 0, "delta_omega_max"));
    CHECK_RELATIVE(CELL(t[1], 0, "glitch_size"), CELL(t[0], 0, "glitch_size") * 0.0975, 1e-9);
    CHECK_RELATIVE(CELL(t[2], 0, "lag_max"), 2 * CELL(t[0], 0, "lag_max"), 1e-6);
    CHECK_RELATIVE(CELL(t[3], 0, "inertia"), 1.366e45, 0.002);
    for (int i = 4; i < 6; i++)
        CHECK_NEAR(fabs(log(CELL(t[i], 0, "delta_omega_max") / CELL(t[i - 4 ? 4 : 0], 0, "delta_omega_max"))),
                   0.1, 0.0999);
    for (size_t i = 0; i < COUNT_OF(t); i++)
        mesopin_table_destroy(t[i]);
}

TEST(glitches, the_output_of_force_is_a_profile)
{
    const char *path = scratch_path("forces.csv");
    CHECK_OK(command_status("force", "atlas length=1000,5000 output=%s", path));
    CHECK_FAILS(command_status("glitch", "eos=sly profile=%s",
                               scratch_file("twice.csv", "density,force\n1e13,1e15\n1e13,2e15\n")),
                MESOPIN_BAD_INPUT, "two forces at one density");
    CHECK_FAILS(command_status("glitch", "eos=sly profile=%s length=1000 core-density=1.2e14", path),
                MESOPIN_BAD_INPUT, "--core-density");
    mesopin_table *stiff = command_result("glitch", "eos=sly profile=%s length=5000", path);
    mesopin_table *supple = command_result("glitch", "eos=sly profile=%s length=1000", path);
    CU_ASSERT(CELL(supple, 0, "lag_max") > 2 * CELL(stiff, 0, "lag_max") && !has_note(stiff, "published"));
    mesopin_table_destroy(stiff);
    mesopin_table_destroy(supple);
}

TEST(stars, what_is_amiss_with_a_star_has_a_column_and_a_note)
{
    mesopin_table *t = command_result("star", "eos=sly central-density=1e14,1e15,4e15");
    CU_ASSERT(CELL(t, 0, "stable") == 0 && CELL(t, 1, "stable") == 1 && CELL(t, 2, "stable") == 0 &&
              isnan(CELL(t, 1, "twin_radius")));
    CU_ASSERT(has_warning(t, "1e+14 g/cm3 is unstable") && has_warning(t, "past the maximum"));
    mesopin_table_destroy(t);
    t = command_result("star", "eos=bsk20 mass=max");
    CHECK_NEAR(CELL(t, 0, "sound_speed_squared"), 1.13, 0.01);
    CU_ASSERT(has_warning(t, "faster than light") && CELL(t, 0, "stable") == 1);
    mesopin_table_destroy(t);
    t = command_result("star", "eos=bsk21 mass=0.6,1.4");
    CU_ASSERT(!mesopin_table_note(t, 0));
    mesopin_table_destroy(t);
}

TEST(stars, self_bound_matter_needs_no_row_at_zero_pressure)
{
    for (int first = 0; first < 2; first++) {
        text bag = {0};
        text_add(&bag, "energy_density[MeV/fm3] pressure[MeV/fm3]\n");
        for (int i = first; i <= 200; i++)
            text_add(&bag, "%g %g\n", 240 + 3 * 0.03 * i * i, 0.03 * i * i);
        mesopin_table *t = command_result("star", "eos=%s mass=max", scratch_file("bag.txt", bag.items));
        /* Witten's bag of 60 MeV/fm^3. */
        CHECK_RELATIVE(CELL(t, 0, "mass"), 1.964, 0.002);
        CHECK_RELATIVE(CELL(t, 0, "radius"), 10.71, 0.003);
        mesopin_table_destroy(t);
        free(bag.items);
    }
}
