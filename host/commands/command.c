#include "commands/command.h"

#include "options/column_lists.h"

#include "commands/cases.h"
#include "write/format.h"
#include "write/plot.h"

mesopin_status command_prepare(command_id command, mesopin_options *options)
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
    if (!status && command != FORCE && command != FRICTION_COMMAND && option_word(options, OPT_LENGTH) >= 0)
        status = bad_input("--length tension is for the force command: give %s a number", spec->name);
    for (option_id id = 0; id < OPTION_COUNT && !status && !spec->sweeps; id++)
        status = option_specs[id].flags & SWEPT ? option_single(options, id) : MESOPIN_OK;
    if (!status && !option_given(options, OPT_PROFILE) && !option_given(options, OPT_INPUT) &&
        (!option_given(options, OPT_FRICTION) || option_list(options, OPT_FRICTION)->count))
        status = option_refuse(options, OPT_WHERE, "without a saved result to read");
    return status ? status : deal_columns(options);
}

void command_record(command_id command, const mesopin_options *options, mesopin_table *table)
{
    table_set(table, "version", MESOPIN_VERSION);
    table_set(table, "format_version", OUTPUT_FORMAT_VERSION);
    table_set(table, "command", command_specs[command].name);
    options_record(options, command, table);
    table_set_last(table, SWEPT_SETTING);
}

const mesopin_table *command_chosen_table(const mesopin_options *options, const mesopin_table *result)
{
    const char *name = option_text(options, OPT_TABLE);
    for (const mesopin_table *part = result->first_part; name && part; part = part->next_part)
        if (same_word(part->name, name))
            return part;
    return result;
}

mesopin_status command_run(command_id command, mesopin_options *options, engine *e, mesopin_table **result)
{
    const command_spec *spec = &command_specs[command];
    /* The models of friction differ in the lists that they use, so that command sweeps them itself. */
    mesopin_status status = spec->sweeps && command != FRICTION_COMMAND
                                ? run_cases(spec->run, ALL_LISTS, options, e, result)
                                : spec->run(options, e, result);
    if (!status && spec->layout.quantities[0] && !(status = table_check(*result))) {
        sensitivity_add(*result, &spec->layout);
        *result = option_is_on(options, OPT_BAND) ? band_of(*result, &spec->layout) : *result;
    }
    table_prefer_numbers(*result, COL_ZONE);
    const char *part = option_text(options, OPT_TABLE);
    if (!status && part && command_chosen_table(options, *result) == *result && !table_check(*result))
        table_warn(*result, "this result has no part '%s', so --table has no effect", part);
    bool has_report = !status || ((command == SELFTEST || command == BENCH) && status == MESOPIN_DEVICE_ERROR);
    if (has_report) {
        command_record(command, options, *result);
        mesopin_status fault = table_check(*result);
        has_report = !fault;
        status = fault ? fault : status;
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
    mesopin_status status = options ? command_prepare(command, options) : no_memory();
    status = status ? status : command_run(command, options, e, result);
    mesopin_options_destroy(options);
    return !status && e->stopped ? fail(MESOPIN_CANCELLED, "stopped on request") : status;
}

mesopin_status draw_band(const mesopin_table *table, figure *picture)
{
    band_draw(table, &command_specs[command_named(table_setting_text(table, "command"))].layout, picture);
    return MESOPIN_OK;
}

mesopin_status draw_to_file(artist *drawing, const mesopin_table *table, const char *path)
{
    figure picture = {0};
    mesopin_status status = drawing(table, &picture);
    status = status ? status : figure_finish(&picture);
    status = status ? status : plot_write(&picture, path);
    figure_free(&picture);
    return status;
}
