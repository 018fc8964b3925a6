#include "average/control.h"

enum { FEWEST_FOR_A_SLOPE = 16 };

/* Below the first, the gain is not worth a round. The second keeps a lucky fit from being trusted too far. */
#define LEAST_RATIO 1.5
#define MOST_RATIO 16

controlled_mean control(const series *costly, const series *cheap)
{
    series shared = *cheap;
    shared.count = costly->count;
    double n = (double)costly->count, all = (double)cheap->count, x_mean = series_mean(&shared),
           y_mean = series_mean(costly);
    double xx = series_covariance(&shared, &shared) * n * (n - 1),
           xy = series_covariance(&shared, costly) * n * (n - 1);
    const controlled_mean plain = {y_mean, series_covariance(costly, costly) * n, 0};
    if (costly->count < FEWEST_FOR_A_SLOPE)
        return plain;
    /* The draws beyond the expensive ones are independent of them. Each expensive draw is corrected by the
     * slope of all the others, which is independent of it too, so the correction has a mean of exactly 0. */
    double beyond = all > n ? (series_mean(cheap) * all - x_mean * n) / (all - n) : x_mean, correction = 0,
           squares = 0;
    for (size_t i = 0; i < costly->count; i++) {
        double x = series_value(cheap, i) - x_mean, y = series_value(costly, i) - y_mean,
               others = xx - x * x * n / (n - 1);
        double slope = others > 1e-9 * xx ? (xy - x * y * n / (n - 1)) / others : 0;
        correction += slope * (x + x_mean - beyond) / n;
        squares += (y - slope * x) * (y - slope * x);
    }
    double slope = xx > 0 ? xy / xx : 0;
    return (controlled_mean){y_mean - correction * (all - n) / all, squares / (n - 1),
                             slope * slope * series_covariance(cheap, cheap) * all};
}

double cheap_draws_for_each(controlled_mean found, double costly_over_cheap_cost)
{
    double ratio = sqrt(found.explained / found.unexplained * costly_over_cheap_cost);
    return ratio >= LEAST_RATIO ? fmin(ratio, MOST_RATIO) : 1;
}
