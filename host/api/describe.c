/* A command's options as a table, from which other languages get their signatures. */
#include "commands/command.h"

mesopin_status mesopin_options_describe(const char *command, mesopin_table **table)
{
    static const char *const kinds[] = {
        [NUMBER] = "number",  [LIST] = "list",    [CHOICE] = "choice", [WORDS] = "text",
        [TABLE_IN] = "table", [FILE_IN] = "path", [FILE_OUT] = "path", [SWITCH] = "switch"};
    static const char *const names[] = {"name", "kind", "default", "unit", "words", "help"};
    if (!command || !table)
        return bad_input("mesopin_options_describe needs a command and a place for the table, not NULL");
    *table = NULL;
    command_id id = command_named(command);
    if (id == COMMAND_COUNT)
        return MESOPIN_BAD_INPUT;
    const char *cells[COUNT_OF(names)][OPTION_COUNT];
    size_t count = 0;
    for (option_id option = 0; option < OPTION_COUNT; option++) {
        const option_spec *spec = &option_specs[option];
        const char *row[] = {spec->name,
                             spec->kind == NUMBER && spec->flags & WHOLE ? "whole" : kinds[spec->kind],
                             command_default_of(id, option),
                             spec->unit,
                             spec->words,
                             spec->help};
        for (size_t i = 0; i < COUNT_OF(names); i++)
            cells[i][count] = row[i];
        count += option_applies(option, id);
    }
    mesopin_status status = (*table = table_create("options")) ? MESOPIN_OK : no_memory();
    for (size_t i = 0; i < COUNT_OF(names) && !status; i++)
        status = mesopin_table_add_texts(*table, names[i], cells[i], count);
    table_set(*table, "details", command_specs[id].details);
    if (status) {
        mesopin_table_destroy(*table);
        *table = NULL;
    }
    return status;
}
