/* What nvcc makes of the kernels: its results and its work. */
#include "average/sampler.h"
#include "emulator/emulator.h"
#include "models/rigid/agreement.h"
#include "support/device_suite.h"
#include "support/line_suite.h"

TEST(agreement, the_suite_on_a_shuffled_schedule)
{
    emulator_shuffle(7);
    check_device(&cuda_driver, 1e4, 42);
    emulator_shuffle(0);
}

TEST(kernels, long_rows_and_long_vortices)
{
    check_device_extremes(&cuda_driver);
}

/* For each of the first two uniform orientations, at the default grid, checked against the CPU. */
static tally work_of(pipeline_tuning tuning, double length, double radius, bool skips_minimum)
{
    const scene s = {16, 0.005, 0.5, LATTICE_BCC};
    sampler uniform;
    REQUIRE(!sampler_start(&uniform, (sampling_rule){SAMPLING_UNIFORM, 1}, length) &&
            !sampler_extend(&uniform, 2, 1));
    query queries[2];
    for (int i = 0; i < 2; i++)
        queries[i] = (query){length,
                             radius,
                             uniform.draws.items[i].theta,
                             uniform.draws.items[i].phi,
                             0,
                             mean_comes_from_areas(&s, length, radius),
                             {[MINIMUM] = skips_minimum}};
    backend *lane = opened_lane(&cuda_driver, tuning), *cpu = opened_backend((backend_choice){BACKEND_CPU});
    emulator_take_tally();
    CHECK_OK(agreement_check(lane, cpu, &s, queries, 2));
    backend_close(lane);
    backend_close(cpu);
    sampler_free(&uniform);
    tally both = emulator_take_tally();
    both.work.instructions /= 2;
    both.work.warp_instructions /= 2;
    return both;
}

TEST(kernels, the_work_of_an_orientation_is_bounded)
{
    static const double cases[][3] = {
        {1000, 0.504, 3e8}, {100, 0.204, 3e8}, {100, 0.1, 3e8}, {1000, 8.08, 2.5e9}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        work_counts work = work_of((pipeline_tuning){0}, cases[i][0], cases[i][1], false).work;
        CHECK_NEAR((double)work.instructions, 0, cases[i][2]);
        CHECK_NEAR(32.0 * (double)work.warp_instructions, 0, 1.1 * cases[i][2]);
    }
}

TEST(kernels, one_regime_is_less_work_than_two)
{
    u64 one = work_of((pipeline_tuning){0}, 300, 2.5, true).work.instructions;
    CU_ASSERT((double)one < 0.8 * (double)work_of((pipeline_tuning){0}, 300, 2.5, false).work.instructions);
}

TEST(kernels, no_launch_is_much_longer_than_it_is_meant_to_be)
{
    const pipeline_tuning short_launches = {.launch_work = 2e7};
    CHECK_NEAR((double)work_of(short_launches, 100, 0.1, false).longest_launch, 0, 6e7);
    CHECK_NEAR((double)work_of(short_launches, 1000, 0.504, false).longest_launch, 0, 6e7);
}

TEST(agreement, flexible_vortices_get_the_bytes_of_the_cpu_in_bounded_launches)
{
    emulator_shuffle(7);
    emulator_take_tally();
    check_lines_on_device(&cuda_driver, 300);
    tally work = emulator_take_tally();
    CU_ASSERT(work.launches > 10);
    CHECK_NEAR((double)work.longest_launch, 0, 3e8);
    emulator_shuffle(0);
}

TEST(agreement, moving_vortices_get_the_bytes_of_the_cpu_in_bounded_launches)
{
    emulator_shuffle(7);
    emulator_take_tally();
    check_motion_on_device(&cuda_driver);
    tally work = emulator_take_tally();
    CU_ASSERT(work.launches > 10);
    CHECK_NEAR((double)work.longest_launch, 0, 3e8);
    emulator_shuffle(0);
}
