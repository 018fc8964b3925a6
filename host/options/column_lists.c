#include "options/column_lists.h"

#include "inputs/catalogue.h"
#include "inputs/superfluid_choice.h"
#include "physics/pairing.h"
#include "read/curve_file.h"
#include "read/eos_file.h"
#include "read/glitch_file.h"
#include "read/potential_file.h"
#include "read/residual_file.h"
#include "read/result_file.h"
#include "read/zone_file.h"

#include <string.h>

typedef struct {
    option_id id;
    const column_kind *kinds;
    const char *built_in;
} reader;

static reader reader_of(option_id id)
{
    const reader all[] = {{OPT_EOS, eos_kinds, EOS_NAMES},
                          {OPT_ZONES, zone_kinds, ""},
                          {OPT_POTENTIAL, nuclear_potential_kinds, SHAPE_NAMES},
                          {OPT_CATALOGUE, glitch_kinds, ""},
                          {OPT_PROFILE, force_kinds, "published"},
                          {OPT_INPUT, force_kinds, "published"},
                          {OPT_GAP, curve_kinds(GAP_CURVE), GAP_NAMES "|all"},
                          {OPT_XI, curve_kinds(XI_CURVE), ""},
                          {OPT_E_P, curve_kinds(E_P_CURVE), "interpolate"},
                          {OPT_FRICTION, curve_kinds(FRICTION_CURVE), ""},
                          {OPT_SUPERFLUID, curve_kinds(SUPERFLUID_CURVE), SUPERFLUID_NAMES},
                          {OPT_RESIDUALS, residual_kinds, ""}};
    for (size_t i = 0; i < COUNT_OF(all); i++)
        if (all[i].id == id)
            return all[i];
    return (reader){id};
}

/* Moves to the option's next file of the user's own. Start with a walk of all zeros. */
static bool next_file(const mesopin_options *options, option_id id, list_walk *files)
{
    const char *list = option_text(options, id);
    if (!reader_of(id).kinds || !option_given(options, id) || option_list(options, id)->count)
        return false;
    if (!files->separators)
        *files = (list_walk){list, options->values[id].table ? "" : file_list_separators(list)};
    while (list_next(files))
        if (word_index(reader_of(id).built_in, files->item) < 0 &&
            !(id == OPT_SUPERFLUID && number_parse(files->item, &(double){0})) &&
            !(id == OPT_CATALOGUE && strcmp(files->item, list) != 0 && is_atnf_catalogue(files->item)))
            return true;
    return false;
}

const column_kind *kinds_of_table(const mesopin_options *options, option_id id)
{
    return next_file(options, id, &(list_walk){0}) ? reader_of(id).kinds : NULL;
}

/* How many of the list's names the option's reader would use. A crust has no use for what other options give.
 */
static int names_used(const mesopin_options *options, option_id id, const char *list)
{
    int used = 0;
    FOR_EACH_ITEM (entry, list, ",") {
        const char *name = strchr(entry.item, '=') ? strrchr(entry.item, '=') + 1 : entry.item;
        const column_kind *kind = kind_named(reader_of(id).kinds, heading_parse(name).name);
        bool is_pairing = kind == &zone_kinds[ZONE_GAP] || kind == &zone_kinds[ZONE_XI];
        used += kind && !(is_pairing && (option_given(options, OPT_GAP) || option_given(options, OPT_XI))) &&
                !(kind == &zone_kinds[ZONE_E_P] && option_given(options, OPT_E_P));
    }
    return used;
}

typedef enum { NO_FIT, FITS_AGAINST_HEADINGS, FITS } list_fit;

/* *are_alike says whether the list does the same to each of the option's files. */
static list_fit try_list(const mesopin_options *options, option_id id, const char *list, bool *are_alike)
{
    list_fit best = NO_FIT;
    char first[256] = "";
    *are_alike = true;
    for (list_walk file = {0}; next_file(options, id, &file);) {
        OWNED_SHEET *s = NULL;
        bool fits = !sheet_read((sheet_source){file.item, options->values[id].table, list}, reader_of(id).kinds,
                                NULL, &s);
        const list_fit own = !fits ? NO_FIT : s->overruled.count ? FITS_AGAINST_HEADINGS : FITS;
        char effect[sizeof first];
        format_into(effect, sizeof effect, "%d%s", own, fits ? text_string(&s->overruled) : "");
        *are_alike &= !*first || !strcmp(first, effect);
        memcpy(first, effect, sizeof first);
        best = own > best ? own : best;
    }
    return best;
}

