/* The moving vortex's solver, against exact cases. */
#include "models/moving/problem.h"
#include "moving/line.h"
#include "support/check.h"

#include <complex.h>

typedef struct {
    job j;
    i32 *arena, signals[SIGNALS];
    line_memory m;
    line_state state;
} posed_line;

static const line_setting crystal = {LATTICE_BCC, 0, 0, 8, 1, 1.02};

static void take_steps(posed_line *p, int count)
{
    for (p->state.on.steps_left = count; p->state.on.steps_left > 0;)
        move_line(p->m, &p->state, count, &(line_survey){{0}});
}

static phasor *node_of(posed_line *p, int strip_index, int row)
{
    return &take_strip(p->m, strip_index)->at[row];
}

static double complex place_of(posed_line *p, int node)
{
    node %= p->m.count * ROWS;
    const phasor *at = node_of(p, node / ROWS, node % ROWS);
    return (double)(p->state.origin.x + at->x[node / ROWS % WIDTH]) +
           (double)(p->state.origin.y + at->y[node / ROWS % WIDTH]) * I;
}

/* A line without a drive, bent into a helix of so many turns. */
static void start_helix(posed_line *p, const line_query *q, bool has_nuclei, int turns, double radius)
{
    size_t bytes = 0;
    moving_pose(&crystal, q, 0, &p->j, &bytes);
    p->j.lattice.corners *= has_nuclei;
    p->j.load_per_drive = 0;
    REQUIRE((p->arena = aligned_alloc(64, bytes)));
    p->m = line_memory_of(&p->j, p->arena, p->j.table, p->signals);
    p->state = line_start(&p->j);
    take_steps(p, 1);
    for (int i = 0; i < p->m.count * NODES; i++) {
        int own = i / NODES, node = (own * ROWS + i % NODES) % (p->m.count * ROWS);
        double complex at = radius * cexp(2 * M_PI * I * turns * node / (p->m.count * ROWS));
        node_of(p, own, i % NODES)->x[own % WIDTH] = (float)creal(at);
        node_of(p, own, i % NODES)->y[own % WIDTH] = (float)cimag(at);
    }
    p->state.is_stale = true;
}

TEST(moving, a_kelvin_wave_has_its_complex_rate)
{
    const double drags[] = {0.01, 0.3, 5}, k = 2 * M_PI * 3 / 192;
    for (size_t i = 0; i < COUNT_OF(drags); i++) {
        static posed_line p;
        start_helix(&p,
                    &(line_query){192,
                                  130,
                                  SHAPE_GAUSSIAN,
                                  NUCLEAR,
                                  {0.25},
                                  .motion = {DRIFTING, drags[i], 1, 0.01, .span = 1, 1}},
                    false, 3, 0.5);
        take_steps(&p, 20);
        double complex before = place_of(&p, 17) - place_of(&p, 49);
        take_steps(&p, 100);
        double complex rate = clog((place_of(&p, 17) - place_of(&p, 49)) / before),
                       exact = -130 * k * k / (drags[i] - I);
        CHECK_RELATIVE(creal(rate), creal(exact), 0.02);
        CHECK_RELATIVE(cimag(rate), cimag(exact), 0.02);
        free(p.arena);
    }
}

/* Of the tension, and of the Gaussian nuclei from the definition of the crystal. */
static double energy_of(posed_line *p, const line_query *q, double *of_nuclei)
{
    axes a = axes_of(q->theta, q->phi);
    double energy = *of_nuclei = 0;
    for (int node = 0; node < 64; node++)
        energy += q->stiffness / 2 * pow(cabs(place_of(p, node + 1) - place_of(p, node)), 2);
    for (int cell = 0; cell < 81 * 81 * 81; cell++) {
        const int at[3] = {cell % 81 - 40, cell / 81 % 81 - 40, cell / (81 * 81) - 40};
        double complex site = 0;
        double height = 32;
        for (int axis = 0; axis < 3; axis++) {
            site += (at[axis] - 2 * q->start[axis]) * (a.lambda[axis] + a.kappa[axis] * I);
            height += (at[axis] - 2 * q->start[axis]) * a.along[axis];
        }
        if ((at[0] - at[1]) % 2 || (at[0] - at[2]) % 2 || height < 0 || height >= 64)
            continue;
        double complex below = place_of(p, (int)height),
                       line = below + (height - floor(height)) * (place_of(p, (int)height + 1) - below);
        *of_nuclei -= exp(-pow(cabs(line - site) / q->sizes[0], 2) / 2);
    }
    return energy + *of_nuclei;
}

