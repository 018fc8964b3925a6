/* The time for one flexible vortex. */
#include "models/flexible/flexible.h"
#include "average/sampler.h"
#include "timing.h"

typedef struct {
    const char *name;
    backend_choice choice;
    double length, element;
    size_t first, count; /* of the vortices */
} line_trial;

static double seconds_for(const line_trial *t)
{
    const line_setting setting = {LATTICE_BCC, 0, 0, 8, t->element, 1.01};
    engine e = {t->choice, backend_open};
    sampler uniform;
    e.choice.threads = 1;
    must(sampler_start(&uniform, (sampling_rule){SAMPLING_UNIFORM, 1}, t->length));
    must(sampler_extend(&uniform, t->first + t->count, 1));
    double start = clock_seconds();
    for (size_t i = t->first; i < t->first + t->count; i++) {
        line_query q = {t->length, 130, SHAPE_PAPER, NUCLEAR, {0.3, 0.2}};
        flexible_model.aim(&setting, &q,
                           (vortex_draw){uniform.draws.items[i].theta, uniform.draws.items[i].phi, 1, i});
        must(engine_count(&e, &flexible_model, &(batch){&setting, &q, &(line_record){0}, 1}));
    }
    double seconds = clock_seconds() - start;
    engine_close(&e);
    sampler_free(&uniform);
    return seconds / (double)t->count;
}

static void run_trial(const void *context)
{
    seconds_for(context);
}

void bench_flexible(void)
{
    enum { VORTICES = 16 };
    line_trial trials[] = {{"plain solver, elements of 0.5", {BACKEND_REFERENCE}, 1000, 0.5},
                           {"plain solver", {BACKEND_REFERENCE}, 1000, 1},
                           {"tuned, elements of 0.5", {BACKEND_CPU}, 1000, 0.5},
                           {"tuned", {BACKEND_CPU}, 1000, 1},
                           {"tuned", {BACKEND_CPU}, 100, 1},
                           {"tuned", {BACKEND_CPU}, 10000, 1}};
    double seconds[COUNT_OF(trials)] = {0};
    for (size_t turn = 0; turn < VORTICES; turn++) {
        for (size_t i = 0; i < COUNT_OF(trials); i++) {
            trials[i].first = turn;
            trials[i].count = 1;
            seconds[i] += seconds_for(&trials[i]) / VORTICES;
        }
    }
    printf("\nOne flexible vortex: the paper's potential, stiffness 130, one thread, %d vortices in turns\n%6s "
           "%9s %9s %6s\n",
           VORTICES, "L", "ms", "x plain", "MB");
    for (size_t i = 0; i < COUNT_OF(trials); i++)
        printf("%6g %9.1f %9.1f %6.1f  %s\n", trials[i].length, 1e3 * seconds[i],
               seconds[0] / seconds[i] * trials[i].length / 1000, peak_megabytes(run_trial, &trials[i]),
               trials[i].name);
}
