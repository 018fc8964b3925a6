/* Checks the cpu back end on another processor, and prints its records for comparison with this one's. */
#include "engine/agreement.h"
#include "engine/opener.h"
#include "support/cases.h"

#include <stdio.h>
#include <stdlib.h>

static bool count_and_print(backend *cpu, scene s, query q, mesopin_record *r)
{
    return !cpu->count(cpu, &(batch){&s, &q, r, 1}, NULL) &&
           printf("%a %d %d %d %d\n", r->mean, r->max.count, r->max.clusters, r->min.count, r->min.clusters) >
               0;
}

int main(void)
{
    backend *cpu = NULL, *oracle = NULL;
    double rows[CSV_ROWS][CSV_COLUMNS];
    mesopin_record r;
    bool ok = csv_read("tests/data/maps.csv", rows) == REFERENCE_MAPS &&
              !backend_open(&(backend_choice){BACKEND_CPU, .method = METHOD_BOUNDS, .threads = 2}, &cpu) &&
              !backend_open(&(backend_choice){BACKEND_REFERENCE, .threads = 2}, &oracle);
    for (int i = 0; i < REFERENCE_MAPS && ok; i++)
        if (rows[i][0] * rows[i][1] / rows[i][5] < 2e5)
            ok = count_and_print(cpu, map_scene(rows[i]), map_query(rows[i]), &r) &&
                 map_matches(rows[i], &r, true);
    for (unsigned seed = 0; seed < 60 && ok; seed++) {
        small_case c = random_case(seed);
        ok = !agreement_check(cpu, oracle, &c.setting, c.queries, CASE_QUERIES) &&
             count_and_print(cpu, c.setting, c.queries[0], &r);
    }
    backend_close(cpu);
    backend_close(oracle);
    if (!ok)
        fprintf(stderr, "a record is wrong: %s\n", mesopin_last_error());
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
