/* The time for one orientation. */
#include "base/array.h"
#include "base/text.h"
#include "timing.h"

#define HEADLINE_LENGTH 1000
#define HEADLINE_RADIUS 0.504

/* One orientation, which is checked against ours. SciPy's time hardly depends on which. */
static double time_scipy(const char *command)
{
    const query q = {HEADLINE_LENGTH, HEADLINE_RADIUS, 39.555, 151.962};
    char line[1024];
    format_into(line, sizeof line, "%s %g %g %g %g", command, q.length, q.radius, q.theta, q.phi);
    FILE *scipy = popen(line, "r");
    char *rest = scipy && fgets(line, sizeof line, scipy) ? line : NULL;
    if (!scipy || pclose(scipy) || !rest)
        must(fail(MESOPIN_UNAVAILABLE, "SciPy did not run"));
    double seconds = strtod(line, &rest), most = strtod(rest, &rest), clusters = strtod(rest, &rest);
    engine e = {{BACKEND_CPU, .threads = 1}, backend_open};
    count_record ours;
    must(engine_count(&e, &rigid_model, &(batch){&default_scene, &q, &ours, 1}));
    engine_close(&e);
    if (most != ours.max.count || clusters != ours.max.clusters)
        must(
            fail(MESOPIN_DEVICE_ERROR, "SciPy has %g clusters at %g, which is not our result", clusters, most));
    return seconds;
}

void bench_scipy(const char *command)
{
    static const char *const names[] = {"portable, row sweep", "avx2, row sweep", "avx2, as in averages",
                                        "avx2, as in averages, nuclear regime alone"};
    trial trials[COUNT_OF(names)];
    double before[COUNT_OF(names)], after[COUNT_OF(names)];
    size_t count = has_avx2() ? COUNT_OF(names) : 1;
    for (size_t i = 0; i < count; i++) {
        trials[i] =
            cpu_trial(i < 2 ? METHOD_SWEEP : METHOD_AUTO, HEADLINE_LENGTH, HEADLINE_RADIUS, i ? 200 : 24);
        trials[i].choice.isa = i ? ISA_AVX2 : ISA_PORTABLE;
        trials[i].skips[MINIMUM] = i == 3;
    }
    printf("\nAgainst SciPy: L = %d, r_c = %g, default grid, one thread\n", HEADLINE_LENGTH, HEADLINE_RADIUS);
    time_trials(trials, count, before);
    double scipy = command ? time_scipy(command) : NAN;
    time_trials(trials, count, after);
    printf("%12s %10s\n%12.0f %10d  SciPy\n", "ms", "x SciPy", 1e3 * scipy, 1);
    for (size_t i = 0; i < count; i++)
        printf("%12.3f %10.0f  %s\n", 500 * (before[i] + after[i]), 2 * scipy / (before[i] + after[i]),
               names[i]);
}

/* Nanoseconds for row[index[i]]++, with both arrays in the first-level cache. */
static double bare_increment(void)
{
    enum { ROW = 3201, INDICES = 2048, REPEATS = 40000 };
    static int row[ROW], indices[INDICES];
    for (u32 i = 0, state = 1; i < INDICES; i++)
        indices[i] = (int)((state = state * 1664525 + 1013904223) >> 8) % ROW;
    double start = clock_seconds();
    for (int repeat = 0; repeat < REPEATS; repeat++) {
#pragma GCC unroll 16
        for (int i = 0; i < INDICES; i++)
            row[indices[i]]++;
        __asm__ volatile("" : : "r"(row) : "memory");
    }
    return 1e9 * (clock_seconds() - start) / INDICES / REPEATS;
}

void bench_chords(void)
{
    static const double lengths[] = {100, 1000, 5000}, radii[] = {0.204, 0.504, 2.514, 8.08};
    printf("\nThe row sweep against its limit, and averages' method against the row sweep: one thread\n"
           "%6s %6s %9s %8s %8s %7s %9s %8s\n",
           "L", "r_c", "sweep ms", "ns/end", "bare ns", "x bare", "auto ms", "x sweep");
    for (size_t i = 0; i < COUNT_OF(lengths) * COUNT_OF(radii); i++) {
        double length = lengths[i / COUNT_OF(radii)], radius = radii[i % COUNT_OF(radii)], seconds[2];
        size_t count = orientations_for(&default_scene, length, radius, 1);
        const trial pair[] = {cpu_trial(METHOD_SWEEP, length, radius, count),
                              cpu_trial(METHOD_AUTO, length, radius, count < 24 ? 24 : count)};
        double bare = bare_increment();
        time_trials(pair, 2, seconds);
        bare = (bare + bare_increment()) / 2;
        double each = 1e9 * seconds[0] / chord_ends(&default_scene, length, radius);
        printf("%6g %6g %9.1f %8.2f %8.2f %7.2f %9.1f %8.2f\n", length, radius, 1e3 * seconds[0], each, bare,
               each / bare, 1e3 * seconds[1], seconds[0] / seconds[1]);
    }
}

static void run_trial(const void *context)
{
    time_trials(context, 1, &(double){0});
}

void bench_scaling(void)
{
    static const double cases[][2] = {{1000, 0.05},   {1000, 0.02},   {1000, 0.01},
                                      {1000, 0.0025}, {10000, 0.005}, {50000, 0.005}};
    const trial widest[] = {cpu_trial(METHOD_SWEEP, 5000, 8.08, 1), cpu_trial(METHOD_AUTO, 5000, 8.08, 4)};
    printf("\nPeak memory of the process at L = 5000, r_c = 8.08, one thread: %.0f MB for the row sweep, %.0f "
           "MB as in averages\n",
           peak_megabytes(run_trial, &widest[0]), peak_megabytes(run_trial, &widest[1]));
    printf("\nScaling at r_c = %g, one thread\n%6s %7s %9s %9s\n", HEADLINE_RADIUS, "L", "step", "sweep ms",
           "auto ms");
    double seconds[2];
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        trial pair[] = {cpu_trial(METHOD_SWEEP, cases[i][0], HEADLINE_RADIUS, 0),
                        cpu_trial(METHOD_AUTO, cases[i][0], HEADLINE_RADIUS, 0)};
        pair[0].setting.step = pair[1].setting.step = cases[i][1];
        pair[0].orientations = orientations_for(&pair[0].setting, cases[i][0], HEADLINE_RADIUS, 0.7);
        pair[1].orientations = pair[0].orientations < 12 ? 12 : pair[0].orientations;
        time_trials(pair, 2, seconds);
        printf("%6g %7g %9.2f %9.2f\n", cases[i][0], cases[i][1], 1e3 * seconds[0], 1e3 * seconds[1]);
    }
    trial longest[] = {cpu_trial(METHOD_SWEEP, 69726, 8.08, 1), cpu_trial(METHOD_AUTO, 69726, 8.08, 4)};
    longest[0].skips[MINIMUM] = longest[1].skips[MINIMUM] = true;
    time_trials(longest, 2, seconds);
    printf("L = 69726, r_c = 8.08, nuclear: %.1f s by the row sweep, %.1f s as in averages\n", seconds[0],
           seconds[1]);
    for (int threads = 2; threads <= available_cores(); threads *= 2) {
        trial pair[2];
        pair[0] = pair[1] = cpu_trial(METHOD_AUTO, HEADLINE_LENGTH, HEADLINE_RADIUS, 2000);
        pair[1].choice.threads = threads;
        time_trials(pair, 2, seconds);
        printf("%d threads: %.2f times one\n", threads, seconds[0] / seconds[1]);
    }
}
