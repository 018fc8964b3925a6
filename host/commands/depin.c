#include "commands/command.h"
#include "options/flexible_stage.h"

#define BY_VORTEX COL_POTENTIAL, COL_REGIME, COL_STIFFNESS, COL_LENGTH

static void draw_vortex(const mesopin_table *table, figure *picture)
{
    const mesopin_table *shape = mesopin_table_part(table, "shape"),
                        *nuclei = mesopin_table_part(table, "nuclei");
    const column_id across[][2] = {{COL_HEIGHT, COL_ALONG_FORCE}, {COL_LAMBDA, COL_KAPPA}};
    bool is_one = mesopin_table_rows(table) == 1;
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
    figure_panel(picture, (panel_axes){LABEL(COL_DRIVE), LABEL(COL_DISPLACEMENT)},
                 is_one ? "It breaks free at f_c = %.3g" : "Until they break free",
                 table_number(table, 0, COL_F_C));
    figure_columns(picture, mesopin_table_part(table, "history"),
                   (columns_drawn){COL_DRIVE, COL_DISPLACEMENT, NO_COLUMN, JOINED_MARKS, {BY_VORTEX}});
}

mesopin_status draw_depin(const mesopin_table *table, figure *picture)
{
    if (mesopin_table_part(table, "shape")) {
        draw_vortex(table, picture);
        return MESOPIN_OK;
    }
    bool one_stiffness = true;
    for (size_t row = 0; row < mesopin_table_rows(table); row++)
        one_stiffness &= table_rows_agree(table, 0, row, COLUMNS(COL_STIFFNESS));
    column_id x = one_stiffness ? COL_LENGTH : COL_STIFFNESS;
    figure_panel(picture, (panel_axes){LABEL(x), LABEL(COL_F_C), true, true},
                 "The force that frees a flexible vortex");
    figure_columns(picture, table,
                   (columns_drawn){x,
                                   COL_F_C,
                                   COL_F_C_ERR,
                                   JOINED_MARKS,
                                   {COL_POTENTIAL, COL_REGIME, one_stiffness ? COL_STIFFNESS : COL_LENGTH}});
    return MESOPIN_OK;
}

static void put_point(mesopin_table *part, const flexible_choice *choice, const line_query *q,
                      const line_point *p)
{
    put_line_query(part, choice, q);
    TABLE_PUT(part, {COL_HEIGHT, p->height}, {COL_LAMBDA, p->lambda}, {COL_KAPPA, p->kappa},
              {COL_ALONG_FORCE, p->along_force});
}

/* Neither a device nor the store keeps a shape, so the CPU goes the same way again. */
static mesopin_status put_story(const flexible_choice *choice, const line_query *q, engine *e,
                                mesopin_table *table)
{
    line_trace story = {0};
    const monitor watcher = engine_monitor(e);
    mesopin_status status = line_follow(&choice->setting, q, &watcher, &story);
    mesopin_table *shape = table_part(table, "shape", false), *nuclei = table_part(table, "nuclei", false),
                  *history = table_part(table, "history", false);
    for (size_t i = 0; i < story.shape.count && !status; i++)
        put_point(shape, choice, q, &story.shape.items[i]);
    for (size_t i = 0; i < story.nuclei.count && !status; i++) {
        put_point(nuclei, choice, q, &story.nuclei.items[i]);
        TABLE_PUT(nuclei, {COL_GAP, story.nuclei.items[i].gap});
    }
    for (size_t i = 0; i < story.forces.count && !status; i++) {
        put_line_query(history, choice, q);
        TABLE_PUT(history, {COL_DRIVE, story.forces.items[i]},
                  {COL_DISPLACEMENT, story.displacements.items[i]});
    }
    line_trace_free(&story);
    return status;
}

static mesopin_status depin_single(const flexible_choice *choice, const line_queries *queries, engine *e,
                                   mesopin_table *table)
{
    line_record *records = calloc(queries->count + 1, sizeof *records);
    mesopin_status status = records ? engine_check_choice(e, &flexible_model) : no_memory();
    status = status ? status
                    : engine_count(e, &flexible_model,
                                   &(batch){&choice->setting, queries->items, records, queries->count});
    for (size_t i = 0; i < queries->count && !status; i++) {
        const line_query *q = &queries->items[i];
        threshold t = threshold_of_record(q, &records[i]);
        put_threshold(table, choice, &t);
        TABLE_PUT(table, {COL_THETA, q->theta}, {COL_PHI, q->phi}, {COL_PSI, q->psi});
        status = put_story(choice, q, e, table);
    }
    table_note(table, "one vortex is chaotic: unless it lies along a row of nuclei, its f_c moves by 10 to "
                      "25%% with the numerical settings");
    free(records);
    return status;
}

static mesopin_status depin_averages(const flexible_choice *choice, const line_queries *queries, engine *e,
                                     mesopin_table *table)
{
    averager all = thresholds_start(choice);
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < queries->count && !status; i++)
        status = thresholds_ask(&all, &queries->items[i]);
    status = status ? status : averager_run(&all, e);
    for (size_t i = 0; i < queries->count && !status; i++) {
        threshold t = threshold_of_average(&all, i);
        put_threshold(table, choice, &t);
    }
    averager_free(&all);
    return status;
}

mesopin_status run_depin(mesopin_options *options, engine *e, mesopin_table **result)
{
    flexible_choice choice;
    line_queries queries = {0};
    bool is_single = false;
    *result = table_create("thresholds");
    mesopin_status status = flexible_choice_from(options, true, e, *result, &choice);
    status = status ? status : line_queries_of_grid(&choice, &queries);
    status = status ? status : single_vortex_from(options, &choice.setting, &queries, &is_single);
    status = status ? status : (is_single ? depin_single : depin_averages)(&choice, &queries, e, *result);
    free(queries.items);
    return status;
}