/* To one file, or with NULL to all of the option's. */
static mesopin_status give(mesopin_options *options, option_id id, const char *only, const char *list)
{
    char **own = &options->values[id].columns;
    text all = {0};
    text_add(&all, "%s", *own ? *own : "");
    bool has_one = false;
    for (list_walk file = {0}; next_file(options, id, &file);) {
        if (only && strcmp(only, file.item) != 0)
            continue;
        has_one |= *sheet_columns_of((sheet_source){file.item, NULL, *own}).item != '\0';
        text_add(&all, "%s\n%s\n", file.item, list);
    }
    free(*own);
    *own = all.items;
    return all.failed ? no_memory()
           : has_one  ? bad_input("--columns has two lists for one table: put commas between the names, and ; "
                                   "only between the lists of two files")
                      : MESOPIN_OK;
}

/* What follows "name:", or NULL. */
static const char *after(const char *list, const char *name)
{
    return !strncmp(list, name, strlen(name)) && list[strlen(name)] == ':' ? list + strlen(name) + 1 : NULL;
}

static mesopin_status give_by_name(mesopin_options *options, const char *list, bool *is_given)
{
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        for (list_walk file = {0}; next_file(options, id, &file);) {
            const char *for_option = after(list, option_specs[id].name), *for_file = after(list, file.item);
            for_file = for_file ? for_file : after(list, file_name_of(file.item));
            if (!for_option && !for_file)
                continue;
            *is_given = true;
            if (give(options, id, file.item, for_option ? for_option : for_file))
                return MESOPIN_BAD_INPUT;
        }
    }
    return MESOPIN_OK;
}

/* The list goes to the reader that would use most of its names, and among equals to the only one whose file it
 * fits. An option that has a list already takes no other. */
static mesopin_status give_by_fit(mesopin_options *options, const char *list, bool is_last_round,
                                  bool *is_given)
{
    int used[OPTION_COUNT], most = 0, files = 0, fitting[FITS + 1] = {0};
    option_id taker[FITS + 1] = {0}, any = 0;
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        any = kinds_of_table(options, id) ? id : any;
        used[id] =
            kinds_of_table(options, id) && !options->values[id].columns ? names_used(options, id, list) : -1;
        most = used[id] > most ? used[id] : most;
    }
    char names[512] = "";
    for (option_id id = 0; id < OPTION_COUNT; id++)
        for (list_walk file = {0}; used[id] == most && next_file(options, id, &file); any = id)
            format_into(strchr(names, '\0'), sizeof names - strlen(names), "%s%.100s", files++ ? " and " : "",
                        options->values[id].table ? option_specs[id].name : file.item);
    bool are_alike[OPTION_COUNT];
    for (option_id id = 0; id < OPTION_COUNT && files > 1; id++) {
        if (used[id] != most)
            continue;
        const list_fit fit = try_list(options, id, list, &are_alike[id]);
        fitting[fit]++, taker[fit] = id;
    }
    const list_fit best = fitting[FITS]                    ? FITS
                          : fitting[FITS_AGAINST_HEADINGS] ? FITS_AGAINST_HEADINGS
                                                           : NO_FIT;
    if ((*is_given = files <= 1 || (fitting[best] == 1 && are_alike[taker[best]])))
        return give(options, files <= 1 ? any : taker[best], NULL, list);
    return is_last_round ? bad_input("--columns '%.100s' could be for any of %s: begin it with the one that is "
                                     "meant, as in --columns 'FILE:%.100s'",
                                     list, names, list)
                         : MESOPIN_OK;
}

/* The lists that are clear go first, since that may settle the others. */
mesopin_status deal_columns(mesopin_options *options)
{
    enum { BY_NAME, BY_FIT, LAST_ROUND, MOST_LISTS = 64 };
    bool has_tables = false, is_given[MOST_LISTS] = {0};
    for (option_id id = 0; id < OPTION_COUNT; id++)
        has_tables |= kinds_of_table(options, id) != NULL;
    if (!has_tables)
        return option_refuse(options, OPT_COLUMNS, "without a table of your own");
    mesopin_status status = MESOPIN_OK;
    for (int round = BY_NAME; round <= LAST_ROUND; round++) {
        list_walk list = {option_text(options, OPT_COLUMNS), ";"};
        for (size_t i = 0; !status && list_next(&list); i++)
            status = i == MOST_LISTS || strchr(list.item, '\n')
                         ? bad_input("--columns must be on one line, with at most %d lists", MOST_LISTS)
                     : is_given[i] || !*list.item ? MESOPIN_OK
                     : round == BY_NAME           ? give_by_name(options, list.item, &is_given[i])
                                        : give_by_fit(options, list.item, round == LAST_ROUND, &is_given[i]);
    }
    return status;
}
