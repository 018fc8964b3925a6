/* The tables and the figure of `fit radius`. */
#ifndef COMMANDS_RADIUS_REPORT_H
#define COMMANDS_RADIUS_REPORT_H

#include "io/table.h"
#include "physics/regime.h"

/* The points of one length and regime. */
typedef struct {
    double length, orientations;
    regime pinning;
    size_t count;
    double *radii, *values, *covariance; /* one allocation, which `radii` owns */
} radius_points;

/* All are zero. False if memory runs out. */
bool radius_points_allocate(radius_points *points, size_t count);

mesopin_table *radius_report_create(void);

/* Fits the points and adds the result. */
mesopin_status radius_report_add(mesopin_table *report, const radius_points *points, bool provisional);

#endif
