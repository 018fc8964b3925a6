/* The team's threads, with workers that only sleep. */
#include "engine/engine.h"
#include "engine/team.h"
#include "support/check.h"
#include "support/toy.h"

#include <unistd.h>

enum { QUERIES = 600 };

typedef struct {
    backend base;
    unsigned microseconds; /* for each query */
    size_t counted, fails_after;
    double hangs_on; /* the theta of a query that it never finishes */
} sleeper;

static mesopin_status sleep_over(backend *base, const batch *work, const monitor *watcher)
{
    sleeper *self = (sleeper *)base;
    if (self->fails_after && self->counted >= self->fails_after)
        return fail(MESOPIN_DEVICE_ERROR, "injected failure");
    for (size_t i = 0; i < work->count; i++, self->counted++) {
        double theta = ((const toy_query *)work->queries)[i].theta;
        do
            usleep(self->microseconds);
        while ((theta == self->hangs_on || isinf(self->hangs_on)) && !work_is_stopped());
        /* As in the real solvers, work that is stopped leaves nonsense. */
        ((double *)work->records)[i] = work_is_stopped() ? -1 : theta;
        batch_mark_finished(work, i);
        if (monitor_report(watcher))
            return MESOPIN_CANCELLED;
    }
    return MESOPIN_OK;
}

static void leave_open(backend *base)
{
    (void)base;
}

static sleeper sleeper_of(worker_role role, unsigned microseconds)
{
    return (sleeper){{sleep_over, leave_open, .description = "a sleeper", .role = role, .most_queries = 64},
                     microseconds};
}

static double one_millisecond(const void *setting, const void *asked)
{
    (void)setting, (void)asked;
    return 1e6;
}

static backend *team_of(sleeper *workers, size_t count, int threads)
{
    static model slow_toy;
    slow_toy = toy_model;
    slow_toy.cost = one_millisecond;
    backend_array listed = {0};
    for (size_t i = 0; i < count; i++)
        REQUIRE(array_push(&listed, &workers[i].base));
    backend *team = NULL;
    REQUIRE(!team_open(&slow_toy, &(backend_choice){.threads = threads}, listed, NULL, &team));
    return team;
}

static batch numbered_queries(void)
{
    static const double factor = 1;
    static toy_query queries[QUERIES];
    static double records[QUERIES];
    for (int i = 0; i < QUERIES; i++) {
        queries[i] = (toy_query){1, i + 1};
        records[i] = 0;
    }
    return (batch){&factor, queries, records, QUERIES};
}

static mesopin_status go_on(void *context)
{
    (void)context;
    return MESOPIN_OK;
}

static bool count_step(void *steps)
{
    return ++*(int *)steps < 3;
}

/* Two rounds. `note` gets the team's. */
static mesopin_status run_team(sleeper *workers, size_t count, char note[ERROR_LENGTH])
{
    backend *team = team_of(workers, count, 1);
    mesopin_status status = MESOPIN_OK;
    int side_steps = 0;
    for (int round = 0; round < 2 && !status; round++) {
        const batch work = numbered_queries();
        status = team->count(team, &work, &(monitor){go_on, &side_steps, count_step});
        for (int i = 0; i < QUERIES && !status; i++)
            CHECK_EQUAL(((double *)work.records)[i], i + 1);
    }
    CU_ASSERT(side_steps > 0);
    format_into(note, ERROR_LENGTH, "%s", team->note);
    backend_close(team);
    return status;
}

TEST(threads, a_round_does_not_wait_for_a_device_that_hangs)
{
    sleeper workers[] = {sleeper_of(LANE_WORKER, 100), sleeper_of(LANE_WORKER, 1000),
                         sleeper_of(CORE_WORKER, 10000)};
    char note[ERROR_LENGTH];
    workers[1].hangs_on = INFINITY;
    workers[1].base.width = 64;
    CHECK_OK(run_team(workers, COUNT_OF(workers), note));
    CU_ASSERT(workers[0].counted > QUERIES && workers[2].counted > 0);
}

TEST(threads, cores_take_over_from_a_device_that_fails)
{
    sleeper workers[] = {sleeper_of(LANE_WORKER, 10), sleeper_of(CORE_WORKER, 300)};
    char note[ERROR_LENGTH];
    workers[0].fails_after = 1;
    CHECK_OK(run_team(workers, 2, note));
    CU_ASSERT(strstr(note, "injected failure") != NULL);
    CHECK_FAILS(run_team(workers, 1, note), MESOPIN_DEVICE_ERROR, "injected failure");
}

static int stop_near_the_end(const mesopin_progress *progress, void *user)
{
    (void)user;
    return progress->fraction > (QUERIES - 1.5) / QUERIES;
}

TEST(threads, records_behind_a_slow_one_reach_the_store)
{
    sleeper cores[] = {sleeper_of(CORE_WORKER, 50), sleeper_of(CORE_WORKER, 50)};
    cores[0].hangs_on = cores[1].hangs_on = 1;
    engine e = {.listening = {stop_near_the_end}, .counter = team_of(cores, 2, 2), .kind = &toy_model};
    const batch work = numbered_queries();
    bool found[QUERIES] = {0};
    CHECK_OK(store_open(scratch_path("slow.db"), engine_monitor(&e), &e.kept));
    CHECK_FAILS(engine_count(&e, &toy_model, &work), MESOPIN_CANCELLED, "resume");
    CHECK_OK(store_find(e.kept, &toy_model, &work, found));
    for (int i = 0; i < QUERIES; i++)
        CHECK_EQUAL(found[i] ? ((double *)work.records)[i] : 0, i ? i + 1 : 0);
    engine_close(&e);
}

static mesopin_status dawdle(void *context)
{
    bool *marks = context;
    marks[1] = marks[0];
    usleep(200000);
    return MESOPIN_OK;
}

TEST(threads, work_that_ends_during_a_report_is_reported_too)
{
    sleeper core = sleeper_of(CORE_WORKER, 60000);
    backend *team = team_of(&core, 1, 1);
    bool marks[2] = {0};
    CHECK_OK(team->count(team, &(batch){&(double){1}, &(toy_query){1, 5}, &(double){0}, 1, marks},
                         &(monitor){dawdle, marks}));
    CU_ASSERT(marks[1]);
    backend_close(team);
}
