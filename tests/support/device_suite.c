#include "support/device_suite.h"

#include "models/rigid/agreement.h"

bool has_device(const device_driver *driver)
{
    if (driver->count())
        return true;
    printf("(skipped: %s) ", mesopin_last_error());
    backend *opened = NULL;
    backend_choice choice = {driver == &cuda_driver ? BACKEND_CUDA : BACKEND_OPENCL, .threads = 1};
    CHECK_FAILS(backend_open(&rigid_model, &choice, &opened), MESOPIN_UNAVAILABLE, "--backend cpu");
    return false;
}

backend *opened_lane(const device_driver *driver, pipeline_tuning tuning)
{
    device *d = NULL;
    backend *opened = NULL;
    REQUIRE(!driver->open(0, &rigid_kernels, &d) && !pipeline_open(d, tuning, &opened));
    return opened;
}

/* On grids that are large enough for the search. */
static void check_searches(backend *lane, unsigned first_seed, unsigned count)
{
    backend *cpu = opened_backend((backend_choice){BACKEND_CPU, .method = METHOD_SWEEP});
    size_t before = lane->searched;
    for (unsigned seed = first_seed; seed < first_seed + count; seed++) {
        small_case c = random_case(seed);
        c.setting.lattice = seed % 3 ? LATTICE_BCC : LATTICE_FCC;
        c.setting.step = 0.01 * (1 + seed % 4);
        c.setting.window = c.setting.step * (64 + seed * 37 % 150);
        for (query *q = c.queries; q < c.queries + CASE_QUERIES; q++)
            *q = (query){3 * q->length + 0.3,       q->radius + 0.1, q->theta, q->phi, 0, true,
                         {q->skips[0], q->skips[1]}};
        CHECK_OK(agreement_check(lane, cpu, &c.setting, c.queries, CASE_QUERIES));
    }
    CU_ASSERT(lane->searched - before >= count * CASE_QUERIES / 2);
    backend_close(cpu);
}

void check_device(const device_driver *driver, double most_work, unsigned random_cases)
{
    backend *lane = opened_lane(driver, (pipeline_tuning){METHOD_SWEEP});
    check_reference_maps(lane, false, most_work);
    check_random_cases(lane, 0, random_cases);
    check_plateaus(lane);
    CHECK_EQUAL(lane->searched, 0);
    pipeline_set_method(lane, METHOD_BOUNDS);
    check_reference_maps(lane, true, most_work);
    check_searches(lane, 0, random_cases / 3);
    backend_close(lane);

    lane = opened_lane(driver, (pipeline_tuning){METHOD_BOUNDS, 4, 0.05, 3e5});
    check_random_cases(lane, 100, random_cases);
    check_searches(lane, 100, random_cases / 6);
    backend_close(lane);
}

void check_device_extremes(const device_driver *driver)
{
    backend *cpu = opened_backend((backend_choice){BACKEND_CPU}),
            *lane = opened_lane(driver, (pipeline_tuning){METHOD_BOUNDS});
    const scene rows_beyond_shared_memory = {4, 0.001, 0.02}, random = {4, 0.05, 0.5, LATTICE_RANDOM};
    CHECK_OK(agreement_check(lane, cpu, &rows_beyond_shared_memory, &(query){100, 0.6, 33, 21}, 1));
    CHECK_OK(agreement_check(lane, cpu, &random, &(query){5000, 0.5, 133, 221, 9}, 1));
    CHECK_OK(agreement_check(lane, cpu, &(scene){8, 0.01, 0.5}, &(query){20000, 0.5, 53, 21, 0, true}, 1));
    CHECK_EQUAL(lane->searched, 1);
    backend_close(lane);
    backend_close(cpu);
}
