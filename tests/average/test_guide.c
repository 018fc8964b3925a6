/* The control variate, on a toy whose true means are known: cos(theta)^n averages to 1 / (n + 1). */
#include "average/averager.h"
#include "support/check.h"
#include "support/toy.h"

static double high_cost(const void *setting, const void *asked)
{
    return 50 * toy_model.cost(setting, asked);
}

typedef struct {
    mean_and_error found;
    size_t dear, cheap;
} outcome;

static outcome guided_mean(average_rule rule, double power, double guides_power)
{
    static const double one = 1;
    model dear = toy_model;
    dear.cost = high_cost;
    engine e = {{BACKEND_CPU, .threads = 1}, backend_open};
    averager guide = {&toy_model, &one, rule}, all = {&dear, &one, rule, .guide = &guide};
    REQUIRE(!averager_add(&guide, &(toy_query){guides_power}, 0) &&
            !averager_add(&all, &(toy_query){power}, 0) && !averager_run(&all, &e));
    outcome o = {averager_mean(&all, 0, 0), all.integrals.items->count, guide.integrals.items->count};
    averager_free(&all);
    averager_free(&guide);
    engine_close(&e);
    return o;
}

/* With 16 draws of this curved relation, an ordinary regression is 3% too low. */
WEIGHTED_TEST(HEAVY, average, a_guide_leaves_the_mean_unbiased_and_narrows_it)
{
    enum { SEEDS = 3000, DRAWS = 16 };
    double sum = 0, squares = 0;
    for (u64 seed = 0; seed < SEEDS; seed++) {
        outcome o = guided_mean((average_rule){{SAMPLING_UNIFORM, seed}, 1, .orientations = DRAWS}, 4, 2);
        CU_ASSERT(o.dear == DRAWS && o.cheap > 2UL * DRAWS);
        sum += o.found.mean - 0.2, squares += pow(o.found.mean - 0.2, 2);
    }
    CHECK_NEAR(sum / SEEDS, 0, 3 * sqrt(squares) / SEEDS);
    CU_ASSERT(squares / SEEDS < 0.25 * (1 / 9.0 - 1 / 25.0) / DRAWS);
}

TEST(average, a_guided_mean_meets_its_tolerance_with_errors_that_cover)
{
    enum { SEEDS = 200 };
    int covered = 0;
    double dear = 0;
    for (u64 seed = 0; seed < SEEDS; seed++) {
        outcome o = guided_mean((average_rule){{SAMPLING_UNIFORM, seed}, 1, 0.04}, 4, 2);
        CU_ASSERT(o.found.error <= 0.04 * o.found.mean);
        covered += fabs(o.found.mean - 0.2) < 2 * o.found.error;
        dear += (double)o.dear / SEEDS;
    }
    CU_ASSERT(covered >= 180);
    /* A plain mean needs (4 / 3 / 0.04)^2 = 1111. */
    CU_ASSERT(dear < 250);
}

TEST(average, a_guide_that_predicts_nothing_is_not_extended)
{
    outcome o = guided_mean((average_rule){{SAMPLING_UNIFORM, 1}, 1, 0.05}, 2, 0);
    CHECK_EQUAL(o.cheap, o.dear);
    CHECK_NEAR(o.found.mean, 1 / 3.0, 3 * o.found.error);
}
