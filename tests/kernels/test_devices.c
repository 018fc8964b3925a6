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
    for (int devices = 1; devices <= 2 && gpu_device_count(BACKEND_OPENCL); devices++) {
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

WEIGHTED_TEST(ON_REQUEST, simulator, the_checks_of_bending_vortices_at_first_use)
{
    const model *kinds[] = {&flexible_model, &moving_model};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        backend *lane = NULL;
        CHECK_OK(backend_open(kinds[i], &(backend_choice){BACKEND_OPENCL, .threads = 1}, &lane));
        backend_close(lane);
    }
}
