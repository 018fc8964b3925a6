/* Dealing, with workers that only sleep. */
#include "engine/team.h"
#include "support/check.h"
#include "support/toy.h"

#include <unistd.h>

enum { QUERIES = 600 };

typedef struct {
    backend base;
    unsigned microseconds; /* for each query */
    size_t counted, fails_after;
} sleeper;

static mesopin_status sleep_over(backend *base, const batch *work, const monitor *watcher)
{
    (void)watcher;
    sleeper *self = (sleeper *)base;
    if (self->fails_after && self->counted >= self->fails_after)
        return fail(MESOPIN_DEVICE_ERROR, "injected failure");
    usleep(self->microseconds * (unsigned)work->count);
    for (size_t i = 0; i < work->count; i++)
        ((double *)work->records)[i] = ((const toy_query *)work->queries)[i].theta;
    self->counted += work->count;
    return MESOPIN_OK;
}

static void leave_open(backend *base)
{
    (void)base;
}

static sleeper sleeper_of(bool is_device, unsigned microseconds)
{
    return (sleeper){{sleep_over, leave_open, "a sleeper", .most_queries = 64, .is_device = is_device},
                     microseconds};
}

static mesopin_status go_on(void *context, size_t done)
{
    (void)context, (void)done;
    return MESOPIN_OK;
}

static bool count_step(void *steps)
{
    return ++*(int *)steps < 3;
}

/* `note` gets the team's. */
static mesopin_status run_team(sleeper *workers, size_t count, char note[ERROR_LENGTH])
{
    backend_array listed = {0};
    for (size_t i = 0; i < count; i++)
        REQUIRE(array_push(&listed, &workers[i].base));
    backend *team = NULL;
    REQUIRE(!team_open(&toy_model, listed, 1, &team));
    static toy_query queries[QUERIES];
    static double records[QUERIES];
    for (int i = 0; i < QUERIES; i++) {
        queries[i] = (toy_query){1, i + 1};
        records[i] = 0;
    }
    int side_steps = 0;
    mesopin_status status = team->count(team, &(batch){&(double){1}, queries, records, QUERIES},
                                        &(monitor){go_on, &side_steps, count_step});
    for (int i = 0; i < QUERIES && !status; i++)
        CHECK_EQUAL(records[i], i + 1);
    CU_ASSERT(side_steps > 0);
    format_into(note, ERROR_LENGTH, "%s", team->note);
    backend_close(team);
    return status;
}

TEST(threads, unlike_devices_and_cores_take_work_as_they_come_free)
{
    sleeper workers[] = {sleeper_of(true, 500), sleeper_of(true, 30000), sleeper_of(false, 10000)};
    char note[ERROR_LENGTH];
    CHECK_OK(run_team(workers, COUNT_OF(workers), note));
    CHECK_EQUAL(workers[0].counted + workers[1].counted + workers[2].counted, QUERIES);
    CU_ASSERT(workers[0].counted > QUERIES / 2 && workers[1].counted > 0 && workers[2].counted > 0);
}

TEST(threads, cores_take_over_from_a_device_that_fails)
{
    sleeper workers[] = {sleeper_of(true, 10), sleeper_of(false, 500)};
    char note[ERROR_LENGTH];
    workers[0].fails_after = 1;
    CHECK_OK(run_team(workers, 2, note));
    CU_ASSERT(strstr(note, "injected failure") != NULL);
    CHECK_FAILS(run_team(workers, 1, note), MESOPIN_DEVICE_ERROR, "injected failure");
}

static mesopin_status dawdle(void *context, size_t done)
{
    *(size_t *)context = done;
    usleep(200000);
    return MESOPIN_OK;
}

TEST(threads, work_that_ends_during_a_report_is_reported_too)
{
    sleeper core = sleeper_of(false, 60000);
    backend_array listed = {0};
    backend *team = NULL;
    REQUIRE(array_push(&listed, &core.base) && !team_open(&toy_model, listed, 1, &team));
    size_t done = 0;
    CHECK_OK(team->count(team, &(batch){&(double){1}, &(toy_query){1, 5}, &(double){0}, 1},
                         &(monitor){dawdle, &done}));
    CHECK_EQUAL(done, 1);
    backend_close(team);
}
