/* The commands that give a bending vortex in the model's own units: depin and drift. */
#include "commands/command.h"
#include "options/line_stage.h"

#define BY_VORTEX COL_POTENTIAL, COL_REGIME, COL_DRAG, COL_STIFFNESS, COL_LENGTH

static void draw_pinned_shape(const mesopin_table *table, figure *picture)
{
    const mesopin_table *shape = mesopin_table_part(table, "shape"),
                        *nuclei = mesopin_table_part(table, "nuclei");
    const column_id across[][2] = {{COL_HEIGHT, COL_ALONG_FORCE}, {COL_LAMBDA, COL_KAPPA}};
    for (size_t view = 0; view < COUNT_OF(across); view++) {
        column_id x = across[view][0], y = across[view][1];
        figure_panel(picture, (panel_axes){LABEL(x), LABEL(y)},
                     view ? "The same, seen along the vortex" : "The last pinned shape");
        figure_trace(picture, RINGS, GREY, view ? "" : "nuclei that act on it");
        for (size_t row = 0; row < mesopin_table_rows(nuclei); row++)
            figure_point(picture, table_number(nuclei, row, x), table_number(nuclei, row, y), 0);
        figure_columns(picture, shape,
                       (columns_drawn){x, y, NO_COLUMN, CURVE, {BY_VORTEX}, .unlabelled = true});
    }
}

static void draw_loop(const mesopin_table *part, column_id y, figure *picture)
{
    figure_panel(picture, (panel_axes){LABEL(COL_DRIVE), LABEL(y)}, "Unpinning and repinning");
    columns_drawn what = {COL_DRIVE,   y,          NO_COLUMN, JOINED_MARKS,
                          {BY_VORTEX}, COL_BRANCH, "rising",  "force rising"};
    figure_columns(picture, part, what);
    what.style = OPEN_MARKS, what.only_text = "falling", what.prefix = "force falling";
    figure_columns(picture, part, what);
}

mesopin_status draw_depin(const mesopin_table *table, figure *picture)
{
    const mesopin_table *history = mesopin_table_part(table, "history");
    bool moves = *table_setting_text(table, "drag");
    if (history) {
        draw_pinned_shape(table, picture);
        draw_loop(history, COL_SPEED, picture);
        figure_panel(picture, (panel_axes){LABEL(COL_DRIVE), LABEL(COL_DISPLACEMENT)},
                     mesopin_table_rows(table) == 1 ? "It breaks free at f_c = %.3g" : "Until they break free",
                     table_number(table, 0, COL_F_C));
        figure_columns(picture, moves ? NULL : history,
                       (columns_drawn){COL_DRIVE, COL_DISPLACEMENT, NO_COLUMN, JOINED_MARKS, {BY_VORTEX}});
        return MESOPIN_OK;
    }
    column_id x = first_that_varies(table, COLUMNS(COL_STIFFNESS, COL_LENGTH, COL_DRAG));
    columns_drawn what = {
        x, COL_F_C, COL_F_C_ERR, JOINED_MARKS, {BY_VORTEX}, .prefix = moves ? "unpinning" : NULL};
    figure_panel(picture,
                 (panel_axes){LABEL(x), moves ? "force [|E_p| / R_{ws}^2]" : LABEL(COL_F_C), true, true},
                 "The force that frees a %s vortex", moves ? "moving" : "flexible");
    /* Two single points add nothing to the loop. */
    const mesopin_table *means = moves && mesopin_table_rows(table) == 1 ? NULL : table;
    figure_columns(picture, means, what);
    what.y = COL_F_REPIN, what.third = COL_F_REPIN_ERR, what.style = OPEN_MARKS, what.prefix = "repinning";
    figure_columns(picture, means, what);
    draw_loop(mesopin_table_part(table, "loop"), COL_MOVING, picture);
    return MESOPIN_OK;
}

