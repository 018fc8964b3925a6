#include "commands/cases.h"

#include "base/files.h"

#include <string.h>

enum { MOST_RUNS = 10000 };

typedef struct {
    mesopin_options *options; /* of the whole sweep, which come to record what the runs used */
    mesopin_options *asked;   /* as they were before, so that no run inherits another's defaults */
    command_function *once;
    size_t items[OPTION_COUNT]; /* in each option's list; 1 if it is not swept */
    size_t runs;
    bool is_ever_used[OPTION_COUNT], has_effect[OPTION_COUNT], differs[OPTION_COUNT];
    double *costs; /* of each run */
} sweep;

static size_t count_items(const mesopin_options *options, option_id id)
{
    const char *list = option_text(options, id);
    size_t count = option_list(options, id)->count;
    if (!(option_specs[id].flags & SWEPT) || !option_given(options, id))
        return 1;
    FOR_EACH_ITEM (part, count ? NULL : list, option_takes_table(id) ? file_list_separators(list) : ",")
        count++;
    return count;
}

static mesopin_status set_item(const mesopin_options *all, option_id id, size_t index, mesopin_options *own)
{
    if (option_specs[id].kind == LIST && option_list(all, id)->count)
        return option_set(own, id, number_format(option_list(all, id)->items[index]).digits);
    list_walk walk = {option_text(all, id), ","};
    for (size_t i = 0; i <= index; i++)
        list_next(&walk);
    char *columns = own->values[id].columns;
    own->values[id].columns = NULL;
    mesopin_status status = option_set(own, id, walk.item);
    own->values[id].columns = columns;
    return status;
}

static bool lists(const mesopin_options *options, option_id id, const char *word)
{
    const double_array *places = option_list(options, id);
    for (size_t i = 0; i < places->count; i++)
        if (places->items[i] == word_index(option_specs[id].words, word))
            return true;
    return false;
}

static bool is(const mesopin_options *options, option_id id, const char *word)
{
    return !strcmp(option_text(options, id), word);
}

static bool is_used(const sweep *s, const mesopin_options *own, option_id id)
{
    const char *models = option_specs[id].models;
    return (!models || s->items[OPT_VORTEX] == 1 || word_index(models, option_text(own, OPT_VORTEX)) >= 0) &&
           (id != OPT_GRAIN || is(own, OPT_LATTICE, "polycrystal")) &&
           (id != OPT_REALISATIONS || is(own, OPT_LATTICE, "random"));
}

/* In a list without the moving vortex, a drag makes the flexible one that, as it does alone. */
static mesopin_status settle_model(const sweep *s, mesopin_options *own, bool *is_repeat)
{
    if (s->items[OPT_VORTEX] == 1)
        return MESOPIN_OK;
    if (is(own, OPT_VORTEX, "rigid") && is(own, OPT_LATTICE, "polycrystal")) {
        *is_repeat = lists(s->options, OPT_LATTICE, "bcc");
        return option_set(own, OPT_LATTICE, "bcc");
    }
    bool moves = is(own, OPT_VORTEX, "flexible") && option_given(own, OPT_DRAG) &&
                 !lists(s->options, OPT_VORTEX, "moving");
    return moves ? option_set(own, OPT_VORTEX, "moving") : MESOPIN_OK;
}

/* The options of one run, with the first list changing slowest. NULL if an earlier run is the same. What no run
 * uses stays, so that it is refused as usual. */
static mesopin_status options_of_run(const sweep *s, size_t number, mesopin_options **own)
{
    size_t places[OPTION_COUNT];
    bool is_repeat = false;
    if (!(*own = options_clone(s->asked)))
        return no_memory();
    (*own)->is_one_of_many = true;
    mesopin_status status = MESOPIN_OK;
    for (option_id id = OPTION_COUNT; id-- > 0; number /= s->items[id]) {
        places[id] = number % s->items[id];
        status = status || s->items[id] == 1 ? status : set_item(s->options, id, places[id], *own);
    }
    status = status ? status : settle_model(s, *own, &is_repeat);
    for (option_id id = 0; id < OPTION_COUNT && !status; id++) {
        if (option_given(*own, id) && s->is_ever_used[id] && !is_used(s, *own, id)) {
            is_repeat |= places[id] > 0;
            status = option_set(*own, id, NULL);
        }
    }
    if (status || is_repeat) {
        mesopin_options_destroy(*own);
        *own = NULL;
    }
    return status;
}

static mesopin_status find_what_is_used(sweep *s)
{
    bool is_ever_used[OPTION_COUNT] = {0};
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < s->runs && !status; i++) {
        mesopin_options *own = NULL;
        status = options_of_run(s, i, &own);
        for (option_id id = 0; id < OPTION_COUNT && own; id++)
            is_ever_used[id] |= is_used(s, own, id);
        mesopin_options_destroy(own);
    }
    memcpy(s->is_ever_used, is_ever_used, sizeof is_ever_used);
    return status;
}

/* Finds bad input before any work is done, and what each run will cost. */
static mesopin_status dry_run(sweep *s, const engine *e)
{
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < s->runs && !status; i++) {
        engine idle = {{BACKEND_CPU, .threads = e->choice.threads}, .is_dry_run = true};
        mesopin_options *own = NULL;
        mesopin_table *result = NULL;
        status = options_of_run(s, i, &own);
        status = status || !own ? status : s->once(own, &idle, &result);
        status = status == MESOPIN_CANCELLED ? MESOPIN_OK : status;
        s->costs[i] = idle.cost_done;
        mesopin_table_destroy(result);
        mesopin_options_destroy(own);
    }
    return status;
}

