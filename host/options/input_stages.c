/* The stages that read users' tables. */
#include "options/column_lists.h"
#include "options/stages.h"
#include "physics/constants.h"
#include "physics/published.h"

sheet_source source_from(const mesopin_options *options, option_id id)
{
    bool is_result = id == OPT_PROFILE || id == OPT_INPUT || id == OPT_FRICTION;
    return (sheet_source){option_text(options, id), options->values[id].table, options->values[id].columns,
                          is_result ? option_text(options, OPT_WHERE) : NULL};
}

/* For a crust of the user's own, --beta picks among the file's values, or is a label if the file has none. */
static mesopin_status settle_own_crust(mesopin_options *options)
{
    if (option_given(options, OPT_R_WS))
        option_pass_over(options, OPT_NUCLEONS, "beside --r-ws, but is checked against it");
    mesopin_status status = option_default(options, OPT_BETA, NULL);
    return status ? status : options_exclude(options, OPT_ZONES, OPT_NAME);
}

mesopin_status crust_choice_from(mesopin_options *options, crust_choice *choice)
{
    static const option_id flags[ZONE_FLAGS] = {
        [ZONE_DENSITY] = OPT_DENSITY,   [ZONE_CHARGE] = OPT_Z,   [ZONE_R_WS] = OPT_R_WS,
        [ZONE_R_N] = OPT_R_N,           [ZONE_XI] = OPT_XI,      [ZONE_E_P] = OPT_E_P,
        [ZONE_NUCLEONS] = OPT_NUCLEONS, [ZONE_FREE] = OPT_N_FREE};
    option_id rounder = option_given(options, OPT_PRESET) ? OPT_PRESET : OPT_ROUNDED;
    *choice = (crust_choice){
        source_from(options, OPT_ZONES),
        option_text(options, OPT_NAME),
        .gaps = source_from(options, OPT_GAP),
        option_word(options, OPT_E_P) == 0,
        .densities = (size_t)fmax(option_number(options, OPT_DENSITIES), 0),
        .is_own = option_given(options, OPT_ZONES),
        .clamp = option_is_on(options, OPT_CLAMP),
        .rounded = option_given(options, rounder),
        .superfluid =
            option_given(options, OPT_SUPERFLUID) ? source_from(options, OPT_SUPERFLUID) : (sheet_source){0},
        .e_p_factor = option_given(options, OPT_E_P_FACTOR) ? option_number(options, OPT_E_P_FACTOR) : 1};
    /* xi and E_p alone leave the paper's cells in place. */
    for (zone_input i = 0; i < ZONE_FLAGS; i++) {
        choice->flags[i].values = *option_list(options, flags[i]);
        if (kinds_of_table(options, flags[i]))
            choice->flags[i].table = source_from(options, flags[i]);
        choice->is_own |= i != ZONE_XI && i != ZONE_E_P && option_given(options, flags[i]);
    }
    bool has_xi = option_given(options, OPT_XI) || option_given(options, OPT_GAP),
         has_e_p = option_given(options, OPT_E_P);
    mesopin_status status = choice->is_own ? settle_own_crust(options)
                                           : option_refuse(options, OPT_NAME, "without a zone of your own");
    status = status ? status : options_exclude(options, OPT_GAP, OPT_XI);
    if (!status && !choice->is_own && has_xi && has_e_p)
        status = option_refuse(options, OPT_BETA, "on the built-in zones once xi and e_p are replaced");
    if (!status && (choice->is_own || has_xi || has_e_p || choice->e_p_factor != 1))
        status = option_refuse(options, OPT_ROUNDED, "on a crust of your own");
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
    bool has_tension = option_word(options, OPT_LENGTH) >= 0;
    if (has_tension && !kinds_of_table(options, OPT_PROFILE))
        return bad_input("the published profiles are for --length " PUBLISHED_LENGTHS
                         ". For each zone's own length, "
                         "give --profile a result of `mesopin force --length tension`");
    if (has_tension)
        option_pass_over(options, OPT_LENGTH, "on a saved profile, which has its own lengths");
    mesopin_status status = option_single(options, OPT_LENGTH);
    status = status ? status : option_single(options, OPT_BETA);
    status = status ? status : option_single(options, OPT_DRAG);
    if (!kinds_of_table(options, OPT_PROFILE)) {
        status = status ? status : option_default(options, OPT_LENGTH, "5000");
        status = status ? status : option_default(options, OPT_BETA, "3");
    }
    if (!status && !option_given(options, OPT_POTENTIAL))
        status = option_default(options, OPT_POTENTIAL, NULL);
    *choice =
        (profile_choice){source_from(options, OPT_PROFILE),
                         option_number(options, OPT_LENGTH),
                         option_number(options, OPT_BETA),
                         option_number(options, OPT_DRAG),
                         option_text(options, OPT_POTENTIAL),
                         option_text(options, OPT_GAP),
                         (interpolation)option_word(options, OPT_INTERPOLATION),
                         {option_number(options, OPT_DRIP_DENSITY), option_given(options, OPT_DRIP_DENSITY)},
                         {option_given(options, OPT_CORE_DENSITY) ? option_number(options, OPT_CORE_DENSITY)
                                                                  : PAPER_CORE_DENSITY,
                          option_given(options, OPT_CORE_DENSITY)}};
    return status;
}

mesopin_status star_layers_from(const mesopin_options *options, const star_family *family,
                                mesopin_table *report, star_layers *layers)
{
    mesopin_status status =
        superfluid_choice_read(source_from(options, OPT_SUPERFLUID), report, &layers->choice);
    return status ? status
                  : star_layers_start(layers, family, option_number(options, OPT_DRIP_DENSITY),
                                      option_number(options, OPT_CORE_DENSITY));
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
