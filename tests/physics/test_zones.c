#include "physics/published.h"
#include "support/check.h"

#define ZONE_3 "density=3.4e13 z=50 r-ws=27 r-n=7.3 xi=15.4 e-p=-2.74"

TEST(zones, the_papers_table_2_and_its_lengths)
{
    static const double lengths[] = {19.5, 170.9, 137.0, 232.5, 3984, 244.3, 913.5, 260.4, 1634, 69726};
    mesopin_table *t = command_result("zones", "beta=1,3");
    for (size_t row = 0; row < 10; row++) {
        const published_pairing *p = published_pairing_of(row < 5 ? 1 : 3, (int)row % 5 + 1);
        CHECK_NEAR(CELL(t, row, "gamma"), p->gamma, 1e-9);
        CHECK_NEAR(CELL(t, row, "r_0"), p->r_0, 0.06);
        CHECK_NEAR(CELL(t, row, "radius"), p->radius, 0.003);
        CHECK_NEAR(CELL(t, row, "e_eff"), p->e_eff, 0.0051);
        CHECK_RELATIVE(CELL(t, row, "rigid_length"), lengths[row], 5e-4);
        CHECK_RELATIVE(CELL(t, row, "unpinning_length"), lengths[row] / 2 * pow(CELL(t, row, "radius"), 2),
                       5e-4);
        CU_ASSERT_STRING_EQUAL(mesopin_table_text(t, row, "regime"), row % 5 < 2 ? "interstitial" : "nuclear");
    }
    mesopin_table_destroy(t);
}

TEST(zones, a_nucleus_wider_than_the_vortex)
{
    mesopin_table *plain = command_result("zones", "beta=1 zone=3"),
                  *clamped = command_result("zones", "beta=1 zone=3 clamp");
    CHECK_NEAR(CELL(plain, 0, "radius"), 0.202, 5e-4);
    CHECK_NEAR(CELL(clamped, 0, "radius"), 0.280, 5e-4);
    mesopin_table *narrow = command_result("zones", ZONE_3 " xi=1");
    CHECK_RELATIVE(CELL(narrow, 0, "radius"), CELL(narrow, 0, "r_0") / 27, 1e-12);
    CU_ASSERT(has_note(narrow, "--clamp"));
    mesopin_table_destroy(narrow);
    mesopin_table_destroy(plain);
    mesopin_table_destroy(clamped);
}

TEST(zones, the_force_and_the_critical_velocity_have_their_units)
{
    static const char grid[] = "length=50 window=4 step=0.1 orientations=8";
    mesopin_table *own = command_result("force", ZONE_3 " %s", grid),
                  *built_in = command_result("force", "zone=3 %s", grid);
    CHECK_RELATIVE(CELL(own, 0, "force"), CELL(own, 0, "f_tilde") * -2.0776 * 1.602177e-6 / pow(27e-13, 2),
                   1e-4);
    CHECK_RELATIVE(CELL(own, 0, "critical_velocity"),
                   CELL(own, 0, "force") / (0.0184 * 1.674927e15 * 1.97802e-3), 1e-5);
    CHECK_EQUAL(CELL(own, 0, "force"), CELL(built_in, 0, "force"));
    CU_ASSERT(CELL(own, 0, "force") > 0 && CELL(own, 0, "sigma") > 0 && CELL(own, 0, "force_err") > 0);
    mesopin_table_destroy(own);
    mesopin_table_destroy(built_in);
}

WEIGHTED_TEST(HEAVY, zones, each_zone_is_computed_at_its_own_length)
{
    mesopin_table *t = command_result("force", "length=tension window=1 step=0.25 orientations=2");
    CHECK_NEAR(CELL(t, 0, "length"), 244.3, 0.1);
    CHECK_NEAR(CELL(t, 4, "length"), 69726, 1);
    CU_ASSERT(CELL(t, 4, "force") > 0);
    mesopin_table_destroy(t);
}
