/* Workstations as they are found. The linker sends the calls below here first, so that OpenCL's CPU can pose as
 * a GPU. */
#include "emulator/emulator.h"
#include "models/rigid/agreement.h"
#include "support/device_suite.h"

#include <cuda_runtime_api.h>

#define REAL(name) __asm__("__real_" #name)
#define WRAPPED(name) __asm__("__wrap_" #name)

static struct {
    bool forgets_to_wait, has_opencl_gpu, is_integrated;
    const char *opencl_version;
} posed;

cudaError_t real_wait(cudaEvent_t event) REAL(cudaEventSynchronize);
cudaError_t posed_wait(cudaEvent_t event) WRAPPED(cudaEventSynchronize);
cudaError_t posed_wait(cudaEvent_t event)
{
    return posed.forgets_to_wait ? cudaSuccess : real_wait(event);
}

static mesopin_status try_opening(backend_choice choice, const char *description, const char *note)
{
    backend *opened = NULL;
    choice.threads = 1;
    mesopin_status status = backend_open(&rigid_model, &choice, &opened);
    if (!status) {
        CU_ASSERT_NSTRING_EQUAL(opened->description, description, strlen(description));
        CU_ASSERT(*note ? strstr(opened->note, note) != NULL : !*opened->note);
        check_random_cases(opened, 0, 2);
    }
    backend_close(opened);
    return status;
}

TEST(machines, a_missing_wait_gives_wrong_records_that_are_caught)
{
    posed.forgets_to_wait = true;
    CHECK_FAILS(try_opening((backend_choice){BACKEND_CUDA}, "", ""), MESOPIN_DEVICE_ERROR, "disagrees");
    posed.forgets_to_wait = false;
}

TEST(machines, only_the_device_that_is_named_gets_a_context)
{
    static const char *const machines[] = {"working,working", "busy,working"};
    for (size_t i = 0; i < COUNT_OF(machines); i++) {
        emulator_play(machines[i]);
        CHECK_OK(try_opening((backend_choice){BACKEND_CUDA, .devices = {1}, .device_count = 1}, "cuda", ""));
        CU_ASSERT(!emulator_has_context(0) && emulator_has_context(1));
    }
    int callers = -1;
    CU_ASSERT(!cudaGetDevice(&callers) && callers == 0);
    emulator_play("working");
}

TEST(machines, auto_falls_back_with_a_note_where_a_named_back_end_fails)
{
    static const char *const cases[][2] = {
        {"busy", "busy"}, {"old", "no kernel image"}, {"", "no CUDA-capable"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        emulator_play(cases[i][0]);
        CHECK_OK(try_opening((backend_choice){BACKEND_AUTO}, "cpu", cases[i][1]));
        CHECK_FAILS(try_opening((backend_choice){BACKEND_CUDA}, "", ""),
                    *cases[i][0] ? MESOPIN_DEVICE_ERROR : MESOPIN_UNAVAILABLE, cases[i][1]);
    }
    emulator_play("old,busy,working");
    CHECK_OK(
        try_opening((backend_choice){BACKEND_AUTO}, "cuda (PTX emulator) and cpu", "device 1 is not used"));
    emulator_play("working");
}

TEST(machines, a_small_device_does_what_fits_and_the_cpu_the_rest)
{
    static const char fits[] = "length=100 radius=0.5 step=0.04 orientations=24";
    static const char too_large[] = "length=3000 radius=0.3 lattice=random step=0.01 orientations=4";
    emulator_play("small,working");
    const char *const runs[][2] = {{fits, "backend=cuda"}, {fits, "backend=cuda device=0,1"}, {too_large, ""}};
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        mesopin_table *cpu = command_result("sweep", "%s backend=cpu", runs[i][0]),
                      *gpu = command_result("sweep", "%s %s", runs[i][0], runs[i][1]);
        CU_ASSERT(same_output(cpu, gpu));
        mesopin_table_destroy(cpu);
        mesopin_table_destroy(gpu);
    }
    CHECK_FAILS(command_status("sweep", "%s backend=cuda", too_large), MESOPIN_NO_MEMORY,
                "one orientation needs");
    emulator_play("working");
}

#ifdef MESOPIN_OPENCL
#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>

int real_access(const char *path, int mode) REAL(access);
int posed_access(const char *path, int mode) WRAPPED(access);
int posed_access(const char *path, int mode)
{
    return posed.has_opencl_gpu && !strcmp(path, "/dev/dri") ? 0 : real_access(path, mode);
}

cl_int real_info(cl_device_id id, cl_device_info what, size_t size, void *value, size_t *used)
    REAL(clGetDeviceInfo);
cl_int posed_info(cl_device_id id, cl_device_info what, size_t size, void *value, size_t *used)
    WRAPPED(clGetDeviceInfo);
cl_int posed_info(cl_device_id id, cl_device_info what, size_t size, void *value, size_t *used)
{
    cl_int error = real_info(id, what, size, value, used);
    if (posed.has_opencl_gpu && what == CL_DEVICE_TYPE)
        *(cl_device_type *)value = CL_DEVICE_TYPE_GPU;
    if (posed.has_opencl_gpu && what == CL_DEVICE_HOST_UNIFIED_MEMORY)
        *(cl_bool *)value = posed.is_integrated;
    if (posed.opencl_version && what == CL_DEVICE_VERSION)
        format_into(value, size, "%s", posed.opencl_version);
    return error;
}

TEST(machines, auto_takes_an_opencl_gpu_unless_it_is_integrated_or_old)
{
    if (!has_device(&opencl_driver))
        return;
    emulator_play("old");
    posed.has_opencl_gpu = true;
    CHECK_OK(try_opening((backend_choice){BACKEND_AUTO}, "opencl", "no kernel image"));
    posed.is_integrated = true;
    CHECK_OK(try_opening((backend_choice){BACKEND_AUTO}, "cpu", "integrated"));
    CHECK_OK(try_opening((backend_choice){BACKEND_OPENCL}, "opencl", ""));
    posed.is_integrated = false;
    posed.opencl_version = "OpenCL 1.1 Mesa";
    CHECK_OK(try_opening((backend_choice){BACKEND_AUTO}, "cpu", "needs 1.2"));
    CHECK_FAILS(try_opening((backend_choice){BACKEND_OPENCL}, "", ""), MESOPIN_UNAVAILABLE, "needs 1.2");
    memset(&posed, 0, sizeof posed);
    emulator_play("working");
}
#endif
