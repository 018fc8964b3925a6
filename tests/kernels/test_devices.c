/* The back-end suite on OpenCL, and on CUDA where there is a GPU. */
#include "engine/device_selection.h"
#include "models/flexible/flexible.h"
#include "models/moving/moving.h"
#include "models/rigid/agreement.h"
#include "support/device_suite.h"
#include "support/line_suite.h"

static void whole_suite(const device_driver *driver)
{
    if (has_device(driver)) {
        check_device(driver, 1.1e5, 90);
        check_device_extremes(driver);
        check_lines_on_device(driver, 400);
        check_motion_on_device(driver);
    }
}

WEIGHTED_TEST(HEAVY, devices, the_suite_on_opencl)
{
    whole_suite(&opencl_driver);
}

WEIGHTED_TEST(HEAVY, devices, the_suite_on_cuda)
{
    whole_suite(&cuda_driver);
}

WEIGHTED_TEST(HEAVY, devices, averages_are_the_same_bytes_on_one_device_or_two)
{
    static const char settings[] = "length=50,400 radius=0.6 window=8 step=0.01 orientations=5";
    mesopin_table *cpu = command_result("sweep", "%s backend=cpu", settings);
    CU_ASSERT(CELL(cpu, 0, "f_tilde") < 0);
    for (int devices = 1; devices <= 2 && opencl_driver.count(); devices++) {
        mesopin_table *gpu =
            command_result("sweep", "%s backend=opencl device=%s", settings, devices == 1 ? "0" : "0,0");
        CU_ASSERT(same_output(cpu, gpu));
        mesopin_table_destroy(gpu);
    }
    mesopin_table_destroy(cpu);
}

static bool always(void)
{
    return true;
}

TEST(devices, auto_never_takes_opencl_on_a_cpu)
{
    gpu_selection found = {0};
    if (!has_device(&opencl_driver) || opencl_driver.class_of(0) != NOT_A_GPU)
        return;
    device_driver installed = opencl_driver;
    installed.is_installed = always;
    gpu_select_first(&installed, &rigid_model, &(backend_choice){BACKEND_AUTO}, &found);
    CHECK_EQUAL(found.lanes.count + found.passed_over.count, 0);
}

/* Small enough for Oclgrind, with both methods, both lattices, mirrored rows and buffers that overflow. */
WEIGHTED_TEST(ON_REQUEST, simulator, small_cases)
{
    const query cases[] = {{12, 0.6, 39.5, 152, 7}, {8, 0.5, 0, 0, 7}, {5, 0.2, 71, 11, 7}};
    backend *gpu = opened_lane(&opencl_driver, (pipeline_tuning){METHOD_BOUNDS, 4, 0.2});
    backend *cpu = opened_backend((backend_choice){BACKEND_CPU});
    CHECK_OK(agreement_check(gpu, cpu, &(scene){3, 0.15, 0.4, LATTICE_BCC}, cases, COUNT_OF(cases)));
    CHECK_OK(agreement_check(gpu, cpu, &(scene){2, 0.13, 0.3, LATTICE_RANDOM}, cases, 1));
    CHECK_OK(
        agreement_check(gpu, cpu, &(scene){3.2, 0.05, 0.4}, &(query){12, 0.6, 39.5, 152, 0, true, {true}}, 1));
    CHECK_EQUAL(gpu->searched, 1);
    backend_close(gpu);
    backend_close(cpu);
}

/* The two longer kernels of the moving vortex have the same source, and would take ten minutes here. */
WEIGHTED_TEST(ON_REQUEST, simulator, vortices_that_bend)
{
    backend *opened = NULL;
    CHECK_OK(backend_open(&flexible_model, &(backend_choice){BACKEND_OPENCL, .threads = 1}, &opened));
    backend_close(opened);
    line_query lines[2] = {{20,
                            30,
                            SHAPE_PAPER,
                            NUCLEAR,
                            {0.3, 0.4},
                            40,
                            152,
                            .motion = {DRIFTING, 0.1, 2, 0.02, 0, 0.64, 1.28, 2}}};
    lines[1] = lines[0], lines[1].length = 300;
    moving_record found[COUNT_OF(lines)];
    device *lane = NULL;
    REQUIRE(!opencl_driver.open(0, moving_model.kernels, &lane) &&
            !line_lane_open(&moving_solver, lane, &opened));
    CHECK_OK(line_agreement(&moving_solver, opened, &(line_setting){LATTICE_BCC, 0, 0.05, 1, 1, 1.2}, lines,
                            COUNT_OF(lines), found));
    backend_close(opened);
}

TEST(devices, a_kernel_that_was_not_checked_is_not_launched)
{
    device gpu = {.kernels = moving_model.kernels, .unchecked = ~1U};
    CHECK_FAILS(device_launch(&gpu, (launch_order){1}), MESOPIN_DEVICE_ERROR,
                "move_lines could not be checked");
}

TEST(devices, a_launch_grows_by_steps_and_shrinks_at_once)
{
    device gpu = {.processors = 100, .is_gpu = true};
    device_timed(&gpu, 1e8, 1e-5);
    CHECK_EQUAL(device_launch_work(&gpu), 8e8);
    device_timed(&gpu, 1e3, 1e-3);
    CHECK_EQUAL(device_launch_work(&gpu), 8e8);
    device_timed(&gpu, 1e8, 0.025);
    CHECK_RELATIVE(device_launch_work(&gpu), 2e8, 1e-12);
}

/* The vortex takes about 3e6 instructions of the 4e7 that the launch allows, which is no reason to allow more.
 */
TEST(devices, a_launch_is_credited_only_with_what_it_ran)
{
    const line_query q = {20,         30, SHAPE_PAPER, NUCLEAR,
                          {0.3, 0.4}, 40, 152,         .motion = {DRIFTING, 0.1, 2, 0.02, 0, 0.64, 1.28, 2}};
    const batch work = {&(line_setting){LATTICE_BCC, 0, 0, 1, 1, 1.2}, &q, &(moving_record){{0}}, 1};
    device *lane = NULL;
    backend *opened = NULL;
    if (!has_device(&opencl_driver))
        return;
    REQUIRE(!opencl_driver.open(0, moving_model.kernels, &lane) &&
            !line_lane_open(&moving_solver, lane, &opened));
    /* The first run compiles the kernel. */
    for (int turn = 0; turn < 2; turn++) {
        lane->work_in_time = 4e7;
        CHECK_OK(opened->count(opened, &work, NULL));
    }
    CU_ASSERT(lane->work_in_time <= 4e7);
    backend_close(opened);
}
