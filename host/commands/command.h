/* The commands: each turns options into a table. */
#ifndef COMMANDS_COMMAND_H
#define COMMANDS_COMMAND_H

#include "options/stages.h"
#include "reports/band_report.h"

/* `options` is the command's own copy, in which it may settle defaults; the output records them as they are
 * afterwards. Whatever it leaves in *result is freed if it fails. */
typedef mesopin_status command_function(mesopin_options *options, engine *e, mesopin_table **result);

command_function run_zones, run_map, run_sweep, run_force, run_depin, run_drift, run_fit_radius, run_fit_length,
    run_converge, run_star, run_glitch, run_friction, run_rise, run_paper, run_selftest, run_bench;

/* A figure comes from the table alone, which may have been edited, saved or pickled since. */
typedef mesopin_status artist(const mesopin_table *table, figure *picture);

artist draw_map, draw_sweep, draw_force, draw_depin, draw_drift, draw_fit_radius, draw_fit_length,
    draw_converge, draw_star, draw_glitch, draw_friction, draw_rise, draw_band, draw_bench;

typedef struct {
    option_id option;
    const char *value; /* "" if the option must be given; NULL ends the list */
} command_default;

typedef struct {
    const char *name;
    command_function *run;
    artist *draw; /* may be NULL */
    const char *summary, *details;
    const char *examples[5];
    const char *parts; /* "a|b", or NULL */
    command_default defaults[5];
    const char *chief_columns; /* for a narrow terminal: see add_fitted */
    bool sweeps;               /* it takes lists for the options that are SWEPT */
    case_layout layout;        /* empty, unless it has --band */
} command_spec;

extern const command_spec command_specs[COMMAND_COUNT];

/* COMMAND_COUNT, with a message, if there is none. */
command_id command_named(const char *name);

/* The default of an option for this command: NULL if it has none, and "" if it must be given. */
const char *command_default_of(command_id command, option_id option);

/* Settles the command's defaults, runs it, and records its settings in the result. */
mesopin_status command_prepare(command_id command, mesopin_options *options);
mesopin_status command_run(command_id command, mesopin_options *options, engine *e, mesopin_table **result);

/* Both, for another command, on the same engine. It takes over `options`, which may be NULL for lack of memory.
 */
mesopin_status command_run_within(command_id command, mesopin_options *options, engine *e,
                                  mesopin_table **result);

void command_record(command_id command, const mesopin_options *options, mesopin_table *table);

/* The table that --table asks for. */
const mesopin_table *command_chosen_table(const mesopin_options *options, const mesopin_table *result);

mesopin_status draw_to_file(artist *drawing, const mesopin_table *table, const char *path);

#define F_TILDE_SIZE_LABEL "|f̃| = f R_{ws}^2 / |E_{eff}|"

#endif
