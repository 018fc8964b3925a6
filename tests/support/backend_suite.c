#include "support/backend_suite.h"

#include "models/rigid/agreement.h"

backend *opened_backend(backend_choice choice)
{
    backend *opened = NULL;
    choice.threads = greater(choice.threads, 1);
    REQUIRE(!backend_open(&rigid_model, &choice, &opened));
    return opened;
}

count_record record_of(backend *counter, scene s, query q)
{
    count_record record = {0};
    CHECK_OK(counter->count(counter, &(batch){&s, &q, &record, 1}, NULL));
    return record;
}

void check_reference_maps(backend *tried, bool skip_mean, double most_work)
{
    double rows[CSV_ROWS][CSV_COLUMNS];
    REQUIRE(csv_read("tests/data/maps.csv", rows) == REFERENCE_MAPS);
    for (int i = 0; i < REFERENCE_MAPS; i++) {
        query q = map_query(rows[i]);
        q.skip_mean = skip_mean;
        if (q.length * q.radius / map_scene(rows[i]).step > most_work)
            continue;
        count_record found = record_of(tried, map_scene(rows[i]), q);
        int wrong_row = map_matches(rows[i], &found, !skip_mean) ? 0 : i + 1;
        CHECK_EQUAL(wrong_row, 0);
        if (i == 0)
            CHECK_EQUAL(found.max.points, 1745);
    }
}

void check_random_cases(backend *tried, unsigned first_seed, unsigned count)
{
    backend *oracle = opened_backend((backend_choice){BACKEND_REFERENCE, .threads = 2});
    for (unsigned seed = first_seed; seed < first_seed + count; seed++) {
        small_case c = random_case(seed);
        CHECK_OK(agreement_check(tried, oracle, &c.setting, c.queries, CASE_QUERIES));
    }
    backend_close(oracle);
}

void check_plateaus(backend *tried)
{
    const query plateaus[] = {{200, 0.204, 0, 0}, {20, 0.15, 136.686, 0.758}, {300, 0.25, 90, 23.4}};
    scene s = {16, 0.005, 0.5, LATTICE_BCC};
    backend *cpu = opened_backend((backend_choice){BACKEND_CPU, ISA_PORTABLE});
    CU_ASSERT(record_of(cpu, s, plateaus[0]).min.points > 9000000);
    CHECK_OK(agreement_check(tried, cpu, &s, plateaus, COUNT_OF(plateaus)));
    backend_close(cpu);
}
