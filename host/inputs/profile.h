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

/* The rows that the choice keeps. Free the items on failure too. */
mesopin_status profile_rows(const profile_choice *choice, saved_forces *rows, mesopin_table *report);

/* `raised` gets every force one error higher, or no curve if there are no errors. Call pinning_free on both, on
 * failure too. */
mesopin_status profile_read(const profile_choice *choice, pinning_profile *p, pinning_profile *raised,
                            mesopin_table *report);

/* The paper's table 3, as if it had been saved. */
mesopin_status forces_published(saved_forces *rows);

#endif
