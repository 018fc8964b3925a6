#include "support/check.h"

TEST(flexible_atlas, agrees_with_an_independent_solver)
{
    /* The first rows of tests/data/flexible.csv. */
    static const struct {
        const char *line;
        double force, error;
    } known[] = {{"regime=nuclear core=0.3 wall=0.2 stiffness=130", 0.810, 0.011},
                 {"regime=interstitial core=0.59 wall=0.09 stiffness=122", 0.800, 0.025},
                 {"regime=nuclear core=1.38 wall=0.11 stiffness=817", 1.842, 0.022}};
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        mesopin_table *t = command_result("depin", "atlas length=250 %s", known[i].line);
        CHECK_EQUAL(CELL(t, 0, "orientations"), 0);
        CHECK_NEAR(CELL(t, 0, "f_c"), known[i].force, 3 * hypot(known[i].error, CELL(t, 0, "f_c_err")));
        CU_ASSERT(CELL(t, 0, "f_c_err") < 0.1 * known[i].force);
        mesopin_table_destroy(t);
    }
}

/* The last has a wall that is thicker than its core, which the atlas gets by scaling. */
WEIGHTED_TEST(HEAVY, flexible_atlas, agrees_with_fresh_computation)
{
    static const char *const lines[] = {"regime=nuclear core=0 wall=0.3 stiffness=30",
                                        "regime=nuclear core=6 wall=0.05 stiffness=900",
                                        "regime=interstitial core=2 wall=0.1 stiffness=70",
                                        "regime=interstitial core=0.3 wall=0.5 stiffness=4"};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        mesopin_table *known = command_result("depin", "atlas length=150 %s", lines[i]),
                      *fresh = command_result("depin", "seed=77 tolerance=0.05 length=150 %s", lines[i]);
        CHECK_EQUAL(CELL(known, 0, "orientations"), 0);
        CHECK_NEAR(CELL(known, 0, "f_c"), CELL(fresh, 0, "f_c"),
                   3 * hypot(CELL(known, 0, "f_c_err"), CELL(fresh, 0, "f_c_err")));
        mesopin_table_destroy(known);
        mesopin_table_destroy(fresh);
    }
}

/* A step would stand out of the second differences, which a smooth curve has far below the first. */
TEST(flexible_atlas, both_models_are_without_steps_in_the_energy_and_the_core)
{
    static const char *const sweeps[] = {"xi=14 e-p=-0.3:-3:900", "xi=14 e-p=0.05:2:400:log",
                                         "e-p=-1 xi=3:300:800:log clamp", "e-p=0.3 xi=3:300:800:log"};
    for (size_t i = 0; i < 2 * COUNT_OF(sweeps); i++) {
        mesopin_table *t = command_result("force", "vortex=%s atlas density=3e13 z=50 r-ws=27 r-n=7 %s",
                                          i % 2 ? "rigid" : "flexible", sweeps[i / 2]);
        double roughest = 0, computed = 0;
        for (size_t row = 2; row < mesopin_table_rows(t); row++) {
            roughest = fmax(roughest, fabs(log(CELL(t, row, "force") * CELL(t, row - 2, "force") /
                                               pow(CELL(t, row - 1, "force"), 2))));
            computed += CELL(t, row, "orientations");
        }
        CHECK_EQUAL(computed, 0);
        CHECK_NEAR(roughest, 0, i % 2 ? 0.04 : 0.01);
        mesopin_table_destroy(t);
    }
}

TEST(flexible_atlas, computes_what_it_lacks_and_is_for_static_averages)
{
    mesopin_table *t = command_result("depin", "atlas length=20,250 potential=paper,gaussian orientations=2");
    for (size_t row = 0; row < 4; row++)
        CHECK_EQUAL(CELL(t, row, "orientations"), row == 1 ? 0 : 2);
    mesopin_table_destroy(t);
    static const char *const others[] = {"jitter=0.1",  "travel=4",
                                         "lattice=fcc", "lattice=polycrystal grain=50",
                                         "element=1",   "force-ratio=1.02"};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        t = command_result("depin", "atlas length=100 orientations=2 %s", others[i]);
        CHECK_EQUAL(CELL(t, 0, "orientations"), 2);
        mesopin_table_destroy(t);
    }
    CHECK_FAILS(command_status("depin", "atlas theta=4"), MESOPIN_BAD_INPUT, "one vortex");
    CHECK_FAILS(command_status("force", "atlas vortex=moving drag=0.1"), MESOPIN_BAD_INPUT, "moving vortex");
}
