#include "timing.h"

#include "average/sampler.h"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

const scene default_scene = {16, 0.005, 0.5, LATTICE_BCC};

enum { MOST_TRIALS = 9, TURNS = 4, MOST_ORIENTATIONS = 4096 };

void must(mesopin_status status)
{
    if (status) {
        fprintf(stderr, "benchmark: %s\n", mesopin_last_error());
        exit(EXIT_FAILURE);
    }
}

trial cpu_trial(method_kind method, double length, double radius, size_t orientations)
{
    return (trial){{BACKEND_CPU, .method = method, .threads = 1}, default_scene, length, radius, orientations};
}

static double time_part(engine *e, const trial *t, const draw *draws, size_t count)
{
    static query queries[MOST_ORIENTATIONS];
    static count_record records[MOST_ORIENTATIONS];
    bool by_areas = t->choice.kind != BACKEND_REFERENCE && t->choice.method != METHOD_SWEEP &&
                    mean_comes_from_areas(&t->setting, t->length, t->radius);
    for (size_t i = 0; i < count; i++)
        queries[i] = (query){t->length,
                             t->radius,
                             draws[i].theta,
                             draws[i].phi,
                             0,
                             by_areas,
                             {t->skips[MAXIMUM], t->skips[MINIMUM]}};
    double start = clock_seconds();
    must(engine_count(e, &rigid_model, &(batch){&t->setting, queries, records, count}));
    return clock_seconds() - start;
}

void time_trials(const trial *trials, size_t count, double *seconds)
{
    engine engines[MOST_TRIALS];
    sampler uniform;
    must(sampler_start(&uniform, (sampling_rule){SAMPLING_UNIFORM, 1}, 1));
    must(sampler_extend(&uniform, MOST_ORIENTATIONS, 1));
    for (size_t i = 0; i < count; i++) {
        engines[i] = (engine){trials[i].choice, backend_open};
        must(engine_open_backend(&engines[i], &rigid_model));
        /* An average has hundreds of orientations, so the first one's allocations are left out. */
        if (trials[i].orientations > TURNS)
            time_part(&engines[i], &trials[i], uniform.draws.items, 1);
        seconds[i] = 0;
    }
    for (size_t turn = 0; turn < TURNS; turn++) {
        for (size_t i = 0; i < count; i++) {
            size_t all = trials[i].orientations, first = all * turn / TURNS, end = all * (turn + 1) / TURNS;
            seconds[i] +=
                time_part(&engines[i], &trials[i], uniform.draws.items + first, end - first) / (double)all;
        }
    }
    for (size_t i = 0; i < count; i++)
        engine_close(&engines[i]);
    sampler_free(&uniform);
}

double chord_ends(const scene *s, double length, double radius)
{
    return (scene_points(s) + 1) / 2.0 * s->window * 4 * SITE_DENSITY * length * radius;
}

size_t orientations_for(const scene *s, double length, double radius, double seconds)
{
    double each = 2e-9 * (chord_ends(s, length, radius) + pow(scene_points(s), 2) / 4);
    return (size_t)fmin(fmax(seconds / each, 2), 1000);
}

double peak_megabytes(void (*work)(const void *context), const void *context)
{
    struct rusage usage = {0};
    pid_t child = fork();
    if (child == 0) {
        work(context);
        _exit(EXIT_SUCCESS);
    }
    wait4(child, NULL, 0, &usage);
    return (double)usage.ru_maxrss / 1024;
}
