#include "engine/engine.h"
#include "models/rigid/agreement.h"
#include "models/rigid/area_mean.h"
#include "models/rigid/cpu/inner_loops.h"
#include "support/backend_suite.h"

static void for_each_isa(method_kind method, void (*check)(backend *))
{
    for (isa_kind isa = ISA_PORTABLE; isa <= ISA_AVX512; isa++) {
        if (!inner_loops_for(isa)) {
            printf("(instruction set %d skipped) ", isa);
            continue;
        }
        backend *cpu = opened_backend((backend_choice){BACKEND_CPU, isa, method, 2});
        check(cpu);
        backend_close(cpu);
    }
}

static void all_maps(backend *cpu)
{
    check_reference_maps(cpu, false, INFINITY);
    CHECK_EQUAL(cpu->searched, 0);
    check_reference_maps(cpu, true, INFINITY);
    CU_ASSERT(cpu->searched >= REFERENCE_MAPS / 2);
}

static void many_cases(backend *cpu)
{
    check_random_cases(cpu, 0, 250);
}

WEIGHTED_TEST(HEAVY, cpu, every_reference_map_by_sweep_and_by_bounds)
{
    for_each_isa(METHOD_BOUNDS, all_maps);
}

TEST(cpu, equals_the_reference_on_random_geometries)
{
    for_each_isa(METHOD_BOUNDS, many_cases);
}

TEST(cpu, plateaus_of_millions)
{
    backend *cpu = opened_backend((backend_choice){BACKEND_CPU});
    check_plateaus(cpu);
    backend_close(cpu);
}

WEIGHTED_TEST(HEAVY, cpu, the_reference_gives_the_cheap_reference_maps)
{
    backend *oracle = opened_backend((backend_choice){BACKEND_REFERENCE});
    check_reference_maps(oracle, false, 3e4);
    backend_close(oracle);
}

static query random_query(u64 *state, double length, double radius)
{
    double theta = acos(2 * next_random(state) - 1) * 180 / M_PI;
    return (query){length, radius, theta, 360 * next_random(state), 0, true};
}

TEST(cpu, bounds_equal_the_sweep_on_fine_grids)
{
    backend *sweep = opened_backend((backend_choice){BACKEND_CPU, .method = METHOD_SWEEP, 2});
    u64 state = 1;
    for (method_kind method = METHOD_AUTO; method <= METHOD_BOUNDS; method += METHOD_BOUNDS) {
        backend *bounds = opened_backend((backend_choice){BACKEND_CPU, .method = method, 2});
        for (int i = 0; i < 6; i++) {
            scene s = {16 + 0.01 * i, 0.01, 0.5, i % 3 ? LATTICE_BCC : LATTICE_FCC};
            query q[] = {random_query(&state, 1000, 0.504),
                         random_query(&state, 200, 3.3),
                         random_query(&state, 3000, 0.2),
                         {1000.5, 0.9, 90, 360 * next_random(&state), 0, true}};
            q[i % COUNT_OF(q)].skips[i % EXTREMES] = true;
            CHECK_OK(agreement_check(bounds, sweep, &s, q, COUNT_OF(q)));
        }
        CU_ASSERT(bounds->searched >= (method == METHOD_BOUNDS ? 18 : 6));
        backend_close(bounds);
    }
    CHECK_EQUAL(sweep->searched, 0);
    backend_close(sweep);
}

TEST(cpu, bounds_equal_the_sweep_where_discs_are_dense)
{
    backend *sweep = opened_backend((backend_choice){BACKEND_CPU, .method = METHOD_SWEEP, 2});
    backend *bounds = opened_backend((backend_choice){BACKEND_CPU, .method = METHOD_BOUNDS, 2});
    u64 state = 5;
    query q[] = {random_query(&state, 8000, 8.08), random_query(&state, 130000, 0.5)};
    CHECK_OK(agreement_check(bounds, sweep, &(scene){4, 0.02, 0.5, LATTICE_BCC}, q, COUNT_OF(q)));
    CU_ASSERT(bounds->searched == COUNT_OF(q) && !sweep->searched);
    backend_close(bounds);
    backend_close(sweep);
}

WEIGHTED_TEST(HEAVY, cpu, the_mean_from_areas_is_within_a_thousandth_of_delta_n)
{
    /* Steps, windows, lengths and radii at the corners of where the rule applies. */
    static const double cases[][4] = {{0.005, 16, 1000, 0.2}, {0.005, 16, 20, 10},  {0.01, 8, 1250, 0.16},
                                      {0.01, 8, 100, 2},      {0.01, 8, 1000, 2.5}, {0.01, 16, 400, 0.5}};
    backend *cpu = opened_backend((backend_choice){BACKEND_CPU, .method = METHOD_SWEEP});
    u64 state = 2;
    for (size_t i = 0; i < 8 * COUNT_OF(cases); i++) {
        const double *c = cases[i / 8];
        scene s = {c[1], c[0], 0.5, i % 8 == 7 ? LATTICE_FCC : LATTICE_BCC};
        query q = random_query(&state, c[2], c[3]);
        q.theta = i % 8 == 0 ? 90 - 30 / q.length : q.theta;
        CU_ASSERT(mean_comes_from_areas(&s, q.length, q.radius));
        count_record r = record_of(cpu, s, q);
        CHECK_NEAR(area_mean(s.lattice, q.theta, q.phi, q.length, q.radius, s.step, scene_points(&s)), r.mean,
                   1e-3 * fmin(r.max.count - r.mean, r.mean - r.min.count));
    }
    backend_close(cpu);
}

