/* The back-end suite on OpenCL, and on CUDA where there is a GPU. */
#include "engine/agreement.h"
#include "engine/gpu/gpu.h"
#include "engine/gpu/pipeline.h"
#include "support/backend_suite.h"

/* With the scan's space and the summary, this fills CUDA's 48 KB of shared memory. */
enum { LARGEST_TILE = 11184 };

/* NULL, with a word on it, if there is no such device. */
static backend *open_tuned(backend_kind kind, int tile_capacity, pipeline_tuning tuning)
{
    device *d = NULL;
    backend *opened = NULL;
    if (!gpu_device_count(kind)) {
        printf("(skipped: %s) ", mesopin_last_error());
        CHECK_FAILS(backend_open(&(backend_choice){kind, .threads = 1}, &opened), MESOPIN_UNAVAILABLE,
                    "--backend cpu");
        return NULL;
    }
    REQUIRE(!(kind == BACKEND_CUDA ? cuda_device_open(0, &d) : opencl_device_open(0, tile_capacity, &d)));
    REQUIRE(!pipeline_open(&d, 1, tuning, &opened));
    return opened;
}

static void whole_suite(backend_kind kind)
{
    static const struct {
        int tile_capacity;
        pipeline_tuning tuning;
        double most_work;
    } shapes[] = {{TILE_CAPACITY, {0}, INFINITY},
                  {TILE_CAPACITY, {32, 23, 0.01, 1}, 1e4},
                  {LARGEST_TILE, {MAX_THREADS}, 1.1e5}};
    for (unsigned i = 0; i < COUNT_OF(shapes); i++) {
        backend *gpu = open_tuned(kind, shapes[i].tile_capacity, shapes[i].tuning);
        if (!gpu)
            return;
        check_reference_maps(gpu, false, shapes[i].most_work);
        check_random_cases(gpu, 100 * i, 100);
        if (i == 0)
            check_plateaus(gpu);
        backend_close(gpu);
    }
}

WEIGHTED_TEST(HEAVY, devices, the_suite_on_opencl)
{
    whole_suite(BACKEND_OPENCL);
}

WEIGHTED_TEST(HEAVY, devices, the_suite_on_cuda)
{
    whole_suite(BACKEND_CUDA);
}

WEIGHTED_TEST(HEAVY, devices, a_row_longer_than_shared_memory_and_a_long_random_vortex)
{
    backend *cpu = opened_backend((backend_choice){BACKEND_CPU});
    for (backend_kind kind = BACKEND_CUDA; kind <= BACKEND_OPENCL; kind++) {
        backend *gpu = open_tuned(kind, TILE_CAPACITY, (pipeline_tuning){0});
        if (!gpu)
            continue;
        CHECK_OK(agreement_check(gpu, cpu, &(scene){4, 0.001, 0.02}, &(query){100, 0.6, 33, 21}, 1));
        CHECK_OK(agreement_check(gpu, cpu, &(scene){4, 0.05, 0.5, LATTICE_RANDOM},
                                 &(query){20000, 0.5, 133, 221, 9}, 1));
        backend_close(gpu);
    }
    backend_close(cpu);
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

TEST(devices, auto_never_takes_opencl_on_a_cpu)
{
    bool has_gpu = cuda_device_count() || opencl_device_count(true);
    backend *chosen = opened_backend((backend_choice){BACKEND_AUTO});
    CHECK_EQUAL(!strncmp(chosen->description, "cpu", 3), !has_gpu);
    backend_close(chosen);
}

/* Small enough for Oclgrind, with several tiles, both lattices, mirrored rows and buffers that overflow. */
WEIGHTED_TEST(ON_REQUEST, simulator, small_cases)
{
    const query cases[] = {{12, 0.6, 39.5, 152, 7}, {8, 0.5, 0, 0, 7}, {5, 0.2, 71, 11, 7}};
    backend *gpu = open_tuned(BACKEND_OPENCL, 64, (pipeline_tuning){32, 13, 0.02, 8});
    REQUIRE(gpu);
    backend *cpu = opened_backend((backend_choice){BACKEND_CPU});
    CHECK_OK(agreement_check(gpu, cpu, &(scene){3, 0.15, 0.4, LATTICE_BCC}, cases, COUNT_OF(cases)));
    CHECK_OK(agreement_check(gpu, cpu, &(scene){2, 0.13, 0.3, LATTICE_RANDOM}, cases, 1));
    backend_close(gpu);
    backend_close(cpu);
}
