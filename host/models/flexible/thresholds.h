/* The flexible model's averages, and what a user must be told about them. */
#ifndef MODELS_FLEXIBLE_THRESHOLDS_H
#define MODELS_FLEXIBLE_THRESHOLDS_H

#include "average/averager.h"
#include "models/flexible/flexible.h"
#include "physics/zone.h"
#include "table/table.h"

typedef struct {
    line_setting setting;
    average_rule rule;
    potential_shape shapes[SHAPES];
    size_t shape_count;
    char table_name[ZONE_NAME_SIZE];
    double tension_factor; /* for zones; the rest is for the model's own units */
    double_array lengths, stiffnesses;
    double core, wall, width;
    regime first_regime;
    size_t regimes;
} flexible_choice;

/* Every combination of the choice's lists: by potential, then length, stiffness and regime. */
typedef ARRAY(line_query) line_queries;
mesopin_status line_queries_of_grid(const flexible_choice *choice, line_queries *queries);
line_query line_query_of_zone(const flexible_choice *choice, const zone *z, double length,
                              potential_shape shape);

/* The choice must outlive it. Thresholds are numbered in the order in which they are asked for. */
averager thresholds_start(const flexible_choice *choice);
mesopin_status thresholds_ask(averager *all, const line_query *q);

typedef struct {
    line_query asked;
    size_t vortices;
    double mean[LINE_QUANTITIES], error, spread;
} threshold;

threshold threshold_of_average(const averager *all, size_t index);
threshold threshold_of_record(const line_query *q, const line_record *record);

/* The columns that say which vortex a row is for, those of its threshold, and those that say how far to trust
 * it. The last also adds the notes. */
void put_line_query(mesopin_table *table, const flexible_choice *choice, const line_query *q);
void put_threshold(mesopin_table *table, const flexible_choice *choice, const threshold *t);
void put_threshold_checks(mesopin_table *table, const flexible_choice *choice, const threshold *t);

const char *potential_name(const flexible_choice *choice, potential_shape shape);

#endif
