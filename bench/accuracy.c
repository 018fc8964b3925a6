/* What an average costs beside the counting. */
#include "average/averager.h"
#include "models/rigid/area_mean.h"
#include "timing.h"

/* f~'s variance over the sphere, relative to its mean squared, from the weighted sample. Uniform sampling needs
 * this many orientations over the tolerance squared. */
static double relative_variance(const series *s)
{
    double *weights = malloc(s->count * sizeof *weights), mean = series_mean(s), variance = 0;
    if (!weights)
        abort();
    series_weights(s, weights);
    for (size_t i = 0; i < s->count; i++)
        variance += weights[i] * pow(series_value(s, i) / mean - 1, 2);
    free(weights);
    return variance;
}

/* What the host does for each orientation, whatever counts it. */
static void time_host(double length, double radius)
{
    enum { DRAWS = 6400 };
    const scene *s = &default_scene;
    sampler source;
    must(sampler_start(&source, (sampling_rule){SAMPLING_STRATIFIED, 1}, length));
    double start = clock_seconds(), sum = 0;
    must(sampler_extend(&source, DRAWS, 1));
    double chosen = clock_seconds();
    for (const draw *d = source.draws.items; d < source.draws.items + DRAWS; d++)
        sum += area_mean(s->lattice, d->theta, d->phi, length, radius, s->step, scene_points(s));
    printf("L = %g, r_c = %g: %.3f ms to choose an orientation, %.3f ms for its mean (%.1f on average)\n",
           length, radius, 1e3 * (chosen - start) / DRAWS, 1e3 * (clock_seconds() - chosen) / DRAWS,
           sum / DRAWS);
    sampler_free(&source);
}

void bench_host(void)
{
    printf("\nThe host's part, on one thread\n");
    time_host(1000, 0.504);
    time_host(5000, 8.08);
}

void bench_sampling(void)
{
    averager all = {&rigid_model, &default_scene, {{SAMPLING_STRATIFIED, 1}, 1, .orientations = 3200}};
    engine e = {{BACKEND_CPU, .threads = available_cores()}, backend_open};
    for (regime pinning = 0; pinning < REGIMES; pinning++) {
        const query q = query_for_average(&default_scene, 1000, 0.504, pinning);
        must(averager_add(&all, &q, q.length));
    }
    must(averager_run(&all, &e));
    printf("\nOrientations that uniform sampling needs for each of ours, at L = 1000, r_c = 0.504\n");
    for (regime pinning = 0; pinning < REGIMES; pinning++) {
        series s = averager_series(&all, pinning, F_TILDE);
        printf("%s: %.2f\n", regime_name(pinning),
               relative_variance(&s) / ((double)s.count * pow(series_error(&s) / series_mean(&s), 2)));
    }
    averager_free(&all);
    engine_close(&e);
}
