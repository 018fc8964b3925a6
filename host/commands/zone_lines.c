#include "commands/zone_lines.h"

#include "options/stages.h"
#include "physics/constants.h"

#include <string.h>

/* From so many zones on, a user is told of --densities. */
enum { MANY_ZONES = 32 };

/* The choice for the zone's own potential, which is read when it is first met. */
static mesopin_status choice_for(mesopin_options *options, const zone *z, mesopin_table *report,
                                 zone_lines *lines, const line_choice **found)
{
    for (size_t i = 0; i < lines->choices.count; i++)
        if (!strcmp((*found = lines->choices.items[i])->zone_potential, z->potential))
            return MESOPIN_OK;
    line_choice *own = array_reserve(&lines->choices, lines->choices.count + 1) ? malloc(sizeof *own) : NULL;
    if (!own)
        return no_memory();
    *own = *lines->choices.items[0];
    *found = lines->choices.items[lines->choices.count++] = own;
    return take_zone_potential(options, z->potential, report, own);
}

double length_for(const zone *z, double_array lengths, size_t which)
{
    return lengths.count ? lengths.items[which] : zone_rigid_length(z);
}

static mesopin_status add_rows(zone_lines *lines, const line_choice *choice, zone z, size_t shape,
                               size_t which_length, double velocity)
{
    if (choice->shapes[shape] == SHAPE_TABLE && isnan(z.e_p))
        z.e_p = potential_extreme(&choice->setting.own) * z.e_p_factor;
    line_query q =
        line_query_of_zone(choice, &z, length_for(&z, choice->lengths, which_length), choice->shapes[shape]);
    bool drifts = q.motion.asks == DRIFTING, is_computed = zone_pins(&z) && (!drifts || z.superfluid > 0);
    q.motion.flow = velocity;
    q.motion.drive = drifts ? velocity * zone_magnus_force(&z) / zone_line_force_unit(&z) : 0;
    line_queries queries = {0};
    mesopin_status status = is_computed ? line_queries_add(choice, q, &queries) : MESOPIN_OK;
    for (size_t i = 0; i < at_least_one(choice->drags.count) && !status; i++) {
        q.motion.drag = choice->drags.count ? choice->drags.items[i] : 0;
        const zone_line row = {z, is_computed, choice, {i < queries.count ? queries.items[i] : q}};
        status = array_push(&lines->rows, row) ? MESOPIN_OK : no_memory();
    }
    free(queries.items);
    return status ? fail(status, "zone %s: %s", z.name, mesopin_last_error()) : status;
}

static mesopin_status run_choice(const line_choice *choice, engine *e, zone_lines *lines)
{
    line_queries queries = {0};
    line_results found = {0};
    mesopin_status status = MESOPIN_OK;
    for (const zone_line *row = lines->rows.items; row < array_end(&lines->rows) && !status; row++)
        if (row->choice == choice && row->is_computed && !array_push(&queries, row->result.asked))
            status = no_memory();
    status = status ? status : line_study_run(choice, &queries, e, &found);
    for (size_t i = 0, next = 0; i < lines->rows.count && next < found.count; i++)
        if (lines->rows.items[i].choice == choice && lines->rows.items[i].is_computed)
            lines->rows.items[i].result = found.items[next++];
    free(queries.items);
    free(found.items);
    return status;
}

static mesopin_status read_zones(mesopin_options *options, const line_choice *choice, engine *e,
                                 mesopin_table *report, zone_array *zones)
{
    crust_choice crust;
    mesopin_status status = option_refuse(options, OPT_ROUNDED, "on the flexible vortex");
    status = status ? status : crust_choice_from(options, &crust);
    crust.takes_potentials = !option_given(options, OPT_POTENTIAL);
    crust.has_potential = choice->shape_count == 1 && choice->shapes[0] == SHAPE_TABLE;
    for (option_id id = 0; id < OPTION_COUNT && *choice->table_name; id++)
        if ((id == OPT_E_P || id == OPT_XI || id == OPT_R_N || id == OPT_Z || id == OPT_GAP) &&
            option_given(options, id))
            table_note(
                report,
                "--%s does not change the force of a tabulated potential, which has its own depth and size%s",
                option_specs[id].name,
                id == OPT_E_P   ? ": --e-p-factor scales it"
                : id == OPT_GAP ? ", except where the gap is closed"
                                : "");
    status = status ? status : crust_read(&crust, zones, report);
    for (const zone *z = zones->items; z < array_end(zones) && !status; z++) {
        if (*z->potential)
            option_pass_over(options, OPT_POTENTIAL, "beside the column potential");
        if (!isnan(z->own_tension))
            status = option_refuse(options, OPT_TENSION_FACTOR, "beside the column tension");
    }
    if (!status && zones->count > MANY_ZONES && !option_given(options, OPT_DENSITIES) && !choice->known)
        status = engine_warn(e,
                             "each of the %zu zones gets an average of its own: --densities 20 takes only 20 "
                             "rows of the table%s",
                             zones->count, choice->study->look_up ? ", and --atlas answers at once" : "");
    return status;
}

