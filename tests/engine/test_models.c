/* The engine, the store and the stopping rule, on a model that they have never seen. */
#include "average/averager.h"
#include "support/check.h"
#include "support/toy.h"

/* Three times the mean of cos^2 over the sphere, which is 1. */
static double toy_average(int threads, const char *path, engine *e)
{
    const double factor = 3;
    averager all = {&toy_model, &factor, {{SAMPLING_UNIFORM, 1}, 1, 0.03}};
    *e = (engine){{BACKEND_AUTO, .threads = threads}, backend_open};
    if (path)
        CHECK_OK(store_open(path, engine_monitor(e), &e->kept));
    CHECK_OK(averager_add(&all, &(toy_query){2}, 1));
    CHECK_OK(averager_run(&all, e));
    series s = averager_series(&all, 0, 0);
    double mean = series_mean(&s);
    CU_ASSERT(series_error(&s) <= 0.03 * mean && series_error(&s) > 0.02);
    CHECK_NEAR(mean, 1, 3 * series_error(&s));
    averager_free(&all);
    engine_close(e);
    return mean;
}

TEST(threads, a_new_model_runs_on_threads_and_through_the_store)
{
    engine plain, cold, warm;
    const char *path = scratch_path("toy.db");
    double mean = toy_average(1, NULL, &plain);
    CHECK_EQUAL(toy_average(3, path, &cold), mean);
    CHECK_EQUAL(toy_average(2, path, &warm), mean);
    CU_ASSERT(cold.computed == plain.computed && warm.reused == plain.computed && !warm.computed);
}
