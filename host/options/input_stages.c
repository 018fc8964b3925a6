/* The stages that read users' tables. */
#include "options/stages.h"
#include "physics/constants.h"
#include "read/eos_file.h"
#include "read/glitch_file.h"
#include "read/potential_file.h"
#include "read/result_file.h"

#include <string.h>

/* Whether the option names a user's table, and not something built in. */
static bool names_a_table(const mesopin_options *options, option_id id)
{
    const char *name = option_text(options, id);
    const char *built_in = id == OPT_EOS         ? EOS_NAMES
                           : id == OPT_POTENTIAL ? "paper|gaussian|paper,gaussian|gaussian,paper"
                                                 : "published";
    return option_specs[id].kind == TABLE_IN && option_given(options, id) &&
           (id == OPT_ZONES || word_index(built_in, name) < 0);
}

/* How many of the list's names the table's reader knows. */
static size_t names_known(option_id id, const char *list)
{
    const column_kind *kinds = id == OPT_EOS         ? eos_kinds
                               : id == OPT_ZONES     ? zone_kinds
                               : id == OPT_POTENTIAL ? nuclear_potential_kinds
                               : id == OPT_CATALOGUE ? glitch_kinds
                                                     : force_kinds;
    size_t known = 0;
    for (const char *name = list; *name; name += strcspn(name, ","), name += *name == ',') {
        char own[2 * HEADING_SIZE];
        format_into(own, sizeof own, "%.*s", (int)strcspn(name, ","), name);
        known += kind_named(kinds, heading_parse(strchr(own, '=') ? strrchr(own, '=') + 1 : own).name) != NULL;
    }
    return known;
}

/* Each list goes to the table whose reader knows most of its names. */
mesopin_status deal_columns(mesopin_options *options)
{
    size_t tables = 0;
    for (option_id id = 0; id < OPTION_COUNT; id++)
        tables += names_a_table(options, id);
    if (!tables)
        return option_refuse(options, OPT_COLUMNS, "without a table of your own");
    for (const char *rest = option_text(options, OPT_COLUMNS); rest && *rest; rest += *rest == ';') {
        char *list = strndup(rest, strcspn(rest, ";"));
        if (!list)
            return no_memory();
        rest += strlen(list);
        option_id id = OPTION_COUNT;
        for (option_id other = 0; other < OPTION_COUNT; other++)
            if (names_a_table(options, other) && !options->values[other].columns &&
                (id == OPTION_COUNT || names_known(other, list) > names_known(id, list)))
                id = other;
        if (id == OPTION_COUNT) {
            free(list);
            return bad_input("--columns has two lists for one table: put commas between the names, and ; only "
                             "between the lists of two files");
        }
        options->values[id].columns = list;
    }
    return MESOPIN_OK;
}

sheet_source source_from(const mesopin_options *options, option_id id)
{
    return (sheet_source){option_text(options, id), options->values[id].table, options->values[id].columns};
}

/* For a crust of the user's own, --beta picks among the file's values, or is a label if the file has none. */
static mesopin_status own_crust_from(mesopin_options *options, crust_choice *choice)
{
    static const option_id constants[] = {
        [ZONE_DENSITY] = OPT_DENSITY,  [ZONE_CHARGE] = OPT_Z, [ZONE_R_WS] = OPT_R_WS,
        [ZONE_R_N] = OPT_R_N,          [ZONE_XI] = OPT_XI,    [ZONE_E_P] = OPT_E_P,
        [ZONE_NUCLEONS] = OPT_NUCLEONS};
    mesopin_status status = option_default(options, OPT_BETA, NULL);
    for (zone_input i = 0; i < ZONE_INPUTS; i++)
        choice->constants[i] = i < COUNT_OF(constants) ? option_number(options, constants[i]) : NAN;
    if (option_list(options, OPT_BETA)->count == 1)
        choice->constants[ZONE_BETA] = option_number(options, OPT_BETA);
    if (option_given(options, OPT_R_WS))
        option_pass_over(options, OPT_NUCLEONS, "beside --r-ws, but is checked against it");
    status = status ? status : option_refuse(options, OPT_ROUNDED, "on a crust of your own");
    return status ? status : options_exclude(options, OPT_ZONES, OPT_NAME);
}