TEST(cpu, end_faces_are_decided_as_in_exact_arithmetic)
{
    /* Along an axis a column has a site every 2, so a vortex of length 200 has 100 of each column, not 101. */
    static const double axes_tried[][2] = {{0, 0}, {90, 0}, {90, 90}, {180, 33}, {90, 270}, {-90, 180}};
    backend *cpu = opened_backend((backend_choice){BACKEND_CPU});
    for (size_t i = 0; i < COUNT_OF(axes_tried); i++) {
        query q = {200, 0.204, axes_tried[i][0], axes_tried[i][1]};
        CHECK_EQUAL(record_of(cpu, (scene){4, 0.1, 0.5}, q).max.count, 100);
    }
    backend_close(cpu);
}

TEST(cpu, aligned_vortices_keep_their_ties)
{
    /* Theta, phi, the maximum and its clusters, from counting whole columns of sites in integers. */
    static const double cases[][4] = {{90, 0, 56000, 144}, {45, 0, 53026, 152}, {90, 45, 53026, 152}};
    backend *cpu = opened_backend((backend_choice){BACKEND_CPU});
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        count_record r = record_of(cpu, (scene){16, 0.05, 0.5}, (query){1000, 8.08, cases[i][0], cases[i][1]});
        CHECK_EQUAL(r.max.count, cases[i][2]);
        CHECK_EQUAL(r.max.clusters, cases[i][3]);
    }
    backend_close(cpu);
}

TEST(cpu, a_site_at_exactly_the_radius_is_captured)
{
    /* The only column is at the origin, and 81 points of a square grid lie within 5 steps of it. */
    backend *cpu = opened_backend((backend_choice){BACKEND_CPU});
    static const double steps[] = {0.1, 0.03, 0.07, 0.005};
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        CHECK_EQUAL(record_of(cpu, (scene){10 * steps[i], steps[i], 0}, (query){1, 5 * steps[i]}).max.points,
                    81);
    backend_close(cpu);
}

TEST(cpu, the_whole_map_equals_the_reference)
{
    for (unsigned seed = 0; seed < 30; seed++) {
        small_case c = random_case(seed);
        size_t size = (size_t)scene_points(&c.setting) * (size_t)scene_points(&c.setting);
        i32 *maps = calloc(2 * size, sizeof *maps);
        REQUIRE(maps);
        CHECK_OK(cpu_map(ISA_AUTO, &c.setting, c.queries, maps));
        CHECK_OK(reference_map(&c.setting, c.queries, maps + size));
        CU_ASSERT(!memcmp(maps, maps + size, size * sizeof *maps));
        free(maps);
    }
}

TEST(threads, results_are_the_same_bytes_for_any_threads_isa_and_method)
{
    static const char *const machines[] = {"threads=2",    "threads=3",    "threads=7",
                                           "isa=portable", "method=sweep", "method=bounds threads=3"};
    static const char settings[] =
        "backend=cpu length=60,900 radius=0.3,0.6 window=8 step=0.01 orientations=7 per-orientation";
    mesopin_table *one = command_result("sweep", "%s threads=1", settings);
    for (size_t i = 0; i < COUNT_OF(machines); i++) {
        mesopin_table *other = command_result("sweep", "%s %s", settings, machines[i]);
        CU_ASSERT(same_output(one, other));
        mesopin_table_destroy(other);
    }
    mesopin_table_destroy(one);
}

TEST(cpu, counts_that_outgrow_a_byte)
{
    /* Near an axis a whole line of nuclei enters at one column, so counts jump by any amount, 256 included. */
    backend *vectors = opened_backend((backend_choice){BACKEND_CPU, .method = METHOD_SWEEP});
    backend *plain = opened_backend((backend_choice){BACKEND_CPU, .isa = ISA_PORTABLE, .method = METHOD_SWEEP});
    for (int length = 240; length < 540; length += 2) {
        query q[] = {{length, 0.3, 0, 0}, {length, 0.3, 0.02, 30}};
        CHECK_OK(agreement_check(vectors, plain, &(scene){3, 0.04, 0.5}, q, COUNT_OF(q)));
    }
    backend_close(vectors);
    backend_close(plain);
}
