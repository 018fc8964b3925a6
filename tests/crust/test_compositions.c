/* From a composition to zones and forces. */
#include "support/check.h"
#include "table/table.h"

#include <string.h>

#define CELL_OF_ZONE "z=40 r-ws=30 r-n=7 "
#define DROPS "zones=tests/data/inputs/composition.dat "

/* From an independent script. */
TEST(crust, a_gap_gives_xi_and_the_interpolation_gives_e_p)
{
    static const double rows[][5] = {{2.648e12, 1.0410e-3, 0.1713, 24.145, 0.1236},
                                     {1.227e13, 5.7084e-3, 0.5582, 13.067, -0.2968},
                                     {5.060e13, 2.3831e-2, 0.8132, 14.442, -2.6033},
                                     {1.124e14, 5.5451e-2, 0.4814, 32.327, -1.2276}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        mesopin_table *t = command_result("zones", CELL_OF_ZONE "density=%g n-free=%g gap=sfb e-p=interpolate",
                                          rows[i][0], rows[i][1]);
        CHECK_RELATIVE(CELL(t, 0, "gap"), rows[i][2], 3e-4);
        CHECK_RELATIVE(CELL(t, 0, "xi"), rows[i][3], 3e-4);
        CHECK_NEAR(CELL(t, 0, "e_p"), rows[i][4], 2e-3);
        CU_ASSERT(has_warning(t, "interpolation") && has_warning(t, "fades") == (i == 0));
        mesopin_table_destroy(t);
    }
}

/* From an independent script, with the published parameters. */
TEST(crust, each_of_the_nine_gaps_has_its_value)
{
    static const struct {
        const char *name;
        double gap;
    } gaps[] = {{"AWP2", 1.06200}, {"AWP3", 1.04016},  {"CCDK", 0.85370}, {"CLS", 1.63302}, {"GIPSF", 1.99037},
                {"MSH", 1.70568},  {"SCLBL", 0.21533}, {"SFB", 0.71278},  {"WAP", 0.85687}};
    for (size_t i = 0; i < COUNT_OF(gaps); i++) {
        mesopin_table *t =
            command_result("zones", CELL_OF_ZONE "density=2e13 n-free=0.01 gap=%s e-p=-1", gaps[i].name);
        CHECK_NEAR(CELL(t, 0, "gap"), gaps[i].gap, 1e-5);
        mesopin_table_destroy(t);
    }
}

TEST(crust, the_papers_zones_come_back_exactly)
{
    mesopin_table *own = command_result("zones", "beta=1,3"), *t = command_result("zones", "e-p=interpolate");
    for (size_t row = 0; row < 10; row++)
        CHECK_RELATIVE(CELL(t, row, "e_p"), CELL(own, row, "e_p"), 1e-12);
    CU_ASSERT(!has_warning(t, "fades"));
    CHECK_FAILS(command_status("zones", "gap=sfb"), MESOPIN_BAD_INPUT, "--e-p interpolate");
    CHECK_FAILS(command_status("zones", "gap=sbf e-p=1"), MESOPIN_BAD_INPUT, "SFB");
    mesopin_table_destroy(own);
    mesopin_table_destroy(t);
}

TEST(crust, a_liquid_drop_gives_its_radii_by_name_or_by_position)
{
    const char *named =
        scratch_file("drop.dat", "# nB(fm-3), Acl, Zcl, ncl (fm-3), V_WS (fm^3)\n0.005 200 45 0.15 190000\n");
    const char *bare = scratch_file("bare.dat", "0.005 7 200 45 0.15 190000\n");
    mesopin_table *tables[] = {
        command_result("zones", "zones=%s xi=10 e-p=-1", named),
        command_result("zones", "zones=%s xi=10 e-p=-1 columns=1=n_b,3=A_cl,4=z,5=n_cl,6=V_ws", bare)};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        CHECK_RELATIVE(CELL(tables[i], 0, "r_ws"), 35.66, 2e-4);
        CHECK_RELATIVE(CELL(tables[i], 0, "r_n"), 6.828, 2e-4);
        CU_ASSERT(has_note(tables[i], "no n_free"));
        mesopin_table_destroy(tables[i]);
    }
}

TEST(crust, no_kind_of_row_stops_a_run_and_warnings_reach_the_glitch)
{
    const char *crust =
        scratch_file("odd.csv", "density,Z,r_ws,r_n,gap,e_p\n1e12,40,45,6,0,\n1e13,40,35,6,1,0\n"
                                "3e13,40,27,9,9,-0.5\n6e13,40,22,7,1,-2\n1e14,40,18,7,1e-4,-1\n");
    const char *saved = scratch_path("odd-forces.csv");
    static const char *const models[] = {"length=100 atlas step=0.005",
                                         "vortex=flexible length=20 orientations=2"};
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        mesopin_table *t = command_result("force", "zones=%s %s output=%s", crust, models[i], saved);
        for (size_t row = 0; row < 5; row++)
            CU_ASSERT(row == 2 || row == 3 ? CELL(t, row, "force") > 0 : CELL(t, row, "force") == 0);
        CU_ASSERT(has_note(t, "zone 1: the gap is closed") && has_note(t, "zone 2: e_p is 0") &&
                  has_note(t, "zone 3: xi is so far below"));
        mesopin_table_destroy(t);
    }
    mesopin_table *g = command_result("glitch", "eos=bsk24 profile=%s", saved);
    CU_ASSERT(has_warning(g, "zone 5: the gap is nearly closed"));
    mesopin_table_destroy(g);
}

