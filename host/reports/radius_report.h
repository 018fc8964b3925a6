/* The tables and the figure of `fit radius`. */
#ifndef REPORTS_RADIUS_REPORT_H
#define REPORTS_RADIUS_REPORT_H

#include "physics/regime.h"
#include "write/figure.h"

enum { MOST_POINTS = 400 };

/* The points of one length and regime. */
typedef struct {
    double length;
    regime pinning;
    size_t count;
    double radii[MOST_POINTS], values[MOST_POINTS], orientations[MOST_POINTS], chained[MOST_POINTS];
    const char *sources[MOST_POINTS];
    double covariance[]; /* count by count */
} radius_points;

/* All are zero. NULL if memory runs out. */
radius_points *radius_points_create(size_t count);

/* Fits the points and adds the result. The curves are given at `at` or, if that is empty, throughout. */
mesopin_status radius_report_add(mesopin_table *report, const radius_points *p, double_array at,
                                 bool provisional);
void radius_report_draw(const mesopin_table *table, figure *picture);

#endif
