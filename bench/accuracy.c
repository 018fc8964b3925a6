/* The time to a given accuracy. */
#include "average/average.h"
#include "lattice/fourier.h"
#include "physics/published.h"
#include "timing.h"

#define TOLERANCE 0.02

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

static double run_timed(averager *all)
{
    engine e = {{BACKEND_CPU, .threads = available_cores()}, backend_open};
    double start = clock_seconds();
    must(averager_run(all, &e));
    engine_close(&e);
    return clock_seconds() - start;
}

/* What the host does for each orientation, whatever counts it. */
static void time_host(double length, double radius)
{
    enum { DRAWS = 6400 };
    const scene *s = &default_scene;
    sampler source;
    must(sampler_start(&source, SAMPLING_STRATIFIED, s, length, 1));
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
    averager all = {{default_scene, SAMPLING_STRATIFIED, 1, 1, .orientations = 3200}};
    must(averager_add(&all, 1000, 0.504, NUCLEAR));
    must(averager_add(&all, 1000, 0.504, INTERSTITIAL));
    run_timed(&all);
    printf("\nOrientations that uniform sampling needs for each of ours, at L = 1000, r_c = 0.504\n");
    for (regime pinning = 0; pinning < REGIMES; pinning++) {
        series s = averager_series(&all, all.geometries.items, pinning, F_TILDE);
        printf("%s: %.2f\n", regime_name(pinning),
               relative_variance(&s) / ((double)s.count * pow(series_error(&s) / series_mean(&s), 2)));
    }
    averager_free(&all);
}

void bench_table(void)
{
    averager all = {{default_scene, SAMPLING_STRATIFIED, 1, 1, TOLERANCE}};
    for (const published_force *p = published_forces; p < published_forces + PUBLISHED_FORCES; p++)
        must(averager_add(&all, p->length, published_pairing_of(p->beta, p->zone)->radius,
                          p->delta_n_per_length < 0 ? NUCLEAR : INTERSTITIAL));
    double ours = run_timed(&all), plain = 0, orientations = 0, plain_orientations = 0;
    for (const geometry *g = all.geometries.items; g < all.geometries.items + all.geometries.count; g++) {
        series s = averager_series(&all, g, g->watched[NUCLEAR] ? NUCLEAR : INTERSTITIAL, F_TILDE);
        trial t = cpu_trial(METHOD_SWEEP, g->length, g->radius,
                            orientations_for(&default_scene, g->length, g->radius, 0.2));
        t.skips[g->watched[NUCLEAR] ? MINIMUM : MAXIMUM] = true;
        double seconds = 0, needed = relative_variance(&s) / (TOLERANCE * TOLERANCE);
        time_trials(&t, 1, &seconds);
        plain += needed * seconds / available_cores();
        plain_orientations += needed;
        orientations += (double)s.count;
    }
    printf("\nThe paper's 50 rows to 2%%, on %d cores\nours: %.0f s, %.0f orientations\n"
           "uniform sampling with the row sweep, a row at a time (from a sample of orientations): %.0f s, %.0f "
           "orientations\nratio: %.1f\n",
           available_cores(), ours, orientations, plain, plain_orientations, plain / ours);
    averager_free(&all);
}
