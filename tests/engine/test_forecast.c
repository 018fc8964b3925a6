/* Estimates of the time, on a made-up clock. */
#include "engine/forecast.h"
#include "support/check.h"

#include <string.h>

static const char *news(forecast *f, double spent, double done, double left)
{
    static char note[128];
    f->spent = spent;
    return forecast_revise(f, done, left, 2, note, sizeof note) ? note : "";
}

TEST(engine, the_time_is_predicted_from_the_speed_and_revised_when_it_was_wrong)
{
    forecast f = {0};
    CU_ASSERT_STRING_EQUAL(news(&f, 1, 1, 1000), "");
    CU_ASSERT(strstr(news(&f, 4, 4, 600), "this will take roughly 10 more minutes") != NULL);
    CU_ASSERT_STRING_EQUAL(news(&f, 100, 100, 520), "");
    /* The spread turns out wider, and later the machine faster. */
    CU_ASSERT(strstr(news(&f, 120, 120, 7200), "now needs roughly 2 more hours") != NULL);
    CU_ASSERT_STRING_EQUAL(news(&f, 130, 7000, 320), "");
    CU_ASSERT(strstr(news(&f, 240, 6000, 1000), "40 more seconds") != NULL);
}

TEST(engine, a_short_run_says_nothing_and_a_long_first_vortex_gets_an_estimate)
{
    forecast f = {0};
    CU_ASSERT_STRING_EQUAL(news(&f, 5, 5, 10), "");
    CU_ASSERT_STRING_EQUAL(news(&f, 5, 0, 1.2e12), "");
    CU_ASSERT(strstr(news(&f, 11, 0, 1.2e12), "10 more minutes, by an estimate") != NULL);
}