static void warn_of_thin_walls(const zone_lines *lines, mesopin_table *report)
{
    zone_names thin = {0};
    for (const zone_line *row = lines->rows.items; row < array_end(&lines->rows); row++)
        if (row->is_computed &&
            line_potential(&row->choice->setting, &row->result.asked).feature * row->z.r_ws <
                NUCLEON_DIAMETER_FM)
            zone_names_add(&thin, &row->z);
    if (thin.count)
        table_warn(report,
                   "%s: the potential's wall is thinner than a nucleon, so the force is an upper extreme",
                   zone_names_text(&thin));
}

mesopin_status zone_lines_run(mesopin_options *options, const char *study, engine *e, mesopin_table *report,
                              zone_lines *lines)
{
    const double_array velocities = *option_list(options, OPT_VELOCITY);
    zone_array zones = {0};
    line_choice *common = array_reserve(&lines->choices, 1) ? calloc(1, sizeof *common) : NULL;
    if (!common)
        return no_memory();
    lines->choices.items[lines->choices.count++] = common;
    mesopin_status status = line_choice_from(options, study, false, e, report, common);
    status = status ? status : read_zones(options, common, e, report, &zones);
    size_t lengths = at_least_one(common->lengths.count), speeds = at_least_one(velocities.count), pinning = 0;
    for (const zone *z = zones.items; z < array_end(&zones); z++)
        pinning += zone_pins(z);
    double averages = (double)at_least_one(pinning) * (double)(common->shape_count * lengths) * (double)speeds *
                      (double)at_least_one(common->drags.count);
    if (!status && averages > MAX_AVERAGES)
        status = bad_input("the zones and the lists make %.0f averages, and the limit is %d: split the run",
                           averages, MAX_AVERAGES);
    for (size_t i = 0; !status && i < common->shape_count * lengths * zones.count * speeds; i++) {
        const zone *z = &zones.items[i / speeds % zones.count];
        size_t outer = i / speeds / zones.count;
        const line_choice *choice = common;
        status = choice_for(options, z, report, lines, &choice);
        status = status ? status
                        : add_rows(lines, choice, *z, outer / lengths, outer % lengths,
                                   velocities.count ? velocities.items[i % speeds] : 0);
    }
    bool has_table = false;
    for (size_t i = 0; i < lines->choices.count; i++)
        has_table |= *lines->choices.items[i]->table_name != 0;
    status =
        status || has_table ? status : option_refuse(options, OPT_TAPER, "without a file for the potential");
    for (size_t i = 0; i < lines->choices.count && !status; i++)
        status = run_choice(lines->choices.items[i], e, lines);
    if (!status || status == MESOPIN_CANCELLED)
        warn_of_thin_walls(lines, report);
    free(zones.items);
    return status;
}

void put_zone_line(mesopin_table *table, const zone_line *row)
{
    row->choice->study->put_in_zone(table, row->choice, &row->result, &row->z);
    put_line_checks(table, row->choice, &row->result);
    put_zone_inputs(table, &row->z);
    put_line_guides(table, &row->result);
    put_zone_superfluid(table, &row->z);
    table_end_row(table);
}

void zone_lines_free(zone_lines *lines)
{
    for (size_t i = 0; i < lines->choices.count; i++)
        free(lines->choices.items[i]);
    free(lines->choices.items);
    free(lines->rows.items);
}
