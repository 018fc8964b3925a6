/* The solver's parts, against their definitions. */
#include "flexible/ramp.h"
#include "models/flexible/problem.h"
#include "support/cases.h"
#include "support/check.h"

typedef struct {
    job j;
    i32 *arena;
    line_memory m;
} posed_line;

static void pose(const line_setting *s, const line_query *q, posed_line *p)
{
    size_t size = 0;
    flexible_pose(s, q, 400, &p->j, &size);
    REQUIRE((p->arena = aligned_alloc(64, size)));
    p->m = line_memory_of(&p->j, p->arena);
}

/* The sites of a crystal within `reach` of a line, from the definition. */
static int crystal_sites_near(const job *j, const line_query *q, lattice_kind kind, const pair *u, double reach)
{
    int count = 0;
    axes view = axes_of(q->theta, q->phi);
    for (int a = -24; a <= 24; a++) {
        for (int b = -24; b <= 24; b++) {
            for (int c = -24; c <= 24; c++) {
                triple seen = {0};
                for (int axis = 0; axis < 3; axis++)
                    seen = triple_moved(seen, triple_of(view.lambda[axis], view.kappa[axis], view.along[axis]),
                                        ((const int[]){a, b, c}[axis] - 2 * q->start[axis]) *
                                            lattice_of(kind)->spacing);
                double place = (seen.z + j->length / 2) / j->element;
                if ((kind == LATTICE_BCC ? (a - b) % 2 == 0 && (a - c) % 2 == 0 : (a + b + c) % 2 == 0) &&
                    place >= 0 && place < ELEMENTS)
                    count +=
                        pair_square(pair_minus(line_at(u, place), pair_of(seen.x, seen.y))) <= reach * reach;
            }
        }
    }
    return count;
}

TEST(flexible, a_bent_segment_lists_the_sites_of_the_definition)
{
    u64 state = 8;
    for (unsigned seed = 0; seed < 40; seed++) {
        query angles = random_case(seed).queries[0];
        line_query q = {16,
                        10,
                        SHAPE_GAUSSIAN,
                        NUCLEAR,
                        {0.1 + next_random(&state)},
                        angles.theta,
                        angles.phi,
                        0,
                        {next_random(&state), next_random(&state)}};
        lattice_kind kind = seed % 2 ? LATTICE_FCC : LATTICE_BCC;
        posed_line p;
        pose(&(line_setting){kind, 0, 0, 8, 1, 1.01}, &q, &p);
        pair u[NODES], tilt = {2 * next_random(&state) - 1, next_random(&state)};
        for (int i = 0; i < NODES; i++)
            u[i] = pair_moved(pair_of(next_random(&state), next_random(&state)), tilt, i);
        CHECK_EQUAL(list_sites(&p.j, 0, u, p.m.sites),
                    crystal_sites_near(&p.j, &q, kind, u, p.j.potential.outer + p.j.skin));
        free(p.arena);
    }
}

TEST(flexible, disordered_lattices_keep_the_density_and_their_sites)
{
    static const line_setting settings[] = {{LATTICE_RANDOM, 0, 0, 8, 1, 1.01},
                                            {LATTICE_BCC, 3.3, 0, 8, 1, 1.01},
                                            {LATTICE_BCC, 0, 0.4, 8, 1, 1.01},
                                            {LATTICE_RANDOM, 0, 0.2, 8, 1, 1.01}};
    const pair straight[NODES] = {{0, 0}}, tilted[NODES] = {{-2, 1},  {-1.5, 1}, {-1, 1},  {-0.5, 0}, {0, 0},
                                                            {0.5, 0}, {1, 1},    {1.5, 2}, {2, 2}};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        posed_line p;
        pose(&settings[i], &(line_query){4000, 10, SHAPE_GAUSSIAN, NUCLEAR, {0.8}, 33, 21, 0, {0}, 4}, &p);
        double all = 0, on_axis[2] = {0, 0};
        for (i32 index = 0; index < p.j.segments; index++) {
            for (int way = 0; way < 2; way++) {
                i32 count = list_sites(&p.j, index, way ? tilted : straight, p.m.sites);
                all += count / 2.0;
                for (const listed_site *s = p.m.sites; s < p.m.sites + count; s++)
                    on_axis[way] += hypot(s->x, s->y) < 1 ? s->x + s->place : 0;
            }
        }
        CHECK_RELATIVE(all, line_listed_sites(&p.j) * p.j.segments, 0.015);
        CHECK_RELATIVE(on_axis[1], on_axis[0], 1e-12);
        free(p.arena);
    }
}

TEST(flexible, jitter_has_the_moments_of_a_gaussian)
{
    enum { DRAWS = 200000 };
    double moments[5] = {0};
    for (u64 i = 0; i < DRAWS; i++)
        for (int power = 1; power < 5; power++)
            moments[power] +=
                pow(jitter_draw(philox_block(1, 0, i).word[0]) / sqrt(JITTER_DRAW_VARIANCE), power) / DRAWS;
    CHECK_NEAR(moments[1], 0, 0.01);
    CHECK_NEAR(moments[2], 1, 0.01);
    CHECK_NEAR(moments[4], 3, 0.15);
}

