/* Options and columns as tables, from which other languages get their signatures and units. */
#include "base/text.h"
#include "commands/command.h"

/* The columns' cells begin `pitch` apart. */
static mesopin_status table_of_texts(const char *name, const char *const *columns, size_t count,
                                     const char *const *cells, size_t pitch, size_t rows, mesopin_table **table)
{
    mesopin_status status = (*table = table_create(name)) ? MESOPIN_OK : no_memory();
    for (size_t i = 0; i < count && !status; i++)
        status = mesopin_table_add_texts(*table, columns[i], cells + i * pitch, rows);
    if (status) {
        mesopin_table_destroy(*table);
        *table = NULL;
    }
    return status;
}

mesopin_status mesopin_options_describe(const char *command, mesopin_table **table)
{
    static const char *const kinds[] = {
        [NUMBER] = "number",  [LIST] = "list",    [CHOICE] = "choice", [WORDS] = "text",
        [TABLE_IN] = "table", [FILE_IN] = "path", [FILE_OUT] = "path", [SWITCH] = "switch"};
    static const char *const names[] = {"name", "kind", "default", "unit", "words", "help", "range", "models"};
    if (!command || !table)
        return bad_input("mesopin_options_describe needs a command and a place for the table, not NULL");
    *table = NULL;
    command_id id = command_named(command);
    if (id == COMMAND_COUNT)
        return MESOPIN_BAD_INPUT;
    const char *cells[COUNT_OF(names) * OPTION_COUNT];
    char ranges[OPTION_COUNT][48];
    size_t count = 0;
    for (option_id option = 0; option < OPTION_COUNT; option++) {
        const option_spec *spec = &option_specs[option];
        format_into(ranges[option], sizeof *ranges, spec->flags & ABOVE ? "above %g, to %g" : "%g to %g",
                    spec->least, spec->most);
        const char *row[] = {spec->name,
                             spec->kind == NUMBER && spec->flags & WHOLE ? "whole"
                             : spec->flags & OR_TABLE                    ? "list or table"
                                                                         : kinds[spec->kind],
                             command_default_of(id, option),
                             spec->unit,
                             spec->words,
                             spec->help,
                             spec->most > 0 ? ranges[option] : "",
                             spec->models};
        for (size_t i = 0; i < COUNT_OF(names); i++)
            cells[i * OPTION_COUNT + count] = row[i];
        count += option_applies(option, id);
    }
    mesopin_status status =
        table_of_texts("options", names, COUNT_OF(names), cells, OPTION_COUNT, count, table);
    table_set(*table, "summary", command_specs[id].summary);
    table_set(*table, "details", command_specs[id].details);
    return status;
}

mesopin_status mesopin_columns_describe(mesopin_table **table)
{
    static const char *const names[] = {"name", "unit", "type", "meaning"}, *const types[] = {"real", "integer",
                                                                                              "text"};
    if (!table)
        return bad_input("mesopin_columns_describe needs a place for the table, not NULL");
    const char *cells[COUNT_OF(names) * COLUMN_COUNT];
    for (size_t i = 0; i + 1 < COLUMN_COUNT; i++) {
        const column_spec *c = &column_specs[i + 1];
        const char *row[] = {c->name, c->unit, types[c->type], c->meaning};
        for (size_t k = 0; k < COUNT_OF(names); k++)
            cells[k * COLUMN_COUNT + i] = row[k];
    }
    return table_of_texts("columns", names, COUNT_OF(names), cells, COLUMN_COUNT, COLUMN_COUNT - 1, table);
}
