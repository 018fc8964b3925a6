/* The one suite for every back end. */
#ifndef TESTS_SUPPORT_BACKEND_SUITE_H
#define TESTS_SUPPORT_BACKEND_SUITE_H

#include "engine/opener.h"
#include "support/cases.h"
#include "support/check.h"

backend *opened_backend(backend_choice choice);
count_record record_of(backend *counter, scene s, query q);

/* The rows of maps.csv whose length times radius over step is at most `most_work`. */
void check_reference_maps(backend *tried, bool skip_mean, double most_work);

/* Against the reference back end. */
void check_random_cases(backend *tried, unsigned first_seed, unsigned count);

/* Millions of extremal points, against the cpu back end. */
void check_plateaus(backend *tried);

#endif