mesopin_status crust_choice_from(mesopin_options *options, crust_choice *choice)
{
    option_id rounder = option_given(options, OPT_PRESET) ? OPT_PRESET : OPT_ROUNDED;
    *choice =
        (crust_choice){source_from(options, OPT_ZONES), option_text(options, OPT_NAME),
                       .is_own = option_given(options, OPT_ZONES), .clamp = option_is_on(options, OPT_CLAMP),
                       .rounded = option_given(options, rounder)};
    for (option_id id = 0; id < OPTION_COUNT; id++)
        choice->is_own |= option_specs[id].flags & ZONE_VALUE && option_given(options, id);
    mesopin_status status = choice->is_own ? own_crust_from(options, choice)
                                           : option_refuse(options, OPT_NAME, "without a zone of your own");
    choice->betas = *option_list(options, OPT_BETA);
    choice->numbers = *option_list(options, OPT_ZONE);
    return status || choice->is_own ? status : options_exclude(options, OPT_CLAMP, rounder);
}

mesopin_status star_choice_from(mesopin_options *options, star_choice *choice)
{
    bool by_density = option_given(options, OPT_CENTRAL_DENSITY);
    mesopin_status status = by_density ? options_exclude(options, OPT_MASS, OPT_CENTRAL_DENSITY)
                                       : option_default(options, OPT_MASS, "1.4");
    *choice =
        (star_choice){source_from(options, OPT_EOS), option_number(options, OPT_POLYTROPE_RADIUS) * KILOMETRE,
                      *option_list(options, by_density ? OPT_CENTRAL_DENSITY : OPT_MASS), by_density};
    if (!status && word_index(EOS_NAMES, choice->source.path) != EOS_POLYTROPE)
        status = option_refuse(options, OPT_POLYTROPE_RADIUS, "without --eos polytrope");
    return status;
}

mesopin_status profile_choice_from(mesopin_options *options, profile_choice *choice)
{
    mesopin_status status = option_single(options, OPT_LENGTH);
    status = status ? status : option_single(options, OPT_BETA);
    if (!names_a_table(options, OPT_PROFILE)) {
        status = status ? status : option_default(options, OPT_LENGTH, "5000");
        status = status ? status : option_default(options, OPT_BETA, "3");
    }
    if (!status && !option_given(options, OPT_POTENTIAL))
        status = option_default(options, OPT_POTENTIAL, NULL);
    *choice =
        (profile_choice){source_from(options, OPT_PROFILE),
                         option_number(options, OPT_LENGTH),
                         option_number(options, OPT_BETA),
                         option_text(options, OPT_POTENTIAL),
                         (interpolation)option_word(options, OPT_INTERPOLATION),
                         {option_number(options, OPT_DRIP_DENSITY), option_given(options, OPT_DRIP_DENSITY)},
                         {option_number(options, OPT_CORE_DENSITY), option_given(options, OPT_CORE_DENSITY)}};
    return status;
}

mesopin_status pulsar_choice_from(mesopin_options *options, pulsar_choice *choice)
{
    static const option_id rivals[][2] = {{OPT_SPIN, OPT_FREQUENCY},
                                          {OPT_SPIN, OPT_PERIOD},
                                          {OPT_FREQUENCY, OPT_PERIOD},
                                          {OPT_SPIN_DOWN, OPT_FREQUENCY_DERIVATIVE},
                                          {OPT_SPIN_DOWN, OPT_PERIOD_DERIVATIVE},
                                          {OPT_FREQUENCY_DERIVATIVE, OPT_PERIOD_DERIVATIVE},
                                          {OPT_LARGEST_GLITCH, OPT_FRACTIONAL_GLITCH}};
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < COUNT_OF(rivals) && !status; i++)
        status = options_exclude(options, rivals[i][0], rivals[i][1]);
    *choice = (pulsar_choice){.catalogue = source_from(options, OPT_CATALOGUE),
                              .spin = option_number(options, OPT_SPIN),
                              .spin_down = option_number(options, OPT_SPIN_DOWN),
                              .largest_glitch = option_number(options, OPT_LARGEST_GLITCH),
                              .period_derivative = option_number(options, OPT_PERIOD_DERIVATIVE),
                              .fractional_glitch = option_number(options, OPT_FRACTIONAL_GLITCH)};
    /* Of each set of rivals, all but one are NaN. */
    choice->spin =
        fmax(choice->spin,
             2 * M_PI * fmax(option_number(options, OPT_FREQUENCY), 1 / option_number(options, OPT_PERIOD)));
    choice->spin_down = fmax(choice->spin_down, 2 * M_PI * option_number(options, OPT_FREQUENCY_DERIVATIVE));
    if (!status && isnan(choice->spin))
        status = option_default(options, OPT_PULSAR, choice->catalogue.path ? "all" : "vela");
    choice->names = option_text(options, OPT_PULSAR);
    return status || choice->names ? status : option_refuse(options, OPT_CATALOGUE, "without --pulsar");
}
