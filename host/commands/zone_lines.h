/* A bending vortex in each zone of a crust, for the commands that give it in physical units. */
#ifndef COMMANDS_ZONE_LINES_H
#define COMMANDS_ZONE_LINES_H

#include "options/line_stage.h"
#include "table/zone_columns.h"

/* A zone in which nothing is to be computed has a result of no vortices. */
typedef struct {
    zone z;
    bool is_computed;
    const line_choice *choice;
    line_result result;
} zone_line;

typedef struct {
    ARRAY(zone_line) rows;
    ARRAY(line_choice *) choices; /* one for each potential that zones have of their own */
} zone_lines;

/* Reads the options and the crust, and computes a row for each potential, length, zone, velocity and drag, in
 * that order. Without lengths, each zone has its own. If it is stopped, the rows have the vortices that were
 * finished. Call zone_lines_free on failure too. */
mesopin_status zone_lines_run(mesopin_options *options, const char *study, engine *e, mesopin_table *report,
                              zone_lines *lines);
void put_zone_line(mesopin_table *table, const zone_line *row);
void zone_lines_free(zone_lines *lines);

/* One of the lengths that were asked for. Without a list, each zone has its own. */
double length_for(const zone *z, double_array lengths, size_t which);

#endif
