#include "options/line_stage.h"

#include "options/stages.h"
#include "read/potential_file.h"

#include <string.h>

/* Each force is held for long, so the ramp is coarser than the static one. */
#define MOVING_FORCE_RATIO "1.02"

static bool has_shape(const line_choice *choice, potential_shape shape)
{
    for (size_t i = 0; i < choice->shape_count; i++)
        if (choice->shapes[i] == shape)
            return true;
    return false;
}

static mesopin_status shapes_from(const mesopin_options *options, sheet_source source, const column_kind *kinds,
                                  mesopin_table *report, line_choice *choice)
{
    const char *list = source.path;
    FOR_EACH_ITEM (listed, list, file_list_separators(list)) {
        const char *name = listed.item;
        int word = word_index(SHAPE_NAMES, name);
        potential_shape shape = word < 0 ? SHAPE_TABLE : (potential_shape)word;
        if (shape == SHAPE_TABLE && !source.table && !is_standard_stream(name) && !file_exists(name))
            return bad_input("--potential has '%.80s', which is neither paper, gaussian nor a file", name);
        if (has_shape(choice, shape))
            return bad_input("--potential %.80s: give paper and gaussian once at most, and one file at most",
                             list);
        choice->shapes[choice->shape_count++] = shape;
        if (shape != SHAPE_TABLE)
            continue;
        format_into(choice->table_name, sizeof choice->table_name, "%s",
                    source.table ? "table" : file_name_of(name));
        mesopin_status status = potential_read((sheet_source){name, source.table, source.columns}, kinds,
                                               option_is_on(options, OPT_TAPER), report, &choice->setting.own);
        if (status)
            return status;
    }
    return MESOPIN_OK;
}

static mesopin_status refuse_idle_sizes(mesopin_options *options, const line_choice *choice, bool in_own_units)
{
    mesopin_status status = MESOPIN_OK;
    if (!has_shape(choice, SHAPE_PAPER)) {
        status = option_refuse(options, OPT_CORE, "without --potential paper");
        status = status ? status : option_refuse(options, OPT_WALL, "without --potential paper");
    }
    if (!status && !has_shape(choice, SHAPE_GAUSSIAN))
        status = option_refuse(options, OPT_WIDTH, "without --potential gaussian");
    if (!status && in_own_units && !has_shape(choice, SHAPE_TABLE))
        status = option_refuse(options, OPT_TAPER, "without a file for the potential");
    if (in_own_units && choice->shape_count == 1 && choice->shapes[0] == SHAPE_TABLE)
        option_pass_over(options, OPT_REGIME, "on a table, whose own sign says whether nuclei attract");
    if (!in_own_units && !has_shape(choice, SHAPE_GAUSSIAN))
        option_pass_over(options, OPT_CLAMP, "on this potential, only on the column radius");
    return status;
}

static double number_or_auto(const mesopin_options *options, option_id id)
{
    return fmax(option_number(options, id), 0);
}