TEST(crust, tables_give_the_gap_xi_and_e_p)
{
    const char *own = scratch_file("micro.csv", "density,xi,e_p\n1e12,20,0.5\n1e14,10,-1.5\n");
    mesopin_table *t = command_result("zones", CELL_OF_ZONE "density=1e13,1.2e14 xi=%s e-p=%s", own, own);
    CHECK_RELATIVE(CELL(t, 0, "xi"), 15, 1e-12);
    CHECK_RELATIVE(CELL(t, 0, "e_p"), -0.5, 1e-12);
    CU_ASSERT(CELL(t, 1, "xi") == 10 && has_warning(t, "zone 2: a table"));
    mesopin_table_destroy(t);
    t = command_result("zones",
                       CELL_OF_ZONE "density=3e13 n-free=%.17g e-p=-1 gap=tests/data/inputs/gap.csv,wap",
                       pow(0.7, 3) / (3 * M_PI * M_PI));
    CHECK_RELATIVE(CELL(t, 0, "gap"), 0.9, 1e-9);
    CU_ASSERT(!strcmp(table_text(t, 0, COL_GAP_MODEL), "gap.csv") &&
              !strcmp(table_text(t, 1, COL_GAP_MODEL), "WAP"));
    mesopin_table_destroy(t);
}

TEST(crust, lists_are_swept_and_rows_carry_their_inputs)
{
    mesopin_table *all = command_result("force", DROPS "xi=10,20 e-p=-1,-2,0.3 atlas"),
                  *one = command_result("force", DROPS "xi=20 e-p=-2 atlas");
    CHECK_EQUAL(mesopin_table_rows(all), 24);
    CU_ASSERT(CELL(all, 14, "xi") == 20 && CELL(all, 14, "e_p") == -2 &&
              CELL(all, 14, "force") == CELL(one, 2, "force"));
    mesopin_table_destroy(all);
    mesopin_table_destroy(one);
}

TEST(crust, densities_keeps_the_ends_and_spreads_the_rest)
{
    text rows = {0};
    text_add(&rows, "density,xi\n");
    for (int i = 0; i < 1000; i++)
        text_add(&rows, "%g,10\n", pow(1e4 + 40 * ((i + 500) % 1000), 3));
    mesopin_table *t = command_result("zones", CELL_OF_ZONE "zones=%s e-p=-1 densities=3",
                                      scratch_file("long.csv", rows.items));
    CHECK_EQUAL(mesopin_table_rows(t), 3);
    CHECK_RELATIVE(CELL(t, 0, "density") * CELL(t, 1, "density") * CELL(t, 2, "density"),
                   pow(1e4 * 29980 * 49960, 3), 0.01);
    mesopin_table_destroy(t);
    free(rows.items);
}

TEST(crust, a_zone_may_have_its_own_tension_and_potential_and_then_needs_only_its_cell)
{
    const char *slow =
        scratch_file("slow.csv", "r [fm],force [MeV/fm]\n0,0\n3,0.8\n6,0.7\n10,0.25\n15,0.08\n20,0.04\n");
    scratch_file("well.csv", "r [fm],energy [MeV]\n0,-2\n4,-1.5\n8,-0.4\n12,0\n");
    const char *crust = scratch_file(
        "own.csv", "density,r_ws,tension [MeV/fm],potential\n2e13,30,1.5,well.csv\n5e13,24,7,slow.csv\n");
    CHECK_FAILS(command_status("force", "zones=%s vortex=flexible", crust), MESOPIN_BAD_INPUT, "--taper");
    CHECK_FAILS(command_status("force", "zones=%s", crust), MESOPIN_BAD_INPUT, "the zone lacks");
    mesopin_table *t =
        command_result("force", "zones=%s vortex=flexible taper length=20 orientations=2", crust);
    mesopin_table *alone = command_result(
        "force",
        "density=5e13 r-ws=24 potential=%s tension-factor=%.17g vortex=flexible taper length=20 orientations=2",
        slow, 7 * 1.602176634e7 * 4 * M_PI / (5e13 * pow(M_PI * 1.054571817e-27 / 1.67492749804e-24, 2)));
    CHECK_RELATIVE(CELL(t, 0, "stiffness"), 1.5 * 30 / fabs(CELL(t, 0, "e_p")), 1e-9);
    CHECK_RELATIVE(CELL(t, 1, "force"), CELL(alone, 0, "force"), 0.02);
    CU_ASSERT(CELL(t, 0, "e_p") < 0 && CELL(t, 1, "e_p") > 0 && has_warning(t, "tapered"));
    mesopin_table_destroy(t);
    mesopin_table_destroy(alone);
}

TEST(crust, the_modern_stars_have_their_published_sizes)
{
    static const double stars[][3] = {
        {22, 2.266, 13.05}, {24, 2.279, 12.59}, {25, 2.226, 12.39}, {26, 2.169, 11.78}};
    for (size_t i = 0; i < COUNT_OF(stars); i++) {
        mesopin_table *t = command_result("star", "eos=bsk%g mass=max,1.4", stars[i][0]);
        CHECK_RELATIVE(CELL(t, 0, "mass"), stars[i][1], 1e-3);
        CHECK_RELATIVE(CELL(t, 1, "radius"), stars[i][2], 1e-3);
        mesopin_table_destroy(t);
    }
}
