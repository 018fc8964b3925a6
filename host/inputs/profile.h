/* The pinning profile that a run is for. */
#ifndef INPUTS_PROFILE_H
#define INPUTS_PROFILE_H

#include "read/result_file.h"
#include "star/pinning.h"

/* Where the force falls to zero. A profile that does so itself replaces a density that is only the default. */
typedef struct {
    double density;
    bool is_given;
} profile_end;

typedef struct {
    sheet_source source;         /* its path may be "published" */
    double length, beta, drag;   /* of the rows to keep, or NaN */
    const char *potential, *gap; /* the same, or NULL */
    interpolation between;
    profile_end drip, core;
} profile_choice;

/* The rows that the choice keeps. Call forces_free on failure too. */
mesopin_status profile_rows(const profile_choice *choice, saved_forces *rows, mesopin_table *report);

/* By case, and then by density. Returns the number of cases. */
size_t forces_sort(saved_forces *rows);

/* The sorted rows of the case that begins at `first`. They are not a copy. */
saved_forces case_at(const saved_forces *rows, saved_force *first);
bool case_pins(const saved_forces *rows);

/* Of one case. `raised` gets every force one error higher, or no curve if there are no errors. Call
 * pinning_free on both, on failure too. */
mesopin_status profile_of(const profile_choice *choice, const saved_forces *rows, pinning_profile *p,
                          pinning_profile *raised);

/* The paper's table 3, as if it had been saved. */
mesopin_status forces_published(saved_forces *rows);

#endif