mesopin_status line_choice_from(mesopin_options *options, const char *name, bool in_own_units, engine *e,
                                mesopin_table *report, line_choice *choice)
{
    const line_study *study = line_study_named(name);
    bool has_grains = same_word(option_text(options, OPT_LATTICE), "polycrystal"),
         moves = study->asks != STATIC_FORCE;
    if (moves && !option_given(options, OPT_DRAG))
        return bad_input(
            "a moving vortex needs --drag, which is poorly known and has no default: try --drag 0.1");
    rigid_grid lists = rigid_grid_from(options);
    if (moves && option_default(options, OPT_FORCE_RATIO, MOVING_FORCE_RATIO))
        return MESOPIN_NO_MEMORY;
    *choice = (line_choice){
        study,
        {has_grains ? LATTICE_BCC : (lattice_kind)option_word(options, OPT_LATTICE),
         has_grains ? option_number(options, OPT_GRAIN) : 0, option_number(options, OPT_JITTER),
         option_number(options, OPT_TRAVEL), number_or_auto(options, OPT_ELEMENT),
         option_number(options, OPT_FORCE_RATIO), e->choice.kind == BACKEND_REFERENCE},
        .drags = *option_list(options, OPT_DRAG),
        *option_list(options, OPT_DRIVE),
        {study->asks, .step = number_or_auto(options, OPT_TIME_STEP), number_or_auto(options, OPT_HOLD),
         number_or_auto(options, OPT_SETTLE), number_or_auto(options, OPT_SPAN)},
        option_number(options, OPT_TENSION_FACTOR),
        lists.lengths,
        *option_list(options, OPT_STIFFNESS),
        option_number(options, OPT_CORE),
        option_number(options, OPT_WALL),
        option_number(options, OPT_WIDTH),
        lists.first_regime,
        lists.regimes};
    options->values[OPT_BACKEND].changes_result = choice->setting.by_reference;
    if (isnan(choice->setting.grain))
        return bad_input("--lattice polycrystal needs --grain, the thickness of a grain in R_ws");
    mesopin_status status = choose_model(options, study->solver->kind->name);
    if (!status && !has_grains)
        status = option_refuse(options, OPT_GRAIN, "without --lattice polycrystal");
    if (!status && e->choice.isa != ISA_AUTO && !choice->study->solver->avx2)
        status =
            engine_tell(e, 0, "--isa has no effect on the static flexible vortex, which has one solver", NULL);
    if (!status && option_is_on(options, OPT_ATLAS))
        status = atlas_get(study->atlas, &choice->known);
    status = status ? status : rule_from(options, &choice->rule);
    status = status
                 ? status
                 : shapes_from(options, source_from(options, OPT_POTENTIAL),
                               in_own_units ? plain_potential_kinds : nuclear_potential_kinds, report, choice);
    return status ? status : refuse_idle_sizes(options, choice, in_own_units);
}

mesopin_status take_zone_potential(const mesopin_options *options, const char *name, mesopin_table *report,
                                   line_choice *choice)
{
    format_into(choice->zone_potential, sizeof choice->zone_potential, "%s", name);
    choice->shape_count = 0;
    if (word_index(SHAPE_NAMES, name) < 0 && !file_exists(name))
        return bad_input("the column potential has '%.200s', which is neither paper, gaussian nor a file. "
                         "Files are sought from the folder of the table",
                         name);
    return shapes_from(options, (sheet_source){name}, nuclear_potential_kinds, report, choice);
}

mesopin_status single_vortex_from(mesopin_options *options, line_choice *choice, line_queries *queries)
{
    static const option_id angles[] = {OPT_THETA, OPT_PHI, OPT_PSI};
    const line_setting *s = &choice->setting;
    choice->is_single =
        option_given(options, OPT_THETA) || option_given(options, OPT_PHI) || option_given(options, OPT_PSI);
    for (size_t i = 0; i < COUNT_OF(angles); i++)
        if (!choice->is_single || (s->grain > 0 && angles[i] != OPT_PSI))
            option_pass_over(options, angles[i], "in a polycrystal, whose grains are turned at random");
    if (!choice->is_single && choice->study->asks == THRESHOLDS)
        return MESOPIN_OK;
    if (!choice->is_single)
        return option_refuse(options, OPT_TABLE, "on an average: --theta, --phi or --psi asks for one vortex");
    bool is_disordered = s->lattice == LATTICE_RANDOM || s->grain > 0 || s->jitter > 0;
    if (!is_disordered)
        option_pass_over(options, OPT_SEED, "on one vortex in a perfect crystal");
    for (line_query *q = queries->items; q < queries->items + queries->count; q++) {
        q->theta = option_number(options, OPT_THETA);
        q->phi = option_number(options, OPT_PHI);
        q->psi = option_number(options, OPT_PSI);
        q->seed = is_disordered ? (u64)option_number(options, OPT_SEED) : 0;
    }
    mesopin_status status = option_refuse(options, OPT_ATLAS, "on one vortex");
    return status ? status : options_refuse(options, DRAWS, "on one vortex");
}
