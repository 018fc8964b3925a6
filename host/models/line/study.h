/* From what a user chooses to results, and on to a table, for any study of a bending vortex. */
#ifndef MODELS_LINE_STUDY_H
#define MODELS_LINE_STUDY_H

#include "atlas/atlas.h"
#include "average/averager.h"
#include "models/line/solver.h"
#include "physics/zone.h"
#include "table/table.h"

typedef struct line_study line_study;

typedef struct {
    const line_study *study;
    line_setting setting;
    average_rule rule;
    bool is_single; /* each query is one vortex, and is aimed already */
    potential_shape shapes[SHAPES];
    size_t shape_count;
    char table_name[ZONE_NAME_SIZE];
    char zone_potential[ZONE_PATH_SIZE]; /* empty, or what a zone names in place of --potential */
    double_array drags, drives;          /* either may be empty */
    line_motion times;                   /* those that the user has set */
    double tension_factor;               /* for zones; the rest is for the model's own units */
    double_array lengths, stiffnesses;
    double core, wall, width;
    regime first_regime;
    size_t regimes;
    const atlas *known; /* NULL unless it may be used */
} line_choice;

typedef ARRAY(line_query) line_queries;

enum { QUANTILES = 21 };

typedef struct {
    line_query asked;
    bool is_from_atlas;
    size_t vortices, guides; /* the latter are the static vortices behind a moving one's thresholds */
    double mean[LINE_QUANTITIES], error[LINE_QUANTITIES];
    double spread;                  /* of THRESHOLD between vortices */
    double quantiles[2][QUANTILES]; /* of THRESHOLD and REPINNING, at even levels from 0 to 1 */
} line_result;
typedef ARRAY(line_result) line_results;

/* One question about a line: how it is answered, and what the answer looks like in a table. */
struct line_study {
    const char *name;
    line_question asks;
    const line_solver *solver;
    mesopin_status (*check)(const line_setting *s, const line_query *q);
    average_aim aim;

    /* NULL, or the cheap study that tailors each vortex and is the control variate. If the second is not 0,
     * only lines that cost so many times more than their guide have one. Otherwise all do, after a pilot. */
    const line_study *guide;
    double worth_a_guide;

    /* The columns and notes of a row: its values in the model's own units or in a zone's, and how far to trust
     * them. A zone that does not pin has a result of no vortices. */
    void (*put_values)(mesopin_table *table, const line_choice *choice, const line_result *r);
    void (*put_in_zone)(mesopin_table *table, const line_choice *choice, const line_result *r, const zone *z);
    void (*put_checks)(mesopin_table *table, const line_choice *choice, const line_result *r);

    /* The parts that tell one vortex's story. */
    void (*put_story)(mesopin_table *table, const line_choice *choice, const line_query *q,
                      const line_trace *story);

    /* NULL, or the study's atlas. The function is false outside it, and otherwise fills in the result. */
    atlas_kind *atlas;
    bool (*look_up)(const atlas *known, const line_setting *s, line_result *r);
};

/* Adds the line once for each drag and drive. */
mesopin_status line_queries_add(const line_choice *choice, line_query q, line_queries *queries);

/* Every combination of the choice's lists: by potential, then length, stiffness, regime, drag and drive. */
mesopin_status line_queries_of_grid(const line_choice *choice, line_queries *queries);
line_query line_query_of_zone(const line_choice *choice, const zone *z, double length, potential_shape shape);

/* Finds the typical force of the queries that need one and lack it. */
mesopin_status line_prepare(const line_choice *choice, line_queries *queries, engine *e);

/* Of prepared queries, in the unit of the model's cost. */
double line_study_cost(const line_choice *choice, const line_queries *queries);

/* Prepares the queries, and adds a result for each. If it is stopped, the results are of the vortices that it
 * has, which may be none. */
mesopin_status line_study_run(const line_choice *choice, line_queries *queries, engine *e,
                              line_results *results);

/* The columns that say which vortex a row is for. */
void put_line_query(mesopin_table *table, const line_choice *choice, const line_query *q);

/* The same, with the values and the checks. */
void put_line_result(mesopin_table *table, const line_choice *choice, const line_result *r);

/* The checks; the count of static vortices, which ends a row; and the whole row for one vortex, with the parts
 * of its story. */
void put_line_checks(mesopin_table *table, const line_choice *choice, const line_result *r);
void put_line_guides(mesopin_table *table, const line_result *r);
mesopin_status put_line_story(mesopin_table *table, const line_choice *choice, const line_result *r, engine *e);

/* For the models' own rows. */
void put_threshold(mesopin_table *table, const line_choice *choice, const line_result *r);
void put_threshold_in_zone(mesopin_table *table, const line_choice *choice, const line_result *r,
                           const zone *z);
void put_line_point(mesopin_table *part, const line_choice *choice, const line_query *q, const line_point *p);

const char *potential_name(const line_choice *choice, potential_shape shape);

#endif