/* The sweep records an option that any run used, unless they settled on different defaults for it. */
static mesopin_status take_settings(sweep *s, const mesopin_options *own)
{
    mesopin_status status = MESOPIN_OK;
    for (option_id id = 0; id < OPTION_COUNT && !status; id++) {
        const option_value *v = &own->values[id];
        const char *before = option_text(s->options, id);
        if (!v->idle && v->text && v->given == option_given(s->options, id)) {
            s->differs[id] |= s->has_effect[id] && !v->given && strcmp(before, v->text) != 0;
            s->has_effect[id] = true;
            status = option_default(s->options, id, v->text);
        } else if (!s->has_effect[id] && !v->text) {
            status = option_default(s->options, id, NULL);
        }
        option_pass_over(s->options, id, s->differs[id] ? "" : s->has_effect[id] ? NULL : v->idle);
        s->options->values[id].changes_result |= v->changes_result;
    }
    return status;
}

static column_id column_for(option_id id)
{
    word_text name = word_at(option_specs[id].name, 0);
    for (char *dash = name.letters; (dash = strchr(dash, '-'));)
        *dash = '_';
    return id == OPT_GAP          ? COL_GAP_MODEL
           : id == OPT_VELOCITY   ? COL_FLOW
           : id == OPT_SUPERFLUID ? COL_SUPERFLUID_MODEL
                                  : column_id_of(name.letters);
}

static void add_run(const sweep *s, const mesopin_options *own, const mesopin_table *found,
                    mesopin_table *table)
{
    mesopin_table *labels = table_create("labels");
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        column_id column = s->items[id] > 1 ? column_for(id) : NO_COLUMN;
        if (column && column_specs[column].type == MESOPIN_TEXT)
            TABLE_PUT(labels, {column, .text = file_name_of(option_text(own, id))});
        else if (column)
            TABLE_PUT(labels, {column, option_given(own, id) ? option_number(own, id) : NAN});
    }
    if (table_check(labels) && table)
        table->lacks_memory = true;
    table_add_case(table, found, labels, 0);
    if (s->items[OPT_VORTEX] > 1 && is(own, OPT_VORTEX, "rigid") &&
        strstr(option_text(s->options, OPT_LATTICE), "polycrystal"))
        table_note(table, "the rigid vortex has no polycrystal, so its cases are in a bcc crystal instead");
    mesopin_table_destroy(labels);
}

static mesopin_status run_all(sweep *s, engine *e, mesopin_table **result)
{
    mesopin_status status = MESOPIN_OK;
    double later = e->cost_ahead, left = 0;
    for (size_t i = 0; i < s->runs; i++)
        left += s->costs[i];
    for (size_t i = 0; i < s->runs && !status && !e->stopped; i++) {
        mesopin_options *own = NULL;
        mesopin_table *found = NULL;
        e->cost_ahead = later + fmax(left -= s->costs[i], 0);
        status = options_of_run(s, i, &own);
        if (own && !(status = s->once(own, e, &found)) && !(status = table_check(found))) {
            *result = *result ? *result : table_create(found->name);
            add_run(s, own, found, *result);
            status = take_settings(s, own);
        }
        mesopin_table_destroy(found);
        mesopin_options_destroy(own);
    }
    e->cost_ahead = later;
    e->stopped |= status == MESOPIN_CANCELLED && e->keeps_rows && *result;
    if (e->stopped)
        table_warn(*result,
                   "stopped before the sweep was whole: this result is provisional, and cases may be missing");
    return e->stopped ? MESOPIN_OK : status;
}

mesopin_status run_cases(command_function *once, unsigned groups, mesopin_options *options, engine *e,
                         mesopin_table **result)
{
    sweep s = {options, .once = once, .runs = 1};
    for (option_id id = 0; id < OPTION_COUNT; id++)
        if ((s.runs *= s.items[id] = option_specs[id].flags & groups ? count_items(options, id) : 1) >
            MOST_RUNS)
            return bad_input("the lists make more than %d runs, with that of --%s: split the sweep", MOST_RUNS,
                             option_specs[id].name);
    if (s.runs == 1)
        return once(options, e, result);
    s.asked = options_clone(options);
    s.costs = calloc(s.runs, sizeof *s.costs);
    mesopin_status status = s.asked && s.costs ? find_what_is_used(&s) : no_memory();
    /* For a star, a dry run would take as long as the run. */
    status = status || option_given(options, OPT_EOS) ? status : dry_run(&s, e);
    status = status ? status : run_all(&s, e, result);
    mesopin_options_destroy(s.asked);
    free(s.costs);
    return status;
}

void mark_lists(const mesopin_options *options, mesopin_table *table)
{
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        /* A table of zones may have crusts of several beta. */
        bool is_list = option_list(options, id)->count > 1 || id == OPT_BETA ||
                       (option_specs[id].kind == TABLE_IN && option_given(options, id));
        column_id column = is_list ? column_for(id) : NO_COLUMN;
        if (columns_have(case_inputs, column) && table_varies(table, column))
            table_mark_swept(table, column);
    }
}

mesopin_status record_superfluid(mesopin_options *options, const mesopin_table *table)
{
    const char *name = table_text(table, 0, COL_SUPERFLUID_MODEL);
    bool can_be_named = word_index(SUPERFLUID_NAMES, name) >= 0 || number_parse(name, &(double){0});
    return can_be_named && !table_varies(table, COL_SUPERFLUID_MODEL)
               ? option_default(options, OPT_SUPERFLUID, name)
               : MESOPIN_OK;
}
