/* A bending vortex in each zone of a crust, for the commands that give it in physical units. */
#ifndef COMMANDS_ZONE_LINES_H
#define COMMANDS_ZONE_LINES_H

#include "options/line_stage.h"
#include "write/figure.h"

/* A zone that does not pin has a result of no vortices. */
typedef struct {
    zone z;
    double velocity; /* of the flow, in cm/s; 0 for the thresholds */
    const line_choice *choice;
    line_result result;
} zone_line;

typedef struct {
    ARRAY(zone_line) rows;
    ARRAY(line_choice *) choices; /* one for each potential that zones have of their own */
} zone_lines;

/* Reads the options and the crust, and computes a row for each potential, length, zone, velocity and drag, in
 * that order. Without lengths, each zone has its own. Call zone_lines_free on failure too. */
mesopin_status zone_lines_run(mesopin_options *options, double_array velocities, engine *e,
                              mesopin_table *report, zone_lines *lines);
void zone_lines_free(zone_lines *lines);

/* One of the lengths that were asked for. Without a list, each zone has its own. */
double length_for(const zone *z, double_array lengths, size_t which);

/* The columns that say what the zone is made of, and the last of them alone. */
void put_zone_pairing(mesopin_table *table, const zone *z);
void put_zone_inputs(mesopin_table *table, const zone *z);

/* Lets a figure tell zones of one density apart, by adding all that can differ between them to `by`. If the
 * column on the x axis does not vary, an input that was swept takes its place. */
void part_by_crust(const mesopin_table *table, columns_drawn *what);

#endif
