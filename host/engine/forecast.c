#include "engine/forecast.h"

#include "base/text.h"

#include <math.h>

/* The speed is trusted after so many seconds. Until then, and until something is finished, nothing is said; but
 * after the second time the models' own costs stand in for it. */
#define SECONDS_TO_MEASURE 3
#define SECONDS_TO_GUESS 10

#define SECONDS_WORTH_TELLING 20

/* An estimate is revised once it is wrong by this factor, and at most so often as the run doubles its length.
 */
#define FACTOR_WORTH_TELLING 1.5

bool forecast_revise(forecast *f, double cost_done, double cost_left, int threads, char *note, size_t size)
{
    if (f->spent < fmax(cost_done > 0 ? SECONDS_TO_MEASURE : SECONDS_TO_GUESS, 2 * f->told_at))
        return false;
    double left = cost_done > 0 ? f->spent * cost_left / cost_done : 1e-9 * cost_left / threads,
           said = fmax(f->told_end - f->spent, 0);
    if (fabs(left - said) < SECONDS_WORTH_TELLING || fmax(left, said) < FACTOR_WORTH_TELLING * fmin(left, said))
        return false;
    double unit = left < 100 ? 1 : left < 6000 ? 60 : 3600;
    format_into(note, size, "%s roughly %.0f more %s, by %s",
                f->told_at > 0 ? "it now needs" : "this will take", unit > 1 ? left / unit : 5 * ceil(left / 5),
                unit == 1    ? "seconds"
                : unit == 60 ? "minutes"
                             : "hours",
                cost_done > 0 ? "its speed and spread so far" : "an estimate");
    f->told_at = f->spent, f->told_end = f->spent + left;
    return true;
}
