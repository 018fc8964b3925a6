#include "commands/settings.h"

#include "base/error.h"

#define PUBLISHED_STEP "0.05"

mesopin_status engine_from(const mesopin_options *options, engine *e)
{
    const double_array *devices = option_list(options, OPT_DEVICE);
    *e = (engine){.open = options->open, .listening = options->listening};
    backend_choice *choice = &e->choice;
    choice->kind = (backend_kind)option_word(options, OPT_BACKEND);
    choice->isa = (isa_kind)option_word(options, OPT_ISA);
    choice->method = (method_kind)option_word(options, OPT_METHOD);
    choice->threads =
        option_given(options, OPT_THREADS) ? (int)option_number(options, OPT_THREADS) : available_cores();
    choice->threads_are_default = !option_given(options, OPT_THREADS);
    if (devices->count > MAX_DEVICES)
        return bad_input("--device lists %zu devices, and the limit is %d", devices->count, MAX_DEVICES);
    for (size_t i = 0; i < devices->count; i++)
        choice->devices[choice->device_count++] = (int)devices->items[i];
    if (choice->kind == BACKEND_AUTO && choice->isa != ISA_AUTO && !devices->count)
        choice->kind = BACKEND_CPU;
    mesopin_status status = MESOPIN_OK;
    if (choice->kind == BACKEND_CPU || choice->kind == BACKEND_REFERENCE)
        status = options_unused(options, OPT_DEVICE, OPT_DEVICE, "on the CPU");
    /* A back end that was asked for by name must be there, even if the store has every record. */
    if (!status && choice->kind >= BACKEND_CUDA)
        status = engine_open_backend(e);
    if (!status && option_text(options, OPT_STORE))
        status = store_open(option_text(options, OPT_STORE), &e->kept);
    return status;
}

void forget_defaults(mesopin_options *options, option_id first, option_id last)
{
    for (option_id id = first; id <= last; id++)
        option_default(options, id, NULL);
}

mesopin_status scene_from(mesopin_options *options, scene *s)
{
    mesopin_status status = MESOPIN_OK;
    if (option_given(options, OPT_PRESET))
        status = option_default(options, OPT_STEP, PUBLISHED_STEP);
    *s = (scene){option_number(options, OPT_WINDOW), option_number(options, OPT_STEP),
                 option_number(options, OPT_ETA), (lattice_kind)option_word(options, OPT_LATTICE)};
    return status ? status : scene_check(s);
}

mesopin_status rule_from(mesopin_options *options, average_rule *rule)
{
    *rule = (average_rule){.sampling = (sampling_kind)option_word(options, OPT_SAMPLING),
                           .seed = (u64)option_number(options, OPT_SEED),
                           .realisations = (int)option_number(options, OPT_REALISATIONS),
                           .tolerance = option_number(options, OPT_TOLERANCE)};
    mesopin_status status = scene_from(options, &rule->setting);
    status = status ? status : options_exclude(options, OPT_TOLERANCE, OPT_ORIENTATIONS);
    if (!status && lattice_of(rule->setting.lattice)->random) {
        rule->sampling = SAMPLING_UNIFORM;
        status = option_set(options, OPT_SAMPLING, NULL);
        status = status ? status : option_default(options, OPT_SAMPLING, "uniform");
    } else if (!status) {
        if (rule->realisations > 1)
            status = options_unused(options, OPT_REALISATIONS, OPT_REALISATIONS, "without --lattice random");
        forget_defaults(options, OPT_REALISATIONS, OPT_REALISATIONS);
    }
    if (!status && option_given(options, OPT_PRESET)) {
        rule->sampling = SAMPLING_REGULAR;
        status =
            options_unused(options, OPT_TOLERANCE, OPT_SAMPLING, "with --preset, which fixes the orientations");
        forget_defaults(options, OPT_TOLERANCE, OPT_SAMPLING);
    } else if (option_given(options, OPT_ORIENTATIONS)) {
        rule->orientations = (size_t)option_number(options, OPT_ORIENTATIONS);
        forget_defaults(options, OPT_TOLERANCE, OPT_TOLERANCE);
    }
    return status;
}

u64 lattice_seed_from(const mesopin_options *options)
{
    return option_word(options, OPT_LATTICE) == LATTICE_RANDOM ? (u64)option_number(options, OPT_SEED) : 0;
}

bool regime_is_wanted(const mesopin_options *options, regime pinning)
{
    return option_word(options, OPT_REGIME) == (int)pinning || option_word(options, OPT_REGIME) == REGIMES;
}
