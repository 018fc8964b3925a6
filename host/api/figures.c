/* The public figures. A table's setting `command` says how it is drawn. */
#include "commands/command.h"

static mesopin_status find_artist(const mesopin_table **table, artist **drawing)
{
    *table = (*table)->whole ? (*table)->whole : *table;
    command_id command = command_named(table_setting_text(*table, "command"));
    *drawing = command == COMMAND_COUNT ? NULL : command_specs[command].draw;
    *drawing = *drawing && *table_setting_text(*table, "band") && table_column_named(*table, "cases")
                   ? draw_band
                   : *drawing;
    return *drawing ? MESOPIN_OK : bad_input("the result of %s has no figure", (*table)->name);
}

mesopin_status mesopin_table_plot(const mesopin_table *table, const char *path)
{
    if (!table || !path)
        return bad_input("mesopin_table_plot needs a table and a path, not NULL");
    artist *drawing = NULL;
    return find_artist(&table, &drawing) ? MESOPIN_BAD_INPUT : draw_to_file(drawing, table, path);
}

mesopin_status mesopin_table_figure(const mesopin_table *table, char **json)
{
    if (!table || !json)
        return bad_input("mesopin_table_figure needs a table and a place for the text, not NULL");
    artist *drawing = NULL;
    figure picture = {0};
    text out = {0};
    mesopin_status status = find_artist(&table, &drawing);
    status = status ? status : drawing(table, &picture);
    if (!status && !(status = figure_finish(&picture)))
        figure_add_json(&picture, &out);
    figure_free(&picture);
    if (out.failed)
        free(out.items);
    *json = out.failed ? NULL : out.items;
    return out.failed ? no_memory() : status;
}