static void draw_motion(const mesopin_table *table, figure *picture)
{
    const mesopin_table *path = mesopin_table_part(table, "path");
    figure_panel(picture, (panel_axes){LABEL(COL_ACROSS_FORCE), LABEL(COL_ALONG_FORCE)},
                 "The path of the centre");
    figure_columns(
        picture, path,
        (columns_drawn){COL_ACROSS_FORCE, COL_ALONG_FORCE, NO_COLUMN, CURVE, {BY_VORTEX, COL_DRIVE}});
    figure_panel(picture, (panel_axes){LABEL(COL_MODEL_TIME), LABEL(COL_ALONG_FORCE)},
                 "Its advance with the force");
    figure_columns(picture, path,
                   (columns_drawn){COL_MODEL_TIME, COL_ALONG_FORCE, NO_COLUMN, CURVE, {BY_VORTEX, COL_DRIVE}});
    if (mesopin_table_rows(table) > 1)
        return;
    /* The line is far longer on its way than it is bent, so each shape is drawn about its own centre. */
    const mesopin_table *shape = mesopin_table_part(table, "shape");
    figure_panel(picture, (panel_axes){LABEL(COL_HEIGHT), "along the force, from the centre [R_{ws}]"},
                 "Its shape in time");
    for (size_t first = 0, end = 0, colour = 0; first < mesopin_table_rows(shape); first = end) {
        double sum = 0;
        for (; end < mesopin_table_rows(shape) && table_rows_agree(shape, first, end, COLUMNS(COL_MODEL_TIME));
             end++)
            sum += table_number(shape, end, COL_ALONG_FORCE);
        char label[32];
        format_into(label, sizeof label, "t = %.4g", table_number(shape, first, COL_MODEL_TIME));
        figure_trace(picture, CURVE, (int)colour++, label);
        for (size_t row = first; row < end; row++)
            figure_point(picture, table_number(shape, row, COL_HEIGHT),
                         table_number(shape, row, COL_ALONG_FORCE) - sum / (double)(end - first), 0);
    }
}

mesopin_status draw_drift(const mesopin_table *table, figure *picture)
{
    static const column_id drawn[][2] = {
        {COL_FRICTION, COL_FRICTION_ERR}, {COL_TRANSPORT, COL_TRANSPORT_ERR}, {COL_MOVING}};
    if (mesopin_table_part(table, "path")) {
        draw_motion(table, picture);
        return MESOPIN_OK;
    }
    column_id x = first_that_varies(table, COLUMNS(COL_DRIVE, COL_DRAG, COL_STIFFNESS, COL_LENGTH));
    for (size_t i = 0; i < COUNT_OF(drawn); i++) {
        figure_panel(picture, (panel_axes){LABEL(x), LABEL(drawn[i][0]), true}, "%s",
                     i ? "" : "A moving vortex");
        figure_columns(picture, table,
                       (columns_drawn){x, drawn[i][0], drawn[i][1], JOINED_MARKS, {BY_VORTEX, COL_DRIVE}});
    }
    return MESOPIN_OK;
}

static mesopin_status run_lines(mesopin_options *options, const char *study, engine *e, mesopin_table **result)
{
    line_choice choice;
    line_queries queries = {0};
    line_results found = {0};
    mesopin_status status = line_choice_from(options, study, true, e, *result, &choice);
    status = status ? status : line_queries_of_grid(&choice, &queries);
    status = status ? status : single_vortex_from(options, &choice, &queries);
    status = status ? status : line_study_run(&choice, &queries, e, &found);
    for (const line_result *r = found.items; r < array_end(&found) && !status; r++) {
        if (choice.is_single)
            status = put_line_story(*result, &choice, r, e);
        else
            put_line_result(*result, &choice, r);
    }
    free(queries.items);
    free(found.items);
    return status;
}

mesopin_status run_depin(mesopin_options *options, engine *e, mesopin_table **result)
{
    *result = table_create("thresholds");
    return run_lines(options, option_given(options, OPT_DRAG) ? "moving" : "flexible", e, result);
}

mesopin_status run_drift(mesopin_options *options, engine *e, mesopin_table **result)
{
    *result = table_create("drifts");
    return run_lines(options, "drift", e, result);
}
