/* Checks the cpu back end on another processor, and prints its records for comparison with this one's. */
#include "engine/opener.h"
#include "models/flexible/flexible.h"
#include "models/moving/moving.h"
#include "models/rigid/agreement.h"
#include "support/cases.h"

#include <stdio.h>
#include <stdlib.h>

static bool count_and_print(backend *cpu, scene s, query q, count_record *r)
{
    return !cpu->count(cpu, &(batch){&s, &q, r, 1}, NULL) &&
           printf("%a %d %d %d %d\n", r->mean, r->max.count, r->max.clusters, r->min.count, r->min.clusters) >
               0;
}

static bool depin_and_print(void)
{
    static const line_setting settings[] = {{LATTICE_BCC, 0, 0, 8, 1, 1.01},
                                            {LATTICE_RANDOM, 0, 0.1, 4, 0.5, 1.02},
                                            {LATTICE_BCC, 9, 0, 4, 1, 1.02}};
    backend *cpu = NULL;
    bool ok = !backend_open(&flexible_model, &(backend_choice){BACKEND_CPU, .threads = 1}, &cpu);
    for (size_t i = 0; i < 2 * COUNT_OF(settings) && ok; i++) {
        line_query q = {60, 100, i % 2 ? SHAPE_GAUSSIAN : SHAPE_PAPER, NUCLEAR, {0.3, 0.2}};
        line_record r;
        flexible_model.aim(NULL, &q, (vortex_draw){17.0 * (double)i + 9, 40.5, 1, i});
        ok = !cpu->count(cpu, &(batch){&settings[i / 2], &q, &r, 1}, NULL) &&
             printf("%a %a\n", r.force, r.slope) > 0;
    }
    backend_close(cpu);
    return ok;
}

static bool drift_and_print(void)
{
    backend *cpu = NULL;
    bool ok = !backend_open(&moving_model, &(backend_choice){BACKEND_CPU, .threads = 1}, &cpu);
    for (size_t i = 0; i < 4 && ok; i++) {
        const line_setting s = {
            i % 2 ? LATTICE_RANDOM : LATTICE_BCC, i == 2 ? 9 : 0, 0.05 * (double)i, 8, 1, 1.02};
        line_query q = {60,      100,        i / 2 ? SHAPE_GAUSSIAN : SHAPE_PAPER,
                        NUCLEAR, {0.3, 0.2}, .motion = {DRIFTING, 0.05, 1.5, .settle = 5, 10, 1.5}};
        moving_record r;
        moving_model.aim(NULL, &q, (vortex_draw){17.0 * (double)i + 9, 40.5, 1, i});
        moving_choose_times(&s, &q, NAN);
        ok = !cpu->count(cpu, &(batch){&s, &q, &r, 1}, NULL) &&
             printf("%a %a %a\n", q.motion.step, r.values[FRICTION], r.values[STEEPEST_SLOPE]) > 0;
    }
    backend_close(cpu);
    return ok;
}

int main(void)
{
    backend *cpu = NULL, *oracle = NULL;
    double rows[CSV_ROWS][CSV_COLUMNS];
    count_record r;
    bool ok = csv_read("tests/data/maps.csv", rows) == REFERENCE_MAPS &&
              !backend_open(&rigid_model, &(backend_choice){BACKEND_CPU, .method = METHOD_BOUNDS, .threads = 2},
                            &cpu) &&
              !backend_open(&rigid_model, &(backend_choice){BACKEND_REFERENCE, .threads = 2}, &oracle);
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
    ok = ok && depin_and_print() && drift_and_print();
    if (!ok)
        fprintf(stderr, "a record is wrong: %s\n", mesopin_last_error());
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