TEST(moving, without_drag_or_drive_the_energy_is_conserved)
{
    static posed_line p;
    const line_query q = {64,
                          20,
                          SHAPE_GAUSSIAN,
                          NUCLEAR,
                          {0.3},
                          40,
                          152,
                          0,
                          {0.1, 0.2, 0.3},
                          .motion = {DRIFTING, 0, 1, 0.001, .span = 1, 1}};
    start_helix(&p, &q, true, 1, 0.6);
    double first = 0, later = 0, exchanged = 0, worst = 0, energy = energy_of(&p, &q, &first);
    for (int i = 0; i < 8; i++) {
        take_steps(&p, 2500);
        worst = fmax(worst, fabs(energy_of(&p, &q, &later) - energy));
        exchanged = fmax(exchanged, fabs(later - first));
    }
    CU_ASSERT(exchanged > 1);
    CHECK_NEAR(worst, 0, 0.02 * exchanged);
    free(p.arena);
}

TEST(moving, the_drives_power_is_the_drags)
{
    static posed_line p;
    const double drag = 0.1, step = 0.004;
    start_helix(
        &p,
        &(line_query){
            64, 20, SHAPE_GAUSSIAN, NUCLEAR, {0.2}, 40, 152, .motion = {DRIFTING, drag, 1, step, .span = 1, 1}},
        true, 0, 0);
    p.j.load_per_drive = 1 / 20.0F;
    take_steps(&p, 20000);
    double supplied = 0, lost = 0;
    double complex before[64];
    for (int i = 0; i < 40000; i++, take_steps(&p, 1)) {
        for (int node = 0; node < 64; node++) {
            double complex way = i ? place_of(&p, node) - before[node] : 0;
            supplied += creal(way);
            lost += drag * creal(way * conj(way)) / step;
            before[node] = place_of(&p, node);
        }
    }
    CU_ASSERT(supplied > 1.1 * 64 * 160 * friction_of_drag(drag));
    CHECK_RELATIVE(lost, supplied, 0.02);
    free(p.arena);
}

TEST(moving, a_free_vortex_has_the_friction_of_its_drag)
{
    job_solver *solvers[] = {move_plainly, move_portably, has_avx2() ? move_by_avx2 : move_portably};
    for (int i = 0; i < 9; i++) {
        static job j;
        double drag = (const double[]){0.01, 1, 30}[i / 3];
        line_query q = {100,
                        i % 2 ? 1e6 : 3,
                        SHAPE_GAUSSIAN,
                        NUCLEAR,
                        {0.25},
                        10,
                        20,
                        70,
                        .motion = {DRIFTING, drag, 2, 0.01, 0, 0.64, 1.28, 2}};
        size_t bytes = 0;
        outcome o;
        moving_record r;
        moving_pose(&crystal, &q, 0, &j, &bytes);
        j.lattice.corners = 0;
        i32 *arena = aligned_alloc(64, bytes);
        REQUIRE(arena && solvers[i % 3](&j, arena, &o, NULL));
        moving_solver.record_of(&q, &j, &o, &r);
        CHECK_RELATIVE(r.values[FRICTION], drag / (1 + drag * drag), 0.002);
        CHECK_RELATIVE(r.values[TRANSPORT], 1 / (1 + drag * drag), 0.002);
        free(arena);
    }
}

TEST(moving, a_line_without_its_stabiliser_is_found_unstable)
{
    for (int is_bare = 0; is_bare < 2; is_bare++) {
        static job j;
        /* A thick wall needs no stabiliser, so its coefficients are the bare ones. */
        line_query q = {64,          130, SHAPE_PAPER, NUCLEAR,
                        {0.3, 0.02}, 40,  152,         .motion = {DRIFTING, 0.1, 1, 0.01, 0, 0.64, 1.28, 1}};
        size_t bytes = 0;
        outcome o;
        q.sizes[1] = 2;
        moving_pose(&crystal, &q, 0, &j, &bytes);
        const step_coefficients bare = j.coefficients[TRUE_DRAG];
        q.sizes[1] = 0.02, bytes = 0;
        moving_pose(&crystal, &q, 0, &j, &bytes);
        REQUIRE(bare.stabiliser == 0 && j.coefficients[TRUE_DRAG].stabiliser > 0);
        j.coefficients[TRUE_DRAG] = is_bare ? bare : j.coefficients[TRUE_DRAG];
        i32 *arena = aligned_alloc(64, bytes);
        REQUIRE(arena && move_portably(&j, arena, &o, NULL));
        CHECK_EQUAL(o.found.is_unstable, is_bare);
        free(arena);
    }
}
