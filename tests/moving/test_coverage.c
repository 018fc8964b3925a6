/* The errors of the moving vortex, against long runs of release 1.2.0. Those had another seed, a shorter step,
 * one hold for all vortices and a plain mean: of 8192 vortices for the friction, and of 4096 for the
 * thresholds. */
#include "support/check.h"

typedef struct {
    const char *command, *settings, *quantity;
    double truth, error;
} known_mean;

static const known_mean fast = {"drift", "length=60 drag=0.1 drive=1.2 settle=5 span=10", "friction", 0.27628,
                                0.00042},
                        rare_movers = {"drift", "length=64 drag=0.1 drive=0.45", "friction", 0.0340, 0.0016},
                        skewed = {"drift", "length=32 drag=0.1 drive=0.3 potential=gaussian", "friction",
                                  0.13615, 0.00092},
                        guided = {
                            "depin",
                            "length=32 drag=0.3 travel=2 regime=interstitial core=0.5 wall=0.25 stiffness=100",
                            "f_c", 0.1736, 0.0020};

static void check_coverage(const known_mean *known, const char *more, int seeds)
{
    char error_name[32];
    int covered = 0, far = 0;
    double mean = 0, squares = 0;
    format_into(error_name, sizeof error_name, "%s_err", known->quantity);
    for (int seed = 0; seed < seeds; seed++) {
        mesopin_table *t = command_result(known->command, "%s %s seed=%d", known->settings, more, seed);
        double off = CELL(t, 0, known->quantity) - known->truth,
               error = hypot(CELL(t, 0, error_name), known->error);
        covered += fabs(off)<2 * error, far += fabs(off)> 3 * error;
        mean += off / seeds, squares += off * off / seeds;
        mesopin_table_destroy(t);
    }
    printf("(%d of %d within two errors, %d beyond three, mean %+.1f%%) ", covered, seeds, far,
           100 * mean / known->truth);
    CU_ASSERT(covered >= 0.95 * seeds - 2 * sqrt(0.05 * seeds) && far <= 1 + seeds / 50);
    /* The step may move a mean by 1%. */
    CHECK_NEAR(mean, 0, 3 * hypot(sqrt(squares / seeds), known->error) + 0.01 * known->truth);
}

WEIGHTED_TEST(HEAVY, moving, errors_cover_the_true_friction_and_threshold)
{
    check_coverage(&fast, "tolerance=0.1", 30);
    check_coverage(&guided, "tolerance=0.05", 12);
}

/* None of this seed's first 32 vortices moves. */
WEIGHTED_TEST(HEAVY, moving, rare_movers_are_not_missed)
{
    mesopin_table *few = command_result("drift", "%s orientations=32 seed=8", rare_movers.settings),
                  *t = command_result("drift", "%s tolerance=0.1 seed=8", rare_movers.settings);
    CU_ASSERT(CELL(few, 0, "moving") == 0 && CELL(t, 0, "moving") > 0);
    CHECK_NEAR(CELL(few, 0, "friction"), rare_movers.truth, 2.5 * CELL(few, 0, "friction_err"));
    CHECK_NEAR(CELL(t, 0, "friction"), rare_movers.truth, 2.5 * CELL(t, 0, "friction_err"));
    mesopin_table_destroy(few);
    mesopin_table_destroy(t);
}

WEIGHTED_TEST(ON_REQUEST, coverage_validation, errors_cover_at_the_default_tolerance)
{
    check_coverage(&skewed, "tolerance=0.05", 50);
    check_coverage(&rare_movers, "tolerance=0.05", 30);
    check_coverage(&guided, "tolerance=0.05", 50);
}
