/* A device that fails on purpose, wrapped around a real one. */
#include "models/rigid/agreement.h"
#include "support/device_suite.h"

typedef struct {
    device base, *real;
    size_t memory, largest_launch;
    int calls_until_failure, refusals;
    bool lies, closed;
} faulty;

static mesopin_status next_call(faulty *f)
{
    return --f->calls_until_failure == 0 ? fail(MESOPIN_DEVICE_ERROR, "injected failure") : MESOPIN_OK;
}

static mesopin_status allocate(device *d, size_t bytes)
{
    faulty *f = (faulty *)d;
    f->refusals += bytes > f->memory;
    if (bytes > f->memory)
        return fail(MESOPIN_NO_MEMORY, "injected shortage");
    return next_call(f) ? MESOPIN_DEVICE_ERROR : f->real->calls->allocate(f->real, bytes);
}

static mesopin_status upload(device *d, const void *jobs, size_t count)
{
    faulty *f = (faulty *)d;
    f->largest_launch = count > f->largest_launch ? count : f->largest_launch;
    return next_call(f) ? MESOPIN_DEVICE_ERROR : f->real->calls->upload(f->real, jobs, count);
}

static mesopin_status launch(device *d, launch_order order)
{
    faulty *f = (faulty *)d;
    return next_call(f) ? MESOPIN_DEVICE_ERROR : f->real->calls->launch(f->real, order);
}

static mesopin_status download(device *d, void *outcomes, size_t count)
{
    faulty *f = (faulty *)d;
    mesopin_status status =
        next_call(f) ? MESOPIN_DEVICE_ERROR : f->real->calls->download(f->real, outcomes, count);
    if (!status)
        ((outcome *)outcomes)->clusters[1] += f->lies;
    return status;
}

static void close_faulty(device *d)
{
    faulty *f = (faulty *)d;
    f->real->calls->close(f->real);
    f->closed = true;
}

static backend *open_faulty(faulty *f)
{
    static const device_calls calls = {allocate, upload, launch, download, close_faulty};
    if (!has_device(&opencl_driver))
        return NULL;
    backend *opened = NULL;
    REQUIRE(!opencl_driver.open(0, &rigid_kernels, &f->real));
    f->base = *f->real;
    f->base.calls = &calls;
    REQUIRE(!pipeline_open(&f->base, (pipeline_tuning){0}, &opened));
    return opened;
}

static mesopin_status compare_sixteen(backend *gpu)
{
    query queries[16];
    for (int i = 0; i < 16; i++)
        queries[i] = (query){50, 0.5, 10.0 * i + 3, 17.0 * i};
    backend *cpu = opened_backend((backend_choice){BACKEND_CPU});
    mesopin_status status = agreement_check(gpu, cpu, &(scene){4, 0.1, 0.5}, queries, 16);
    backend_close(cpu);
    return status;
}

TEST(failures, a_shortage_of_memory_gives_smaller_launches_and_then_an_error)
{
    faulty f = {.memory = 40000};
    backend *gpu = open_faulty(&f);
    if (!gpu)
        return;
    CHECK_OK(compare_sixteen(gpu));
    CU_ASSERT(f.refusals > 0 && f.largest_launch < 8);
    count_record record;
    CHECK_FAILS(gpu->count(gpu, &(batch){&(scene){16, 0.1, 0.5}, &(query){500, 0.5, 20, 30}, &record, 1}, NULL),
                MESOPIN_NO_MEMORY, "one orientation needs");
    CHECK_OK(compare_sixteen(gpu));
    backend_close(gpu);
    CU_ASSERT(f.closed);
}

TEST(failures, a_failure_at_any_call_is_reported_and_the_device_stays_usable)
{
    faulty f = {.memory = SIZE_MAX};
    backend *gpu = open_faulty(&f);
    for (int call = 1; gpu && call <= 10; call++) {
        f.calls_until_failure = call;
        CHECK_FAILS(compare_sixteen(gpu), MESOPIN_DEVICE_ERROR, "injected failure");
        CHECK_OK(compare_sixteen(gpu));
    }
    backend_close(gpu);
}

TEST(failures, the_check_at_first_use_catches_a_wrong_device)
{
    faulty f = {.memory = SIZE_MAX, .lies = true};
    backend *gpu = open_faulty(&f);
    if (gpu)
        CHECK_FAILS(agreement_check_quick(gpu), MESOPIN_DEVICE_ERROR, "disagrees");
    backend_close(gpu);
}
