/* Workstations as they are found. The linker sends the calls below here first, so that OpenCL's CPU can pose as
 * a GPU. */
#include "emulator/emulator.h"
#include "models/rigid/agreement.h"
#include "support/device_suite.h"

#include <cuda_runtime_api.h>
#include <unistd.h>

#define REAL(name) __asm__("__real_" #name)
#define WRAPPED(name) __asm__("__wrap_" #name)

static struct {
    bool forgets_to_wait, has_opencl_gpu, is_integrated, lacks_doubles, has_old_sqlite;
    const char *opencl_version;
    int compilations;
    size_t largest_group;
} posed;

cudaError_t real_wait(cudaEvent_t event) REAL(cudaEventSynchronize);
cudaError_t posed_wait(cudaEvent_t event) WRAPPED(cudaEventSynchronize);
cudaError_t posed_wait(cudaEvent_t event)
{
    return posed.forgets_to_wait ? cudaSuccess : real_wait(event);
}

int real_sqlite_version(void) REAL(sqlite3_libversion_number);
int posed_sqlite_version(void) WRAPPED(sqlite3_libversion_number);
int posed_sqlite_version(void)
{
    return posed.has_old_sqlite ? 3022000 : real_sqlite_version();
}

TEST(machines, an_old_sqlite_is_named_as_the_cause)
{
    posed.has_old_sqlite = true;
    CHECK_FAILS(command_status("depin", "length=9 theta=0 store=%s", scratch_path("old.db")),
                MESOPIN_UNAVAILABLE, "SQLite 3.24");
    posed.has_old_sqlite = false;
}

/* Counts small rounds that promise endless work, until `auto` has said all of `note`. */
static void await_note(backend *opened, const char *note)
{
    const batch work = {&(scene){4, 0.1, 0.5}, &(query){50, 0.5, 20, 30}, &(count_record){0}, 1, NULL, 1e18};
    for (double start = clock_seconds(); !strstr(opened->note, note) && clock_seconds() < start + 200;) {
        CHECK_OK(opened->count(opened, &work, NULL));
        usleep(10000);
    }
}

static mesopin_status try_opening(backend_choice choice, const char *description, const char *note)
{
    backend *opened = NULL;
    choice.threads = 1;
    mesopin_status status = backend_open(&rigid_model, &choice, &opened);
    if (!status) {
        CU_ASSERT_NSTRING_EQUAL(opened->description, description, strlen(description));
        if (choice.kind == BACKEND_AUTO)
            await_note(opened, note);
        CU_ASSERT(*note ? strstr(opened->note, note) != NULL : !*opened->note);
        check_random_cases(opened, 0, 2);
    }
    backend_close(opened);
    return status;
}

TEST(machines, auto_opens_no_gpu_for_short_work)
{
    emulator_play("large");
    CHECK_OK(command_status("depin", "length=20 orientations=16"));
    CU_ASSERT(!emulator_has_context(0));
    emulator_play("working");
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
        try_opening((backend_choice){BACKEND_AUTO}, "cpu", "--backend cpu; cuda (PTX emulator) now works"));
    emulator_play("working");
}

TEST(machines, a_small_device_does_what_fits_and_the_cpu_the_rest)
{
    static const char fits[] = "length=100 radius=0.5 step=0.04 orientations=24";
    static const char too_large[] = "length=3000 radius=0.3 lattice=random step=0.01 orientations=4";
    emulator_play("small,working");
    const char *const runs[][2] = {
        {fits, "backend=cuda"}, {fits, "backend=cuda device=0,1"}, {too_large, "device=0"}};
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
    if (posed.lacks_doubles && what == CL_DEVICE_DOUBLE_FP_CONFIG)
        *(cl_device_fp_config *)value = 0;
    return error;
}

typedef cl_int group_describer(cl_kernel kernel, cl_device_id id, cl_kernel_work_group_info what, size_t size,
                               void *value, size_t *used);
group_describer real_group REAL(clGetKernelWorkGroupInfo);
group_describer posed_group WRAPPED(clGetKernelWorkGroupInfo);
cl_int posed_group(cl_kernel kernel, cl_device_id id, cl_kernel_work_group_info what, size_t size, void *value,
                   size_t *used)
{
    cl_int error = real_group(kernel, id, what, size, value, used);
    if (posed.largest_group && what == CL_KERNEL_WORK_GROUP_SIZE)
        *(size_t *)value = posed.largest_group;
    return error;
}

TEST(machines, small_work_groups_are_refused_at_the_opening)
{
    posed.largest_group = 128;
    if (has_device(&opencl_driver))
        CHECK_FAILS(try_opening((backend_choice){BACKEND_OPENCL}, "", ""), MESOPIN_UNAVAILABLE,
                    "work-groups of 128");
    posed.largest_group = 0;
}

typedef cl_int program_builder(cl_program program, cl_uint count, const cl_device_id *ids, const char *options,
                               void(CL_CALLBACK *notify)(cl_program, void *), void *user);
program_builder real_build REAL(clBuildProgram);
program_builder posed_build WRAPPED(clBuildProgram);
cl_int posed_build(cl_program program, cl_uint count, const cl_device_id *ids, const char *options,
                   void(CL_CALLBACK *notify)(cl_program, void *), void *user)
{
    posed.compilations++;
    return real_build(program, count, ids, options, notify, user);
}

TEST(machines, opencl_compiles_once_for_all_lanes)
{
    posed.compilations = 0;
    if (has_device(&opencl_driver) && CHECK_OK(try_opening((backend_choice){BACKEND_OPENCL}, "opencl", "")))
        CHECK_EQUAL(posed.compilations, 1);
}

TEST(machines, selftest_reports_each_model_of_a_gpu_without_doubles)
{
    if (!has_device(&opencl_driver))
        return;
    emulator_play("");
    posed.lacks_doubles = true;
    mesopin_table *t = command_result("selftest", "threads=1");
    size_t rows = 0;
    for (size_t row = 0; row < mesopin_table_rows(t); row++) {
        if (strcmp(mesopin_table_text(t, row, "backend"), "opencl") != 0)
            continue;
        bool is_flexible = !strcmp(mesopin_table_text(t, row, "model"), "flexible");
        CU_ASSERT_STRING_EQUAL(mesopin_table_text(t, row, "status"), is_flexible ? "skipped" : "agrees");
        rows++;
    }
    CU_ASSERT(rows >= 2);
    mesopin_table_destroy(t);
    posed.lacks_doubles = false;
    emulator_play("working");
}

TEST(machines, auto_takes_an_opencl_gpu_unless_it_is_integrated_or_old)
{
    if (!has_device(&opencl_driver))
        return;
    emulator_play("old");
    posed.has_opencl_gpu = true;
    CHECK_OK(try_opening((backend_choice){BACKEND_AUTO}, "cpu", "now works beside the CPU"));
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
