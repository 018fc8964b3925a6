/* Tables that `sweep` and `force` have saved, or any others with the same columns. */
#ifndef READ_RESULT_FILE_H
#define READ_RESULT_FILE_H

#include "physics/zone.h"
#include "read/sheet.h"

typedef struct {
    double length, radius, f_tilde, error, orientations, chained; /* the length is NaN if the table has none */
    regime pinning;
} saved_average;
typedef ARRAY(saved_average) saved_averages;

/* By length, then regime. */
int saved_average_order(const void *a, const void *b);

/* Gives the rows in that order. *weights says where the errors came from. */
mesopin_status averages_read(sheet_source source, mesopin_table *report, saved_averages *rows,
                             const char **weights);
extern const column_kind average_kinds[];

/* What the table lacks is NaN, or an empty name. */
typedef struct {
    zone layer; /* its name, beta and density, and what friction needs */
    char potential[ZONE_NAME_SIZE];
    double length, force, error, chained, drag;
    int line;
    size_t of; /* its case */
} saved_force;

/* `labels` are those of the cases, or NULL. */
typedef struct {
    saved_force *items;
    size_t count, capacity;
    mesopin_table *labels;
} saved_forces;
void forces_free(saved_forces *rows);

/* Needs the column force, and either density or length. By length, a case has all the lengths of all its zones.
 * Call forces_free on failure too. */
mesopin_status forces_read(sheet_source source, mesopin_table *report, bool by_density, saved_forces *rows);
extern const column_kind force_kinds[];

#endif
