/* The time for one moving vortex, against the plain solver. */
#include "models/moving/moving.h"
#include "timing.h"

typedef struct {
    const char *name;
    line_setting setting;
    potential_shape shape;
    double drive, length;
    backend_choice choice;
    size_t vortex;
} motion_trial;

/* For each node and step. */
static double nanoseconds_for(const motion_trial *t)
{
    enum { NODE_STEPS = 6000000 };
    line_query q = {t->length,
                    130,
                    t->shape,
                    NUCLEAR,
                    {t->shape == SHAPE_PAPER ? 0.3 : 0.25, 0.2},
                    .motion = {DRIFTING, 0.1, t->drive, .scale = t->drive}};
    moving_model.aim(&t->setting, &q,
                     (vortex_draw){23 + 17.0 * (double)t->vortex, 11 + 29.0 * (double)t->vortex, 1, t->vortex});
    moving_choose_times(&t->setting, &q, NAN);
    double nodes = moving_elements(&t->setting, &q);
    q.motion.settle = q.motion.span = fmax(NODE_STEPS / nodes, 4000) * q.motion.step / 2;
    moving_choose_times(&t->setting, &q, NAN);
    backend *core = NULL;
    moving_record record;
    must(t->choice.kind == BACKEND_REFERENCE ? moving_model.open_reference(&core)
                                             : moving_model.open_cpu(&t->choice, &core));
    double start = thread_seconds();
    must(core->count(core, &(batch){&t->setting, &q, &record, 1}, NULL));
    double seconds = thread_seconds() - start;
    backend_close(core);
    /* A vortex that repins skips steps, and would look fast. */
    return record.values[STILL_MOVING] > 0
               ? 1e9 * seconds / (nodes * (q.motion.settle + q.motion.span) / q.motion.step)
               : NAN;
}

static void run_trial(const void *context)
{
    nanoseconds_for(context);
}

void bench_moving(void)
{
    enum { VORTICES = 4, SOLVERS = 3 };
    static const backend_choice solvers[SOLVERS] = {
        {BACKEND_REFERENCE}, {BACKEND_CPU, ISA_PORTABLE}, {BACKEND_CPU}};
    static motion_trial trials[] = {{"bcc, sharp wall", {LATTICE_BCC}, SHAPE_PAPER, 1, 250},
                                    {"bcc, sharp wall", {LATTICE_BCC}, SHAPE_PAPER, 1, 1000},
                                    {"bcc, sharp wall", {LATTICE_BCC}, SHAPE_PAPER, 1, 10000},
                                    {"bcc, Gaussian", {LATTICE_BCC}, SHAPE_GAUSSIAN, 0.3, 250},
                                    {"random, Gaussian", {LATTICE_RANDOM}, SHAPE_GAUSSIAN, 0.3, 250},
                                    {"random, sharp wall", {LATTICE_RANDOM}, SHAPE_PAPER, 1.5, 250},
                                    {"jitter 0.1, Gaussian", {LATTICE_BCC, 0, 0.1}, SHAPE_GAUSSIAN, 0.3, 250},
                                    {"grains of 50, sharp wall", {LATTICE_BCC, 50}, SHAPE_PAPER, 1, 250}};
    printf("\nOne moving vortex: ns for each node and step, on one thread; the mean of %d vortices in "
           "turns\n%6s %7s %9s %7s %8s %6s\n",
           VORTICES, "L", "plain", "portable", "best", "x plain", "MB");
    for (motion_trial *t = trials; t < trials + COUNT_OF(trials); t++) {
        double times[SOLVERS] = {0};
        t->setting.element = 1;
        for (size_t turn = 0; turn < VORTICES * SOLVERS; turn++) {
            t->vortex = turn / SOLVERS;
            t->choice = solvers[turn % SOLVERS];
            times[turn % SOLVERS] += nanoseconds_for(t) / VORTICES;
        }
        printf("%6g %7.1f %9.2f %7.2f %8.1f %6.1f  %s\n", t->length, times[0], times[1], times[2],
               times[0] / times[2], peak_megabytes(run_trial, t), t->name);
    }
}