/* From the analytic potential and fresh lists. */
static double whole_energy(const posed_line *p, const line_query *q, double force)
{
    job whole = p->j;
    listed_site sites[400];
    double energy = 0, core = q->sizes[0], wall = q->sizes[1];
    whole.potential.inner = 0;
    for (i32 index = 0; index < whole.segments; index++) {
        const pair *u = p->m.segments[index].u;
        for (int i = 0; i < elements_in(&whole, index); i++)
            energy += q->stiffness / 2 * pair_square(pair_minus(u[i + 1], u[i])) / whole.element -
                      force * whole.element * (u[i].x * whole.push.x + u[i].y * whole.push.y);
        for (i32 k = list_sites(&whole, index, u, sites); k-- > 0;) {
            double r =
                sqrt(pair_square(pair_minus(line_at(u, sites[k].place), pair_of(sites[k].x, sites[k].y))));
            energy += q->pinning == NUCLEAR ? fmin(pow(fmax(r - core, 0) / wall, 2), 1) - 1
                                            : fmin(pow(fmax(core - r, 0) / wall, 2), 1);
        }
    }
    return energy;
}

TEST(flexible, the_energy_never_rises_and_no_step_jumps_a_wall)
{
    const line_query cases[] = {{80, 130, SHAPE_PAPER, NUCLEAR, {0.3, 0.2}, 40, 152, 20},
                                {77, 40, SHAPE_PAPER, INTERSTITIAL, {0.59, 0.09}, 71, 11, 200, {0.3}}};
    for (const line_query *q = cases; q < cases + COUNT_OF(cases); q++) {
        posed_line p;
        pose(&(line_setting){LATTICE_BCC, 0, 0, 8, 1, 1.01}, q, &p);
        double before = 0, worst_rise = 0, longest = 0, steps = 0;
        for (line_state state = line_start(&p.j); state.move != FINISH;) {
            line_state made = state;
            pair first = made.move == STEP ? p.m.segments->u[0] : pair_of(0, 0);
            line_round(p.m, &state);
            longest = made.move == STEP
                          ? fmax(longest, sqrt(pair_square(pair_minus(p.m.segments->u[0], first))))
                          : longest;
            if (state.move == STEP && state.scale < 0)
                continue;
            double energy = whole_energy(&p, q, made.force);
            worst_rise = made.move == STEP ? fmax(worst_rise, energy - before) : worst_rise;
            before = energy;
            steps++;
        }
        CU_ASSERT(steps > 300);
        CHECK_NEAR(worst_rise, 0, 1e-10);
        CHECK_NEAR(longest, 0, q->sizes[1] / 2 * (1 + 1e-9));
        free(p.arena);
    }
}

TEST(flexible, a_limit_on_steps_is_reported_and_frees_nothing)
{
    outcome (*const solvers[])(line_memory, line_trace *) = {line_solve, line_solve_plainly};
    for (size_t i = 0; i < COUNT_OF(solvers); i++) {
        posed_line p;
        pose(&(line_setting){LATTICE_BCC, 0, 0, 8, 1, 1.01},
             &(line_query){16, 130, SHAPE_PAPER, NUCLEAR, {0.3, 0.2}}, &p);
        p.j.most_steps = 3;
        outcome o = solvers[i](p.m, NULL);
        CU_ASSERT(o.unconverged && o.force >= 5);
        free(p.arena);
    }
}

/* The first vortex slips from one hold into a firmer one if a stride takes it past 0.102. */
WEIGHTED_TEST(HEAVY, flexible, strides_free_a_vortex_where_single_levels_do)
{
    const line_setting s = {LATTICE_BCC, 0, 0, 8, 0, 1.01};
    for (u64 i = 0, state = 5; i < 300; i++) {
        line_query q = {20, 122, SHAPE_PAPER, i % 3 ? NUCLEAR : INTERSTITIAL, {0.59, 0.09}, 5, 51, 91.4};
        if (i > 0)
            flexible_model.aim(&s, &q, (vortex_draw){90 * next_random(&state), 90 * next_random(&state), 1, i});
        posed_line p;
        pose(&s, &q, &p);
        double striding = line_solve(p.m, NULL).force;
        p.j.top_stride = 0;
        CHECK_RELATIVE(striding, line_solve(p.m, NULL).force, 0.05);
        if (i == 0)
            CHECK_RELATIVE(striding, line_solve_plainly(p.m, NULL).force, 0.011);
        free(p.arena);
    }
}

TEST(flexible, a_ring_of_any_size_is_solved_and_a_saddle_is_refused)
{
    enum { MOST = 41, PITCH = 2 * MOST + 24 };
    static double numbers[RING_ROWS * PITCH];
    const ring r = {numbers, PITCH};
    u64 state = 2;
    for (i32 size = 1; size <= MOST; size++) {
        for (i32 i = 0; i < size; i++) {
            put_symmetric(r, DIAGONAL, i, matrix_of(5, next_random(&state), 0, 6));
            put_matrix(r, TO_NEXT, i, matrix_of(-1, next_random(&state), -next_random(&state), -1));
            put_pair(r, LOAD, i, pair_of(next_random(&state), next_random(&state)));
        }
        CU_ASSERT(solve_ring(r, size));
        for (i32 i = 0; i < size; i++) {
            pair left = pair_minus(get_pair(r, LOAD, i),
                                   applied(get_symmetric(r, DIAGONAL, i), get_pair(r, SOLUTION, i)));
            left = pair_minus(left, applied(get_matrix(r, TO_NEXT, i), get_pair(r, SOLUTION, i + 1)));
            left = pair_minus(left, applied(transposed(get_matrix(r, TO_NEXT, preceding(i, size))),
                                            get_pair(r, SOLUTION, preceding(i, size))));
            CHECK_NEAR(pair_square(left), 0, 1e-28);
        }
        put_symmetric(r, DIAGONAL, size / 3, matrix_of(5, 0, 0, -0.1));
        CU_ASSERT(!solve_ring(r, size));
    }
}
