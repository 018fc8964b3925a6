/* The rule for scheduling, with mock members and a mock clock. A query takes a core `power` seconds. */
#include "engine/scheduler.h"
#include "support/cases.h"
#include "support/check.h"
#include "support/toy.h"

enum { MOST_MEMBERS = 70, MOST_QUERIES = 20000, MOST_IN_SHARE = 2048 };

#define LAUNCH_DELAY 2e-4

/* `speed` is that of all its lanes together, over a core's. A GPU whose width is 1 fills itself with one query,
 * as with the rigid vortex. Any other runs `width` queries side by side, each at that part of its speed. */
typedef struct {
    size_t cores, width;
    double speed;
} workstation;

typedef struct {
    scheduler schedule;
    worker_slot slots[MOST_MEMBERS];
    size_t shares[MOST_MEMBERS][MOST_IN_SHARE];
    double ends[MOST_MEMBERS], speeds[MOST_MEMBERS], now;
    toy_query queries[MOST_QUERIES];
    model timed;
} mock;

static double nanoseconds_of(const void *setting, const void *asked)
{
    (void)setting;
    return 1e9 * ((const toy_query *)asked)->power;
}

static void add_members(mock *m, size_t count, int group, size_t width, double speed)
{
    for (size_t i = m->schedule.size; count-- > 0; i = ++m->schedule.size) {
        m->slots[i] = (worker_slot){group, true, width, group == CORES ? 1 : MOST_IN_SHARE, m->shares[i]};
        m->speeds[i] = speed;
    }
}

static mock *mock_of(workstation w)
{
    mock *m = calloc(1, sizeof *m);
    REQUIRE(m);
    m->timed.query_size = sizeof(toy_query);
    m->timed.cost = nanoseconds_of;
    m->schedule = (scheduler){&m->timed, m->slots};
    add_members(m, w.cores, CORES, 1, 1);
    add_members(m, w.speed > 0 ? DEVICE_LANES : 0, 1, w.width, w.speed / DEVICE_LANES / (double)w.width);
    return m;
}

static void mock_free(mock *m)
{
    scheduler_free(&m->schedule);
    free(m);
}

/* The scheduler is told the mean time of a query. The true ones scatter about it, in `theta`. */
static void assign_to(mock *m, size_t i)
{
    worker_slot *h = &m->slots[i];
    double sum = 0, longest = 0;
    if (h->count || !scheduler_assign(&m->schedule, h, m->now))
        return;
    for (size_t k = 0; k < h->count; k++) {
        sum += m->queries[h->share[k]].theta;
        longest = fmax(longest, m->queries[h->share[k]].theta);
    }
    m->ends[i] = m->now + fmax(longest, sum / (double)h->width) / m->speeds[i] + (h->group ? LAUNCH_DELAY : 0);
}

/* Returns the round's time. Devices are asked first, which tempts them to take too much. */
static double play_round(mock *m, size_t count, double seconds)
{
    u64 state = count;
    for (size_t i = 0; i < count; i++)
        m->queries[i] = (toy_query){seconds, seconds * (0.5 + next_random(&state))};
    const batch work = {NULL, m->queries, NULL, count};
    double start = m->now;
    size_t supplied = 0;
    REQUIRE(scheduler_start_round(&m->schedule, &work, start));
    while (m->schedule.left) {
        size_t first = MOST_MEMBERS;
        for (size_t i = m->schedule.size; i-- > 0;) {
            assign_to(m, i);
            first = m->slots[i].count && (first == MOST_MEMBERS || m->ends[i] < m->ends[first]) ? i : first;
        }
        REQUIRE(first < MOST_MEMBERS);
        m->now = m->ends[first];
        for (size_t k = 0; k < m->slots[first].count; k++)
            supplied += scheduler_finish(&m->schedule, &m->slots[first], m->slots[first].share[k]);
        for (size_t i = 0; i < m->schedule.size; i++)
            if (m->slots[i].count && !scheduler_needs(&m->schedule, &m->slots[i]))
                scheduler_take_back(&m->schedule, &m->slots[i], i == first, m->now);
    }
    scheduler_end_round(&m->schedule, m->now);
    CHECK_EQUAL(supplied, count);
    return m->now - start;
}

/* Of three rounds. *part gets the part of the work that the GPU supplied. */
static double time_on(workstation w, size_t count, double seconds, double *part)
{
    mock *m = mock_of(w);
    for (int round = 0; round < 3; round++)
        play_round(m, count, seconds);
    double spent = m->now;
    *part = 0;
    for (size_t i = w.cores; i < m->schedule.size; i++)
        *part += m->slots[i].cost_supplied / (3e9 * (double)count * seconds);
    mock_free(m);
    return spent;
}

