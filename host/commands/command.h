/* The commands: each turns options into a table. */
#ifndef COMMANDS_COMMAND_H
#define COMMANDS_COMMAND_H

#include "commands/options.h"
#include "io/figure.h"

/* `options` is the command's own copy, in which it may settle defaults; the output records them as they are
 * afterwards. Whatever it leaves in *result is freed if it fails. */
typedef mesopin_status command_function(mesopin_options *options, engine *e, mesopin_table **result);

command_function run_zones, run_map, run_sweep, run_force, run_fit_radius, run_fit_length, run_converge,
    run_star, run_glitch, run_paper, run_selftest;

typedef struct {
    option_id option;
    const char *value; /* "" if the option must be given; NULL ends the list */
} command_default;

typedef struct {
    const char *name;
    command_function *run;
    const char *summary, *details;
    const char *examples[4];
    const char *parts; /* "a|b", or NULL */
    command_default defaults[4];
} command_spec;

extern const command_spec command_specs[COMMAND_COUNT];

/* COMMAND_COUNT, with a message, if there is none. */
command_id command_named(const char *name);

/* The default of an option for this command: NULL if it has none, and "" if it must be given. */
const char *command_default_of(command_id command, option_id option);

/* Runs one command for another, on the same engine. It takes over `options`, which may be NULL for lack of
 * memory. */
mesopin_status command_run_within(command_id command, mesopin_options *options, engine *e,
                                  mesopin_table **result);

/* Adds the version and the settings to a result. */
void command_record(command_id command, const mesopin_options *options, mesopin_table *table);

/* The table that --table asks for. */
const mesopin_table *command_chosen_table(const mesopin_options *options, const mesopin_table *result);

/* Labels that figures share. */
#define DENSITY_LABEL "density ρ [g cm^{-3}]"
#define FORCE_LABEL "pinning force f [dyn cm^{-1}]"
#define RADIUS_LABEL "capture radius r_c [R_{ws}]"
#define LENGTH_LABEL "vortex length L [R_{ws}]"
#define F_TILDE_LABEL "f̃ = f R_{ws}^2 / E_{eff}"
#define F_TILDE_SIZE_LABEL "|f̃| = f R_{ws}^2 / |E_{eff}|"

#endif
