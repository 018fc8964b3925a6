/* The cases that every back end must pass. */
#ifndef TESTS_SUPPORT_CASES_H
#define TESTS_SUPPORT_CASES_H

#include "models/rigid/rigid.h"
#include "support/csv.h"

enum { CASE_QUERIES = 6, REFERENCE_MAPS = 23 };

typedef struct {
    scene setting;
    query queries[CASE_QUERIES];
} small_case;

/* A small geometry drawn from the seed: any lattice, often on a lattice axis or plane, with even, odd and
 * uneven grids, radii from below the step to above the window, and eta from 0 up. The queries share two
 * orientations. */
small_case random_case(unsigned seed);

/* Uniform from 0 to 1. */
double next_random(u64 *state);
size_t random_below(u64 *state, size_t count);

/* A row of maps.csv. */
scene map_scene(const double row[CSV_COLUMNS]);
query map_query(const double row[CSV_COLUMNS]);
bool map_matches(const double row[CSV_COLUMNS], const count_record *found, bool with_mean);

#endif