static const size_t core_counts[] = {1, 4, 16, 64}, widths[] = {1, 8, 8 * 48, 8 * 142};

TEST(scheduler, no_gpu_makes_a_round_later)
{
    static const double speeds[] = {0.01, 0.3, 1, 10, 200};
    static const size_t rounds[] = {1, 16, 128, 1500};
    for (size_t i = 0; i < COUNT_OF(core_counts) * COUNT_OF(rounds); i++) {
        size_t cores = core_counts[i % COUNT_OF(core_counts)], count = rounds[i / COUNT_OF(core_counts)];
        double part = 0, alone = time_on((workstation){cores}, count, 0.06, &part);
        for (size_t k = 0; k < COUNT_OF(speeds) * COUNT_OF(widths); k++) {
            workstation w = {cores, widths[k % COUNT_OF(widths)], speeds[k / COUNT_OF(widths)]};
            /* The cores may take the queries in another order, which moves the end by part of one query. */
            CHECK_NEAR(fmax(time_on(w, count, 0.06, &part) - alone, 0), 0, 3 * 0.06 * (cores > 1) + 1e-9);
        }
    }
}

TEST(scheduler, a_fast_gpu_gets_nearly_all_of_the_work)
{
    for (size_t i = 0; i < COUNT_OF(core_counts) * COUNT_OF(widths); i++) {
        workstation w = {core_counts[i % COUNT_OF(core_counts)], widths[i / COUNT_OF(core_counts)], 200};
        double part = 0, together = w.speed + (double)w.cores, spent = time_on(w, MOST_QUERIES, 0.06, &part);
        /* A share lasts as long as its slowest query, here 1.5 times the mean, so a wide GPU has idle places.
         */
        double useful = w.speed / (w.width > 8 ? 1.5 : 1);
        CU_ASSERT(part > 0.95 * useful / (useful + (double)w.cores));
        CU_ASSERT(spent < 3 * 1.15 * MOST_QUERIES * 0.06 / (together - w.speed + useful));
    }
}

TEST(scheduler, a_fast_gpu_gets_small_rounds_too)
{
    double part = 0, spent = time_on((workstation){16, 1, 200}, 128, 0.005, &part);
    CU_ASSERT(part > 0.9 && spent < 3 * 1.5 * 128 * 0.005 / 200);
}

TEST(scheduler, ranks_get_shares_that_fill_them_and_none_is_waited_for)
{
    mock *m = mock_of((workstation){4});
    add_members(m, 1, 1, 400, 1);
    add_members(m, 1, 2, 400, 1);
    add_members(m, 1, 3, 4, 1e-6);
    CU_ASSERT(play_round(m, 8000, 0.1) < 1.5 * 1.15 * 8000 * 0.1 / 804);
    CHECK_RELATIVE(m->slots[4].cost_supplied, m->slots[5].cost_supplied, 0.15);
    CU_ASSERT(play_round(m, 100, 0.1) < 0.31);
    mock_free(m);
}

TEST(scheduler, a_gpu_is_started_only_for_work_that_outlasts_its_start)
{
    mock *m = mock_of((workstation){4});
    play_round(m, 8, 0.01);
    batch work = {NULL, m->queries, NULL, 8};
    REQUIRE(scheduler_start_round(&m->schedule, &work, m->now));
    CU_ASSERT(!scheduler_has_time_for(&m->schedule, 0.5, m->now));
    work.cost_ahead = 4 * 3e9;
    CU_ASSERT(scheduler_has_time_for(&m->schedule, 0.5, m->now) &&
              !scheduler_has_time_for(&m->schedule, 4, m->now));
    work.cost_ahead = 0;
    CU_ASSERT(scheduler_has_time_for(&m->schedule, 0.5, m->now + 60));
    mock_free(m);
}

TEST(scheduler, a_device_pauses_while_its_host_thread_costs_more_than_it_saves)
{
    mock *m = mock_of((workstation){2, 1, 100});
    play_round(m, 2000, 0.01);
    worker_slot *lane = &m->slots[2];
    lane->host_seconds = 1;
    CU_ASSERT(scheduler_can_afford(&m->schedule, lane, m->now));
    lane->cost_supplied = 0;
    CU_ASSERT(!scheduler_can_afford(&m->schedule, lane, m->now));
    m->slots[0].is_present = m->slots[1].is_present = false;
    CU_ASSERT(scheduler_can_afford(&m->schedule, lane, m->now));
    mock_free(m);
}
