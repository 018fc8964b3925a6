/* What surrounds every command: checks before it, and the record of its settings and its files after it. */
#include "base/files.h"
#include "base/text.h"
#include "commands/command.h"
#include "table/warnings.h"
#include "write/format.h"
#include "write/plot.h"

#include <gsl/gsl_errno.h>
#include <pthread.h>
#include <string.h>

/* GSL's own handler aborts. One that the program has installed is left alone. */
static void stop_gsl_aborting(void)
{
    gsl_error_handler_t *installed = gsl_set_error_handler_off();
    if (installed)
        gsl_set_error_handler(installed);
}

static mesopin_status check_applicable(command_id command, const mesopin_options *options)
{
    const char *name = command_specs[command].name;
    for (option_id id = 0; options && id < OPTION_COUNT; id++)
        if (option_given(options, id) && !option_applies(id, command))
            return bad_input("%s does not take --%s: see `mesopin %s --help`", name, option_specs[id].name,
                             name);
    return MESOPIN_OK;
}

static mesopin_status check_destination(const mesopin_options *options, option_id id)
{
    const char *path = option_text(options, id);
    for (option_id other = 0; other < OPTION_COUNT; other++) {
        bool is_file = option_takes_table(other) || option_specs[other].kind == FILE_IN ||
                       option_specs[other].kind == FILE_OUT;
        if (other != id && is_file && option_given(options, other) &&
            same_file(path, option_text(options, other)))
            return bad_input("--%s and --%s both name %s, which would be overwritten: change one of them",
                             option_specs[id].name, option_specs[other].name, path);
    }
    mesopin_status status = id == OPT_STORE ? MESOPIN_OK : file_check_writable(path);
    return !status && id == OPT_PLOT ? plot_check(path) : status;
}

static mesopin_status check_streams(command_id command, const mesopin_options *options)
{
    int readers = 0;
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        if (!option_given(options, id) || !is_standard_stream(option_text(options, id)))
            continue;
        readers += option_takes_table(id) || id == OPT_PULSAR;
        const char *output = option_text(options, OPT_OUTPUT);
        if (id == OPT_STORE || (id == OPT_OUTPUT && command == PAPER) ||
            (id == OPT_COUNTS && (!output || is_standard_stream(output))))
            return bad_input("--%s cannot go to the standard output here: name a file, such as ./-",
                             option_specs[id].name);
    }
    return readers > 1 ? bad_input("only one table can come from the standard input: give the other as a file")
                       : MESOPIN_OK;
}

static mesopin_status warn_of_endings(command_id command, const mesopin_options *options, engine *e)
{
    const char *path = option_text(options, OPT_OUTPUT), *format = option_text(options, OPT_FORMAT),
               *counts = option_text(options, OPT_COUNTS);
    if (counts && !has_ending(counts, ".npy") && !has_ending(counts, ".npy.gz") &&
        !is_standard_stream(counts) &&
        engine_warn(e, "%s is written in NumPy's .npy format, whatever its name", counts))
        return MESOPIN_CANCELLED;
    if (!path || command == PAPER || format_of_ending(path))
        return MESOPIN_OK;
    return engine_warn(
        e, "%s is written as text in the format '%s', whatever its ending: the formats are " FORMAT_NAMES, path,
        format ? format : "table");
}

/* Without a table, a name must be that of some column, so that a slip is found before the work. */
static mesopin_status check_shown(const mesopin_options *options, mesopin_table *result)
{
    const char *names = option_text(options, OPT_SHOW);
    FOR_EACH_ITEM (name, names && strcmp(names, "all") != 0 ? names : NULL, ",") {
        if (!column_id_of(name.item))
            return bad_input("--show has '%.60s', which is no column: `mesopin --glossary` lists them",
                             name.item);
        if (result && !table_column_named(command_chosen_table(options, result), name.item))
            table_warn(result, "--show names %s, which this result does not have", name.item);
    }
    return MESOPIN_OK;
}

static mesopin_status check_outputs(command_id command, const mesopin_options *options)
{
    const char *part = option_text(options, OPT_TABLE), *parts = command_specs[command].parts;
    mesopin_status status = check_streams(command, options);
    status = status ? status : check_shown(options, NULL);
    if (!status && part && word_index(parts, part) < 0)
        status = bad_input("--table is '%.40s', but the parts of %s are %s", part, command_specs[command].name,
                           parts);
    for (option_id id = 0; id < OPTION_COUNT && !status; id++)
        if (option_specs[id].kind == FILE_OUT && option_given(options, id) &&
            !(command == PAPER && id == OPT_OUTPUT))
            status = check_destination(options, id);
    return status;
}

/* The figure needs all columns, so it is drawn before --show drops any. If it fails, the table is still
 * written. */
static mesopin_status write_outputs(command_id command, const mesopin_options *options, mesopin_table *result)
{
    char why[ERROR_LENGTH];
    mesopin_table *chosen = (mesopin_table *)command_chosen_table(options, result);
    mesopin_status drawn = MESOPIN_OK, status = check_shown(options, result);
    if (option_given(options, OPT_PLOT) && (drawn = mesopin_table_plot(result, option_text(options, OPT_PLOT))))
        format_into(why, sizeof why, "%s", mesopin_last_error());
    if (option_given(options, OPT_SHOW))
        table_keep_columns(chosen, option_text(options, OPT_SHOW));
    if (!status && command != PAPER && option_given(options, OPT_OUTPUT))
        status =
            mesopin_table_write(chosen, option_text(options, OPT_FORMAT), option_text(options, OPT_OUTPUT));
    return status || !drawn ? status : fail(drawn, "%s", why);
}

/* These notes depend on the machine, so they stay out of the result. */
static void tell_afterwards(command_id command, const mesopin_options *options, engine *e)
{
    char note[128];
    format_into(note, sizeof note, "store: %zu records reused, %zu computed", e->reused, e->computed);
    if (e->kept)
        engine_tell(e, 1, note, NULL);
    for (option_id id = 0;
         id < OPTION_COUNT && !e->computed && !e->reused && command != SELFTEST && command != BENCH; id++) {
        format_into(note, sizeof note, "--%s had no effect, as no back end was needed", option_specs[id].name);
        if (option_specs[id].flags & OF_MACHINE && id != OPT_THREADS && option_given(options, id))
            engine_tell(e, 1, note, NULL);
    }
}

mesopin_status mesopin_run(const char *command, const mesopin_options *options, mesopin_table **table)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, stop_gsl_aborting);
    if (!command || !table)
        return bad_input("mesopin_run needs a command and a place for the table, not NULL");
    *table = NULL;
    command_id id = command_named(command);
    if (id == COMMAND_COUNT || check_applicable(id, options))
        return MESOPIN_BAD_INPUT;
    engine e = {0};
    held_streams streams = {0};
    streams_hold(&streams);
    mesopin_options *own = options_for(options, id);
    mesopin_status status = own ? command_prepare(id, own) : no_memory();
    status = status ? status : check_outputs(id, own);
    status = status ? status : engine_from(own, &e);
    status = status ? status : warn_of_endings(id, own, &e);
    status = status ? status : command_run(id, own, &e, table);
    if (!status)
        tell_afterwards(id, own, &e);
    engine_close(&e);
    streams_release(&streams);
    if (*table) {
        table_sort_notes(*table);
        mesopin_status written = write_outputs(id, own, *table);
        status = written ? written : status;
    }
    mesopin_options_destroy(own);
    return status;
}
