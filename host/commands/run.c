/* What surrounds every command: checks before it, and the record of its settings and its files after it. */
#include "base/text.h"
#include "commands/command.h"
#include "commands/settings.h"
#include "io/files.h"
#include "io/format.h"
#include "io/plot.h"

#include <gsl/gsl_errno.h>
#include <pthread.h>

/* GSL's own handler aborts. One that the program has installed is left alone. */
static void stop_gsl_aborting(void)
{
    gsl_error_handler_t *installed = gsl_set_error_handler_off();
    if (installed)
        gsl_set_error_handler(installed);
}

static mesopin_status settle_defaults(command_id command, mesopin_options *options)
{
    const command_spec *spec = &command_specs[command];
    mesopin_status status = MESOPIN_OK;
    for (const command_default *d = spec->defaults; d->value && !status; d++) {
        if (d->value[0])
            status = option_default(options, d->option, d->value);
        else if (!option_given(options, d->option))
            status = bad_input("%s needs --%s, as in: mesopin %s %s", spec->name, option_specs[d->option].name,
                               spec->name, spec->examples[0]);
    }
    if (!status && command != FORCE && option_word(options, OPT_LENGTH) >= 0)
        status = bad_input("--length tension is for the force command: give %s a number", spec->name);
    return status;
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
        bool is_file = option_specs[other].kind == FILE_IN || option_specs[other].kind == FILE_OUT;
        if (other != id && is_file && option_given(options, other) &&
            same_file(path, option_text(options, other)))
            return bad_input("--%s and --%s both name %s, which would be overwritten: change one of them",
                             option_specs[id].name, option_specs[other].name, path);
    }
    mesopin_status status = id == OPT_STORE ? MESOPIN_OK : file_check_writable(path);
    return !status && id == OPT_PLOT ? plot_check(path) : status;
}

static mesopin_status check_outputs(command_id command, const mesopin_options *options)
{
    const char *part = option_text(options, OPT_TABLE), *parts = command_specs[command].parts;
    mesopin_status status = MESOPIN_OK;
    if (part && word_index(parts, part) < 0)
        status = bad_input("--table is '%.40s', but the parts of %s are %s", part, command_specs[command].name,
                           parts);
    for (option_id id = 0; id < OPTION_COUNT && !status; id++)
        if (option_specs[id].kind == FILE_OUT && option_given(options, id) &&
            !(command == PAPER && id == OPT_OUTPUT))
            status = check_destination(options, id);
    return status;
}

void command_record(command_id command, const mesopin_options *options, mesopin_table *table)
{
    table_set(table, "version", MESOPIN_VERSION);
    table_set(table, "format_version", OUTPUT_FORMAT_VERSION);
    table_set(table, "command", command_specs[command].name);
    for (option_id id = 0; id < OPTION_COUNT; id++)
        if (option_applies(id, command) && option_text(options, id) && !(option_specs[id].flags & UNRECORDED))
            table_set(table, option_specs[id].name, option_text(options, id));
}

const mesopin_table *command_chosen_table(const mesopin_options *options, const mesopin_table *result)
{
    const char *name = option_text(options, OPT_TABLE);
    for (const mesopin_table *part = result->first_part; name && part; part = part->next_part)
        if (same_word(part->name, name))
            return part;
    return result;
}

static mesopin_status compute(command_id command, mesopin_options *options, engine *e, mesopin_table **result)
{
    mesopin_status status = command_specs[command].run(options, e, result);
    bool has_report = !status || (command == SELFTEST && status == MESOPIN_DEVICE_ERROR);
    if (has_report) {
        command_record(command, options, *result);
        has_report = !table_check(*result);
        status = has_report ? status : MESOPIN_NO_MEMORY;
    }
    if (!has_report) {
        mesopin_table_destroy(*result);
        *result = NULL;
    }
    return status;
}

mesopin_status command_run_within(command_id command, mesopin_options *options, engine *e,
                                  mesopin_table **result)
{
    mesopin_status status = options ? settle_defaults(command, options) : no_memory();
    status = status ? status : compute(command, options, e, result);
    mesopin_options_destroy(options);
    return !status && e->stopped ? fail(MESOPIN_CANCELLED, "stopped on request") : status;
}

static mesopin_status write_outputs(command_id command, const mesopin_options *options,
                                    const mesopin_table *result)
{
    mesopin_status status = MESOPIN_OK;
    if (command != PAPER && option_given(options, OPT_OUTPUT))
        status = mesopin_table_write(command_chosen_table(options, result), option_text(options, OPT_FORMAT),
                                     option_text(options, OPT_OUTPUT));
    if (!status && option_given(options, OPT_PLOT))
        status = mesopin_table_plot(result, option_text(options, OPT_PLOT));
    return status;
}

static void tell_reuse(const engine *e)
{
    char note[128];
    format_into(note, sizeof note, "store: %zu records reused, %zu computed", e->reused, e->computed);
    if (e->kept)
        engine_tell(e, 1, note, NULL);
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
    mesopin_options *own = options_for(options, id);
    mesopin_status status = own ? settle_defaults(id, own) : no_memory();
    status = status ? status : check_outputs(id, own);
    status = status ? status : engine_from(own, &e);
    status = status ? status : compute(id, own, &e, table);
    if (!status)
        tell_reuse(&e);
    engine_close(&e);
    if (*table) {
        mesopin_status written = write_outputs(id, own, *table);
        status = written ? written : status;
    }
    mesopin_options_destroy(own);
    return status;
}
